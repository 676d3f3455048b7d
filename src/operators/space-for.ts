/* Which spaces and functions an operator takes: for the compiler, and at run time. */
import { BarchanError } from '../base/errors.js';
import type { FiniteElement, SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import { checkSpace, type FunctionSpace } from '../spaces/function-space.js';
import { coefficientsOf, gridFunction, type GridFunction } from '../spaces/grid-function.js';
import { formatTree } from '../spaces/shape.js';
import type { Invalid, Leaf } from '../toolkit/index.js';

/**
 * A leaf of `lagrange(k)`, for any k. `diffusion` takes a space of one, and `elasticity` of a power of them.
 * @example const heat = (space: FunctionSpace<2, LagrangeLeaf>) => diffusion(space, { K: 50 });
 */
export type LagrangeLeaf = Leaf<FiniteElement<'lagrange'>>;

/**
 * The parameter `Space`, or the compile error `Needs`. The tree is inferred twice: within `Space`, where a tree that
 * does not fit gives way to its constraint, and freely as `Given`. Unlike a test against the constraint itself, the
 * comparison of the two also passes for a caller whose tree is generic.
 */
export type SpaceFor<Space extends { readonly tree: unknown }, Given, Needs extends string> = [Given] extends [
  Space['tree'],
]
  ? Space & { readonly tree: Given }
  : Invalid<Needs>;

/** Refuses all but a space of one leaf from one of `families`. */
export function checkLeafSpace(owner: string, space: unknown, ...families: FiniteElement['family'][]): void {
  checkSpace(owner, space);
  const { tree } = space;
  if (tree.kind !== 'leaf' || !families.includes(tree.data.family))
    throw new BarchanError(
      'space-mismatch',
      `${owner} needs a ${families.join(' or ')} space, not ${formatTree(tree)}`,
    );
}

/** The function that an operator's method `owner` was given, which must belong to the operator's space. */
export function functionFor<T extends SpaceTree>(
  owner: string,
  space: FunctionSpace<Dim, T>,
  given: unknown,
): GridFunction<Dim, T> {
  return gridFunction(space, coefficientsOf(`the function given to ${owner}`, given, space));
}

/** Refuses a selection given to a method that makes a field. `total` is the method that takes one. */
export function checkNoSelection(owner: string, total: string, [u, on, list]: readonly unknown[]): void {
  // As the callback of `map`, the method also gets an index and the list.
  if (on === undefined || (Array.isArray(list) && list[on as number] === u)) return;
  throw new BarchanError(
    'invalid-argument',
    `${owner} gives a field on the whole grid, and takes no selection; ` +
      `for the total over a part, give a group or a list of them to ${total}(u, on)`,
  );
}
