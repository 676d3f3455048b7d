import { Hybrid, transformedRangeView, treePath } from 'barchan/toolkit';
import type { ElementAt, SizeOf } from 'barchan/toolkit';
import { expectType } from 'tsd';

const { accumulate, elementAt, forEach, integralRange, size } = Hybrid;
declare const n: number, bit: 0 | 1, metres: number & { unit: 'm' }, mystery: unknown, floats: Float64Array;
declare const mixed: [string, number, boolean], optional: readonly [string, number?], rest: [string, ...number[]];
declare const either: [1] | [2, 3], names: Set<string>, stream: Iterable<string>;
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the type under test
declare const anything: any;
declare function the<T>(): [T];

expectType<3>(size(mixed));
expectType<0>(size([]));
expectType<1 | 2>(size(optional));
expectType<1 | 2>(size(either));
expectType<2>(size(treePath(0, n)));
expectType<999990>(size(integralRange(10, 1000000)));
expectType<3>(size(transformedRangeView(mixed, String)));
expectType<number>(size(rest));
expectType<number>(size(floats));
expectType<number>(size(names));
expectType<number>(size(anything));
expectType<[[2, 'b']]>(the<[SizeOf<[1, 2]>, ElementAt<['a', 'b'], 1>]>());
// @ts-expect-error -- it has no size
size(stream);
// @ts-expect-error -- no container
size(mystery);

expectType<number>(elementAt(mixed, 1));
expectType<1.5>(elementAt(['a', 1.5], 1));
expectType<string | number>(elementAt(mixed, bit));
expectType<string | number | boolean>(elementAt(mixed, n));
expectType<string | number | boolean>(elementAt(mixed, metres));
expectType<string | number | boolean>(elementAt(mixed, anything));
expectType<number | undefined>(elementAt(optional, 1));
expectType<string>(elementAt(rest, 0));
expectType<number>(elementAt(rest, 7));
expectType<1 | 2>(elementAt(either, 0));
expectType<number>(elementAt(floats, 7));
expectType<6>(elementAt(integralRange(5, 8), 1));
expectType<500010>(elementAt(integralRange(10, 1000000), 500000));
expectType<string>(elementAt(transformedRangeView(mixed, String), 2));
// @ts-expect-error -- out of range
elementAt(mixed, 3);
// @ts-expect-error -- out of range
elementAt([], 0);
// @ts-expect-error -- out of range
elementAt(integralRange(3), 3);
// @ts-expect-error -- negative
elementAt(floats, -1);
// @ts-expect-error -- a fraction
elementAt(floats, 0.5);
// @ts-expect-error -- no random access
elementAt(names, 0);
// @ts-expect-error -- backwards
integralRange(3, 2);

forEach(mixed, (value, i) => {
  expectType<0 | 1 | 2>(i);
  if (i === 0) expectType<string>(value);
  if (i === 1) expectType<number>(value);
});
forEach(mixed, (value) => expectType<string | number | boolean>(value));
forEach(mixed, () => {});
forEach([], () => {});
forEach(['a', 1.5], (value) => expectType<'a' | 1.5>(value));
forEach(rest, (value, i) => i === 0 && expectType<string | number>(value));
forEach(integralRange(3), (i) => expectType<0 | 1 | 2>(i));
forEach(integralRange(5, 7), (value, i) => i === 1 && expectType<6>(value));
forEach(integralRange(200), (value, i) => i === 199 && expectType<199>(value));
forEach(integralRange(n), (i) => expectType<number>(i));
forEach(floats, (value, i) => expectType<number[]>([value, i]));
forEach(names, (value) => expectType<string>(value));
forEach(anything, () => {});
// @ts-expect-error -- element 1 is a number
forEach(mixed, (value, i) => i === 1 && value.toUpperCase());
// @ts-expect-error -- no container
forEach(n, () => {});

expectType<number>(accumulate([1, 2, 3], 0, (total, x) => total + x));
expectType<string>(accumulate(mixed, '', (text, value) => text + String(value)));
accumulate(integralRange(2), 0, (total, i) => (expectType<0 | 1>(i), total));
// @ts-expect-error -- the total changes its type
accumulate(floats, 0, (total) => String(total));

function generic<List extends readonly string[]>(list: List): number {
  forEach(list, (value, i) => value.repeat(i));
  const first: string = elementAt(list, 0);
  return size(list) + accumulate(list, 0, (total, value) => total + value.length);
}
