import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkArity } from '../arity.js';
import type { SwitchResult } from '../hybrid/switch-cases.js';
import { ascending, checkOrdered, type Ordered } from './order.js';
import { tryReader, type Source } from './source.js';

/**
 * The greatest element of a range, or a scalar itself; a string is a scalar. An empty range and NaN are errors. The
 * type is that of the elements: `Hybrid.max` picks among literals.
 *
 * @example
 * maxValue(new Float64Array([1, 5, 2])); // 5
 * maxValue(3); // 3
 */
export function maxValue<const Value extends Ordered>(values: Value | Source<Value>): Value {
  checkArity(maxValue, 1, arguments);
  return extreme('maxValue', values, 1) as Value;
}

/**
 * The least element of a range, or a scalar itself, with the limits of {@link maxValue}.
 *
 * @example
 * minValue(range(2, 1000)); // 2
 */
export function minValue<const Value extends Ordered>(values: Value | Source<Value>): Value {
  checkArity(minValue, 1, arguments);
  return extreme('minValue', values, -1) as Value;
}

/**
 * Whether a scalar, or some element of a range, is `true` or a number other than 0. It stops at the first that is.
 * An empty range gives `false`. NaN and ranges of ranges are errors.
 *
 * @example
 * anyTrue([false, true]); // true, as a type too
 */
export function anyTrue<const Flags extends Flag | Source<Flag>>(flags: Flags): Search<Flags, true, false>;
export function anyTrue(flags: unknown): boolean {
  checkArity(anyTrue, 1, arguments);
  return finds('anyTrue', flags, true);
}

/**
 * Whether a scalar, or every element of a range, is `true` or a number other than 0. It stops at the first that is
 * not. An empty range gives `true`. NaN and ranges of ranges are errors.
 *
 * @example
 * allTrue([true, false]); // false, as a type too
 */
export function allTrue<const Flags extends Flag | Source<Flag>>(flags: Flags): Search<Flags, false, true>;
export function allTrue(flags: unknown): boolean {
  checkArity(allTrue, 1, arguments);
  return !finds('allTrue', flags, false);
}

type Flag = boolean | number | bigint;

/** `Wanted` if it is among the flags, and else `Otherwise`. Only booleans and lists of them can give a literal. */
type Search<Flags, Wanted extends boolean, Otherwise extends boolean> = Flags extends boolean
  ? Flags extends Wanted
    ? Wanted
    : Otherwise
  : Flags extends readonly unknown[]
    ? // A number is no case of a boolean, but it may count as one.
      SwitchResult<Flags, Wanted, Wanted, Otherwise> | (Flags[number] extends boolean ? never : Wanted)
    : boolean;

function elementsOf(values: unknown): Iterable<unknown> {
  return (typeof values === 'object' ? tryReader(values)?.values() : undefined) ?? [values];
}

function extreme(owner: string, values: unknown, direction: 1 | -1): Ordered {
  let best: Ordered | undefined;
  for (const value of elementsOf(values)) {
    checkOrdered(value);
    if (best === undefined || ascending(value, best) === direction) best = value;
  }
  if (best === undefined) throw new BarchanError('invalid-argument', `${owner} needs at least one element`);
  return best;
}

function finds(owner: string, flags: unknown, wanted: boolean): boolean {
  for (const flag of elementsOf(flags)) {
    if (Number.isNaN(flag)) throw new BarchanError('not-finite', `${owner} found NaN, which is neither true nor false`);
    if (typeof flag !== 'boolean' && typeof flag !== 'number' && typeof flag !== 'bigint')
      throw new BarchanError('invalid-argument', `${owner} takes booleans or numbers, not ${describe(flag)}`);
    if (Boolean(flag) === wanted) return true;
  }
  return false;
}
