import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkArity } from '../arity.js';
import { checkIndex } from '../hybrid/index-check.js';
import type { PathStep } from './node.js';
import type { EachEntryGuard, WholePathGuard } from './path-guards.js';

/** The way from a tree's root to a node. A literal entry is a compile-time index, and `number` a run-time one. */
export type HybridTreePath<Indices extends readonly number[] = number[]> = Readonly<Indices>;

/**
 * A frozen path that keeps its literal indices in its type.
 *
 * @example
 * treePath(0, n); // HybridTreePath<[0, number]>
 */
export function treePath<const Indices extends readonly number[]>(
  ...indices: Indices & (WholePathGuard<Indices> | EachEntryGuard<Indices>)
): HybridTreePath<Indices>;
export function treePath(...indices: number[]): HybridTreePath {
  return Object.freeze(checkedIndices(indices));
}

/**
 * Another name for {@link treePath}, as in DUNE.
 *
 * @example
 * hybridTreePath(0, n); // HybridTreePath<[0, number]>
 */
export const hybridTreePath: typeof treePath = treePath;

/**
 * Another name for {@link treePath}, as in DUNE.
 *
 * @example
 * makeTreePath(0, n); // HybridTreePath<[0, number]>
 */
export const makeTreePath: typeof treePath = treePath;

/**
 * A path as one would type it.
 *
 * @example
 * formatPath(treePath(0, 2)); // '[0, 2]'
 */
export function formatPath(path: readonly PathStep[]): string {
  checkArity(formatPath, 1, arguments);
  checkPath(path);
  return `[${path.map(describe).join(', ')}]`;
}

/** `path` itself, once it is known to be a list of indices. */
export function checkedIndices(path: unknown): HybridTreePath {
  checkPath(path);
  for (const index of path) checkIndex(index, Infinity);
  return path as HybridTreePath;
}

/** `path` itself, once it is known to be a list of indices with something at its ends. */
export function checkedNonEmpty(path: unknown): HybridTreePath {
  const indices = checkedIndices(path);
  if (indices.length === 0) throw new BarchanError('index-out-of-range', 'the path must not be empty');
  return indices;
}

export function checkPath(path: unknown): asserts path is readonly PathStep[] {
  if (Array.isArray(path)) return;
  const isStep = typeof path === 'string' || typeof path === 'number';
  const cure = isStep ? `; write [${describe(path)}]` : `, such as [0, 1], not ${describe(path)}`;
  throw new BarchanError('invalid-argument', `a path is a list of steps${cure}`);
}
