import { checkGridOperator } from '../assembly/grid/grid-operator.js';
import type { JacobianName } from '../assembly/operator/places.js';
import { BarchanError } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import { runTask, runTaskAsync, type AsyncRunOptions, type RunOptions, type Task } from '../base/progress.js';
import type { SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import { refuseDistributed } from '../spaces/distribution.js';
import { GridFunction, type GridFunctionLike } from '../spaces/grid-function.js';
import type { Operand, Unsolvable } from './operand.js';
import { checkCancellable } from './refusals.js';
import { STATIONARY_OPTIONS, StationarySolver, startOf, type StationaryOptions } from './stationary-solver.js';

/** Options of {@link solve}. */
export interface SolveOptions<D extends Dim = Dim, T extends SpaceTree = SpaceTree, W extends Dim = D>
  extends StationaryOptions, RunOptions {
  /** The start, zero by default. It is left unchanged, and need not meet the constraints. */
  readonly initial?: GridFunctionLike<D, T, W> | undefined;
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
  options?: SolveOptions<NoInfer<D>, NoInfer<T>, NoInfer<W>> & { readonly matrixFree?: Free | undefined },
): GridFunction<D, T, W>;
export function solve(operator: unknown, options: SolveOptions = {}): GridFunction {
  checkOptions('solve', options, OPTIONS);
  return runTask(solving('solve', operator, options), options);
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
  options?: SolveOptions<NoInfer<D>, NoInfer<T>, NoInfer<W>> &
    AsyncRunOptions & { readonly matrixFree?: Free | undefined },
): Promise<GridFunction<D, T, W>>;
export async function solveAsync(
  operator: unknown,
  options: SolveOptions & AsyncRunOptions = {},
): Promise<GridFunction> {
  checkOptions('solveAsync', options, [...OPTIONS, 'signal']);
  return runTaskAsync(solving('solveAsync', operator, options), options);
}

const OPTIONS = [...STATIONARY_OPTIONS, 'initial', 'onProgress'];

function* solving(owner: string, operator: unknown, options: SolveOptions): Task<GridFunction> {
  checkGridOperator(owner, operator);
  const { problem, space, testSpace } = operator;
  checkCancellable(space, options);
  if (testSpace !== space)
    refuseDistributed(space, 'Solving with a test space of its own', 'test with the trial space');
  if (testSpace.size !== space.size)
    throw new BarchanError('space-mismatch', `${testSpace.size} equations cannot determine ${space.size} unknowns`);
  const x = startOf('initial', options.initial, space);
  yield* new StationarySolver(problem, options).solve(x);
  return new GridFunction(space, x);
}
