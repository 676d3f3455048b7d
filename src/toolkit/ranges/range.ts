import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkArity } from '../arity.js';
import type { Guard } from '../guard.js';
import type { Add, LessThan, Subtract } from '../hybrid/arithmetic.js';
import type { CompareDigits } from '../hybrid/compare.js';
import { checkIndex } from '../hybrid/index-check.js';
import type { IsLiteral } from '../hybrid/literal.js';
import type { IsStatic } from '../hybrid/static.js';
import type { RandomAccessRange } from './kinds.js';

/**
 * The integers from `from` (0 if left out) up to but not including `to`. It stores only its bounds, which must be safe
 * integers in order. Two literals give a {@link StaticIntegralRange}, and anything else an {@link IntegralRange}.
 *
 * @example
 * [...range(-1, 2)]; // [-1, 0, 1], of type (-1 | 0 | 1)[]
 * range(10, 1000000).size; // 999990, as a type too
 */
export function range<To extends number>(to: To & EndGuard<0, To>): RangeBetween<0, To>;
export function range<From extends number, To extends number>(
  from: From & BoundGuard<From>,
  to: To & EndGuard<From, To>,
): RangeBetween<From, To>;
export function range(...bounds: readonly number[]): unknown {
  if (bounds.length > 2)
    throw new BarchanError('invalid-argument', 'a range has no step; scale its elements with transformedRangeView');
  const [from, to] = bounds.length < 2 ? [0, bounds[0]] : bounds;
  checkBound(from);
  checkBound(to);
  if (to < from) throw new BarchanError('invalid-argument', `the range ends at ${to}, before its start ${from}`);
  if (!Number.isSafeInteger(to - from))
    throw new BarchanError('limit-exceeded', `the range from ${from} to ${to} has more than 2^53 - 1 elements`);
  // Adding 0 turns -0 into 0.
  return new Integers(from + 0, to + 0);
}

/**
 * Consecutive integers, as {@link range} gives them. Every {@link StaticIntegralRange} is one too.
 *
 * @example
 * const cells: IntegralRange = range(n);
 * cells.contains(7);
 */
export interface IntegralRange<
  Elements extends readonly number[] = readonly number[],
  Size extends number = number,
> extends RandomAccessRange<Elements, Size> {
  /** The first integer, unless the range is empty. */
  readonly from: number;
  /** The first integer past the range. */
  readonly to: number;
  /** Whether `value` is an integer with `from <= value < to`. */
  contains(value: number): boolean;
}

/**
 * A range whose bounds and size are literal types. So are its elements, up to 256 of them; past that they are `number`.
 *
 * @example
 * const axes: StaticIntegralRange<3> = range(3);
 * axes.at(2); // 2, as a type too
 */
export interface StaticIntegralRange<in out To extends number, in out From extends number = 0> extends IntegralRange<
  Elements<From, Distance<From, To>>,
  Distance<From, To>
> {
  readonly from: From;
  readonly to: To;
}

/**
 * The type of `range(from, to)`. A union of literals counts as dynamic.
 *
 * @example
 * type Axes = RangeBetween<0, 3>; // StaticIntegralRange<3, 0>
 */
export type RangeBetween<From extends number, To extends number> = [IsStatic<From>, IsStatic<To>] extends [true, true]
  ? StaticIntegralRange<To, From>
  : IntegralRange;

type BoundGuard<Bound extends number> = Guard<
  Bound extends unknown
    ? [IsLiteral<Bound>, `${Bound}`] extends [false, string] | [true, `${bigint}`]
      ? 'good'
      : 'bad'
    : never,
  `a range needs integer bounds, not ${Bound}`
>;

type EndGuard<From extends number, To extends number> = BoundGuard<To> &
  Guard<
    To extends unknown
      ? IsLiteral<To> extends false
        ? 'good'
        : [LessThan<To, From>] extends [true]
          ? 'bad'
          : 'good'
      : never,
    `the range ends at ${To}, before its start ${From}`
  >;

// In generic code, each `infer` gives the compiler a bound that it would otherwise seek through the whole recursion.
type Distance<From extends number, To extends number> =
  Subtract<To, From> extends infer Size extends number ? Size : never;

type Elements<From extends number, Size extends number> =
  Enumerate<From, Size> extends infer List extends readonly number[] ? List : never;

type Enumerate<From extends number, Size extends number> = `${Size}` extends `-${string}`
  ? readonly number[]
  : IsLiteral<Size> extends true
    ? CompareDigits<`${Size}`, '256'> extends 'greater'
      ? readonly number[]
      : Count<From, Size, []>
    : readonly number[];

type Count<From extends number, Size extends number, Seen extends number[]> = Seen['length'] extends Size
  ? Readonly<Seen>
  : (From extends 0 ? Seen['length'] : Add<From, Seen['length']>) extends infer Next extends number
    ? Count<From, Size, [...Seen, Next]>
    : never;

function checkBound(bound: unknown): asserts bound is number {
  if (!Number.isSafeInteger(bound))
    throw new BarchanError('invalid-argument', `a range needs integer bounds below 2^53, not ${describe(bound)}`);
}

class Integers {
  readonly category = 'randomAccess';
  readonly size: number;
  readonly empty: boolean;

  constructor(
    readonly from: number,
    readonly to: number,
  ) {
    this.size = to - from;
    this.empty = to === from;
    Object.freeze(this);
  }

  at(index: number): number {
    checkArity('at', 1, arguments);
    checkIndex(index, this.size);
    return this.from + index;
  }

  contains(value: number): boolean {
    checkArity('contains', 1, arguments);
    return Number.isInteger(value) && this.from <= value && value < this.to;
  }

  *[Symbol.iterator](): IterableIterator<number> {
    for (let value = this.from; value < this.to; value++) yield value;
  }

  *reversed(): IterableIterator<number> {
    for (let value = this.to - 1; value >= this.from; value--) yield value;
  }
}
