import { describe } from './describe.js';
import { BarchanError } from './errors.js';

/** A report from long work. */
export type Progress = {
  readonly stage: string;
  readonly message: string;
  readonly iteration?: number;
  readonly residual?: number;
  /** How much of the stage is done, from 0 to 1. */
  readonly fraction?: number;
};

/** Long work, written once for blocking and asynchronous runs. It yields wherever it can pause, with or without news. */
export type Task<T> = Generator<Progress | undefined, T, void>;

/** Options of work that runs to its end at once. */
export interface RunOptions {
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

/** Options of work that lets the event loop run. */
export interface AsyncRunOptions extends RunOptions {
  /** An `AbortSignal`. Once it is aborted, the work stops with the code `'aborted'`. */
  readonly signal?: { readonly aborted: boolean; readonly reason?: unknown } | undefined;
}

const MILLISECONDS_BETWEEN_PAUSES = 8;

/**
 * Runs a task to its end and returns its result.
 * @example const factors = runTask(directSolver().prepare(A));
 */
export function runTask<T>(task: Task<T>, { onProgress }: RunOptions = {}): T {
  checkListener(onProgress);
  try {
    for (;;) {
      const step = resume(task);
      if (step.done) return step.value;
      if (step.value) onProgress?.(step.value);
    }
  } finally {
    close(task);
  }
}

/**
 * Runs a task to its end, letting the event loop run every few milliseconds.
 * @example const factors = await runTaskAsync(directSolver().prepare(A), { signal });
 */
export function runTaskAsync<T>(task: Task<T>, options: AsyncRunOptions = {}): Promise<T> {
  return runTaskPaced(task, options, { resumed: performance.now() });
}

/** The same for one of a series of tasks, which share the time of their last pause. @internal */
export async function runTaskPaced<T>(
  task: Task<T>,
  { onProgress, signal }: AsyncRunOptions,
  pace: { resumed: number },
): Promise<T> {
  checkListener(onProgress);
  checkSignal(signal);
  try {
    for (;;) {
      if (signal?.aborted)
        throw new BarchanError('aborted', 'The work was cancelled through its signal', { cause: signal.reason });
      const step = resume(task);
      if (step.done) return step.value;
      if (step.value) onProgress?.(step.value);
      if (performance.now() - pace.resumed >= MILLISECONDS_BETWEEN_PAUSES) {
        await nextTurn();
        pace.resumed = performance.now();
      }
    }
  } finally {
    close(task);
  }
}

/** Large arrays come from `allocate`, but when memory runs out, any of the many vectors of a solver may be the last. */
function resume<T>(task: Task<T>): ReturnType<Task<T>['next']> {
  try {
    return task.next();
  } catch (cause) {
    if (!(cause instanceof RangeError && /allocation failed|out of memory/i.test(cause.message))) throw cause;
    throw new BarchanError('limit-exceeded', 'the memory has run out. Use a coarser grid or a lower degree', { cause });
  }
}

/** Lets an unfinished task run its `finally` blocks. */
function close(task: Task<unknown>): void {
  task.return(undefined);
}

/** Browsers delay nested timers by 4 ms, and by a second in hidden tabs; messages arrive at once. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') {
      setImmediate(resolve);
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener('message', () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(undefined);
  });
}

function checkListener(onProgress: unknown): void {
  if (onProgress !== undefined && typeof onProgress !== 'function')
    throw new BarchanError('invalid-argument', `onProgress must be a function, not ${describe(onProgress)}`);
}

function checkSignal(signal: unknown): void {
  if (signal !== undefined && !(typeof signal === 'object' && signal !== null && 'aborted' in signal))
    throw new BarchanError('invalid-argument', `signal must be an AbortController's signal, not ${describe(signal)}`);
}

/** @internal A task without its reports, for work inside another whose own they would be taken for. */
export function* quietly<T>(task: Task<T>): Task<T> {
  for (let step = task.next(); ; step = task.next()) {
    if (step.done) return step.value;
    yield;
  }
}
