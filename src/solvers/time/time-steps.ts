import type { JacobianName } from '../../assembly/operator/places.js';
import { checkOptions } from '../../base/options.js';
import type { AsyncRunOptions } from '../../base/progress.js';
import type { SpaceTree } from '../../elements/element.js';
import type { Dim } from '../../geometry/vector.js';
import { namedOperators } from '../named-operators.js';
import type { LaterOperand, Operand, UnsolvableUnless } from '../operand.js';
import { checkCancellable } from '../refusals.js';
import { startOf } from '../start.js';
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
 * asks for it, and the result serves one loop. The constraints of both operators hold.
 * @example
 * const operators = { spatial: gridOperator(space, heat), temporal: gridOperator(space, mass(space)) };
 * for (const { time, u } of timeSteps(operators, { dt: 0.01, end: 1 })) show(time, u);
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
  operators: {
    readonly spatial: Operand<D, T, W, Lacks, Local, UnsolvableUnless<ExplicitSchemeName, S, Lacks, Free>>;
    readonly temporal: LaterOperand<D, T, W, MLacks, Local, Free>;
  },
  options: NoInfer<TimeStepsOptions<D, T, W>> & Choices<S, Free>,
): Generator<TimeStep<D, T, W>, void, void>;
export function timeSteps(operators: unknown, options: TimeStepsOptions): Generator<TimeStep> {
  return stepsOf(methodOf('timeSteps', operators, options, STEPPING_OPTIONS), options);
}

/**
 * As {@link timeSteps}, but it lets the event loop run and can be cancelled, within a step too.
 * @example for await (const { time, u } of timeStepsAsync(operators, { dt: 0.01, end: 1, signal })) show(time, u);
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
  operators: {
    readonly spatial: Operand<D, T, W, Lacks, Local, UnsolvableUnless<ExplicitSchemeName, S, Lacks, Free>>;
    readonly temporal: LaterOperand<D, T, W, MLacks, Local, Free>;
  },
  options: NoInfer<TimeStepsOptions<D, T, W>> & AsyncRunOptions & Choices<S, Free>,
): AsyncGenerator<TimeStep<D, T, W>, void, void>;
export function timeStepsAsync(
  operators: unknown,
  options: TimeStepsOptions & AsyncRunOptions,
): AsyncGenerator<TimeStep> {
  return asyncStepsOf(methodOf('timeStepsAsync', operators, options, [...STEPPING_OPTIONS, 'signal']), options);
}

function methodOf(owner: string, operators: unknown, options: TimeStepsOptions, known: string[]): OneStepMethod {
  const { spatial, temporal } = namedOperators(owner, operators, ['spatial', 'temporal']);
  checkOptions(owner, options, known);
  const { space } = spatial;
  checkCancellable(space, options);
  const { initial, scheme = 'alexander2' } = options;
  const clock = new Clock(options);
  const state = startOf('initial', initial, space, clock.time);
  return new OneStepMethod(spatial.problem, temporal.problem, tableOf(scheme), clock, state, options);
}
