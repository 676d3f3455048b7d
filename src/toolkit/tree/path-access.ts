import type { IsAny } from 'type-fest';
import { checkArity } from '../arity.js';
import type { Subtract } from '../hybrid/arithmetic.js';
import { checkIndex } from '../hybrid/index-check.js';
import type { NonEmptyGuard, PositionGuard } from './path-guards.js';
import { checkedIndices, checkedNonEmpty, type HybridTreePath } from './path.js';

/**
 * The number of entries, as a literal where the length is static.
 *
 * @example
 * treePathSize(treePath(0, n)); // 2
 */
export function treePathSize<const Path extends HybridTreePath>(path: Path): Path['length'] {
  checkArity(treePathSize, 1, arguments);
  return checkedIndices(path).length;
}

/**
 * The entry at `position`, as a literal where it is static. A run-time position gives the union of the entries.
 *
 * @example
 * treePathEntry(treePath(n, 7), 1); // 7
 */
export function treePathEntry<const Path extends HybridTreePath, Position extends number>(
  path: Path,
  position: Position & PositionGuard<Path, Position>,
): PathEntry<Path, Position>;
export function treePathEntry(path: HybridTreePath, position: number): number {
  checkArity(treePathEntry, 2, arguments);
  return treePathIndex(path, position);
}

/**
 * The entry at `position` as a run-time index, even where it is static.
 *
 * @example
 * treePathIndex(treePath(n, 7), 1); // number
 */
export function treePathIndex<const Path extends HybridTreePath, Position extends number>(
  path: Path,
  position: Position & PositionGuard<Path, Position>,
): number {
  checkArity(treePathIndex, 2, arguments);
  checkIndex(position, checkedIndices(path).length);
  return path[position]!;
}

/**
 * The first entry. A path that may be empty is checked at run time.
 *
 * @example
 * front(treePath(3, n)); // 3
 */
export function front<const Path extends HybridTreePath>(path: Path & NonEmptyGuard<Path>): PathEntry<Path, 0>;
export function front(path: HybridTreePath): number {
  checkArity(front, 1, arguments);
  return checkedNonEmpty(path)[0]!;
}

/**
 * The last entry. A path that may be empty is checked at run time.
 *
 * @example
 * back(treePath(n, 3)); // 3
 */
export function back<const Path extends HybridTreePath>(path: Path & NonEmptyGuard<Path>): PathBack<Path>;
export function back(path: HybridTreePath): number {
  checkArity(back, 1, arguments);
  return checkedNonEmpty(path).at(-1)!;
}

/**
 * Whether two paths have the same entries. The type is `true` or `false` where the static entries decide it.
 *
 * @example
 * pathsEqual(treePath(0, n), [1, 2]); // false, as a type too
 */
export function pathsEqual<const A extends HybridTreePath, const B extends HybridTreePath>(
  a: A,
  b: B,
): PathsEqual<A, B>;
export function pathsEqual(a: HybridTreePath, b: HybridTreePath): boolean {
  checkArity(pathsEqual, 2, arguments);
  return checkedIndices(a).length === checkedIndices(b).length && a.every((index, position) => index === b[position]);
}

/** The type of {@link treePathEntry}. */
export type PathEntry<Path extends HybridTreePath, Position extends number> = [Path, Position] extends [
  unknown,
  unknown,
]
  ? Extract<Settled<Path>[Position], number>
  : never;

/** The type of {@link back}. */
export type PathBack<Path extends HybridTreePath> = [Path] extends [unknown]
  ? Settled<Path> extends infer Known extends HybridTreePath
    ? Known extends readonly [...unknown[], infer Last extends number]
      ? Last
      : Known[number]
    : never
  : never;

/** The type of {@link pathsEqual}. */
export type PathsEqual<A extends HybridTreePath, B extends HybridTreePath> = [A, B] extends [unknown, unknown]
  ? Equal<Settled<A>, Settled<B>, true>
  : never;

/** `Path`, or a path of unknown length in place of `any`. */
export type Settled<Path extends HybridTreePath> = IsAny<Path> extends true ? HybridTreePath : Path;

type Equal<A, B, SoFar> = A extends readonly [infer X extends number, ...infer RestA]
  ? B extends readonly [infer Y extends number, ...infer RestB]
    ? 0 extends Subtract<X, Y>
      ? Equal<RestA, RestB, Subtract<X, Y> extends 0 ? SoFar : boolean>
      : false
    : B extends readonly []
      ? false
      : boolean
  : A extends readonly []
    ? B extends readonly []
      ? SoFar
      : [] extends B
        ? boolean
        : false
    : boolean;
