import { rounded } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import type { Distribution } from '../../linalg/distribution.js';
import { distributionOf } from '../distribution.js';
import { checkSameSpace, type FunctionSpace } from '../function-space.js';
import type { Constraint, FixedValues, Tie, ZeroMean } from './constraint.js';
import { eliminate } from './elimination.js';
import { meansInForce } from './means-in-force.js';

/** How far fixed values may miss a tie between them, relative to the largest fixed value. */
const AGREEMENT = 1e-9;

/** All constraints of a space together, as the map x ↦ Cx + g onto the vectors that meet them. */
export class ConstraintMap {
  /** The constrained DOFs, ascending. */
  readonly dofs: Int32Array;
  readonly isConstrained: Uint8Array;
  /** No master is tied itself; some may be fixed. */
  readonly ties: readonly Tie[];
  readonly means: readonly ZeroMean[];
  readonly distribution: Distribution | undefined;
  private readonly fixed: readonly FixedValues[];
  private readonly checks: readonly Tie[];

  constructor(space: FunctionSpace, constraints: readonly Constraint[]) {
    for (const constraint of constraints) checkSameSpace('a constraint', constraint.space, space);
    const conditions = constraints.map((constraint) => constraint.conditions);
    const isConstrained = new Uint8Array(conditions.length > 0 ? space.size : 0);
    this.fixed = conditions.flatMap(({ fixed }) => fixed ?? []);
    for (const { dofs } of this.fixed) for (const dof of dofs) isConstrained[dof] = 1;
    const { ties, checks } = eliminate(
      conditions.flatMap((condition) => condition.ties ?? []),
      (dof) => isConstrained[dof] === 1,
    );
    for (const { dof } of ties) isConstrained[dof] = 1;
    const dofs: number[] = [];
    for (let dof = isConstrained.indexOf(1); dof >= 0; dof = isConstrained.indexOf(1, dof + 1)) dofs.push(dof);
    this.dofs = Int32Array.from(dofs);
    this.isConstrained = isConstrained;
    this.ties = ties;
    this.checks = checks;
    this.distribution = distributionOf(space);
    const means = conditions.flatMap((condition) => condition.means ?? []);
    this.means = meansInForce(space, means, this);
  }

  /** x ← Cx + g. */
  impose(x: Float64Array, time: number): void {
    for (const values of this.fixed) values.write(time, x);
    this.checkAgreement(x);
    for (const tie of this.ties) x[tie.dof] = combination(tie, x) + tie.constant;
  }

  /** z ← Cz. */
  extend(z: Float64Array): void {
    this.clear(z);
    for (const tie of this.ties) z[tie.dof] = combination(tie, z);
  }

  /** r ← Cᵀr. */
  restrict(r: Float64Array): void {
    for (const { dof, terms } of this.ties) for (const [master, weight] of terms) r[master]! += weight * r[dof]!;
    this.clear(r);
  }

  private clear(x: Float64Array): void {
    for (const dof of this.dofs) x[dof] = 0;
  }

  private checkAgreement(x: Float64Array): void {
    if (this.checks.length === 0) return;
    let largest = 0;
    for (const { dofs } of this.fixed) for (const dof of dofs) largest = Math.max(largest, Math.abs(x[dof]!));
    for (const check of this.checks) {
      const gap = combination(check, x) + check.constant;
      if (Math.abs(gap) > AGREEMENT * largest)
        throw new BarchanError(
          'invalid-constraint',
          `the constraints contradict each other at DOF ${check.dof}, by ${rounded(Math.abs(gap))}; ` +
            'DOFs that are tied together, as periodic ones are, need Dirichlet values that agree',
        );
    }
  }
}

function combination({ terms }: Tie, x: Float64Array): number {
  let sum = 0;
  for (const [master, weight] of terms) sum += weight * x[master]!;
  return sum;
}
