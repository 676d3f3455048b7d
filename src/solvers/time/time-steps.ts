import { checkGridOperator } from '../../assembly/grid/grid-operator.js';
import type { JacobianName } from '../../assembly/operator/places.js';
import { checkOptions } from '../../base/options.js';
import type { AsyncRunOptions } from '../../base/progress.js';
import type { SpaceTree } from '../../elements/element.js';
import type { Dim } from '../../geometry/vector.js';
import { checkSameSpace } from '../../spaces/function-space.js';
import type { LaterOperand, Operand, UnsolvableUnless } from '../operand.js';
import { checkCancellable } from '../refusals.js';
import { startOf } from '../stationary-solver.js';
import { Clock } from './clock.js';
import { OneStepMethod } from './one-step.js';
import { tableOf, type ExplicitSchemeName, type TimeScheme } from './schemes.js';
import { STEPPING_OPTIONS, type Choices, type SteppingOptions } from './stepping-options.js';
import { asyncStepsOf, stepsOf, type TimeStep } from './steps.js';

/** Options of {@link timeSteps}. Those of `solve` apply to each stage. */
export interface TimeStepsOptions<
  D extends Dim = Dim,
  T extends SpaceTree = SpaceTree,
  W extends Dim = D,
> extends SteppingOptions<D, T, W> {
  /** `'alexander2'` by default, which has order 2 and damps stiff modes. */
  readonly scheme?: TimeScheme | undefined;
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
  Local = never,
>(
  spatial: Operand<D, T, W, Lacks, Local, UnsolvableUnless<ExplicitSchemeName, S, Lacks, Free>>,
  temporal: LaterOperand<D, T, W, MLacks, Local, Free>,
  options: TimeStepsOptions<NoInfer<D>, NoInfer<T>, NoInfer<W>> & Choices<S, Free>,
): Generator<TimeStep<D, T, W>, void, void>;
export function timeSteps(spatial: unknown, temporal: unknown, options: TimeStepsOptions): Generator<TimeStep> {
  checkOptions('timeSteps', options, STEPPING_OPTIONS);
  return stepsOf(methodOf('timeSteps', spatial, temporal, options), options);
}

/**
 * As {@link timeSteps}, but it lets the event loop run and can be cancelled, within a step too.
 * @example for await (const { time, u } of timeStepsAsync(heat, capacity, { dt: 0.01, end: 1, signal })) show(time, u);
 */
export function timeStepsAsync<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  Lacks extends JacobianName = never,
  MLacks extends JacobianName = never,
  S extends TimeScheme = 'alexander2',
  Free extends boolean = false,
  Local = never,
>(
  spatial: Operand<D, T, W, Lacks, Local, UnsolvableUnless<ExplicitSchemeName, S, Lacks, Free>>,
  temporal: LaterOperand<D, T, W, MLacks, Local, Free>,
  options: TimeStepsOptions<NoInfer<D>, NoInfer<T>, NoInfer<W>> & AsyncRunOptions & Choices<S, Free>,
): AsyncGenerator<TimeStep<D, T, W>, void, void>;
export function timeStepsAsync(
  spatial: unknown,
  temporal: unknown,
  options: TimeStepsOptions & AsyncRunOptions,
): AsyncGenerator<TimeStep> {
  checkOptions('timeStepsAsync', options, [...STEPPING_OPTIONS, 'signal']);
  return asyncStepsOf(methodOf('timeStepsAsync', spatial, temporal, options), options);
}

function methodOf(owner: string, spatial: unknown, temporal: unknown, options: TimeStepsOptions): OneStepMethod {
  checkGridOperator(owner, spatial);
  checkGridOperator(owner, temporal);
  const { space } = spatial;
  checkCancellable(space, options);
  checkSameSpace('the temporal operator', temporal.space, space);
  for (const { testSpace } of [spatial, temporal]) checkSameSpace('the test space', testSpace, space);
  const { initial, scheme = 'alexander2' } = options;
  const state = startOf('initial', initial, space);
  return new OneStepMethod(spatial.problem, temporal.problem, tableOf(scheme), new Clock(options), state, options);
}
