import { BarchanError } from '../../base/errors.js';
import { checkFunction, checkOptions } from '../../base/options.js';
import { checkArity } from '../arity.js';
import type { SizeOf } from '../hybrid/container.js';
import { checkIndex } from '../hybrid/index-check.js';
import type { PolyFn, TypeFn } from '../tuples/poly-fn.js';
import { ascending, checkedOrder } from './order.js';
import { readerOf, type Indexed, type Reader, type Source, type RangeValue } from './source.js';
import { IteratorTransformationTag, ValueTransformationTag } from './view-types.js';
import type { CursorOf, RangeCursor, TransformedRangeView, ViewElements, WritableRange } from './view-types.js';

/**
 * A view whose elements are `f(value)` for the values of `source`. Nothing is copied or cached: each read calls `f`
 * and sees the source as it is then. A `polyFn` gives each element of a tuple its own type. With the option `set`, a
 * view of a random-access source can be written and sorted.
 *
 * @example
 * transformedRangeView(range(3), (i) => i * i).at(2); // 4
 * const data = [3, 2, 1];
 * transformedRangeView([0, 2], (i) => data[i]!, { set: (i, x) => (data[i] = x) }).sort();
 */
export function transformedRangeView<const S extends Source, F extends TypeFn>(
  source: S & (Iterable<F['domain']> | ArrayLike<F['domain']>),
  f: PolyFn<F>,
): TransformedRangeView<S, ViewElements<F, S>>;
export function transformedRangeView<const S extends Source, Result>(
  source: S,
  f: (value: RangeValue<S>) => Result,
): TransformedRangeView<S, readonly Result[]>;
export function transformedRangeView<const S extends ArrayLike<unknown> | Indexed, Result>(
  source: S,
  f: (value: RangeValue<S>) => Result,
  options: { readonly set: (value: RangeValue<S>, result: NoInfer<Result>) => void },
): TransformedRangeView<S, readonly Result[]> & WritableRange<Result, SizeOf<S>>;
export function transformedRangeView(source: unknown, f: unknown, options?: unknown): unknown {
  checkArity(transformedRangeView, 3, arguments);
  return createView('transformedRangeView', ValueTransformationTag, source, f, options);
}

/**
 * Like {@link transformedRangeView}, but `f` and `set` take a {@link RangeCursor}, which also knows its index. To walk
 * a source without `size` backwards, the view first counts it.
 *
 * @example
 * [...iteratorTransformedRangeView(['a', 'b'], ({ value, index }) => value + index)]; // ['a0', 'b1']
 */
export function iteratorTransformedRangeView<const S extends Source, Result>(
  source: S,
  f: (cursor: CursorOf<S>) => Result,
): TransformedRangeView<S, readonly Result[], IteratorTransformationTag>;
export function iteratorTransformedRangeView<const S extends ArrayLike<unknown> | Indexed, Result>(
  source: S,
  f: (cursor: CursorOf<S>) => Result,
  options: { readonly set: (cursor: CursorOf<S>, result: NoInfer<Result>) => void },
): TransformedRangeView<S, readonly Result[], IteratorTransformationTag> & WritableRange<Result, SizeOf<S>>;
export function iteratorTransformedRangeView(source: unknown, f: unknown, options?: unknown): unknown {
  checkArity(iteratorTransformedRangeView, 3, arguments);
  return createView('iteratorTransformedRangeView', IteratorTransformationTag, source, f, options);
}

/**
 * A view of `[value, index]` pairs. The index is a Map's key, or `source.indexAt(position)` where the source has that
 * method, or else the position. No element is skipped, not even a zero or a hole in an array.
 *
 * @example
 * let sum = 0;
 * for (const [entry, column] of sparseRange(new Map([[7, 0.5]]))) sum += entry * x[column]!;
 */
export function sparseRange<const S extends Source>(
  source: S,
): TransformedRangeView<S, readonly [value: CursorOf<S>['value'], index: CursorOf<S>['index']][], 'iterator'>;
export function sparseRange(source: unknown): unknown {
  checkArity(sparseRange, 1, arguments);
  const pair = ({ value, index }: RangeCursor<unknown, unknown>) => [value, index];
  return createView('sparseRange', IteratorTransformationTag, source, pair, undefined);
}

/** Turns an element of the source into the argument of the user's functions. */
type ToArgument = (value: unknown, position: number) => unknown;

function createView(owner: string, tag: string, source: unknown, f: unknown, options: unknown): object {
  const reader = readerOf(owner, source);
  checkFunction(`the second argument of ${owner}`, f);
  const takesCursor = tag === IteratorTransformationTag;
  const toArgument: ToArgument = takesCursor ? cursorMaker(source) : (value) => value;
  const read = (value: unknown, position: number) => f(toArgument(value, position));
  const { size, at, reversed } = reader;

  const view = {
    category: at ? 'randomAccess' : reversed ? 'bidirectional' : 'forward',
    tag,
    rawRange: source,
    get empty() {
      return reader.empty();
    },
    *[Symbol.iterator]() {
      let position = 0;
      for (const value of reader.values()) yield read(value, position++);
    },
    ...(reversed && {
      *reversed() {
        // Only a cursor shows its position, so only a cursor is worth a count.
        let position = takesCursor ? (size?.() ?? [...reader.values()].length) : 0;
        for (const value of reversed()) yield read(value, --position);
      },
    }),
    ...(at && {
      at(index: number) {
        checkArity('at', 1, arguments);
        checkIndex(index, size!());
        return read(at(index), index);
      },
    }),
    ...(options !== undefined && writingMethods(owner, reader, toArgument, f, options)),
  };
  if (size) Object.defineProperty(view, 'size', { get: size, enumerable: true });
  return Object.freeze(view);
}

function writingMethods(
  owner: string,
  { size, at }: Reader,
  toArgument: ToArgument,
  f: (argument: unknown) => unknown,
  options: unknown,
): object {
  checkOptions(owner, options, ['set']);
  const { set } = options as { set?: unknown };
  checkFunction(`the option set of ${owner}`, set);
  if (!size || !at)
    throw new BarchanError('invalid-argument', `${owner} writes only through a random-access source; use an array`);
  return {
    set(index: number, value: unknown) {
      checkArity('set', 2, arguments);
      checkIndex(index, size());
      set(toArgument(at(index), index), value);
    },
    sort(compare: unknown = ascending) {
      checkArity('sort', 1, arguments);
      checkFunction('the argument of sort', compare);
      // All reads come before the first write, so a comparison that throws leaves the data as it was.
      const places = Array.from({ length: size() }, (_, index) => toArgument(at(index), index));
      // In a box, `undefined` reaches the comparison like any other value.
      const boxes = places.map((place) => ({ value: f(place) }));
      boxes.sort((a, b) => checkedOrder(compare, a.value, b.value));
      boxes.forEach(({ value }, index) => set(places[index], value));
    },
  };
}

function cursorMaker(source: unknown): ToArgument {
  if (isMap(source))
    return (entry, position) => {
      const [index, value] = entry as [unknown, unknown];
      return { value, index, position };
    };
  const sparse = source as { indexAt?: (position: number) => unknown };
  if (typeof sparse.indexAt !== 'function') return (value, position) => ({ value, index: position, position });
  return (value, position) => ({ value, index: sparse.indexAt!(position), position });
}

/** Goes by shape, as the type `ReadonlyMap` does. */
function isMap(source: unknown): boolean {
  const methods = ['get', 'has', 'keys', 'values', 'entries', 'forEach'];
  const members = source as Record<string, unknown>;
  return typeof members.size === 'number' && methods.every((name) => typeof members[name] === 'function');
}
