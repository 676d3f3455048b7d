import { Hybrid } from 'barchan/toolkit';
import type { SwitchMatch, SwitchResult } from 'barchan/toolkit';
import { expectType } from 'tsd';

const { equalTo, ifElse, integralRange, switchCases } = Hybrid;
declare const n: number, text: string, flag: boolean, bit: 0 | 1, metres: number & { unit: 'm' }, mystery: unknown;
declare const optional: [0, 1?], rest: [0, ...1[]], either: [0] | [1], shape: 'cube' | 'simplex';
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the type under test
declare const anything: any;
declare function the<T>(): [T];
const number = () => n;
const string = () => text;

expectType<number>(ifElse(true, number, string));
expectType<string>(ifElse(false, number, string));
expectType<number | string>(ifElse(flag, number, string));
expectType<number | string>(ifElse(anything, number, string));
expectType<undefined>(ifElse(false, number));
expectType<number>(
  ifElse(
    equalTo(2, 3),
    (id) => id(n).onlyValidIn3d(),
    (id) => id(n),
  ),
);
expectType<<T>(value: T) => T>(Hybrid.ifElse(true, (id) => id));
// @ts-expect-error -- the branch may run
ifElse(flag, (id) => id(n).onlyValidIn3d());
// @ts-expect-error -- no boolean
ifElse(1, number);

expectType<(0 | 1)[]>(switchCases([0, 1], bit, (i) => [i]));
expectType<(1 | 2)[] | null>(
  switchCases(
    [1, 2],
    n,
    (i) => [i],
    () => null,
  ),
);
expectType<(0 | 1 | 2)[] | null>(
  switchCases(
    integralRange(3),
    n,
    (i) => [i],
    () => null,
  ),
);
expectType<number>(switchCases(['cube', 'simplex'], shape, number));
expectType<number>(switchCases([-1, 0.5], 0.5, number));
expectType<number>(switchCases(integralRange(1000000), bit, number));
expectType<number>(switchCases(integralRange(n), n, number));
expectType<number>(switchCases([1, 2], 2, number, string));
expectType<string>(switchCases([1, 2], 7, number, string));
expectType<string>(switchCases([], n, number, string));
expectType<string>(switchCases(integralRange(1000), 1000, number, string));
expectType<number | string>(switchCases(integralRange(n), 1, number, string));
expectType<number | string>(switchCases(integralRange(3), 0.5, number, string));
expectType<number | string>(switchCases([1, 2], anything, number, string));
expectType<number | string>(switchCases(anything, 1, number, string));
expectType<number | string>(switchCases([1, 2], metres, number, string));
expectType<number | string>(switchCases(either, 0, number, string));
expectType<[[1, 'else']]>(the<[SwitchMatch<[1, 2], 0 | 1>, SwitchResult<[1], 0, 'case', 'else'>]>());
// @ts-expect-error -- 1 is missing
switchCases([0], bit, number);
// @ts-expect-error -- 0 is missing
switchCases(integralRange(1, 3), bit, number);
// @ts-expect-error -- any number may come
switchCases([0, 1], n, number);
// @ts-expect-error -- the one case is not both
switchCases([bit], bit, number);
// @ts-expect-error -- 1 may be absent
switchCases(optional, bit, number);
// @ts-expect-error -- 1 may be absent
switchCases(rest, bit, number);
// @ts-expect-error -- each list lacks one
switchCases(either, bit, number);
// @ts-expect-error -- no scalar
switchCases([0], mystery, number, string);

const choose = <C extends boolean>(condition: C) => ifElse(condition, (id) => id(n), string);
expectType<string>(choose(false));
const classify = <N extends number>(value: N) => switchCases([2, 3], value, number, string);
expectType<number>(classify(2));
