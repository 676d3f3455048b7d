import type { DiscreteProblem } from '../assembly/grid/discrete-problem.js';
import { checkGridOperator, type GridOperator, type MissingJacobian } from '../assembly/grid/grid-operator.js';
import type { JacobianName } from '../assembly/operator/places.js';
import { BarchanError } from '../base/errors.js';
import { checkOptions, checkPositive } from '../base/options.js';
import { runTask, runTaskAsync, type AsyncRunOptions, type RunOptions, type Task } from '../base/progress.js';
import type { SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import { conjugateGradients } from '../linalg/conjugate-gradients.js';
import { multigrid } from '../linalg/multigrid/multigrid.js';
import { roundingOf } from '../linalg/residual-rounding.js';
import { norm } from '../linalg/vectors.js';
import { GridFunction, type AnyGridFunction } from '../spaces/grid-function.js';
import type { Checked } from '../toolkit/index.js';
import { FreeLevels } from './free-levels.js';

export interface SolveOptions extends RunOptions {
  /** The factor by which the residual must fall, 1e-10 by default. */
  readonly tolerance?: number | undefined;
}

type Solvable<D extends Dim, T extends SpaceTree, W extends Dim, Lacks extends JacobianName> = GridOperator<
  D,
  T,
  W,
  Lacks
> &
  Checked<unknown, MissingJacobian<Lacks>>;

/** The function at which the residual of `operator` vanishes. */
export function solve<D extends Dim, T extends SpaceTree, W extends Dim, Lacks extends JacobianName = never>(
  operator: Solvable<D, T, W, Lacks>,
  options?: SolveOptions,
): GridFunction<D, T, W>;
export function solve(operator: unknown, options: SolveOptions = {}): AnyGridFunction {
  checkOptions('solve', options, ['tolerance', 'onProgress']);
  return runTask(solving('solve', operator, options), options);
}

/** As {@link solve}, but it lets the event loop run and can be cancelled. */
export function solveAsync<D extends Dim, T extends SpaceTree, W extends Dim, Lacks extends JacobianName = never>(
  operator: Solvable<D, T, W, Lacks>,
  options?: SolveOptions & AsyncRunOptions,
): Promise<GridFunction<D, T, W>>;
export async function solveAsync(
  operator: unknown,
  options: SolveOptions & AsyncRunOptions = {},
): Promise<AnyGridFunction> {
  checkOptions('solveAsync', options, ['tolerance', 'onProgress', 'signal']);
  return runTaskAsync(solving('solveAsync', operator, options), options);
}

function* solving(owner: string, operator: unknown, { tolerance = 1e-10 }: SolveOptions): Task<AnyGridFunction> {
  checkGridOperator(owner, operator);
  checkPositive('tolerance', tolerance);
  const { problem, space, testSpace } = operator;
  if (testSpace.size !== space.size)
    throw new BarchanError('space-mismatch', `${testSpace.size} equations cannot determine ${space.size} unknowns`);
  const x = new Float64Array(space.size);
  yield* solveLinear(problem, x, tolerance);
  return new GridFunction(space, x);
}

function* solveLinear(problem: DiscreteProblem, x: Float64Array, tolerance: number): Task<void> {
  const [before, step] = [new Float64Array(x.length), new Float64Array(x.length)];
  problem.impose(x);
  yield { stage: 'assembly', message: `assembling ${x.length} unknowns` };
  yield* problem.residual(x, before);
  const matrix = yield* problem.jacobian(x);
  const levels = new FreeLevels(problem.constraints, matrix);
  levels.checkBalance(before, x);
  const load = norm(before);
  levels.balance(before);
  const solver = yield* conjugateGradients({ preconditioner: multigrid() }).prepare(matrix, {
    nullSpace: levels.nullSpace,
  });
  yield* solver.solve(before, step, { tolerance });
  for (let i = 0; i < x.length; i++) x[i]! -= step[i]!;
  problem.impose(x);
  levels.centre(x);

  const after = new Float64Array(x.length);
  yield* problem.residual(x, after);
  levels.balance(after);
  if (norm(after) > 10 * tolerance * load + roundingOf(matrix, x))
    throw new BarchanError(
      'not-converged',
      `the linear system was solved, but the residual went from ${load} to ${norm(after)}. ` +
        'Either the operator is nonlinear and lacks isLinear: false, or its Jacobian is not the derivative of its residual',
    );
}
