import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';

/** Whatever a view or a reduction can read: an iterable, an array-like, or an object with `size` and `at`. */
export type Source<Value = unknown> = Iterable<Value> | ArrayLike<Value> | Indexed<Value>;

/**
 * Random access without numeric properties, as ranges and views offer it. Give your own class these two members.
 *
 * @example
 * const squares = { size: 4, at: (i: number) => i * i } satisfies Indexed;
 */
export interface Indexed<out Value = unknown> {
  /** The number of elements. */
  readonly size: number;
  /** The element at an index from 0 to `size - 1`. */
  at(index: never): Value;
}

/**
 * The type of the elements of an iterable, an array-like or an object with `at`.
 *
 * @example
 * type Entry = RangeValue<Float64Array>; // number
 */
export type RangeValue<S> = S extends readonly unknown[]
  ? S[number]
  : S extends Iterable<infer Value>
    ? Value
    : S extends ArrayLike<infer Value>
      ? Value
      : S extends { at(index: never): infer Value }
        ? Value
        : never;

/** One face for all sources. A member is absent where the source cannot serve it. */
export interface Reader {
  readonly values: () => Iterable<unknown>;
  readonly empty: () => boolean;
  readonly size?: (() => number) | undefined;
  readonly at?: ((index: number) => unknown) | undefined;
  readonly reversed?: (() => Iterable<unknown>) | undefined;
}

/** What a source may have. Nothing about it is known until it is checked. */
interface Unchecked extends Partial<Iterable<unknown>> {
  readonly [index: number]: unknown;
  readonly length?: unknown;
  readonly size?: unknown;
  readonly empty?: unknown;
  readonly next?: unknown;
  readonly at?: (index: number) => unknown;
  readonly reversed?: () => Iterable<unknown>;
}

/** The reader of `source`, or `undefined` if it is no source. */
export function tryReader(source: unknown): Reader | undefined {
  if (typeof source !== 'string' && (typeof source !== 'object' || source === null)) return undefined;
  const it = source as Unchecked;
  const size = isCount(it.size) ? () => it.size as number : undefined;
  // A linked list has a length too, and so has a rod, but neither has numeric indices.
  if (isCount(it.length) && hasIndices(it, it.length))
    return indexedReader(
      () => it.length as number,
      (index) => it[index],
    );
  if (size && typeof it.at === 'function') return indexedReader(size, (index) => it.at!(index));
  if (typeof it[Symbol.iterator] !== 'function') return undefined;

  const values = source as Iterable<unknown>;
  const reversed = typeof it.reversed === 'function' ? () => it.reversed!() : undefined;
  if (size) return { values: () => values, empty: () => size() === 0, size, reversed };
  if (typeof it.next === 'function') return { ...onePassReader(source as Iterator<unknown>), reversed };
  // Asking a view spares its function a call, and its iterator an element.
  const empty = () => (typeof it.empty === 'boolean' ? it.empty : yieldsNothing(values));
  return { values: () => values, empty, reversed };
}

export function readerOf(owner: string, source: unknown): Reader {
  const reader = tryReader(source);
  if (reader) return reader;
  throw new BarchanError(
    'invalid-argument',
    `${owner} takes an iterable, an array-like or an object with size and at, not ${describe(source)}`,
  );
}

function isCount(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0;
}

function hasIndices(it: Unchecked, length: number): boolean {
  return Array.isArray(it) || length === 0 || 0 in Object(it);
}

function indexedReader(size: () => number, at: (index: number) => unknown): Reader {
  return {
    size,
    at,
    empty: () => size() === 0,
    *values() {
      for (let index = 0; index < size(); index++) yield at(index);
    },
    *reversed() {
      for (let index = size() - 1; index >= 0; index = Math.min(index, size()) - 1) yield at(index);
    },
  };
}

/** An iterator cannot start again, so the element that `empty` looks at is kept for the next pass. */
function onePassReader(iterator: Iterator<unknown>): Reader {
  let ahead: IteratorResult<unknown> | undefined;
  const values: IterableIterator<unknown> = {
    [Symbol.iterator]: () => values,
    next() {
      const step = ahead ?? iterator.next();
      ahead = undefined;
      return step;
    },
    return: () => iterator.return?.() ?? { done: true, value: undefined },
  };
  return { values: () => values, empty: () => (ahead ??= iterator.next()).done === true };
}

function yieldsNothing(values: Iterable<unknown>): boolean {
  for (const _ of values) return false;
  return true;
}
