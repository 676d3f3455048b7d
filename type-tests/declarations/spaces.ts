/** A user's data and functions, with every exported type left to inference. */
import { boundaryConditions, coefficient, composite, functionSpace, interpolate, lagrange, named } from 'barchan';
import { structuredGrid, zeroMatrix, zeroVector } from 'barchan';
import type { Composite, FiniteElement, LagrangeLeaf, Leaf, Mat, Power, TaylorHood } from 'barchan';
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

const wrapped = <D extends Dim>(w: Vec<D>, m: Mat<D>) => ({ w, m });
export const passedOn = <D extends Dim>(w: Vec<D>, m: Mat<D>) => wrapped(w, m);

const sample = <D extends Dim, T extends SpaceTree>(v: GridFunction<D, T>, x: Vec<D>) => ({
  value: v.at(x),
  gradient: v.gradientAt(x),
});
export const ofScalar = <D extends Dim>(v: GridFunction<D, LagrangeLeaf>, x: Vec<D>) => sample(v, x);
export const ofVector = <D extends Dim>(v: GridFunction<D, Power<LagrangeLeaf, D>>, x: Vec<D>) => sample(v, x);
export const ofFlow = <D extends Dim>(v: GridFunction<D, TaylorHood<D>>, x: Vec<D>) => sample(v, x);
export const ofAny = <D extends Dim, T extends SpaceTree>(v: GridFunction<D, T>, x: Vec<D>) => sample(v, x);
export const ofPower = <T extends SpaceTree>(v: GridFunction<2, Power<T, 2>>) => sample(v, [0, 0]);
export const ofPair = <T extends ScalarLeaf>(v: GridFunction<2, Composite<readonly [T, T]>>) => sample(v, [0, 0]);
export const ofDegree = <K extends number>(v: GridFunction<2, Leaf<FiniteElement<'lagrange', K>>>) => sample(v, [0, 0]);
export const scratch = <D extends Dim>(dim: D) => ({ v: zeroVector(dim), m: zeroMatrix(dim, dim) });
