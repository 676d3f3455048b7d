import { BarchanError } from '../../base/errors.js';
import type { Task } from '../../base/progress.js';
import { Warnings } from '../../base/warnings.js';
import { CsrMatrix } from '../../linalg/csr-matrix.js';
import { ConstraintMap } from '../../spaces/constraints/constraint-map.js';
import type { Constraint } from '../../spaces/constraints/constraint.js';
import { isSameSpace, rootOf, type FunctionSpace } from '../../spaces/function-space.js';
import type { OperatorHints } from '../operator/local-operator.js';
import { partsOf, type Operator, type Part } from '../operator/operator.js';
import { PLACES } from '../operator/places.js';
import { Assembler, sameEntries } from './assembler.js';
import { reduceMatrix } from './constrained-matrix.js';
import { missingJacobian } from './derived-steps.js';

/**
 * An operator on its spaces with all constraints, as solvers use it. Everything here is reduced: x meets the
 * constraints, and the rows of constrained DOFs are zero in a vector, and the identity's in a matrix.
 */
export class DiscreteProblem {
  readonly assembler: Assembler;
  readonly warnings: Warnings;
  private resolved: { readonly from: readonly Constraint[]; readonly map: ConstraintMap } | undefined;

  constructor(
    readonly trial: FunctionSpace,
    readonly test: FunctionSpace,
    readonly operator: Operator,
    /** Beside the operator's own, over which they win. */
    readonly extraConstraints: readonly Constraint[],
  ) {
    this.assembler = new Assembler(trial, test, operator);
    this.warnings = new Warnings(trial.grid.partition?.communicator);
    this.resolveConstraints();
  }

  get constraints(): ConstraintMap {
    return this.resolveConstraints();
  }

  /** The summands that contribute to the Jacobian. */
  private get jacobianParts(): Part[] {
    return partsOf(this.operator).filter(
      ({ definition, factor }) => factor !== 0 && PLACES.some((place) => definition.flags[`doAlpha${place}`]),
    );
  }

  /** What all summands promise together. */
  get hints(): OperatorHints {
    const parts = this.jacobianParts.map(({ definition, factor }) => ({ ...definition.hints, factor }));
    return {
      symmetric: parts.every(({ symmetric }) => symmetric),
      positiveSemidefinite: parts.every(({ positiveSemidefinite, factor }) => positiveSemidefinite && factor > 0),
      rigidBodyModes: parts.some(({ rigidBodyModes }) => rigidBodyModes),
    };
  }

  /** Two lists with the same entries stand for the same Jacobian; `undefined` where an operator promises nothing. */
  get jacobianIdentity(): readonly unknown[] | undefined {
    const parts = this.jacobianParts;
    if (!parts.every(({ definition }) => definition.constantJacobian)) return undefined;
    return [
      this.constraints,
      ...parts.flatMap(({ definition, factor, restrictions }) => [definition, factor, ...restrictions]),
    ];
  }

  /** x ← Cx + g, at the operator's time. */
  impose(x: Float64Array): void {
    this.constraints.impose(x, this.operator.getTime());
  }

  *residual(x: Float64Array, out: Float64Array): Task<void> {
    yield* this.assembler.addVector(x, undefined, out.fill(0));
    this.constraints.restrict(out);
  }

  /** `z` is extended already: it equals Cz. */
  *apply(x: Float64Array, z: Float64Array, out: Float64Array): Task<void> {
    yield* this.assembler.addVector(x, z, out.fill(0));
    this.constraints.restrict(out);
  }

  /**
   * `reusable` is overwritten and returned if it has the assembler's pattern and no DOFs are tied. `isLean` is as in
   * {@link Assembler.sparsity}.
   */
  *jacobian(x: Float64Array, reusable?: CsrMatrix, isLean = false): Task<CsrMatrix> {
    return yield* this.jacobianUnder(this.constraints, x, reusable, isLean);
  }

  /** The same under constraints other than the problem's own. */
  *jacobianUnder(constraints: ConstraintMap, x: Float64Array, reusable?: CsrMatrix, isLean = false): Task<CsrMatrix> {
    const matrix = yield* this.unconstrainedJacobian(x, reusable, isLean);
    const { isSymmetric } = yield* this.assembler.sparsity({ isLean });
    return reduceMatrix(matrix, constraints, isSymmetric);
  }

  *unconstrainedJacobian(x: Float64Array, reusable?: CsrMatrix, isLean = false): Task<CsrMatrix> {
    const missing = this.operator.lacks.filter((name) => !name.startsWith('jacobianApply'));
    if (missing.length > 0) throw missingJacobian(missing);
    const sparsity = yield* this.assembler.sparsity({ isLean });
    const matrix = reusable?.columnIndex === sparsity.pattern.columnIndex ? reusable : new CsrMatrix(sparsity.pattern);
    // Also a new one: a fresh page that is read first and written then is mapped twice.
    matrix.values.fill(0);
    yield* this.assembler.addMatrix(x, sparsity, matrix.values);
    return matrix;
  }

  private resolveConstraints(): ConstraintMap {
    const from = [...this.operator.constraints, ...this.extraConstraints];
    if (from.length > 0 && this.test !== this.trial)
      throw new BarchanError('unsupported', 'constraints need the test space to be the trial space');
    const root = rootOf(this.trial);
    if (from.some(({ space }) => isSameSpace(space, root) && !isSameSpace(space, this.trial)))
      throw new BarchanError(
        'space-mismatch',
        'a constraint made on a subspace belongs to the whole space, so gridOperator needs that: write ' +
          'gridOperator(space, embedded(space, path, (part) => …)). To solve for the part alone, make the operator on ' +
          'functionSpace(grid, part.tree)',
      );
    if (!this.resolved || !sameEntries(this.resolved.from, from))
      this.resolved = { from, map: new ConstraintMap(this.trial, from) };
    return this.resolved.map;
  }
}
