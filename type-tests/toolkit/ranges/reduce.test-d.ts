import { allTrue, anyTrue, maxValue, minValue, range } from 'barchan/toolkit';
import { expectType } from 'tsd';

declare const anything: ReturnType<typeof JSON.parse>;
type Metres = number & { unit: 'm' };
declare const optional: [false, true?];
declare const flag: boolean, mystery: unknown, lengths: Metres[], names: string[], name: string;
declare const rest: [true, ...boolean[]], trues: true[], either: [true] | [false];

expectType<3>(maxValue(3));
expectType<1 | 5>(maxValue([1, 5]));
expectType<-1 | 0.5>(minValue([-1, 0.5]));
expectType<0 | 1 | 2>(minValue(range(3)));
expectType<number>(maxValue(new Float64Array(1)));
expectType<bigint>(maxValue(new Set<bigint>()));
expectType<Metres>(maxValue(lengths));
expectType<string>(minValue(names));
expectType<string>(minValue(name));
export const greatest = <T extends number>(values: readonly T[]): T => maxValue(values);

expectType<true>(anyTrue(true));
expectType<false>(allTrue(false));
expectType<boolean>(anyTrue(flag));
expectType<false>(anyTrue([]));
expectType<true>(allTrue([]));
expectType<true>(anyTrue([flag, true]));
expectType<false>(allTrue([flag, false]));
expectType<boolean>(allTrue([flag, true]));

expectType<true>(anyTrue(rest));
expectType<boolean>(anyTrue(trues));
expectType<true>(allTrue(trues));
expectType<boolean>(anyTrue(either));
expectType<boolean>(anyTrue(anything));
expectType<boolean>(anyTrue([anything]));
expectType<boolean>(allTrue(range(3)));

// @ts-expect-error objects have no order
maxValue([{}]);
// @ts-expect-error unknown is no range
minValue(mystery);
// @ts-expect-error strings are not flags
anyTrue(names);
// @ts-expect-error ranges do not nest
allTrue([[true]]);
// @ts-expect-error an optional element may be undefined
anyTrue(optional);
