import type { IsAny } from 'type-fest';
import { checkArity } from '../arity.js';
import type { IndexOf } from '../hybrid/literal.js';
import type { IsStatic } from '../hybrid/static.js';
import type { IsUnion } from '../hybrid/union.js';
import { forEachLeafNode, type LeafVisit } from './for-each.js';
import { checkTree, type Tree } from './node.js';
import type { HybridTreePath } from './path.js';
import { checkPathsFit, sizeOfTree } from './size.js';

/**
 * The paths of all leaves, from left to right. The type is an exact tuple for a static tree of up to 400 nodes, and an
 * array of the possible paths for any other.
 *
 * @example
 * leafTreePathTuple(composite(power(leaf('P2'), 2), leaf('P1'))); // [[0, 0], [0, 1], [1]], as a type too
 */
export function leafTreePathTuple<T extends Tree>(tree: T): LeafPaths<T>;
export function leafTreePathTuple(tree: Tree): readonly HybridTreePath[] {
  checkArity(leafTreePathTuple, 1, arguments);
  checkTree('the tree', tree);
  checkPathsFit(sizeOfTree(tree), 0);
  const paths: HybridTreePath[] = [];
  forEachLeafNode(tree, ({ path }) => paths.push(path));
  return Object.freeze(paths);
}

/** The type of {@link leafTreePathTuple}. */
export type LeafPaths<T> = [T] extends [unknown]
  ? (IsAny<T> extends true ? Unlisted : Collect<[[T, []]], [], []>) extends infer Paths extends
      readonly HybridTreePath[]
    ? Paths
    : readonly Extract<LeafVisit<T>['path'], HybridTreePath>[]
  : never;

type NodeLimit = 400;
type Unlisted = 'unlisted';

/** Depth first over a stack of `[node, path]`, which keeps the recursion in tail position. */
type Collect<Stack, Found extends unknown[], Seen extends 0[]> = Stack extends [
  [infer Node, infer Path extends number[]],
  ...infer Rest,
]
  ? true extends IsUnion<Node> | (Seen['length'] extends NodeLimit ? true : false)
    ? Unlisted
    : Node extends { readonly kind: 'leaf' }
      ? Collect<Rest, [...Found, Readonly<Path>], [...Seen, 0]>
      : StaticChildren<Node> extends infer Children extends readonly unknown[]
        ? Collect<[...Located<Children, Path>, ...Rest], Found, [...Seen, 0]>
        : Unlisted
  : Readonly<Found>;

type Located<Children extends readonly unknown[], Path extends number[]> = {
  [Key in keyof Children]: [Children[Key], [...Path, IndexOf<Key>]];
};

type StaticChildren<Node> = Node extends { readonly child: infer Only; readonly degree: infer Degree extends number }
  ? IsStatic<Degree> extends true
    ? Repeated<Only, Degree, []>
    : Unlisted
  : Node extends { readonly children: infer Children extends readonly unknown[] }
    ? IsStatic<Children['length']> extends true
      ? Children
      : Unlisted
    : Unlisted;

type Repeated<Node, Count, Done extends unknown[]> = Done['length'] extends Count
  ? Done
  : Done['length'] extends NodeLimit
    ? Unlisted
    : Repeated<Node, Count, [...Done, Node]>;
