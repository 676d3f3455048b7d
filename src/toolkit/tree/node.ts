import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkIndex } from '../hybrid/index-check.js';

/** A node with data and no children. */
export interface Leaf<out Data = unknown> {
  readonly kind: 'leaf';
  readonly data: Data;
}

/** A node with `Degree` equal children, which a run-time index can therefore select. */
export interface Power<out Child extends Tree = Tree, out Degree extends number = number> {
  readonly kind: 'power';
  readonly child: Child;
  readonly degree: Degree;
}

/**
 * A node whose children may differ. `names` runs parallel to `children`, with `undefined` for a child without one.
 * The shortest way to its type is `typeof tree`. Written out, it has two readonly lists, and no {@link Named}.
 *
 * @example
 * const pair = composite(named('a', leaf(1)), named('b', leaf(2)));
 * type Pair = typeof pair;
 * const same: Composite<readonly [Leaf<1>, Leaf<2>], readonly ['a', 'b']> = pair;
 */
export interface Composite<
  out Children extends readonly Tree[] = readonly Tree[],
  out Names extends ChildNames = ChildNames,
> {
  readonly kind: 'composite';
  readonly children: Children;
  readonly names: Names;
}

/**
 * A tree of any shape whose leaves hold `Data`. Its `kind` tells the three kinds of node apart.
 *
 * @example
 * const print = (sizes: Tree<number>) => forEachLeafNode(sizes, ({ node }) => console.log(node.data.toFixed(1)));
 */
export type Tree<Data = unknown> = Leaf<Data> | Power<Tree<Data>, number> | Composite<readonly Tree<Data>[]>;

/** A tree of any kind, labelled as an argument of `composite`. It is no part of the type of the {@link Composite}. */
export interface Named<out Name extends string = string, out Node extends Tree = Tree> {
  readonly kind: 'named';
  readonly name: Name;
  readonly node: Node;
}

/** One step down a tree: a child's index or its name. */
export type PathStep = number | string;

export type ChildNames = readonly (string | undefined)[];

/** The union of a node's children. */
type AnyChild<T> = T extends { readonly child: infer Child }
  ? Child
  : T extends { readonly children: readonly (infer Child)[] }
    ? Child
    : never;

/** Whether `T` is its own child, as {@link Tree} is. Such a type says nothing of a tree's shape. */
export type IsErased<T> = [T] extends [AnyChild<T>] ? ([AnyChild<T>] extends [T] ? true : false) : false;

function kindOf(value: unknown): unknown {
  return typeof value === 'object' && value !== null && 'kind' in value ? value.kind : undefined;
}

export function isNamed(value: unknown): value is Named {
  return kindOf(value) === 'named';
}

/** Looks at the root alone, since every node's children were checked when it was made. */
export function isTree(value: unknown): value is Tree {
  const node = value as Partial<Record<keyof Power | keyof Composite, unknown>>;
  switch (kindOf(value)) {
    case 'leaf':
      return 'data' in node;
    case 'power':
      return 'child' in node && Number.isInteger(node.degree);
    case 'composite':
      return Array.isArray(node.children) && Array.isArray(node.names);
    default:
      return false;
  }
}

export function checkTree(role: string, value: unknown): asserts value is Tree {
  if (isTree(value)) return;
  throw new BarchanError(
    'invalid-argument',
    isNamed(value)
      ? `${role} cannot be named ${describe(value.name)}: only the children of a composite node have names`
      : `${role} must be made by leaf, power or composite, but it is ${describe(value)}`,
  );
}

export function childCount(node: Tree): number {
  return node.kind === 'leaf' ? 0 : node.kind === 'power' ? node.degree : node.children.length;
}

/** A node's children in order, a power's child repeated. */
export function childrenOf(node: Tree): readonly Tree[] {
  if (node.kind === 'leaf') return [];
  return node.kind === 'power' ? new Array<Tree>(node.degree).fill(node.child) : node.children;
}

export function childName(node: Tree, index: number): string | undefined {
  return node.kind === 'composite' ? node.names[index] : undefined;
}

/** The position of the child that `step` selects. */
export function childIndex(node: Tree, step: PathStep): number {
  if (node.kind === 'leaf')
    throw new BarchanError('index-out-of-range', `a leaf has no children, so the step ${describe(step)} leads nowhere`);
  if (typeof step !== 'string') {
    checkIndex(step, childCount(node));
    return step;
  }
  if (node.kind === 'power')
    throw new BarchanError('invalid-argument', `a power node has no child named ${step}; use an index`);
  const index = node.names.indexOf(step);
  if (index >= 0) return index;
  const names = node.names.filter((name) => name !== undefined);
  const cure = names.length > 0 ? `the names are ${names.join(', ')}` : 'no child has a name, so use an index';
  throw new BarchanError('invalid-argument', `no child named ${step}; ${cure}`);
}

/** The child that `step` selects. */
export function childAt(node: Tree, step: PathStep): Tree {
  const index = childIndex(node, step);
  return node.kind === 'power' ? node.child : childrenOf(node)[index]!;
}
