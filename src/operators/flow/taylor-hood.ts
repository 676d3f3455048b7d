import { BarchanError } from '../../base/errors.js';
import { checkInteger } from '../../base/options.js';
import { lagrange, type ScalarLeaf, type FiniteElement } from '../../elements/element.js';
import type { Dim } from '../../geometry/vector.js';
import { checkSpace, type FunctionSpace } from '../../spaces/function-space.js';
import { formatShape } from '../../spaces/shape.js';
import { composite, named, power, type Composite, type Power, type Leaf } from '../../toolkit/index.js';

type Velocity<D extends Dim> = Power<Leaf<FiniteElement<'lagrange'>>, D>;

/** The tree of {@link taylorHood}. */
export type TaylorHood<D extends Dim> = Composite<
  readonly [Velocity<D>, Leaf<FiniteElement<'lagrange'>>],
  readonly ['velocity', 'pressure']
>;

/** A continuous velocity and then a pressure, under any names. */
export type FlowTree<D extends Dim> = Composite<readonly [Velocity<D>, ScalarLeaf]>;

export type FlowSpace = FunctionSpace<Dim, FlowTree<Dim>>;

/**
 * A `velocity` of degree `k`, 2 by default, and a `pressure` of degree k − 1, both continuous.
 * @example functionSpace(grid, taylorHood(grid.dim))
 */
export function taylorHood<D extends Dim>(dim: D, k = 2): TaylorHood<D> {
  checkInteger('the dimension of taylorHood', dim, 1, 3);
  checkInteger('the degree of taylorHood', k, 2);
  return composite(named('velocity', power(lagrange(k), dim)), named('pressure', lagrange(k - 1)));
}

export function checkFlowSpace(owner: string, space: unknown): void {
  checkSpace(owner, space);
  const { tree, dim, dimWorld } = space;
  const [velocity, pressure, extra] = tree.kind === 'composite' ? tree.children : [];
  const isVelocity =
    velocity?.kind === 'power' &&
    velocity.degree === dim &&
    velocity.child.kind === 'leaf' &&
    velocity.child.data.family === 'lagrange';
  const isPressure = pressure?.kind === 'leaf' && ['lagrange', 'discontinuous'].includes(pressure.data.family);
  if (!isVelocity || !isPressure || extra || dim !== dimWorld)
    throw new BarchanError(
      'space-mismatch',
      `${owner} needs a velocity and a pressure, as in taylorHood(${dim}), on a grid that fills its world, not ${formatShape(space)}`,
    );
}
