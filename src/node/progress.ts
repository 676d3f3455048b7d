import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkFunction, checkOptions } from '../base/options.js';
import type { Progress } from '../base/progress.js';

/** Options of {@link withProgress}. */
export interface WithProgressOptions {
  /** Where the line is drawn, if that is a terminal. The default is `process.stderr`. */
  readonly stream?:
    | { readonly isTTY?: boolean | undefined; readonly columns?: number | undefined; write(text: string): unknown }
    | undefined;
}

/**
 * Runs `work`, and shows what it reports on one line of the terminal. The line is erased when the work returns or
 * throws, or when its promise settles. Nothing is written to a file or a pipe.
 *
 * @example
 * const u = withProgress((onProgress) => solve(problem, { onProgress }));
 */
export function withProgress<T>(
  work: (onProgress: (progress: Progress) => void) => T,
  options: WithProgressOptions = {},
): T {
  checkFunction('the first argument of withProgress', work);
  checkOptions('withProgress', options, ['stream']);
  const { stream = process.stderr } = options;
  if (typeof (stream as Partial<Stream> | null)?.write !== 'function')
    throw new BarchanError('invalid-argument', `stream must be one like process.stdout, not ${describe(stream)}`);
  if (stream.isTTY !== true || process.env.TERM === 'dumb') return work(() => undefined);

  const { show, close } = statusLine(stream);
  let result: T | undefined;
  try {
    return (result = work(show));
  } finally {
    if (result instanceof Promise) result.then(close, close);
    else close();
  }
}

type Stream = NonNullable<WithProgressOptions['stream']>;

const ERASE_LINE = '\r\u001b[K';
const MILLISECONDS_BETWEEN_FRAMES = 80;
const BAR_WIDTH = 16;

/** It is drawn from the reports and not from a timer, which a blocking solve would never let run. */
function statusLine(stream: Stream): { show: (progress: Progress) => void; close: () => void } {
  const started = performance.now();
  const seen = new Set<string>();
  let drawn: number | undefined;
  let isClosed = false;
  return {
    show(progress) {
      const elapsed = performance.now() - started;
      if (isClosed) return;
      const isDue = drawn === undefined || elapsed - drawn >= MILLISECONDS_BETWEEN_FRAMES;
      // A new stage may report once and then work for long, so its report is never dropped.
      if (!isDue && seen.has(progress.stage)) return;
      seen.add(progress.stage);
      drawn = elapsed;
      // A line that wraps cannot be erased. Some terminals report no columns.
      const width = (stream.columns ?? 0) > 1 ? stream.columns! - 1 : 79;
      stream.write(ERASE_LINE + Array.from(lineOf(progress, elapsed)).slice(0, width).join(''));
    },
    close() {
      if (drawn !== undefined) stream.write(ERASE_LINE);
      isClosed = true;
    },
  };
}

function lineOf({ message, fraction }: Progress, milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 1000);
  const clock = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
  const bar = fraction !== undefined && Number.isFinite(fraction) ? ` ${barOf(fraction)}` : '';
  return `${clock}${bar} ${message.replace(/\p{Cc}/gu, ' ')}`;
}

function barOf(fraction: number): string {
  const share = Math.min(Math.max(fraction, 0), 1);
  const bar = '█'.repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
  return `${bar} ${String(Math.floor(100 * share)).padStart(3)}%`;
}
