import { applyPartial, polyFn, Ref, resolveRef, transformEach, transformTuple } from 'barchan/toolkit';
import type {
  Apply,
  BinaryPolyFn,
  BinaryTypeFn,
  EnableIfConstructible,
  ExpandTuple,
  Invalid,
  LastType,
} from 'barchan/toolkit';
import type { PolyFn, ResolveRef, RotateTuple, TransformTuple, TypeFn } from 'barchan/toolkit';
import { expectType } from 'tsd';
import type { TupleOf } from 'type-fest';

declare function the<T>(): T;
declare const mixed: [string, number, boolean], optional: [1, 2?], rest: readonly [string, ...number[]], n: number;

type Boxed<V> = { value: V };
interface Box extends TypeFn {
  readonly result: Boxed<this['arg']>;
}
interface Pair extends BinaryTypeFn {
  readonly result: [this['left'], this['right']];
}
interface Length extends TypeFn<string> {
  readonly result: this['arg']['length'];
}
interface Handler extends TypeFn {
  readonly result: (...args: Extract<this['arg'], unknown[]>) => void;
}
export const box = polyFn<Box>((value) => ({ value }));
const pair = polyFn<Pair>((a, b) => [a, b]);
expectType<PolyFn<Box>>(box);
expectType<BinaryPolyFn<Pair>>(pair);
expectType<{ value: 1 }>(the<Apply<Box, 1>>());
// @ts-expect-error the body does not fit the type
polyFn<Box>(() => ({ value: 1 }));

expectType<readonly [{ value: string }, { value: number }, { value: boolean }]>(transformTuple(mixed, box));
expectType<readonly [number, number, number]>(transformTuple(mixed, (v) => `${v}`.length));
expectType<readonly []>(transformTuple([], box));
expectType<readonly [string, string?]>(transformTuple(optional, (v) => String(v)));
expectType<readonly [Boxed<string>, ...Boxed<number>[]]>(transformTuple(rest, box));
expectType<readonly [[1, 'a'], [2, 'b']]>(transformTuple([1, 2], ['a', 'b'], pair));
expectType<readonly [number, number]>(transformTuple([1, 2], [3, 4], (a, b) => a * b));
expectType<Boxed<1>>(transformTuple(the<TupleOf<200, 1>>(), box)[199]);
export const boxAll = <T extends readonly unknown[]>(tuple: T) => transformTuple(tuple, box);
expectType<readonly [Boxed<1>]>(boxAll([1] as const));
const length = polyFn<Length>((s) => s.length);
// @ts-expect-error outside the domain
transformTuple(mixed, length);
// @ts-expect-error unequal lengths
transformTuple([1], [1, 2], pair);
// @ts-expect-error not a tuple
transformTuple(the<unknown>(), box);

expectType<readonly [number, string, 2]>(transformEach(mixed, [(s) => s.length, (x) => x.toFixed(), (_, i) => i]));
expectType<readonly [Boxed<1>]>(transformEach([1], [box]));
// @ts-expect-error too few functions
transformEach(mixed, [(s) => s.length]);

expectType<string>(applyPartial((x, s) => s.repeat(x), mixed, [1, 0]));
expectType<string | number | boolean>(applyPartial((x) => x, mixed, [n]));
// @ts-expect-error sqrt takes no string
applyPartial(Math.sqrt, mixed, [0]);
// @ts-expect-error a negative index
applyPartial(String, mixed, [-1]);
// @ts-expect-error a fractional index
applyPartial(String, mixed, [0.5]);

expectType<readonly [Boxed<1>, Boxed<2 | 3>]>(the<TransformTuple<Box, [1, 2 | 3]>>());
expectType<readonly [[1, 2]]>(the<TransformTuple<Pair, [1], [2]>>());
expectType<(a: string, b: 1) => void>(the<ExpandTuple<Handler, readonly [string, 1]>>());
expectType<[3, 2 | 3 | undefined, string | number, never, 2]>(
  the<
    [LastType<readonly [1, 2, 3]>, LastType<[1, 2, 3?]>, LastType<typeof rest>, LastType<[]>, LastType<[...1[], 2]>]
  >(),
);
expectType<[[3, 1, 2], readonly [2, 1], [], readonly (string | number)[]]>(
  the<[RotateTuple<[1, 2, 3]>, RotateTuple<readonly [1, 2]>, RotateTuple<[]>, RotateTuple<typeof rest>]>(),
);
expectType<[1]>(the<EnableIfConstructible<new (x: number) => object, [1]>>());
expectType<Invalid<'the constructor does not take these arguments'>>(
  the<EnableIfConstructible<new (x: number) => object, [1, 2]>>(),
);

expectType<number>(resolveRef(new Ref(1)));
expectType<{ value: number }>(resolveRef({ value: 1 }));
expectType<[1 | string, unknown, never]>(the<[ResolveRef<Ref<1> | string>, ResolveRef<unknown>, ResolveRef<never>]>());
