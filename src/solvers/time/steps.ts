import type { TimeHooks } from '../../assembly/operator/local-operator.js';
import { rounded } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { runTask, runTaskPaced, type AsyncRunOptions, type RunOptions, type Task } from '../../base/progress.js';
import type { SpaceTree } from '../../elements/element.js';
import type { Dim } from '../../geometry/vector.js';
import type { GridSelection } from '../../grid/selection.js';
import type { GridFunction } from '../../spaces/grid-function.js';
import type { ValueOf } from '../../spaces/shape.js';
import type { Clock } from './clock.js';

/** The state after a step. */
export interface TimeStep<D extends Dim = Dim, T extends SpaceTree = SpaceTree, W extends Dim = D> {
  /** Counted from 1. */
  readonly index: number;
  /** At the end of the step. */
  readonly time: number;
  /** The length that the step had. */
  readonly dt: number;
  /** Later steps never write to it. */
  readonly u: GridFunction<D, T, W>;
  /**
   * What the constraints on a selection supply at the step's time, with storage or inertia: an inflow, or a force on
   * the body. It is summed as by a grid operator's `reaction`, and may be asked for after later steps too.
   * @example for (const step of timeSteps(operators, { dt: 0.1, end: 1 })) console.log(step.reaction('hot'));
   */
  readonly reaction: (on?: GridSelection<W>) => ValueOf<T, W>;
}

/** A method, written once for blocking and asynchronous loops. */
export interface Stepper<Step> {
  readonly clock: Clock;
  readonly hooks: TimeHooks;
  /** Takes one step and advances the clock. */
  step(): Task<Step>;
}

export function* stepsOf<Step>(stepper: Stepper<Step>, options: RunOptions): Generator<Step, void, void> {
  while (!stepper.clock.isDone) yield runTask(located(stepper), options);
}

export async function* asyncStepsOf<Step>(
  stepper: Stepper<Step>,
  options: AsyncRunOptions,
): AsyncGenerator<Step, void, void> {
  // Steps that are each too short to pause must still let the event loop run.
  const pace = { resumed: performance.now() };
  while (!stepper.clock.isDone) yield await runTaskPaced(located(stepper), options, pace);
}

/** A step whose failure says when it happened. One that fails or is cancelled sets the operators' time back. */
function* located<Step>(stepper: Stepper<Step>): Task<Step> {
  const { clock, hooks } = stepper;
  const { index, time } = clock;
  try {
    return yield* stepper.step();
  } catch (error) {
    if (error instanceof BarchanError)
      error.message = `In step ${index + 1}, from time ${rounded(time)}: ${error.message}`;
    throw error;
  } finally {
    if (clock.index === index) hooks.setTime(time);
  }
}
