import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkBoolean, checkFunction, checkOptions } from '../../base/options.js';
import { checkArity } from '../arity.js';
import { childPlace, rootPlace, type InnerVisit, type LeafVisit, type VisitedNode, type Visit } from './for-each.js';
import { childCount, type Tree } from './node.js';
import { withinStack } from './size.js';

/**
 * Walks a tree depth first and calls the visitor's hooks as its methods.
 *
 * @example
 * let text = '';
 * applyToTree(power(leaf('a'), 2), {
 *   pre: () => (text += '('),
 *   leaf: ({ node }) => (text += node.data),
 *   in: () => (text += ' '),
 *   post: () => (text += ')'),
 * }); // text is '(a a)'
 */
export function applyToTree<T extends Tree>(tree: T, visitor: NoInfer<TreeVisitor<T>>): void;
export function applyToTree(tree: Tree, visitor: unknown): void {
  checkArity(applyToTree, 2, arguments);
  const root = rootPlace(tree);
  checkVisitor<VisitedNode>(visitor);
  withinStack(tree, () => traverse(root, visitor, { isLeaf: (at) => at.kind === 'leaf', child: childPlace }));
}

/** The hooks of a traversal, all optional. `Inner` describes a node with children and `End` one without. */
export interface VisitorHooks<in Inner, in End> {
  /** Before a node's children. */
  readonly pre?: (at: Inner) => void;
  /** Between each two children. */
  readonly in?: (at: Inner) => void;
  /** After a node's children. */
  readonly post?: (at: Inner) => void;
  readonly leaf?: (at: End) => void;
  readonly beforeChild?: (parent: Inner, child: Inner | End, index: number) => void;
  readonly afterChild?: (parent: Inner, child: Inner | End, index: number) => void;
  /** `false` leaves out the child and all below it. `beforeChild` and `afterChild` still run. */
  readonly visitChild?: (parent: Inner, child: Inner | End, index: number) => boolean;
}

/**
 * A visitor for {@link applyToTree}, with one or more hooks: `leaf`; `pre`, `in` and `post` before, between and after
 * a node's children; `beforeChild` and `afterChild` around each child; and `visitChild`, whose `false` skips a child.
 */
export type TreeVisitor<T = Tree> = VisitorHooks<InnerVisit<T>, LeafVisit<T>>;

/** A {@link Visit} to any node of `T`, or to a leaf if `LeafOnly` is `true`. */
export type NodeVisit<T, LeafOnly extends boolean> = LeafOnly extends true ? LeafVisit<T> : Visit<T>;

/**
 * The base of a visitor that does the same at every node, parents first, or at the leaves alone.
 *
 * @example
 * class Counter extends UniformNodeVisitor {
 *   count = 0;
 *   apply() { this.count++; }
 * }
 * applyToTree(tree, new Counter());
 */
export abstract class UniformNodeVisitor<T extends Tree = Tree, LeafOnly extends boolean = false> {
  /** Whether `apply` sees the leaves alone; `false` by default. */
  readonly leafOnly: LeafOnly;

  constructor(
    ...options: false extends LeafOnly ? [options?: { leafOnly?: LeafOnly }] : [options: { leafOnly: LeafOnly }]
  ) {
    this.leafOnly = readLeafOnly('UniformNodeVisitor', options[0]) as LeafOnly;
  }

  /** The action at one node. */
  abstract apply(at: NodeVisit<T, LeafOnly>): void;

  /** The hook for inner nodes, which calls `apply` unless `leafOnly` is set. */
  pre(at: InnerVisit<T>): void {
    if (!this.leafOnly) this.apply(at as never);
  }

  /** The hook for leaves, which calls `apply`. */
  leaf(at: LeafVisit<T>): void {
    this.apply(at);
  }
}

export function readLeafOnly(owner: string, options: { readonly leafOnly?: boolean } = {}): boolean {
  checkOptions(owner, options, ['leafOnly']);
  const { leafOnly = false } = options;
  checkBoolean('leafOnly', leafOnly);
  return leafOnly;
}

const HOOKS = ['pre', 'in', 'post', 'leaf', 'beforeChild', 'afterChild', 'visitChild'];

/** A visitor may keep state. Only a class may have other methods: in a plain object they are taken for misspellings. */
export function checkVisitor<At>(visitor: unknown): asserts visitor is VisitorHooks<At, At> {
  const members = (typeof visitor === 'object' ? (visitor ?? {}) : {}) as Record<string, unknown>;
  if (Object.getPrototypeOf(members) === Object.prototype) {
    const stray = Object.keys(members).find((key) => typeof members[key] === 'function' && !HOOKS.includes(key));
    if (stray !== undefined)
      throw new BarchanError('invalid-argument', `a visitor has no hook "${stray}"; it has ${HOOKS.join(', ')}`);
  }
  const present = HOOKS.filter((hook) => members[hook] !== undefined);
  if (present.length === 0)
    throw new BarchanError(
      'invalid-argument',
      `a visitor is an object with one or more of ${HOOKS.join(', ')}, but ${describe(visitor)} has none`,
    );
  for (const hook of present) checkFunction(`the visitor's ${hook}`, members[hook]);
}

/** How a traversal moves, which differs between one tree and a pair. */
export interface Route<At> {
  readonly isLeaf: (at: At) => boolean;
  readonly child: (parent: At, index: number) => At;
}

export function traverse<At extends VisitedNode>(at: At, visitor: VisitorHooks<At, At>, route: Route<At>): void {
  if (route.isLeaf(at)) {
    visitor.leaf?.(at);
    return;
  }
  visitor.pre?.(at);
  for (let index = 0; index < childCount(at.node); index++) {
    if (index > 0) visitor.in?.(at);
    const child = route.child(at, index);
    visitor.beforeChild?.(at, child, index);
    if (visitor.visitChild?.(at, child, index) !== false) traverse(child, visitor, route);
    visitor.afterChild?.(at, child, index);
  }
  visitor.post?.(at);
}
