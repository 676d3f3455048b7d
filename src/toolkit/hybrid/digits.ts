/** Written addition and subtraction on strings of decimal digits. The cost grows with the digits, not the value. */
import type { IsLiteral } from './literal.js';

/** `A + B` for natural numbers. */
export type AddDigits<A extends string, B extends string> = Ripple<OnesFirst<A>, OnesFirst<B>, Tally, 0>;

/** `A - B` for natural numbers with `A > B`: the sum of `A`, the nines' complement of `B` and 1, less the last carry. */
export type SubtractDigits<A extends string, B extends string> =
  Ripple<OnesFirst<A>, OnesFirst<B>, ComplementTally, 1> extends `1${infer Difference}` ? Unpadded<Difference> : never;

/** The digits of `N` without its sign; `never` unless `N`, which is no union, is an integer of up to 15 digits. */
export type Magnitude<N extends number> = [IsLiteral<N>, `${N}`] extends [true, `${bigint}`]
  ? `${N}` extends `-${infer Digits}`
    ? Short<Digits>
    : Short<`${N}`>
  : never;

// Below 10^15, every sum and difference is exact in floating point too.
type Short<Digits extends string> = Digits extends `${Four}${Four}${Four}${Four}` ? never : Digits;
type Four = `${number}${number}${number}${number}`;

type OnesFirst<Text, Done extends string = ''> = Text extends `${infer First}${infer Rest}`
  ? OnesFirst<Rest, `${First}${Done}`>
  : Done;

type Unpadded<Digits> = Digits extends `0${infer Rest}` ? Unpadded<Rest> : Digits;

/** Adds column by column from the ones up. `Weights` says what each digit of `B` counts for. */
type Ripple<A, B, Weights, Carry extends 0 | 1, Done extends string = ''> = A | B extends ''
  ? `${Carry extends 1 ? 1 : ''}${Done}`
  : Column<First<A>, First<B>, Weights, Carry> extends infer Total extends number
    ? Ripple<Rest<A>, Rest<B>, Weights, Total extends Digit ? 0 : 1, Prepend<Total, Done>>
    : never;

// Generic code makes the compiler try `number` for the total; unchecked, it would list every string of digits.
type Prepend<Total extends number, Done extends string> = number extends Total ? string : `${Ones[Total]}${Done}`;

type First<Digits> = Digits extends `${infer Head}${string}` ? Head : '0';
type Rest<Digits> = Digits extends `${string}${infer Tail}` ? Tail : '';

type Column<A, B, Weights, Carry extends 0 | 1> = [...Marks<Tally, A>, ...Marks<Weights, B>, ...Tally[Carry]]['length'];
type Marks<Table, Key> = Table[Key & keyof Table] extends infer Found extends 0[] ? Found : never;

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type Ones = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

type Five = [0, 0, 0, 0, 0];
// prettier-ignore
type Tally = [
  [], [0], [0, 0], [0, 0, 0], [0, 0, 0, 0],
  Five, [...Five, 0], [...Five, 0, 0], [...Five, 0, 0, 0], [...Five, 0, 0, 0, 0],
];
// prettier-ignore
type ComplementTally = [
  Tally[9], Tally[8], Tally[7], Tally[6], Tally[5],
  Tally[4], Tally[3], Tally[2], Tally[1], Tally[0],
];
