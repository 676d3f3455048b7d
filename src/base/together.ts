import { reduce, type Communicator } from './communicator.js';
import { BarchanError, type ErrorCode } from './errors.js';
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
  const { rank, size } = communicator;
  const first = reduce(communicator, failure ? rank : size, 'min');
  if (first === size) return;
  const messages = new Map<number, Uint8Array>();
  const own = rank === first ? failure : undefined;
  if (own) {
    const bytes = new TextEncoder().encode(JSON.stringify([own.code, own.message]));
    for (let other = 0; other < size; other++) if (other !== rank) messages.set(other, bytes);
  }
  const received = communicator.exchange(messages);
  if (own) throw own;
  const [code, message] = JSON.parse(new TextDecoder().decode(received.get(first))) as [ErrorCode, string];
  throw new BarchanError(code, `On process ${first}: ${message}`);
}
