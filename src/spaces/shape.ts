import type { FiniteElement, ScalarFamily, SpaceTree } from '../elements/element.js';
import type { Dim, Repeated, Vec } from '../geometry/vector.js';
import { transformTree } from '../toolkit/index.js';
import { childrenOf } from '../toolkit/tree/node.js';

/** What an operator is written against: a tree and the dimensions. Every function space is one. */
export interface SpaceShape<out D extends Dim = Dim, out T extends SpaceTree = SpaceTree, out W extends Dim = D> {
  readonly dim: D;
  readonly dimWorld: W;
  readonly tree: T;
}

/** A number for a scalar leaf, a vector for an edge or flux element, and a tuple of its children's for any other node. */
export type ValueOf<T, W extends Dim> = OverLeaves<T, number, Vec<W>>;

/** The gradient of each scalar leaf, in the shape of the tree. Edge and flux elements have none. */
export type GradientOf<T, W extends Dim> = OverLeaves<T, Vec<W>, never>;

/** Of an unknown tree nothing is known. The detour through `infer` keeps the type covariant in `T`. */
type OverLeaves<T, Scalar, Vector> = [T] extends [infer Known]
  ? SpaceTree extends Known
    ? unknown
    : OverKnownLeaves<Known, Scalar, Vector>
  : never;

type OverKnownLeaves<T, Scalar, Vector> = T extends { readonly data: FiniteElement<infer F> }
  ? F extends ScalarFamily
    ? Scalar
    : Vector
  : T extends { readonly child: infer C; readonly degree: infer N extends number }
    ? Repeated<OverLeaves<C, Scalar, Vector>, N>
    : T extends { readonly children: infer Cs }
      ? { readonly [K in keyof Cs]: OverLeaves<Cs[K], Scalar, Vector> }
      : never;

export const childTrees = (node: SpaceTree): readonly SpaceTree[] => childrenOf(node) as readonly SpaceTree[];

/** A tree as the calls that make it, for messages and for comparing two. */
export function formatTree(tree: SpaceTree): string {
  const withName = (child: string, name?: string): string =>
    name === undefined ? child : `named('${name}', ${child})`;
  return transformTree<SpaceTree, string>(tree, {
    leaf: ({ data }) => formatElement(data),
    power: (child, { degree }) => `power(${child}, ${degree})`,
    composite: (children, { names }) =>
      `composite(${children.map((child, i) => withName(child, names[i])).join(', ')})`,
  });
}

export const formatElement = ({ family, degree }: FiniteElement): string => `${family}(${degree})`;

export function formatShape({ dim, dimWorld, tree }: SpaceShape): string {
  return `${formatTree(tree)} in ${dim}D${dim === dimWorld ? '' : ` within ${dimWorld}D`}`;
}
