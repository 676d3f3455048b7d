import { checkGridOperator, type AnyGridOperator } from '../assembly/grid/grid-operator.js';
import { reviewSolution } from '../assembly/grid/review-solution.js';
import type { JacobianName } from '../assembly/operator/places.js';
import { BarchanError } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import { runTask, runTaskAsync, type AsyncRunOptions, type RunOptions, type Task } from '../base/progress.js';
import type { SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import { refuseDistributed } from '../spaces/distribution.js';
import { GridFunction } from '../spaces/grid-function.js';
import type { Operand, Unsolvable } from './operand.js';
import { checkCancellable } from './refusals.js';
import { startOf, type Start } from './start.js';
import { STATIONARY_OPTIONS, StationarySolver, type StationaryOptions } from './stationary-solver.js';

/** Options of {@link solve}. */
export interface SolveOptions<D extends Dim = Dim, T extends SpaceTree = SpaceTree, W extends Dim = D>
  extends StationaryOptions, RunOptions {
  /**
   * The start, zero by default: a function of the space, its coefficients as a Float64Array, or data as for
   * `interpolate`, taken at the operator's time. It is left unchanged, and need not meet the constraints.
   * @example solve(radiating, { initial: 300 })
   */
  readonly initial?: Start<D, T, W> | undefined;
}

/**
 * The function at which the residual of `operator` vanishes. It chooses a linear solver that suits, and uses Newton's
 * method where the operator is not linear.
 * @example solve(gridOperator(space, heat), { initial: earlier, solver: directSolver() })
 */
export function solve<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  Lacks extends JacobianName = never,
  Free extends boolean = false,
  Local = never,
>(
  operator: Operand<D, T, W, Lacks, Local, Unsolvable<Lacks, Free>>,
  options?: NoInfer<SolveOptions<D, T, W>> & { readonly matrixFree?: Free | undefined },
): GridFunction<D, T, W>;
export function solve(operator: unknown, options: SolveOptions = {}): GridFunction {
  checkGridOperator('solve', operator);
  checkOptions('solve', options, OPTIONS);
  return runTask(solving(operator, options), options);
}

/**
 * As {@link solve}, but it lets the event loop run and can be cancelled.
 * @example await solveAsync(gridOperator(space, heat), { signal: AbortSignal.timeout(5000) })
 */
export function solveAsync<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  Lacks extends JacobianName = never,
  Free extends boolean = false,
  Local = never,
>(
  operator: Operand<D, T, W, Lacks, Local, Unsolvable<Lacks, Free>>,
  options?: NoInfer<SolveOptions<D, T, W>> & AsyncRunOptions & { readonly matrixFree?: Free | undefined },
): Promise<GridFunction<D, T, W>>;
export async function solveAsync(
  operator: unknown,
  options: SolveOptions & AsyncRunOptions = {},
): Promise<GridFunction> {
  checkGridOperator('solveAsync', operator);
  checkOptions('solveAsync', options, [...OPTIONS, 'signal']);
  return runTaskAsync(solving(operator, options), options);
}

const OPTIONS = [...STATIONARY_OPTIONS, 'initial', 'onProgress'];

function* solving(operator: AnyGridOperator, options: SolveOptions): Task<GridFunction> {
  const { problem, space, testSpace } = operator;
  checkCancellable(space, options);
  if (testSpace !== space)
    refuseDistributed(space, 'Solving with a test space of its own', 'test with the trial space');
  if (testSpace.size !== space.size)
    throw new BarchanError('space-mismatch', `${testSpace.size} equations cannot determine ${space.size} unknowns`);
  const x = startOf('initial', options.initial, space, problem.operator.getTime());
  yield* new StationarySolver(problem, options).solve(x, { isSteady: true });
  reviewSolution(problem, x);
  return new GridFunction(space, x);
}
