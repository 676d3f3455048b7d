import type { Flags, LocalOperator } from '../../assembly/operator/local-operator.js';
import type { JacobianName } from '../../assembly/operator/places.js';
import { BarchanError } from '../../base/errors.js';
import { discontinuous, type FiniteElement, type SpaceTree } from '../../elements/element.js';
import type { Dim } from '../../geometry/vector.js';
import type { Grid } from '../../grid/grid.js';
import { checkSpace, functionSpace, type FunctionSpace } from '../../spaces/function-space.js';
import { Point } from '../../spaces/local/point-set.js';
import type { QuadraturePoint } from '../../spaces/local/types.js';
import { formatTree, type SpaceShape } from '../../spaces/shape.js';
import type { Leaf } from '../../toolkit/index.js';

export type LagrangeLeaf = Leaf<FiniteElement<'lagrange'>>;
type Constants = Leaf<FiniteElement<'discontinuous', 0>>;

/** An operator with the test space `discontinuous(0)`, whose residual is the squared error indicator of each cell. */
export type Estimator<D extends Dim, T extends SpaceTree, W extends Dim = D> = LocalOperator<
  SpaceShape<D, T, W>,
  Flags,
  JacobianName,
  SpaceShape<D, Constants, W>
>;

export const constantsOn = <D extends Dim, W extends Dim>(grid: Grid<D, W>): FunctionSpace<D, Constants, W> =>
  functionSpace(grid, discontinuous(0));

export function checkLagrangeSpace(owner: string, space: unknown): void {
  checkSpace(owner, space);
  const { tree } = space;
  if (tree.kind !== 'leaf' || tree.data.family !== 'lagrange')
    throw new BarchanError('space-mismatch', `${owner} needs a lagrange space, not ${formatTree(tree)}`);
}

/** Where a point of a cell's quadrature lies in the reference cell. */
export function localPosition(q: QuadraturePoint): readonly number[] {
  if (q instanceof Point) return q.set.inside.at.points[q.index]!;
  throw new BarchanError('invalid-argument', 'a quadrature point must come from the quadrature() of a cell');
}
