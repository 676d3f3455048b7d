import type { Flags, LocalOperator } from '../../assembly/operator/local-operator.js';
import type { JacobianName } from '../../assembly/operator/places.js';
import { discontinuous, type FiniteElement, type SpaceTree } from '../../elements/element.js';
import type { Dim } from '../../geometry/vector.js';
import type { Grid } from '../../grid/grid.js';
import { functionSpace, type FunctionSpace } from '../../spaces/function-space.js';
import type { SpaceShape } from '../../spaces/shape.js';
import type { Leaf } from '../../toolkit/index.js';

export type Constants = Leaf<FiniteElement<'discontinuous', 0>>;

/** An operator with the test space `discontinuous(0)`, whose residual is the squared error indicator of each cell. */
export type Estimator<D extends Dim, T extends SpaceTree, W extends Dim = D> = LocalOperator<
  SpaceShape<D, T, W>,
  Flags,
  JacobianName,
  SpaceShape<D, Constants, W>
>;

export const constantsOn = <D extends Dim, W extends Dim>(grid: Grid<D, W>): FunctionSpace<D, Constants, W> =>
  functionSpace(grid, discontinuous(0));
