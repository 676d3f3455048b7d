import { range } from 'barchan/toolkit';
import type { BidirectionalRange, ForwardRange, IntegralRange, RandomAccessRange } from 'barchan/toolkit';
import type { RangeBetween, StaticIntegralRange } from 'barchan/toolkit';
import { expectType } from 'tsd';

declare const anything: ReturnType<typeof JSON.parse>;
declare const n: number, bit: 0 | 1, mystery: unknown, metres: number & { unit: 'm' };
declare const between: RangeBetween<1, 3>;

expectType<StaticIntegralRange<3>>(range(3));
expectType<StaticIntegralRange<3, 1>>(between);
expectType<(-1 | 0 | 1)[]>([...range(-1, 2)]);
expectType<(0 | 1)[]>([...range(2).reversed()]);
expectType<never[]>([...range(0)]);
expectType<7>(range(5, 9).at(2));
expectType<5 | 6>(range(5, 9).at(bit));
expectType<5 | 6>(range(5, 7).at(n));
expectType<1255>(range(1000, 1256).at(255));
expectType<number>(range(257).at(0));
expectType<999990>(range(10, 1000000).size);
expectType<999999999999999>(range(999999999999999).size);
expectType<-4>(range(-4, 2).from);
expectType<2>(range(-4, 2).to);
expectType<boolean>(range(n).contains(2));

expectType<IntegralRange>(range(n));
expectType<IntegralRange>(range(n, 3));
expectType<IntegralRange>(range(bit, bit));
expectType<IntegralRange>(range(metres));
expectType<IntegralRange>(range(anything));

export const widened: [IntegralRange, RandomAccessRange<readonly number[]>] = [range(3), range(3)];
export const weakened: [BidirectionalRange<number>, ForwardRange<number>] = [range(3), range(n)];
export const upTo = <N extends number>(size: N) => range(size);
export const within = <A extends number, B extends number>(from: A, to: B) => range(from, to);
export const axes = <D extends 1 | 2 | 3>(dim: D): number[] => [...range(dim)];
expectType<StaticIntegralRange<2>>(upTo(2));
expectType<StaticIntegralRange<2, 1>>(within(1, 2));

// @ts-expect-error the end is before 0
range(-1);
// @ts-expect-error the end is before the start
range(3, 2);
// @ts-expect-error the end has a fraction
range(1.5);
// @ts-expect-error the start has a fraction
range(0.5, n);
// @ts-expect-error a bound is a number
range(mystery);
// @ts-expect-error the index is past the size
range(3).at(3);
// @ts-expect-error an index is not negative
range(n).at(-1);
// @ts-expect-error only numbers are contained
range(3).contains('1');
// @ts-expect-error a dynamic range is not static
export const narrowed: StaticIntegralRange<3> = range(n);
// @ts-expect-error the bounds differ
export const other: StaticIntegralRange<3> = range(4);
