import { BarchanError } from '../../base/errors.js';
import { runTask, runTaskPaced, type AsyncRunOptions, type RunOptions, type Task } from '../../base/progress.js';
import type { SpaceTree } from '../../elements/element.js';
import type { Dim } from '../../geometry/vector.js';
import type { GridFunction } from '../../spaces/grid-function.js';
import type { Clock } from './clock.js';

/** The state after a step. */
export interface TimeStep<D extends Dim = Dim, T extends SpaceTree = SpaceTree, W extends Dim = D> {
  /** Counted from 1. */
  readonly index: number;
  readonly time: number;
  /** The length that the step had. */
  readonly dt: number;
  /** Later steps never write to it. */
  readonly u: GridFunction<D, T, W>;
}

/** A method, written once for blocking and asynchronous loops. */
export interface Stepper<Step> {
  readonly clock: Clock;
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

/** A step whose failure says when it happened. */
function* located<Step>(stepper: Stepper<Step>): Task<Step> {
  const { index, time } = stepper.clock;
  try {
    return yield* stepper.step();
  } catch (error) {
    if (error instanceof BarchanError) error.message = `In step ${index + 1}, from time ${time}: ${error.message}`;
    throw error;
  }
}
