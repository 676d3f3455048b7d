import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkFunction } from '../../base/options.js';
import { checkArity } from '../arity.js';
import { testOf, type ModelOf, type Requirement } from '../concepts/requirement.js';
import type { Guard, VerdictOn } from '../guard.js';
import { elementAt, type ElementAt, type SizeOf } from '../hybrid/container.js';
import type { IndexProblem } from '../hybrid/index-check.js';
import type { Checked } from '../invalid.js';
import { tryReader, type Indexed } from '../ranges/source.js';

/**
 * Calls `f` with the element at `index`. With a run-time index into a tuple, `f` must take any of its elements.
 *
 * @example
 * hybridIndexAccess(['a', 1.5], 1, (x) => x.toFixed()); // '2'
 */
export function hybridIndexAccess<const C extends Container, Index extends number, Size extends number, Result>(
  container: C & ({ readonly length: Size } | { readonly size: Size }),
  index: Checked<Index, IndexProblem<Index, Size>>,
  f: (element: ElementAt<C, Index>) => Result,
): Result;
export function hybridIndexAccess(container: unknown, index: unknown, f: unknown): unknown {
  checkArity(hybridIndexAccess, 3, arguments);
  checkFunction('the third argument of hybridIndexAccess', f);
  return f(step(container, index));
}

/**
 * Follows every entry of a multi-index of static length into nested containers.
 *
 * @example
 * resolveStaticMultiIndex([[1, 'a'], true], [0, 1]); // 'a', as a type too
 */
export function resolveStaticMultiIndex<const C, const Is extends MultiIndex>(
  container: C,
  multiIndex: Is & StaticGuard<C, Is>,
): ResolveStaticMultiIndex<C, Is>;
export function resolveStaticMultiIndex(container: unknown, multiIndex: unknown): unknown {
  checkArity(resolveStaticMultiIndex, 2, arguments);
  return entriesOf(multiIndex).reduce(step, container);
}

/**
 * Follows a multi-index until `isFinal` holds; by default, until the value is no container. A multi-index that ends too
 * soon is padded with zeros, and entries left over are ignored. The result is `unknown` if `isFinal` is no type guard.
 *
 * @example
 * resolveDynamicMultiIndex([[1, 2], [3, 4]], [1]); // 3
 */
export function resolveDynamicMultiIndex<const C, const Is extends MultiIndex>(
  container: C,
  multiIndex: Checked<Is, Problem<C, Is, never>>,
): ResolveDynamicMultiIndex<C, Is>;
export function resolveDynamicMultiIndex<Final>(
  container: unknown,
  multiIndex: MultiIndex,
  isFinal: (value: unknown) => value is Final,
): Final;
export function resolveDynamicMultiIndex(
  container: unknown,
  multiIndex: MultiIndex,
  isFinal: (value: unknown) => boolean,
): unknown;
export function resolveDynamicMultiIndex(
  container: unknown,
  multiIndex: unknown,
  isFinal: unknown = (value: unknown) => !isContainer(value),
): unknown {
  checkArity(resolveDynamicMultiIndex, 3, arguments);
  checkFunction('isFinal', isFinal);
  const entries = entriesOf(multiIndex);
  let value = container;
  for (let depth = 0; !isFinal(value); depth++) {
    if (depth === entries.length + MAX_PADDING)
      throw new BarchanError(
        'limit-exceeded',
        `no final value after ${MAX_PADDING} zeros; a container contains itself`,
      );
    value = step(value, depth < entries.length ? entries[depth] : 0);
  }
  return value;
}

/**
 * Follows a multi-index to the first value that meets `result`, a kind or a concept, which stands in for the erased
 * result type. Entries left over are ignored; too few are an error.
 *
 * @example
 * hybridMultiIndexAccess([[1, 2], 3], [0, 1], 'number'); // 2
 */
