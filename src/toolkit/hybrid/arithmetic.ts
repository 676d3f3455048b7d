import type { CompareDigits } from './compare.js';
import type { AddDigits, Magnitude, SubtractDigits } from './digits.js';
import type { IsLargeUnion } from './union.js';

// Each public type opens with a test that waits for its arguments. A user's declaration file for generic code then
// names that type, where it would otherwise spell out all the private ones. Inferring `Result` gives generic code the
// bound `number` without a search through the digits.

/**
 * `A + B`. Exact for integers of up to 15 digits and for unions of up to 32 of them; otherwise `number`.
 *
 * @example
 * type Total = Add<123456, 654321>; // 777777
 */
export type Add<A extends number, B extends number> = [A, B] extends [unknown, unknown]
  ? Sums<A, B, '-', ''> extends infer Result extends number
    ? Result
    : never
  : never;

/**
 * `A - B`, within the limits of {@link Add}.
 *
 * @example
 * type Difference = Subtract<3, 1000>; // -997
 */
export type Subtract<A extends number, B extends number> = [A, B] extends [unknown, unknown]
  ? Sums<A, B, '', '-'> extends infer Result extends number
    ? Result
    : never
  : never;

/**
 * `A < B`, within the limits of {@link Add}; otherwise `boolean`.
 *
 * @example
 * type Ordered = LessThan<-10, 2>; // true
 */
export type LessThan<A extends number, B extends number> = [A, B] extends [unknown, unknown]
  ? true extends IsLargeUnion<A> | IsLargeUnion<B>
    ? boolean
    : EachLess<A, B>
  : never;

/**
 * The greatest entry of a tuple. Entries that {@link LessThan} cannot order all remain candidates.
 *
 * @example
 * type Greatest = Max<[2, 10, 7]>; // 10
 */
export type Max<Values extends readonly number[]> = [Values[number]] extends [unknown]
  ? Extreme<Values, true> extends infer Result extends number
    ? Result
    : never
  : never;

/**
 * The least entry of a tuple, within the limits of {@link Max}.
 *
 * @example
 * type Least = Min<[-2, -10]>; // -10
 */
export type Min<Values extends readonly number[]> = [Values[number]] extends [unknown]
  ? Extreme<Values, false> extends infer Result extends number
    ? Result
    : never
  : never;

type Extreme<Values extends readonly number[], Greatest> = Values extends readonly [
  infer A extends number,
  infer B extends number,
  ...infer Rest extends readonly number[],
]
  ? Extreme<[true extends IsLargeUnion<A> | IsLargeUnion<B> ? A | B : Winner<A, B, Greatest>, ...Rest], Greatest>
  : 0 extends 1 & Values[number]
    ? number
    : Extract<Values[number], number>;

type Winner<A extends number, B extends number, Greatest> = A extends unknown
  ? B extends unknown
    ? Choose<EachLess<A, B>, Greatest, A, B>
    : never
  : never;

type Choose<Less, Greatest, A, B> = Less extends Greatest ? B : A;

type Sign = '' | '-';
type SignOf<N extends number, Negative = '-', Positive = ''> = `${N}` extends `-${string}` ? Negative : Positive;

/** `Negative` and `Positive` are the signs with which a negative and a positive `B` enter the sum. */
type Sums<A extends number, B extends number, Negative extends Sign, Positive extends Sign> = true extends
  IsLargeUnion<A> | IsLargeUnion<B>
  ? number
  : A extends unknown
    ? B extends unknown
      ? SignedSum<SignOf<A>, Magnitude<A>, SignOf<B, Negative, Positive>, Magnitude<B>>
      : never
    : never;

type SignedSum<SignA extends Sign, A extends string, SignB extends Sign, B extends string> = [`${A}${B}`] extends [
  never,
]
  ? number
  : SignA extends SignB
    ? Parsed<SignA, AddDigits<A, B>>
    : A extends B
      ? 0
      : CompareDigits<A, B> extends 'less'
        ? Parsed<SignB, SubtractDigits<B, A>>
        : Parsed<SignA, SubtractDigits<A, B>>;

type Parsed<S extends Sign, Digits> = Digits extends string
  ? `${S}${Digits}` extends `${infer N extends number}`
    ? N
    : never
  : never;

type EachLess<A extends number, B extends number> = A extends unknown
  ? B extends unknown
    ? SignedLess<SignOf<A>, Magnitude<A>, SignOf<B>, Magnitude<B>>
    : never
  : never;

type SignedLess<SignA, A extends string, SignB, B extends string> = [`${A}${B}`] extends [never]
  ? boolean
  : SignA extends SignB
    ? CompareDigits<A, B> extends (SignA extends '-' ? 'greater' : 'less')
      ? true
      : false
    : SignA extends '-'
      ? true
      : false;
