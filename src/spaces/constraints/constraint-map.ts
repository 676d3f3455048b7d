import { reduce } from '../../base/communicator.js';
import { rounded } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import type { Grid } from '../../grid/grid.js';
import type { Distribution } from '../../linalg/distribution.js';
import { dot, norm } from '../../linalg/vectors.js';
import { distributionOf } from '../distribution.js';
import { checkSameSpace, type FunctionSpace } from '../function-space.js';
import { holdsAnywhere } from '../ghost-cells.js';
import { isConnected } from './connection.js';
import type { Constraint, FixedValues, Tie, ZeroMean } from './constraint.js';
import { eliminate } from './elimination.js';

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
    this.means = this.inForce(
      space.grid,
      conditions.flatMap(({ means }) => means ?? []),
    );
    for (const mean of this.means) if (!isConnected(space, mean.leaf, ties)) throw inPieces(mean);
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

  /** The mean of a pressure yields to an open boundary, to a fixed pressure, and to another mean of that pressure. */
  private inForce(grid: Grid, means: readonly ZeroMean[]): ZeroMean[] {
    const kept = means.filter(({ outflow }) => !outflow);
    for (const mean of means) {
      const { outflow, constant } = mean;
      if (!outflow || kept.some((other) => holdsAnywhere(grid, dot(other.constant, constant) > 0))) continue;
      const [free, level] = [outflow.slice(), constant.slice()];
      this.restrict(free);
      this.extend(level);
      const isLevelSet = level.some((value, dof) => Math.abs(value - constant[dof]!) > AGREEMENT);
      if (!holdsAnywhere(grid, isLevelSet) && this.largestNorm(free) <= AGREEMENT * this.largestNorm(outflow))
        kept.push(mean);
    }
    return kept;
  }

  /** Of the parts that the processes hold. */
  private largestNorm(x: Float64Array): number {
    return this.distribution ? reduce(this.distribution.communicator, norm(x), 'max') : norm(x);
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

function inPieces({ outflow }: ZeroMean): BarchanError {
  return new BarchanError(
    'invalid-constraint',
    `a zero mean settles one constant, but the grid falls into pieces, each with a ${outflow ? 'pressure ' : ''}level ` +
      `of its own. Merge their vertices if they are meant to touch. Else ${outflow ? 'set zeroMeanPressure: false' : 'leave zeroMean out'}, ` +
      'and fix one value in each piece with dirichlet or affine',
  );
}

function combination({ terms }: Tie, x: Float64Array): number {
  let sum = 0;
  for (const [master, weight] of terms) sum += weight * x[master]!;
  return sum;
}