export function hybridMultiIndexAccess<R extends Requirement>(
  container: unknown,
  multiIndex: MultiIndex,
  result: R,
): ModelOf<R> {
  checkArity(hybridMultiIndexAccess, 3, arguments);
  const isResult = testOf('the third argument of hybridMultiIndexAccess', result);
  const entries = entriesOf(multiIndex);
  let value = container;
  for (let depth = 0; !isResult(value); depth++) {
    if (depth === entries.length)
      throw new BarchanError('invalid-argument', `the multi-index ${describe(entries)} ends before the wanted value`);
    value = step(value, entries[depth]);
  }
  return value as ModelOf<R>;
}

type Container = (ArrayLike<unknown> & object) | Indexed;
type MultiIndex = ArrayLike<number> | (Indexed & Iterable<number>);

/**
 * The type of {@link resolveStaticMultiIndex}.
 *
 * @example
 * type Entry = ResolveStaticMultiIndex<[[1, 'a'], true], [0, 1]>; // 'a'
 */
export type ResolveStaticMultiIndex<C, Is> = Is extends readonly []
  ? C
  : unknown extends C
    ? unknown
    : Is extends readonly [infer Head extends number, ...infer Rest]
      ? ResolveStaticMultiIndex<ElementAt<Extract<C, Container>, Head>, Rest>
      : unknown;

/**
 * The type of {@link resolveDynamicMultiIndex}. Past 16 zeros of padding it is the union of all that lies deeper.
 *
 * @example
 * type Entry = ResolveDynamicMultiIndex<[[1, 'a'], true], [0]>; // 1
 */
export type ResolveDynamicMultiIndex<C, Is> = unknown extends C
  ? unknown
  : C extends Container
    ? Is extends readonly [infer Head extends number, ...infer Rest]
      ? ResolveDynamicMultiIndex<ElementAt<C, Head>, Rest>
      : Is extends readonly []
        ? ResolveDynamicMultiIndex<C, Padding>
        : Innermost<C>
    : C;

/** Sixteen zeros. What follows is left open, which ends the descent into a recursive type. */
type Padding = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, ...number[]];

/** All the non-containers in `C`. `Seen` ends the descent into a recursive type. */
type Innermost<C, Seen = never> = unknown extends C
  ? unknown
  : C extends Container
    ? C extends Seen
      ? never
      : Innermost<ElementAt<C, number>, Seen | C>
    : C;

type StaticGuard<C, Is> = Guard<
  C extends unknown ? (Is extends unknown ? VerdictOn<StaticProblem<C, Is>> : never) : never,
  StaticProblem<C, Is>
>;

type StaticProblem<C, Is> =
  number extends SizeOf<Is>
    ? 'the multi-index needs a static length; use resolveDynamicMultiIndex'
    : Problem<C, Is, 'the multi-index is longer than the containers are deep'>;

/** Why no value of type `C` can be indexed by `Is`. */
type Problem<C, Is, TooLong extends string> = Is extends readonly [infer Head extends number, ...infer Rest]
  ? unknown extends C
    ? never
    : [Extract<C, Container>] extends [never]
      ? TooLong
      : [IndexProblem<Head, SizeOf<C>>] extends [never]
        ? Problem<ElementAt<Extract<C, Container>, Head>, Rest, TooLong>
        : IndexProblem<Head, SizeOf<C>>
  : never;

const MAX_PADDING = 1000;

function isContainer(value: unknown): value is Container {
  return typeof value === 'object' && tryReader(value)?.at !== undefined;
}

function step(container: unknown, index: unknown): unknown {
  if (!isContainer(container))
    throw new BarchanError(
      'invalid-argument',
      `${describe(container)} is not a container, so it has no entry ${describe(index)}`,
    );
  return elementAt(container, index as number);
}

function entriesOf(multiIndex: unknown): readonly unknown[] {
  if (Array.isArray(multiIndex)) return multiIndex;
  if (isContainer(multiIndex)) return [...tryReader(multiIndex)!.values()];
  throw new BarchanError('invalid-argument', `a multi-index is a list such as [0, 1], not ${describe(multiIndex)}`);
}
