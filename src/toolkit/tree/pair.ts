import { BarchanError } from '../../base/errors.js';
import { checkArity } from '../arity.js';
import type { Guard } from '../guard.js';
import type { Child } from './child.js';
import { childPlace, rootPlace, type VisitedNode, type Visit } from './for-each.js';
import { checkTree, childAt, childCount, type Leaf, type Tree } from './node.js';
import { formatPath } from './path.js';
import { withinStack } from './size.js';
import { checkVisitor, traverse, type Route, type VisitorHooks } from './visitor.js';

/**
 * Walks two trees in step. Each visit is one to `tree`, with the second tree's node as `other`. Where either node is a
 * leaf, `leaf` is called and the walk goes no deeper. Other nodes must have equally many children, whatever their kinds
 * and names; if they do not, the call fails before any hook runs.
 *
 * @example
 * applyToTreePair(power(leaf('u'), 2), composite(leaf(1), leaf(2)), {
 *   leaf: ({ node, other }) => console.log(node.data, other.data),
 * });
 */
export function applyToTreePair<A extends Tree, B extends Tree>(
  tree: A,
  other: B & ShapeGuard<A, B>,
  visitor: NoInfer<TreePairVisitor<A, B>>,
): void;
export function applyToTreePair(tree: Tree, other: unknown, visitor: unknown): void {
  checkArity(applyToTreePair, 3, arguments);
  const place = rootPlace(tree);
  checkTree('the second tree', other);
  checkVisitor<Pair>(visitor);
  const root = { ...place, other };
  withinStack(tree, () => {
    traverse(root, { pre: checkDegrees }, IN_STEP);
    traverse(root, visitor, IN_STEP);
  });
}

/** A visitor for {@link applyToTreePair}, with the hooks of a `TreeVisitor`. */
export type TreePairVisitor<A = Tree, B = Tree> = VisitorHooks<
  Exclude<PairVisit<A, B>, AtLeaf>,
  Extract<PairVisit<A, B>, AtLeaf>
>;

/** A {@link Visit} to a node of `A`, with the node of `B` at the same path as `other`. */
export type PairVisit<A, B> = [A, B] extends [unknown, unknown]
  ? Pairs<Visit<A>, B> extends infer At extends Pair
    ? At
    : never
  : never;

type AtLeaf = { readonly node: Leaf } | { readonly other: Leaf };

type Pairs<At, B> = At extends { readonly path: infer Path } ? WithOther<At, Child<B, Path>> : never;
type WithOther<At, Other> = Other extends Tree ? At & { readonly other: Other } : never;

type ShapeGuard<A, B> = Guard<
  A extends unknown ? (B extends unknown ? (true extends Mismatch<PairVisit<A, B>> ? 'bad' : 'good') : never) : never,
  'the two trees must have equally many children at each pair of inner nodes'
>;

/** Judges only static paths: below a run-time index, the types pair up nodes that may never meet. */
type Mismatch<At> = At extends { readonly node: infer Node; readonly path: infer Path extends readonly number[] }
  ? number extends Path[number]
    ? false
    : At extends { readonly other: infer Other }
      ? [DegreeOf<Node> & DegreeOf<Other>] extends [never]
        ? true
        : false
      : never
  : never;

type DegreeOf<Node> = Node extends { readonly degree: infer Degree }
  ? Degree
  : Node extends { readonly children: { readonly length: infer Length } }
    ? Length
    : number;

interface Pair extends VisitedNode {
  readonly other: Tree;
}

const IN_STEP: Route<Pair> = {
  isLeaf: ({ node, other }) => node.kind === 'leaf' || other.kind === 'leaf',
  child: (parent, index) => ({ ...childPlace(parent, index), other: childAt(parent.other, index) }),
};

function checkDegrees({ node, other, path }: Pair): void {
  if (childCount(node) !== childCount(other))
    throw new BarchanError(
      'invalid-argument',
      `the two trees must have equally many children, but at ${formatPath(path)} they have ${childCount(node)} and ${childCount(other)}`,
    );
}
