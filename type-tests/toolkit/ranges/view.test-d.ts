import { iteratorTransformedRangeView, range, sparseRange, transformedRangeView } from 'barchan/toolkit';
import { IteratorTransformationTag, ValueTransformationTag } from 'barchan/toolkit';
import type { RangeCursor, TransformedRangeView, WritableRange } from 'barchan/toolkit';
import { polyFn, type TypeFn } from 'barchan/toolkit';
import type { CursorOf, Indexed, RangeValue, ViewElements } from 'barchan/toolkit';
import { expectType } from 'tsd';

declare const anything: ReturnType<typeof JSON.parse>;
declare const n: number, bit: 0 | 1, mystery: unknown, data: number[];
declare const mixed: [string, number, boolean], optional: readonly [1, 2?], rest: [string, ...number[]];
declare const list: Iterable<number> & { reversed(): Iterable<number> };
declare const linked: Iterable<number> & { length: number };
declare const indexed: { size: 2; at(i: number): string; indexAt(position: number): bigint };
type Boxed<V> = { value: V };
interface Box extends TypeFn {
  readonly result: Boxed<this['arg']>;
}
const box = polyFn<Box>((value) => ({ value }));
const text = (value: unknown) => String(value);

const view = transformedRangeView(mixed, box);
expectType<3>(view.size);
expectType<{ value: number }>(view.at(1));
expectType<{ value: string } | { value: number }>(view.at(bit));
expectType<{ value: { value: string } }>(transformedRangeView(view, box).at(0));
expectType<{ value: 4 }>(transformedRangeView(range(3, 5), box).at(1));
expectType<{ value: string }>(transformedRangeView(rest, box).at(0));
expectType<{ value: number }[]>([...transformedRangeView(new Set(data), box)]);
expectType<[string, number, boolean]>(view.rawRange);
expectType<boolean>(view.empty);
expectType<typeof ValueTransformationTag>(view.tag);
expectType<typeof IteratorTransformationTag>(sparseRange(data).tag);

expectType<0>(transformedRangeView([], text).size);
expectType<1 | 2>(transformedRangeView(optional, text).size);
expectType<number>(transformedRangeView(rest, text).size);
expectType<number>(transformedRangeView(new Float64Array(2), (x) => x).at(0));
expectType<string>(transformedRangeView(indexed, (x) => x).at(1));
expectType<string[]>([...transformedRangeView(anything, text)]);
const squares = transformedRangeView(
  transformedRangeView(range(10, 1000000), (i) => i * i),
  (x) => x.toFixed(),
);
expectType<999990>(squares.size);
expectType<string>(squares.at(999989));

const forward: TransformedRangeView<Set<number>, readonly string[]> = transformedRangeView(new Set(data), text);
expectType<number>(forward.size);
expectType<string[]>([...transformedRangeView(transformedRangeView(list, text), text).reversed()]);

const subset = transformedRangeView([0, 2], (i) => data[i]!, { set: (i, x) => (data[i] = x) });
export const writable: WritableRange<number, 2> = subset;
subset.set(1, 5);
subset.sort();

expectType<RangeCursor<number>>(iteratorTransformedRangeView(data, (cursor) => cursor).at(0));
expectType<[value: number, index: string][]>([...sparseRange(new Map<string, number>())]);
expectType<[value: string, index: bigint]>(sparseRange(indexed).at(0));
expectType<3>(sparseRange(mixed).size);

declare const named: [RangeValue<Float64Array>, CursorOf<Map<string, 1>>, ViewElements<Box, [1, 'a']>];
expectType<[number, RangeCursor<1, string>, readonly [{ value: 1 }, { value: 'a' }]]>(named);
export const accessible: Indexed[] = [indexed, view, range(3)];
// @ts-expect-error a set has no at
export const inaccessible: Indexed = new Set();

export const first = <T>(values: readonly T[]): T => transformedRangeView(values, (x) => x).at(0);
export const doubled = <S extends readonly number[]>(values: S) => transformedRangeView(values, (x) => 2 * x);
export const summed = <S extends readonly number[]>(values: S): number[] => [...doubled(values)];
expectType<2>(doubled([1, 2] as const).size);

// @ts-expect-error the index is past the size
view.at(3);
// @ts-expect-error an index is not negative
view.at(-1);
// @ts-expect-error an index has no fraction
view.at(0.5);
// @ts-expect-error a chain keeps the static size
squares.at(999990);
// @ts-expect-error a set has no random access
forward.at(0);
// @ts-expect-error a set cannot go backwards
forward.reversed();
// @ts-expect-error the source has no size
transformedRangeView(list, text).size;
// @ts-expect-error a length alone gives no indices
transformedRangeView(linked, text).at(0);
// @ts-expect-error the function takes another type
transformedRangeView(data, (x: string) => x);
// @ts-expect-error unknown is no source
transformedRangeView(mystery, text);
// @ts-expect-error writing needs random access
transformedRangeView(new Set(data), text, { set() {} });
// @ts-expect-error writing needs the option set
squares.set(n, '');
// @ts-expect-error the index is past the size
subset.set(2, 0);
// @ts-expect-error the value has another type
subset.set(0, 'a');
// @ts-expect-error objects need a comparison
transformedRangeView(data, (x) => ({ x }), { set() {} }).sort();
// @ts-expect-error the function takes a cursor
iteratorTransformedRangeView(data, (x: number) => x);
// @ts-expect-error a scalar is no source
sparseRange(1);
