import { BarchanError } from '../../base/errors.js';
import { describe } from '../../base/options.js';
import { checkIndex } from '../hybrid/index-check.js';
import type { Step } from './node.js';

/** The way from a tree's root to a node. A literal entry is a compile-time index, and `number` a run-time one. */
export type HybridTreePath<Indices extends readonly number[] = number[]> = Readonly<Indices>;

/**
 * A frozen path that keeps its literal indices in its type.
 *
 * @example
 * treePath(0, n); // HybridTreePath<[0, number]>
 */
export function treePath<const Indices extends readonly number[]>(...indices: Indices): HybridTreePath<Indices> {
  for (const index of indices) checkIndex(index, Infinity);
  return Object.freeze(indices);
}

/**
 * A path as one would type it.
 *
 * @example
 * formatPath(treePath(0, 2)); // '[0, 2]'
 */
export function formatPath(path: readonly Step[]): string {
  checkPath(path);
  return `[${path.map(describe).join(', ')}]`;
}

export function checkPath(path: unknown): asserts path is readonly Step[] {
  if (!Array.isArray(path))
    throw new BarchanError('invalid-argument', `a path is a list of steps, such as [0, 1], not ${describe(path)}`);
}
