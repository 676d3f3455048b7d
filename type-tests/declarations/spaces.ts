/** A user's data and functions, with every exported type left to inference. */
import { boundaryConditions, coefficient, composite, functionSpace, interpolate, lagrange, named } from 'barchan';
import { structuredGrid } from 'barchan';
import type { Data, Dim, FunctionSpace, GridFunction, ScalarLeaf, SpaceTree, Vec } from 'barchan';

export const grid = structuredGrid({ cells: [2, 2] });
export const space = functionSpace(grid, composite(named('a', lagrange(1)), named('b', lagrange(2))));
export const u = interpolate(space, ([x, y]) => ({ a: x, b: y }));
export const at = u.at.bind(u);
export const f = coefficient(grid, 'f', space.tree, u);
export const boundary = boundaryConditions(grid, [{ fixed: 0 }], { fixed: space, flux: space.tree, push: 'vector' });

export const valueAt = <D extends Dim, T extends SpaceTree>(v: GridFunction<D, T>, x: Vec<D>) => v.at(x);

export function walls<D extends Dim>(scalar: FunctionSpace<D, ScalarLeaf>, push: Data<Vec<D>, D>) {
  return boundaryConditions(scalar.grid, [{ push }], { dirichlet: scalar, push: 'vector' });
}
