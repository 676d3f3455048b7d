import { checkFunction } from '../../base/options.js';
import { callBack, checkArity } from '../arity.js';
import { readerOf, type Source } from '../ranges/source.js';
import type { ElementsOf } from './container.js';
import type { IndexOf } from './literal.js';

/**
 * Calls `f(value, index)` for each element in order. The callback is checked once, against the union of all elements;
 * for a tuple, a test of `index` narrows `value`.
 *
 * @example
 * Hybrid.forEach(['a', 1.5], (value, i) => { if (i === 0) value.toUpperCase(); });
 */
export function forEach<const C extends Source>(container: C & Positional<C>, f: (...entry: Entry<C>) => void): void;
// A callback of one parameter does not fit a union of argument lists, and a generic container has no such union.
export function forEach<const Value>(container: Source<Value>, f: (value: Value, index: number) => void): void;
export function forEach(container: unknown, f: unknown): void {
  checkArity(forEach, 2, arguments);
  const reader = readerOf('forEach', container);
  checkFunction('the second argument of forEach', f);
  let index = 0;
  for (const value of reader.values()) callBack(f, [value, index++]);
}

/**
 * Folds the elements from the left with `f(total, value, index)`. The total keeps one type throughout, so a literal
 * `initial` widens.
 *
 * @example
 * Hybrid.accumulate([1, 2, 3], 0, (total, x) => total + x); // 6, of type number
 */
export function accumulate<const Value, Total>(
  container: Source<Value>,
  initial: Total,
  f: (total: Total, value: Value, index: number) => Total,
): Total {
  checkArity(accumulate, 3, arguments);
  const reader = readerOf('accumulate', container);
  checkFunction('the third argument of accumulate', f);
  let total = initial;
  let index = 0;
  for (const value of reader.values())
    total = callBack<[Total, Value, number], Total>(f, [total, value as Value, index++]);
  return total;
}

/** Admits only containers whose first element has a type of its own. */
type Positional<C> = '0' extends keyof ElementsOf<C> ? unknown : never;

type Entry<C> = Entries<ElementsOf<C>>[number];

type Entries<Elements extends readonly unknown[]> = {
  [K in keyof Elements]-?: [value: Elements[K], index: IndexOf<K>];
};
