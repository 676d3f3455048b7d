import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkFunction, checkInteger } from '../../base/options.js';
import type { CountGuard } from '../guard.js';
import { range, type RangeBetween } from '../ranges/range.js';
import type { List } from './type-list.js';

/**
 * Calls `f(i, ...args)` for `i` from `begin` up to but not including `end`, and returns the first `i` for which it
 * holds, or `undefined`. With literal bounds, `i` is a union of literals, up to 256 of them.
 *
 * @example
 * staticFindInRange(1, 4, (i) => i * i > 3); // 2, of type 1 | 2 | 3 | undefined
 */
export function staticFindInRange<Begin extends number, End extends number, Args extends List>(
  begin: Begin,
  end: End,
  f: (index: Between<Begin, End>, ...args: Args) => boolean,
  ...args: Args
): Between<Begin, End> | undefined;
export function staticFindInRange(begin: number, end: number, f: unknown, ...args: List): number | undefined {
  checkFunction('the third argument of staticFindInRange', f);
  for (const index of range(begin, end)) if (f(index, ...args)) return index;
  return undefined;
}

/**
 * Calls `f(index, ...args)` with a run-time index typed as one of the literals below `end`, up to 256 of them.
 * An integer out of that range, on either side, is replaced by the last index.
 *
 * @example
 * forwardAsStaticIndex(3, 7, (i) => (['x', 'y', 'z'] as const)[i]); // 'z'
 */
export function forwardAsStaticIndex<End extends number, Args extends List, Result>(
  end: End & CountGuard<End, 1, 'the end'>,
  index: number,
  f: (index: Between<0, End>, ...args: Args) => Result,
  ...args: Args
): Result;
export function forwardAsStaticIndex(end: unknown, index: number, f: unknown, ...args: List): unknown {
  checkInteger('the end', end, 1);
  checkFunction('the third argument of forwardAsStaticIndex', f);
  if (!Number.isInteger(index))
    throw new BarchanError('invalid-argument', `${describe(index)} is not an index; use an integer`);
  const last = (end as number) - 1;
  // Adding 0 turns -0 into 0.
  return f(index >= 0 && index <= last ? index + 0 : last, ...args);
}

type Between<Begin extends number, End extends number> =
  RangeBetween<Begin, End> extends Iterable<infer Index extends number> ? Index : never;
