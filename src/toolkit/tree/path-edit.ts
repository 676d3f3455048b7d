import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkArity } from '../arity.js';
import type { Guard, IndexVerdict } from '../guard.js';
import type { Add } from '../hybrid/arithmetic.js';
import type { PathBack, PathEntry, Settled } from './path-access.js';
import type { IndexGuard, NonEmptyGuard, NotAnIndex } from './path-guards.js';
import { checkedIndices, checkedNonEmpty, type HybridTreePath } from './path.js';

/**
 * A new path with `index` at its end.
 *
 * @example
 * pushBack(treePath(0, n), 2); // HybridTreePath<[0, number, 2]>
 */
export function pushBack<const Path extends HybridTreePath, Index extends number>(
  path: Path,
  index: Index & IndexGuard<Index>,
): JoinedPath<[Path, [Index]]>;
export function pushBack(path: HybridTreePath, index: number): HybridTreePath {
  checkArity(pushBack, 2, arguments);
  return join(path, [index]);
}

/**
 * A new path with `index` at its start.
 *
 * @example
 * pushFront(treePath(0, n), 2); // HybridTreePath<[2, 0, number]>
 */
export function pushFront<const Path extends HybridTreePath, Index extends number>(
  path: Path,
  index: Index & IndexGuard<Index>,
): JoinedPath<[[Index], Path]>;
export function pushFront(path: HybridTreePath, index: number): HybridTreePath {
  checkArity(pushFront, 2, arguments);
  return join([index], path);
}

/**
 * A new path without the last entry. A path that may be empty is checked at run time.
 *
 * @example
 * popBack(treePath(0, n, 2)); // HybridTreePath<[0, number]>
 */
export function popBack<const Path extends HybridTreePath>(path: Path & NonEmptyGuard<Path>): PopBack<Path>;
export function popBack(path: HybridTreePath): HybridTreePath {
  checkArity(popBack, 1, arguments);
  return Object.freeze(checkedNonEmpty(path).slice(0, -1));
}

/**
 * A new path without the first entry. A path that may be empty is checked at run time.
 *
 * @example
 * popFront(treePath(0, n, 2)); // HybridTreePath<[number, 2]>
 */
export function popFront<const Path extends HybridTreePath>(path: Path & NonEmptyGuard<Path>): PopFront<Path>;
export function popFront(path: HybridTreePath): HybridTreePath {
  checkArity(popFront, 1, arguments);
  return Object.freeze(checkedNonEmpty(path).slice(1));
}

/**
 * A new path with `amount` added to the last entry. The amount may be negative, but the sum must be an index.
 *
 * @example
 * accumulateBack(treePath(n, 2), 3); // HybridTreePath<[number, 5]>
 */
export function accumulateBack<const Path extends HybridTreePath, Amount extends number>(
  path: Path & NonEmptyGuard<Path>,
  amount: Amount & SumGuard<PathBack<Path>, Amount>,
): JoinedPath<[PopBack<Path>, [Add<PathBack<Path>, Amount>]]>;
export function accumulateBack(path: HybridTreePath, amount: number): HybridTreePath {
  checkArity(accumulateBack, 2, arguments);
  return pushBack(popBack(path), path.at(-1)! + checkedAmount(amount));
}

/**
 * A new path with `amount` added to the first entry. The amount may be negative, but the sum must be an index.
 *
 * @example
 * accumulateFront(treePath(2, n), 3); // HybridTreePath<[5, number]>
 */
export function accumulateFront<const Path extends HybridTreePath, Amount extends number>(
  path: Path & NonEmptyGuard<Path>,
  amount: Amount & SumGuard<PathEntry<Path, 0>, Amount>,
): JoinedPath<[[Add<PathEntry<Path, 0>, Amount>], PopFront<Path>]>;
export function accumulateFront(path: HybridTreePath, amount: number): HybridTreePath {
  checkArity(accumulateFront, 2, arguments);
  return pushFront(popFront(path), path[0]! + checkedAmount(amount));
}

