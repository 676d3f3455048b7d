import type { IsAny } from 'type-fest';
import { checkFunction } from '../../base/options.js';
import { checkArity } from '../arity.js';
import type { IndexOf } from '../hybrid/literal.js';
import {
  checkTree,
  childAt,
  childCount,
  childName,
  type ChildNames,
  type Composite,
  type IsErased,
  type Tree,
} from './node.js';
import { treePath, type HybridTreePath } from './path.js';
import { withinStack } from './size.js';

/**
 * Calls `visit` for every node, a parent before its children. Testing `kind` or `key` narrows the node and the path.
 *
 * @example
 * forEachNode(power(leaf('P1'), 2), ({ node, kind }) => kind === 'power' && console.log(node.degree));
 */
export function forEachNode<T extends Tree>(tree: T, visit: (at: Visit<T>) => void): void;
export function forEachNode(tree: Tree, visit: unknown): void {
  checkArity(forEachNode, 2, arguments);
  const root = rootPlace(tree);
  checkFunction('the visitor', visit);
  withinStack(tree, () => walk(root, visit));
}

/**
 * Calls `visit` for every leaf, from left to right. Testing `key` narrows the node and the path.
 *
 * @example
 * forEachLeafNode(power(leaf('P1'), 2), ({ node, path }) => console.log(node.data, path));
 */
export function forEachLeafNode<T extends Tree>(tree: T, visit: (at: LeafVisit<T>) => void): void;
export function forEachLeafNode(tree: Tree, visit: unknown): void {
  checkArity(forEachLeafNode, 2, arguments);
  const root = rootPlace(tree);
  checkFunction('the visitor', visit);
  const visitLeaf = (at: VisitedNode): void => {
    if (at.kind === 'leaf') visit(at);
  };
  withinStack(tree, () => walk(root, visitLeaf));
}

/**
 * What a visitor is told of a node of `T`: the `node`, its `kind`, its `path`, and a `key` such as `/velocity/*`,
 * which gives a step into a composite node by name, or else by index, and a step into a power node as a star.
 */
export type Visit<T> = [T] extends [unknown] ? Visits<IsAny<T> extends true ? Tree : T, [], ''> : never;

/** A {@link Visit} to a leaf. */
export type LeafVisit<T> = Extract<Visit<T>, { readonly kind: 'leaf' }>;

/** A {@link Visit} to a power or composite node. */
export type InnerVisit<T> = Exclude<Visit<T>, { readonly kind: 'leaf' }>;

/** One member of the union {@link Visit}. */
export interface VisitedNode<Node extends Tree = Tree, Path extends number[] = number[], Key extends string = string> {
  readonly node: Node;
  /** The node's kind, repeated here so that a test of it narrows the whole visit. */
  readonly kind: Node['kind'];
  /** The indices from the root to the node. */
  readonly path: HybridTreePath<Path>;
  /** The path as text, such as `/velocity/*`; `''` at the root. */
  readonly key: Key;
}

type Visits<T, Path extends number[], Key extends string> =
  IsErased<T> extends true
    ? Places<T, [...Path, ...number[]], `${Key}${string}`>
    : Places<T, Path, Key> | VisitsBelow<T, Path, Key>;

type Places<T, Path extends number[], Key extends string> = T extends Tree ? VisitedNode<T, Path, Key> : never;

type VisitsBelow<T, Path extends number[], Key extends string> = T extends { readonly child: infer Only }
  ? Visits<Only, [...Path, number], `${Key}/*`>
  : T extends Composite<infer Children, infer Names>
    ? {
        [K in keyof Children]: Visits<Children[K], [...Path, IndexOf<K>], `${Key}/${Label<Names, IndexOf<K>>}`>;
      }[number]
    : never;

type Label<Names extends ChildNames, Index extends number> =
  Exclude<Names[Index], undefined> | (undefined extends Names[Index] ? Index : never);

/** The visit that every traversal starts with. */
export function rootPlace(tree: unknown): VisitedNode {
  checkTree('the tree', tree);
  return { node: tree, kind: tree.kind, path: treePath(), key: '' };
}

export function childPlace({ node: parent, path, key }: VisitedNode, index: number): VisitedNode {
  const node = childAt(parent, index);
  return { node, kind: node.kind, path: Object.freeze([...path, index]), key: childKey(parent, key, index) };
}

function childKey(parent: Tree, key: string, index: number): string {
  return `${key}/${parent.kind === 'power' ? '*' : (childName(parent, index) ?? index)}`;
}

function walk(at: VisitedNode, visit: (at: VisitedNode) => void): void {
  visit(at);
  for (let index = 0; index < childCount(at.node); index++) walk(childPlace(at, index), visit);
}
