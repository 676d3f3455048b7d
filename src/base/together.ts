import { reduce, type Communicator } from './communicator.js';
import { BarchanError } from './errors.js';
import { runTask, type Task } from './progress.js';

/**
 * Does work that sends no messages. If it fails on one process it fails on all, and with one code, so that all take
 * the same way on: to a shorter step, say.
 */
export function* together<T>(communicator: Communicator | undefined, work: Task<T>): Task<T> {
  if (!communicator) return yield* work;
  let result: T | undefined;
  let failure: BarchanError | undefined;
  try {
    result = yield* work;
  } catch (error) {
    // Any other error is the user's own, which nothing here recovers from.
    if (!(error instanceof BarchanError)) throw error;
    failure = error;
  }
  shareFailure(communicator, failure);
  return result as T;
}

/** As {@link together}, for work that does not pause. */
export function togetherAtOnce<T>(communicator: Communicator | undefined, work: () => T): T {
  // eslint-disable-next-line require-yield -- work of a single step
  function* task(): Task<T> {
    return work();
  }
  return runTask(together(communicator, task()));
}

/** Throws the failure of the lowest rank that has one, on all processes. */
function shareFailure(communicator: Communicator, failure: BarchanError | undefined): void {
  const first = firstOfAll(communicator, failure && ([failure.code, failure.message] as const));
  if (!first) return;
  if (failure && first.rank === communicator.rank) throw failure;
  const [code, message] = first.value;
  throw new BarchanError(code, `On process ${first.rank}: ${message}`);
}

/** The value of the lowest rank that has one, on all processes. It travels as JSON. */
export function firstOfAll<T>(communicator: Communicator, own: T | undefined): { rank: number; value: T } | undefined {
  const { size } = communicator;
  const rank = reduce(communicator, own === undefined ? size : communicator.rank, 'min');
  if (rank === size) return undefined;
  const messages = new Map<number, Uint8Array>();
  if (rank === communicator.rank) {
    const bytes = new TextEncoder().encode(JSON.stringify(own));
    for (let other = 0; other < size; other++) if (other !== rank) messages.set(other, bytes);
  }
  const received = communicator.exchange(messages).get(rank);
  return { rank, value: (received ? JSON.parse(new TextDecoder().decode(received)) : own) as T };
}
