import { checkFunction, checkOptions } from '../../base/options.js';
import { callBack, checkArity } from '../arity.js';
import type { Widened } from '../hybrid/functors.js';
import type { Apply, PolyFn, TypeFn } from '../tuples/poly-fn.js';
import { compositeOf, leaf, named, power } from './create.js';
import { type InnerVisit, type LeafVisit } from './for-each.js';
import { checkTree, type Composite, type IsErased, type Leaf, type Power, type Tree } from './node.js';
import { withinStack } from './size.js';

/**
 * A tree of the same shape and names whose leaves hold `f(data)`. With a `polyFn` each leaf gets its own type. A power
 * node's children are equal, so `f` runs once for them all.
 *
 * @example
 * transformTree(power(leaf('P2'), 3), (name) => name.length); // Power<Leaf<number>, 3>
 */
export function transformTree<T extends Tree, F extends TypeFn>(
  tree: T,
  f: PolyFn<F> & Covers<F['domain'], LeafData<T>>,
): TransformedTree<T, F>;
/**
 * With an ordinary function, all leaves get its result type.
 *
 * @example
 * transformTree(composite(leaf(1), leaf('a')), String); // both leaves are Leaf<string>
 */
export function transformTree<T extends Tree, Result>(
  tree: T,
  f: (data: LeafData<T>) => Result,
): TransformedTree<T, ConstantFn<Result>>;
/**
 * Builds anything from a tree, leaves first, with one rule for each kind of node. The result has the type that `leaf`
 * returns, with literals widened: `2 | 4` gives `number`. To keep them, write `transformTree<typeof tree, 2 | 4>`.
 *
 * @example
 * transformTree(tree, {
 *   leaf: () => 1,
 *   power: (count, { degree }) => count * degree,
 *   composite: (counts) => counts.reduce((sum, count) => sum + count, 0),
 * }); // the number of leaves
 */
export function transformTree<
  T extends Tree,
  Result,
  Literal extends Primitive | null | undefined = never,
  Declared extends Primitive = never,
>(
  tree: T,
  rules: InferredRules<T, Result | NoInfer<KindOf<Literal, Declared>>, Literal, Declared>,
): Result | KindOf<Literal, Declared>;
export function transformTree(tree: Tree, how: unknown): unknown {
  checkArity(transformTree, 2, arguments);
  checkTree('the tree', tree);
  if (typeof how === 'function')
    return withinStack(tree, () => fold(tree, leafRules(how as (data: unknown) => unknown)));
  const kinds = ['leaf', 'power', 'composite'] as const;
  checkOptions('transformTree, unless given a function,', how, kinds);
  const rules = how as TreeRules<Tree, unknown>;
  for (const kind of kinds) checkFunction(`the rule for a ${kind} node`, rules[kind]);
  return withinStack(tree, () => fold(tree, rules));
}

/** How {@link transformTree} makes a node's result from those of its children. */
export interface TreeRules<T, Result> {
  readonly leaf: (node: LeafVisit<T>['node']) => Result;
  /** `child` is the result for the one child that the node repeats. */
  readonly power: (child: Result, node: Extract<InnerVisit<T>['node'], Power>) => Result;
  /** `children` has the result for each child, in order. */
  readonly composite: (children: Result[], node: Extract<InnerVisit<T>['node'], Composite>) => Result;
}

/** The union of the data in the leaves of `T`. */
export type LeafData<T> = DataOf<LeafVisit<T>['node']>;

/** `T` with `F` applied to the data of each leaf. A type that hides the shape gives a {@link Tree} of the results. */
export type TransformedTree<T, F extends TypeFn> =
  IsErased<T> extends true
    ? Tree<Apply<F, DataOf<T>>>
    : T extends Leaf<infer Data>
      ? Leaf<Apply<F, Data>>
      : T extends { readonly child: infer Only; readonly degree: infer Degree extends number }
        ? Power<TransformedTree<Only, F>, Degree>
        : T extends Composite<infer Children, infer Names>
          ? Composite<{ readonly [Key in keyof Children]: TransformedTree<Children[Key], F> }, Names>
          : never;

/** The type-level function whose result is `Result` for every argument. */
export interface ConstantFn<Result> extends TypeFn {
  readonly result: Result;
}

type Primitive = number | string | boolean | bigint;

/** Always `never`. In a union, it has `X` inferred from the same value as the other members. */
type AlsoInfer<X> = [X] extends [never] ? X : never;

/**
 * {@link TreeRules} that also infer what `leaf` returns and what `power` declares. For any other result than a
 * primitive, `Literal` falls back to its bound, so that {@link KindOf} is settled also for a type parameter.
 */
interface InferredRules<T, Result, Literal, Declared> {
  readonly leaf: TreeRules<T, Result | AlsoInfer<Literal>>['leaf'];
  readonly power: (child: Result | AlsoInfer<Declared>, node: Extract<InnerVisit<T>['node'], Power>) => Result;
  readonly composite: TreeRules<T, Result>['composite'];
}

/** `number` for `2 | 4`. A branded primitive stays as it is, and so does a type that the rules declare. */
type KindOf<Literal, Declared> = Primitive extends Literal
  ? never
  : [Widened<Declared>] extends [Declared]
    ? Widened<Exclude<Literal, object | null | undefined>>
    : never;

type DataOf<Node> = Node extends Leaf<infer Data> ? Data : never;
type Covers<Domain, Data> = [Data] extends [Domain] ? unknown : never;

function fold<Result>(node: Tree, rules: TreeRules<Tree, Result>): Result {
  if (node.kind === 'leaf') return rules.leaf(node);
  if (node.kind === 'power') return callBack(rules.power, [fold(node.child, rules), node], rules);
  const children = node.children.map((child) => fold(child, rules));
  return callBack(rules.composite, [children, node], rules);
}

function leafRules(f: (data: unknown) => unknown): TreeRules<Tree, Tree> {
  return {
    leaf: ({ data }) => leaf(f(data)),
    power: (child, { degree }) => power(child, degree),
    composite: (children, { names }) =>
      compositeOf(children.map((child, index) => (names[index] === undefined ? child : named(names[index], child)))),
  };
}
