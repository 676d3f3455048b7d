import { BarchanError } from '../base/errors.js';
import type { AsyncRunOptions } from '../base/progress.js';
import type { AnySpace } from '../spaces/function-space.js';

/** Refuses what works on one process only, if `space` is spread over several. */
export function refuseDistributed(space: AnySpace, what: string, cure: string): void {
  if (space.grid.partition)
    throw new BarchanError('unsupported', `${what} does not work on a distributed grid; ${cure}`);
}

/** Each process would see a signal at another point of the work, and leave the others waiting. */
export function checkCancellable(space: AnySpace, { signal }: AsyncRunOptions): void {
  if (signal !== undefined)
    refuseDistributed(space, 'A signal', 'leave it out, and let the processes agree to stop between solves or steps');
}
