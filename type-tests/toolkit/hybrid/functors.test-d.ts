import { Hybrid } from 'barchan/toolkit';
import type { Add, EqualTo, HybridFunctor, HybridResult, LessThan, Max, Min, Subtract, TypeFn } from 'barchan/toolkit';
import { expectType } from 'tsd';

const { equals, equalTo, hybridFunctor, max, min, minus, plus } = Hybrid;
declare const n: number, bit: 0 | 1, metres: number & { unit: 'm' }, mystery: unknown, nothing: never, list: number[];
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the type under test
declare const anything: any;
declare function the<T>(): [T];

// Sums and differences
expectType<777777>(plus(123456, 654321));
expectType<-997>(minus(3, 1000));
expectType<2>(minus(-5, -7));
expectType<0>(plus(-5, 5));
expectType<1_000_000_000_000_000>(plus(999_999_999_999_999, 1));
expectType<99_999_999_999_999>(minus(100_000_000_000_000, 1));
expectType<0 | 1 | 2>(plus(bit, bit));
expectType<number>(plus(1_000_000_000_000_000, 1));
expectType<number>(plus(n, 1));
expectType<number>(plus(0.5, 1));
expectType<number>(plus(1e21, 1));
expectType<number>(plus(anything, 1));
expectType<number>(minus(1, metres));
expectType<[never]>(the<Add<never, 1>>());
expectType<[-1]>(the<Subtract<0, 1>>());
expectType<0 | 1 | 2 | 3>(minus(plus(Hybrid.elementAt(Hybrid.integralRange(4), n), 1), 1));
expectType<number>(plus(Hybrid.elementAt(Hybrid.integralRange(33), n), 1));
// @ts-expect-error -- no number
plus(mystery, 1);
// @ts-expect-error -- no number
minus(1, '1');

// Order
expectType<[[true, false, false, boolean]]>(
  the<[LessThan<-10, -2>, LessThan<2, 2>, LessThan<0, -1>, LessThan<0.5, 1>]>(),
);
expectType<[[10, -10]]>(the<[Max<[2, 10, 7]>, Min<readonly [-2, -10]>]>());
expectType<10>(max(2, 10, 7));
expectType<-10>(min(-2, -10, 0));
expectType<4>(min(4));
expectType<1>(max(bit, 1));
expectType<0.5 | 1>(max(0.5, 1));
expectType<number>(max(n, 1));
expectType<number>(max(anything, 1));
expectType<number>(min(1, 2, ...list));
expectType<1 | 2 | 3>(max(1, ...([] as (2 | 3)[])));
// @ts-expect-error -- nothing to compare
max();
// @ts-expect-error -- no number
min(1, '2');

// Equality
enum Axis {
  X,
}
enum Side {
  Left,
}
expectType<true>(equalTo(1, 1));
expectType<true>(equals('a', 'a'));
expectType<true>(equalTo(Axis.X, Side.Left));
expectType<false>(equalTo(1, '1'));
expectType<false>(equalTo(bit, 2));
expectType<false>(equalTo(0.5, -0.5));
expectType<boolean>(equalTo(bit, bit));
expectType<boolean>(equalTo(n, 1));
expectType<boolean>(equalTo(metres, metres));
expectType<boolean>(equalTo(anything, 1));
expectType<boolean>(equalTo(mystery, 1));
expectType<boolean>(equalTo([1], [1]));
expectType<[boolean]>(the<EqualTo<boolean, true>>());
// @ts-expect-error -- one argument
equalTo(1);

// Functors of one's own
interface IsZero extends TypeFn<[number]> {
  readonly result: this['arg'][0] extends 0 ? true : false;
}
const isZero = hybridFunctor<IsZero>((x) => x === 0);
expectType<HybridFunctor<IsZero>>(isZero);
expectType<true>(isZero(0));
expectType<false>(isZero(3));
expectType<boolean>(isZero(bit));
expectType<boolean>(isZero(n));
expectType<boolean>(isZero(anything));
expectType<[boolean]>(the<HybridResult<IsZero, [typeof metres]>>());
// @ts-expect-error -- no number
isZero('0');
// @ts-expect-error -- the wrong kind of result
hybridFunctor<IsZero>((x) => x);

// Generic code
const next = <N extends number>(value: N) => max(plus(value, 1), 0);
expectType<4>(next(3));
const widened = <N extends number>(a: N, b: N): number[] => [plus(a, b), minus(a, 1), max(a, b), min(a, 2)];
