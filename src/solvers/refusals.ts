import type { AsyncRunOptions } from '../base/progress.js';
import { refuseDistributed } from '../spaces/distribution.js';
import type { FunctionSpace } from '../spaces/function-space.js';

/** Each process would see a signal at another point of the work, and leave the others waiting. */
export function checkCancellable(space: FunctionSpace, { signal }: AsyncRunOptions): void {
  if (signal !== undefined)
    refuseDistributed(space, 'A signal', 'leave it out, and let the processes agree to stop between solves or steps');
}
