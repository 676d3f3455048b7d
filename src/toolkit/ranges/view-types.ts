import type { ElementsOf, SizeOf } from '../hybrid/container.js';
import type { IndexProblem } from '../hybrid/index-check.js';
import type { Checked } from '../invalid.js';
import type { Apply, TypeFn } from '../tuples/poly-fn.js';
import type { BidirectionalRange, ForwardRange, RandomAccessRange } from './kinds.js';
import type { Indexed, RangeValue } from './source.js';

/**
 * The `tag` of a view whose function takes the source's values.
 *
 * @example
 * transformedRangeView([1], String).tag === ValueTransformationTag; // true
 */
export const ValueTransformationTag = 'value';
export type ValueTransformationTag = typeof ValueTransformationTag;

/**
 * The `tag` of a view whose function takes a {@link RangeCursor}.
 *
 * @example
 * sparseRange([1]).tag === IteratorTransformationTag; // true
 */
export const IteratorTransformationTag = 'iterator';
export type IteratorTransformationTag = typeof IteratorTransformationTag;

/**
 * A lazy, live view of `Source` whose elements are the entries of `Elements`, an array or a tuple. It is a
 * {@link RandomAccessRange}, a {@link BidirectionalRange} or a {@link ForwardRange} as the source is, and has `size`
 * if the source has one.
 *
 * @example
 * const view: TransformedRangeView<Set<number>, readonly string[]> = transformedRangeView(new Set([1]), String);
 */
export type TransformedRangeView<
  Source,
  Elements extends readonly unknown[],
  Tag extends ValueTransformationTag | IteratorTransformationTag = ValueTransformationTag,
> = { readonly rawRange: Source; readonly tag: Tag } & RangeLike<Source, Elements>;

/**
 * What a view gains from the option `set`.
 *
 * @example
 * const sortDown = (view: WritableRange<number>) => view.sort((a, b) => b - a);
 */
export interface WritableRange<Value, Size extends number = number> {
  /** Hands the source's element at `index` and the new value to the option `set`. */
  set<Index extends number>(index: Checked<Index, IndexProblem<Index, Size>>, value: Value): void;
  /**
   * Reads all elements, sorts them stably and writes them back. Numbers, bigints and strings go in ascending order
   * unless `compare` is given; other values need it. `compare` must return a number other than NaN.
   */
  sort(...compare: SortArguments<Value>): void;
}

/**
 * A place in a source, as `iteratorTransformedRangeView` hands it out. It stays valid when the walk moves on.
 *
 * @example
 * const label = ({ value, index }: RangeCursor<string>) => `${index}: ${value}`;
 */
export interface RangeCursor<Value, Index = number> {
  /** The element, or the value of a Map's entry. */
  readonly value: Value;
  /** A Map's key, or `source.indexAt(position)` where the source has that method, or else the position. */
  readonly index: Index;
  /** How many elements come before this one. */
  readonly position: number;
}

/**
 * The {@link RangeCursor} of a source.
 *
 * @example
 * type Cursor = CursorOf<Map<string, number>>; // RangeCursor<number, string>
 */
export type CursorOf<S> =
  S extends ReadonlyMap<infer Key, infer Value>
    ? RangeCursor<Value, Key>
    : S extends { indexAt(position: number): infer Index }
      ? RangeCursor<RangeValue<S>, Index>
      : RangeCursor<RangeValue<S>>;

/**
 * The elements of a view of `S` under a `polyFn`: a tuple where the source's elements have types of their own.
 *
 * @example
 * type Pairs = ViewElements<Twice, [1, 'a']>; // readonly [[1, 1], ['a', 'a']]
 */
export type ViewElements<F extends TypeFn, S> =
  ElementsOf<S> extends infer Elements extends readonly unknown[] ? ApplyToEach<F, Elements> : never;

type ApplyToEach<F extends TypeFn, Elements extends readonly unknown[]> = {
  readonly [K in keyof Elements]: Apply<F, Elements[K]>;
};

type RangeLike<S, Elements extends readonly unknown[]> = S extends ArrayLike<unknown> | Indexed
  ? HasIndices<S> extends true
    ? RandomAccessRange<Elements, SizeOf<S>>
    : Sequential<S, Elements[number]>
  : Sequential<S, Elements[number]>;

// An object type with only a length passes for an ArrayLike.
type HasIndices<S> = S extends Indexed | string ? true : number extends keyof S ? true : false;

type Sequential<S, Value> = (S extends { reversed(): Iterable<unknown> }
  ? BidirectionalRange<Value>
  : ForwardRange<Value>) &
  (S extends { readonly size: infer Size extends number } ? { readonly size: Size } : unknown);

type SortArguments<Value> = [Value] extends [number | bigint] | [string]
  ? [compare?: (a: Value, b: Value) => number]
  : [compare: (a: Value, b: Value) => number];
