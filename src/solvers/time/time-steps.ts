import { checkGridOperator, type GridOperator, type MissingJacobian } from '../../assembly/grid/grid-operator.js';
import type { JacobianName } from '../../assembly/operator/places.js';
import { checkOptions } from '../../base/options.js';
import type { AsyncRunOptions, RunOptions } from '../../base/progress.js';
import type { SpaceTree } from '../../elements/element.js';
import type { Dim } from '../../geometry/vector.js';
import { checkSameSpace } from '../../spaces/function-space.js';
import { coefficientsOf, type GridFunctionLike } from '../../spaces/grid-function.js';
import type { Checked } from '../../toolkit/index.js';
import { checkCancellable } from '../refusals.js';
import type { NeededKind } from '../solve.js';
import { STATIONARY_OPTIONS, type StationaryOptions } from '../stationary-solver.js';
import { Clock, SPAN_OPTIONS, type TimeSpan } from './clock.js';
import { OneStepMethod } from './one-step.js';
import { tableOf, type ExplicitSchemeName, type TimeScheme } from './schemes.js';
import { asyncStepsOf, stepsOf, type TimeStep } from './steps.js';

/** Options of {@link timeSteps}. Those of `solve` apply to each stage. */
export interface TimeStepsOptions<D extends Dim = Dim, T extends SpaceTree = SpaceTree, W extends Dim = D>
  extends TimeSpan, StationaryOptions, RunOptions {
  /** The state at the start, zero by default. It is left unchanged. */
  readonly initial?: GridFunctionLike<D, T, W> | undefined;
  /** `'alexander2'` by default, which has order 2 and damps stiff modes. */
  readonly scheme?: TimeScheme | undefined;
}

/** An explicit scheme needs no Jacobian of the spatial operator. Whether a table is explicit shows at run time. */
type SpatialProblem<Lacks extends JacobianName, S, Free> = [S] extends [ExplicitSchemeName | object]
  ? never
  : MissingJacobian<Lacks, NeededKind<Free>>;

interface Choices<S, Free> {
  readonly scheme?: S | undefined;
  readonly matrixFree?: Free | undefined;
}

/**
 * The steps of d/dt m(u) + r(u, t) = 0, with r from `spatial` and m from `temporal`. Each is computed when the loop
 * asks for it. The constraints of both operators hold.
 * @example
 * for (const { time, u } of timeSteps(heat, gridOperator(space, mass(space)), { dt: 0.01, end: 1 })) show(time, u);
 */
export function timeSteps<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  Lacks extends JacobianName = never,
  MLacks extends JacobianName = never,
  S extends TimeScheme = 'alexander2',
  Free extends boolean = false,
>(
  spatial: Checked<GridOperator<D, T, W, Lacks>, SpatialProblem<Lacks, S, Free>>,
  temporal: Checked<
    GridOperator<NoInfer<D>, NoInfer<T>, NoInfer<W>, MLacks>,
    MissingJacobian<MLacks, NeededKind<Free>>
  >,
  options: TimeStepsOptions<NoInfer<D>, NoInfer<T>, NoInfer<W>> & Choices<S, Free>,
): Generator<TimeStep<D, T, W>, void, void>;
export function timeSteps(spatial: unknown, temporal: unknown, options: TimeStepsOptions): Generator<TimeStep> {
  checkOptions('timeSteps', options, OPTIONS);
  return stepsOf(methodOf('timeSteps', spatial, temporal, options), options);
}

/** As {@link timeSteps}, for `for await`. It lets the event loop run and can be cancelled, within a step too. */
export function timeStepsAsync<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  Lacks extends JacobianName = never,
  MLacks extends JacobianName = never,
  S extends TimeScheme = 'alexander2',
  Free extends boolean = false,
>(
  spatial: Checked<GridOperator<D, T, W, Lacks>, SpatialProblem<Lacks, S, Free>>,
  temporal: Checked<
    GridOperator<NoInfer<D>, NoInfer<T>, NoInfer<W>, MLacks>,
    MissingJacobian<MLacks, NeededKind<Free>>
  >,
  options: TimeStepsOptions<NoInfer<D>, NoInfer<T>, NoInfer<W>> & AsyncRunOptions & Choices<S, Free>,
): AsyncGenerator<TimeStep<D, T, W>, void, void>;
export function timeStepsAsync(
  spatial: unknown,
  temporal: unknown,
  options: TimeStepsOptions & AsyncRunOptions,
): AsyncGenerator<TimeStep> {
  checkOptions('timeStepsAsync', options, [...OPTIONS, 'signal']);
  return asyncStepsOf(methodOf('timeStepsAsync', spatial, temporal, options), options);
}

const OPTIONS = [...SPAN_OPTIONS, 'initial', 'scheme', ...STATIONARY_OPTIONS, 'onProgress'];

function methodOf(owner: string, spatial: unknown, temporal: unknown, options: TimeStepsOptions): OneStepMethod {
  checkGridOperator(owner, spatial);
  checkGridOperator(owner, temporal);
  const { space } = spatial;
  checkCancellable(space, options);
  checkSameSpace('the temporal operator', temporal.space, space);
  for (const { testSpace } of [spatial, temporal]) checkSameSpace('the test space', testSpace, space);
  const { initial, scheme = 'alexander2' } = options;
  const state = new Float64Array(space.size);
  if (initial !== undefined) state.set(coefficientsOf('initial', initial, space));
  return new OneStepMethod(spatial.problem, temporal.problem, tableOf(scheme), new Clock(options), state, options);
}
