import { allocate } from '../../base/allocate.js';
import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkOneSelection, checkOptions } from '../../base/options.js';
import { runTask } from '../../base/progress.js';
import type { SpaceTree } from '../../elements/element.js';
import type { Dim } from '../../geometry/vector.js';
import type { GridSelection } from '../../grid/selection.js';
import { CsrMatrix, type SparsityPattern } from '../../linalg/csr-matrix.js';
import { partialMatrices } from '../../linalg/distribution.js';
import { overlap } from '../../linalg/vectors.js';
import { warnOfErasedValues } from '../../spaces/boundary-slips.js';
import { checkConstraints, type Constraint } from '../../spaces/constraints/constraint.js';
import { checkSpace, isSameSpace, type FunctionSpace } from '../../spaces/function-space.js';
import { coefficientsOf, type GridFunctionLike } from '../../spaces/grid-function.js';
import type { SpaceShape, ValueOf } from '../../spaces/shape.js';
import type { Checked, Invalid } from '../../toolkit/index.js';
import { trialAndTest, type Spaces } from '../operator/define.js';
import type { Flags, OperatorFor } from '../operator/local-operator.js';
import { checkOperator } from '../operator/operator.js';
import type { JacobianName, Place } from '../operator/places.js';
import { Balance } from './balance.js';
import { addTieRows, reduceMatrix } from './constrained-matrix.js';
import { DiscreteProblem } from './discrete-problem.js';
import { keepSpecimen } from './specimen.js';

/** The compile error for an operator that lacks a method of one kind, or `never`. */
export type MissingJacobian<
  Lacks extends JacobianName,
  Kind extends 'jacobian' | 'jacobianApply' = 'jacobian',
> = `missing method ${Extract<Lacks, `${Kind}${Place}`>}: write it or use withNumericalJacobian`;

/**
 * A local operator assembled over a grid. With constraints x ↦ Cx + g, the residual is Cᵀr(Cx + g) in the rows of free
 * DOFs and x − (Cx + g) in the others, and the Jacobian is its derivative. Each method takes an output to reuse.
 */
export class GridOperator<
  out D extends Dim = Dim,
  out T extends SpaceTree = SpaceTree,
  out W extends Dim = D,
  out Lacks extends JacobianName = never,
> {
  /** The trial space. */
  readonly space: FunctionSpace<D, T, W>;
  /** The space whose DOFs are the rows; `space` unless `{ trial, test }` was given. */
  readonly testSpace: FunctionSpace<D, SpaceTree, W>;
  /** @internal */
  readonly problem: DiscreteProblem;

  /** @internal */
  constructor(problem: DiscreteProblem) {
    this.problem = problem;
    this.space = problem.trial as FunctionSpace<D, T, W>;
    this.testSpace = problem.test as FunctionSpace<D, SpaceTree, W>;
  }

  /** @internal */
  get describedAs(): string {
    return 'a grid operator';
  }

  /** The Jacobian methods that the operator would need and does not have. */
  get lacks(): readonly Lacks[] {
    return this.problem.operator.lacks as Lacks[];
  }

  /** The DOFs that constraints fix or tie to others, ascending. */
  get constrainedDofs(): Int32Array {
    return this.problem.constraints.dofs.slice();
  }

  /**
   * The residual at `x`. `out` must not share memory with `x`.
   * @example const defect = problem.residual(u);
   */
  residual(x: GridFunctionLike<D, T, W>, out?: Float64Array): Float64Array {
    const given = coefficientsOf('x', x, this.space);
    const [imposed, result] = [this.imposed(given), this.output(out, given)];
    runTask(this.problem.residual(imposed, result));
    return this.withConstrainedRows(result, given, imposed);
  }

  /** r(x) with no constraint applied. At a solution, its entries in fixed DOFs are the reactions. */
  unconstrainedResidual(x: GridFunctionLike<D, T, W>, out?: Float64Array): Float64Array {
    const given = coefficientsOf('x', x, this.space);
    const result = this.output(out, given).fill(0);
    runTask(this.problem.assembler.addVector(given, undefined, result));
    return result;
  }

  /**
   * The sum of `unconstrainedResidual` over the DOFs on the closure of `on`, by default over all, for each leaf. At a
   * steady solution it is what the constraints there supply: a force on the body, or an inflow. A node that two fixed
   * parts share counts in full for each. Edge and flux elements are refused.
   * @example const heatSupplied = problem.reaction(u, 'hot');
   */
  reaction(x: GridFunctionLike<D, T, W>, on?: GridSelection<W>): ValueOf<T, W>;
  reaction(x: GridFunctionLike<D, T, W>, on?: GridSelection<W>, ...surplus: unknown[]): ValueOf<T, W> {
    checkOneSelection('reaction', surplus);
    if (this.problem.test !== this.problem.trial)
      throw new BarchanError('unsupported', 'reaction needs the test space to be the trial space');
    const balance = new Balance(this.problem, coefficientsOf('x', x, this.space));
    return balance.reaction(on as GridSelection | undefined, this.problem.warnings, false) as ValueOf<T, W>;
  }

  /**
   * The derivative of `residual` at `x`. `out` must have this operator's pattern: an earlier result, or
   * `new CsrMatrix(pattern())`.
   * @example const matrix = problem.jacobian(u);
   */
  jacobian(x: Checked<GridFunctionLike<D, T, W>, MissingJacobian<Lacks>>, out?: CsrMatrix): CsrMatrix {
    if (out !== undefined && !(out instanceof CsrMatrix))
      throw new BarchanError('invalid-argument', `out must be a CsrMatrix, not ${describe(out)}`);
    const matrix = runTask(this.problem.jacobian(this.imposed(coefficientsOf('x', x, this.space)), out));
    addTieRows(matrix, this.problem.constraints);
    if (this.space.grid.partition) partialMatrices.add(out ?? matrix);
    if (out === undefined || out === matrix) return matrix;
    if (!hasPatternOf(out, matrix))
      throw new BarchanError('space-mismatch', "out does not have this operator's pattern");
    out.values.set(matrix.values);
    return out;
  }

  /** The Jacobian at `x` times `z`, with no matrix. */
  jacobianApply(
    x: Checked<GridFunctionLike<D, T, W>, MissingJacobian<Lacks, 'jacobianApply'>>,
    z: GridFunctionLike<D, T, W>,
    out?: Float64Array,
  ): Float64Array {
    const { problem } = this;
    const [at, direction] = [coefficientsOf('x', x, this.space), coefficientsOf('z', z, this.space)];
    const result = this.output(out, at, direction);
    const extended = problem.constraints.dofs.length > 0 ? direction.slice() : direction;
    problem.constraints.extend(extended);
    runTask(problem.apply(this.imposed(at), extended, result));
    return this.withConstrainedRows(result, direction, extended);
  }

  /** Where the Jacobian has entries. The arrays are shared with every matrix, and must not be changed. */
  pattern(): SparsityPattern {
    const { assembler, constraints } = this.problem;
    const { pattern } = runTask(assembler.sparsity({ withValues: false }));
    if (constraints.ties.length === 0) return pattern;
    const { rows, columns, rowStart, columnIndex } = reduceMatrix(new CsrMatrix(pattern), constraints);
    return { rows, columns, rowStart, columnIndex };
  }

  private imposed(x: Float64Array): Float64Array {
    const imposed = this.problem.constraints.dofs.length > 0 ? x.slice() : x;
    this.problem.impose(imposed);
    return imposed;
  }

  private withConstrainedRows(result: Float64Array, given: Float64Array, imposed: Float64Array): Float64Array {
    for (const dof of this.problem.constraints.dofs) result[dof] = given[dof]! - imposed[dof]!;
    return result;
  }

  private output(out: Float64Array | undefined, ...inputs: Float64Array[]): Float64Array {
    const { size } = this.testSpace;
    if (out === undefined) return allocate(Float64Array, size, 'a residual');
    if (!(out instanceof Float64Array))
      throw new BarchanError('invalid-argument', `out must be a Float64Array, not ${describe(out)}`);
    if (out.length !== size)
      throw new BarchanError('space-mismatch', `out has ${out.length} entries, and the test space has ${size} DOFs`);
    if (inputs.some((input) => overlap(input, out)))
      throw new BarchanError('invalid-argument', 'out must not be one of the inputs');
    return out;
  }
}

