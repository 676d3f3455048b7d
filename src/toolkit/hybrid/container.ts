import { BarchanError } from '../../base/errors.js';
import { checkArity } from '../arity.js';
import type { Checked } from '../invalid.js';
import type { IntegralRange } from '../ranges/range.js';
import { readerOf, type Indexed, type RangeValue } from '../ranges/source.js';
import type { Add } from './arithmetic.js';
import { checkIndex, type IndexProblem } from './index-check.js';

/**
 * The number of elements of a tuple, array, typed array, path, range, view or collection. A static size is a literal.
 *
 * @example
 * Hybrid.size(['a', 1.5]); // 2, as a type too
 */
export function size<const C extends ArrayLike<unknown> | Indexed | SizedIterable>(container: C): SizeOf<C> {
  checkArity(size, 1, arguments);
  const reader = readerOf('size', container);
  if (!reader.size)
    throw new BarchanError('invalid-argument', 'this iterable does not know its size; spread it into an array first');
  return reader.size() as SizeOf<C>;
}

/**
 * The element at `index`, with its own type if the index is a literal. An index out of range is a compile error where
 * the types show it, and throws otherwise; it never counts from the back.
 *
 * @example
 * Hybrid.elementAt(['a', 1.5], 1); // 1.5
 */
export function elementAt<const C extends ArrayLike<unknown> | Indexed, Index extends number, Size extends number>(
  // `Size` is inferred, and not computed from `C`, so that it is known for a type parameter too.
  container: C & ({ readonly length: Size } | { readonly size: Size }),
  index: Checked<Index, IndexProblem<Index, Size>>,
): ElementAt<C, Index>;
export function elementAt(container: unknown, index: unknown): unknown {
  checkArity(elementAt, 2, arguments);
  const reader = readerOf('elementAt', container);
  if (!reader.size || !reader.at)
    throw new BarchanError('invalid-argument', 'this iterable has no random access; spread it into an array first');
  checkIndex(index, reader.size());
  return reader.at(index);
}

/**
 * The type of `Hybrid.size`: a literal for a static size, and otherwise `number`.
 *
 * @example
 * type Two = SizeOf<[string, number]>; // 2
 */
export type SizeOf<C> = C extends { readonly length: infer Length extends number }
  ? Length
  : C extends { readonly size: infer Size extends number }
    ? Size
    : number;

/**
 * The type of `Hybrid.elementAt`. An index that the type does not single out gives the union of all elements.
 *
 * @example
 * type Second = ElementAt<[string, number], 1>; // number
 */
export type ElementAt<C, Index extends number> = C extends IntegralRange
  ? Add<C['from'], Index> & Lookup<ElementsOf<C>, Index>
  : Lookup<ElementsOf<C>, Index>;

/** The elements of a container as a tuple where each has a type of its own, and otherwise as an array. */
export type ElementsOf<C> = C extends readonly unknown[]
  ? C
  : '~elements' extends keyof C
    ? Extract<C['~elements'], readonly unknown[]>
    : readonly RangeValue<C>[];

type Lookup<Elements extends readonly unknown[], Index extends number> = Index extends unknown
  ? `${Index}` extends keyof Elements
    ? Elements[Index]
    : Elements[number extends Elements['length'] ? Index : number]
  : never;

interface SizedIterable extends Iterable<unknown> {
  readonly size: number;
}
