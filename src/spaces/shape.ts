import type { FiniteElement, ScalarFamily, SpaceTree } from '../elements/element.js';
import type { Dim, Vec, VecOf } from '../geometry/vector.js';
import { transformTree } from '../toolkit/index.js';
import { childrenOf } from '../toolkit/tree/node.js';

/** What an operator is written against: a tree and the dimensions. Every function space is one. */
export interface SpaceShape<out D extends Dim = Dim, out T extends SpaceTree = SpaceTree, out W extends Dim = D> {
  /** The dimension of the cells. */
  readonly dim: D;
  /** The number of coordinates of a point. */
  readonly dimWorld: W;
  /** The finite elements. */
  readonly tree: T;
}

/*
 * Of an unknown tree nothing is known. The detour through `infer` keeps these types covariant in `T`, and each of the
 * public ones has its own so that a user's declarations can name it while `T` is generic.
 */

/** A number for a scalar leaf, a vector for an edge or flux element, and a tuple of its children's for any other node. */
export type ValueOf<T, W extends Dim> = [T] extends [infer Known] ? OverLeaves<Known, W, 'value'> : never;

/** The gradient of each scalar leaf, in the shape of the tree. Edge and flux elements have none. */
export type GradientOf<T, W extends Dim> = [T] extends [infer Known] ? OverLeaves<Known, W, 'gradient'> : never;

/** The degree is left out, since a generic one would keep the compiler from deciding. */
interface LeafOf<F> {
  readonly data: { readonly family: F };
}

type Quantity = 'value' | 'gradient';

/** Children go through the public names too, since one may be generic where its parent is not. */
type QuantityOf<T, W extends Dim, Q extends Quantity> = Q extends 'value' ? ValueOf<T, W> : GradientOf<T, W>;

type OverLeaves<T, W extends Dim, Q extends Quantity> = SpaceTree extends T ? unknown : OverKnownLeaves<T, W, Q>;

type OverKnownLeaves<T, W extends Dim, Q extends Quantity> =
  T extends LeafOf<infer F>
    ? F extends ScalarFamily
      ? { value: number; gradient: Vec<W> }[Q]
      : { value: Vec<W>; gradient: never }[Q]
    : T extends { readonly child: infer C; readonly degree: infer N extends number }
      ? VecOf<QuantityOf<C, W, Q>, N>
      : T extends { readonly children: infer Cs }
        ? { readonly [K in keyof Cs]: QuantityOf<Cs[K], W, Q> }
        : never;

/** The children of a node as a list or, where a composite node has a name for each, as an object of those. */
export type ByPlaceOrName<T, Scalar, Vector> = SpaceTree extends T
  ? never
  : T extends { readonly child: infer C; readonly degree: infer N extends number }
    ? VecOf<Given<C, Scalar, Vector>, N>
    : T extends { readonly children: infer Cs; readonly names: infer Names }
      ? { readonly [K in keyof Cs]: Given<Cs[K], Scalar, Vector> } | ByName<Cs, Names, Scalar, Vector>
      : never;

type Given<T, Scalar, Vector> = SpaceTree extends T
  ? unknown
  : T extends LeafOf<infer F>
    ? F extends ScalarFamily
      ? Scalar
      : Vector
    : ByPlaceOrName<T, Scalar, Vector>;

type ByName<Cs, Names, Scalar, Vector> = [KnownNames<Names>] extends [never]
  ? never
  : { readonly [K in keyof Cs & keyof Names & `${number}` as Names[K] & string]: Given<Cs[K], Scalar, Vector> };

/** The union of a composite node's names, if the type tells one for each child. */
export type KnownNames<Names> = Names extends readonly (infer Name extends string)[]
  ? string extends Name
    ? never
    : Name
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