export type AnyGridOperator = GridOperator<Dim, SpaceTree, Dim, JacobianName>;

function hasPatternOf(a: SparsityPattern, b: SparsityPattern): boolean {
  const same = (p: Int32Array, q: Int32Array): boolean =>
    p.length === q.length && p.every((entry, k) => entry === q[k]);
  return a.columns === b.columns && same(a.rowStart, b.rowStart) && same(a.columnIndex, b.columnIndex);
}

export function checkGridOperator(owner: string, given: unknown): asserts given is AnyGridOperator {
  if (!(given instanceof GridOperator))
    throw new BarchanError(
      'invalid-argument',
      `${owner} takes the result of gridOperator(space, operator), not ${describe(given)}`,
    );
}

/** What {@link gridOperator} takes. */
export interface GridOperatorOptions {
  /** Imposed after those that the operator declares, so they win; none by default. */
  readonly constraints?: readonly Constraint[] | undefined;
}

/**
 * Assembles `operator` on a space, or on `{ trial, test }` of one grid. Different spaces take no constraints.
 * @example gridOperator(space, operator, { constraints: [dirichlet(space, { value: 0 })] });
 */
export function gridOperator<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  Lacks extends JacobianName = never,
  Test extends SpaceTree = T,
>(
  space: FunctionSpace<D, T, W> | Spaces<FunctionSpace<D, T, W>, FunctionSpace<D, Test, W>>,
  // A union, because a conditional type would stay open in code that is generic in the dimension.
  operator:
    | Invalid<'the operator must be defined for the tree and dimensions of this space'>
    | OperatorFor<NoInfer<SpaceShape<D, T, W>>, Flags, Lacks, NoInfer<SpaceShape<D, Test, W>>>,
  options: GridOperatorOptions = {},
): GridOperator<D, T, W, Lacks> {
  const { trial, test } = trialAndTest(space);
  checkSpace('gridOperator', trial);
  checkSpace('gridOperator', test);
  checkOperator('gridOperator', operator);
  checkOptions('gridOperator', options, ['constraints']);
  const { constraints = [] } = options;
  checkConstraints(constraints);
  if (test.grid !== trial.grid)
    throw new BarchanError('space-mismatch', 'the trial and the test space lie on different grids');
  keepSpecimen(trial.grid.cellCount);
  const testSpace: FunctionSpace = isSameSpace(trial, test) ? trial : test;
  const problem = new DiscreteProblem(trial, testSpace, operator, [...constraints]);
  warnOfErasedValues(trial, constraints);
  return new GridOperator(problem);
}