/**
 * Any number of paths, one after the other. Entries between two paths of run-time length lose their places.
 *
 * @example
 * join(treePath(0, n), [7], [8]); // HybridTreePath<[0, number, 7, 8]>
 */
export function join<const Paths extends readonly HybridTreePath[]>(...paths: Paths): JoinedPath<Paths>;
export function join(...paths: readonly HybridTreePath[]): HybridTreePath {
  return Object.freeze(paths.flatMap(checkedIndices));
}

/**
 * A new path with the entries in the opposite order.
 *
 * @example
 * reverse(treePath(0, n, 2)); // HybridTreePath<[2, number, 0]>
 */
export function reverse<const Path extends HybridTreePath>(path: Path): ReversedPath<Path>;
export function reverse(path: HybridTreePath): HybridTreePath {
  checkArity(reverse, 1, arguments);
  return Object.freeze([...checkedIndices(path)].reverse());
}

// Each public type opens with a test that waits for its arguments, so that a user's declaration file can name it.

/** The type of {@link join}. */
export type JoinedPath<Paths extends readonly HybridTreePath[]> = [Paths[number]] extends [unknown]
  ? AsPath<Joined<Paths, []>>
  : never;

/** The type of {@link reverse}. */
export type ReversedPath<Path extends HybridTreePath> = [Path] extends [unknown]
  ? AsPath<ReversedEntries<Settled<Path>, [], []>>
  : never;

/** The type of {@link popBack}. */
export type PopBack<Path extends HybridTreePath> = [Path] extends [unknown]
  ? AsPath<WithoutLast<Settled<Path>>>
  : never;

/** The type of {@link popFront}. */
export type PopFront<Path extends HybridTreePath> = [Path] extends [unknown]
  ? AsPath<WithoutFirst<Settled<Path>>>
  : never;

/** Gives a result the bound that generic code needs to pass it on as a path. */
type AsPath<Result> = Result extends infer Path extends HybridTreePath ? Path : never;

type Joined<Paths extends readonly HybridTreePath[], Done extends HybridTreePath> = Paths extends readonly []
  ? Readonly<Done>
  : Paths extends readonly [infer First extends HybridTreePath, ...infer Rest extends readonly HybridTreePath[]]
    ? Joined<Rest, [...Done, ...Settled<First>]>
    : readonly [...Done, ...number[]];

type ReversedEntries<Path, Start extends unknown[], End extends unknown[]> = Path extends readonly []
  ? readonly [...Start, ...End]
  : Path extends readonly [infer First, ...infer Rest]
    ? ReversedEntries<Rest, Start, [First, ...End]>
    : Path extends readonly [...infer Rest, infer Last]
      ? ReversedEntries<Rest, [...Start, Last], End>
      : Path extends readonly (infer Entry)[]
        ? readonly [...Start, ...Entry[], ...End]
        : never;

type WithoutLast<Path> = Path extends readonly [...infer Rest, unknown] ? Readonly<Rest> : Shapeless<Path>;
type WithoutFirst<Path> = Path extends readonly [unknown, ...infer Rest] ? Readonly<Rest> : Shapeless<Path>;
type Shapeless<Path> = Path extends readonly (infer Entry)[] ? readonly Entry[] : never;

/** The entry is looked at only for an amount that is no index itself, so that code generic in the path can call. */
type SumGuard<Entry extends number, Amount extends number> = Guard<
  Amount extends unknown
    ? IndexVerdict<Amount> extends 'good'
      ? 'good'
      : `${Amount}` extends `${bigint}`
        ? Entry extends unknown
          ? IndexVerdict<Add<Entry, Amount>>
          : never
        : 'bad'
    : never,
  NotAnIndex
>;

function checkedAmount(amount: number): number {
  if (!Number.isInteger(amount))
    throw new BarchanError('invalid-argument', `the amount to add must be an integer, not ${describe(amount)}`);
  return amount;
}
