import { reduce, type Communicator } from './communicator.js';
import { checkFunction } from './options.js';
import { firstOfAll } from './together.js';

/** The stable part of a {@link BarchanWarning}. Messages may be reworded; codes may only be added. */
export type WarningCode =
  | 'unjoined-parts'
  | 'erased-entry'
  | 'undefined-selection'
  | 'coefficient-arguments'
  | 'swapped-operators'
  | 'rounding'
  | 'unstable-step'
  | 'high-peclet'
  | 'two-point-flux'
  | 'locking'
  | 'free-body'
  | 'not-balanced';

/**
 * Input that is legal, but almost surely gives another result than was meant. The message names the cause, the place
 * and the cure. It is an `Error`, so that a handler can throw it, but no `BarchanError`.
 */
export class BarchanWarning extends Error {
  override readonly name: string = 'BarchanWarning';
  readonly code: WarningCode;

  constructor(code: WarningCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** Receives each warning. What it throws leaves the call that found the cause. */
export type WarningHandler = (warning: BarchanWarning) => void;

let handler: WarningHandler = ({ code, message }) => {
  // eslint-disable-next-line no-console -- warnings are all that the library prints
  console.warn(`Barchan warning (${code}): ${message}`);
};

/**
 * Replaces the handler of warnings, which at first prints them with `console.warn`, and returns the previous one.
 * @example
 * // From here on, every warning is an error.
 * const previous = setWarningHandler((warning) => {
 *   throw warning;
 * });
 */
export function setWarningHandler(next: WarningHandler): WarningHandler {
  checkFunction('the argument of setWarningHandler', next);
  const previous = handler;
  handler = next;
  return previous;
}

/**
 * Warns if there is a message, and says whether there was. With a communicator, all processes must call it: the first
 * process's handler hears the first message that any has, and if that handler throws, all throw.
 */
export function warn(code: WarningCode, message: string | undefined, communicator?: Communicator): boolean {
  const found = communicator ? firstOfAll(communicator, message)?.value : message;
  if (found === undefined) return false;
  const warning = new BarchanWarning(code, found);
  let hasThrown = true;
  try {
    if (!communicator || communicator.rank === 0) handler(warning);
    hasThrown = false;
  } finally {
    if (communicator) hasThrown = reduce(communicator, Number(hasThrown), 'max') > 0;
  }
  if (hasThrown) throw warning;
  return true;
}

/** The warnings of one problem, each of which is given once. One that a handler made an error is given again. */
export class Warnings {
  private readonly given = new Set<unknown>();

  constructor(private readonly communicator?: Communicator) {}

  /** Whether `once` would stay silent, so that a dear check can be skipped. All processes agree on this. */
  has(cause: unknown): boolean {
    return this.given.has(cause);
  }

  /** As {@link warn}. `cause` tells apart several causes of one code. */
  once(code: WarningCode, message: string | undefined, cause: unknown = code): void {
    if (!this.given.has(cause) && warn(code, message, this.communicator)) this.given.add(cause);
  }
}
