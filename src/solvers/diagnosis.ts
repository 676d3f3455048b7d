import type { Task } from '../base/progress.js';

/**
 * Runs a check that evaluates operators at states which the user never asked for. If one refuses such a state, there is
 * no verdict. The check's solves are not reported as progress.
 */
export function* diagnosis<T>(check: Task<T>): Task<T | undefined> {
  for (;;) {
    let step;
    try {
      step = check.next();
    } catch {
      return undefined;
    }
    if (step.done) return step.value;
    yield;
  }
}
