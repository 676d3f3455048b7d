import { convectionDiffusion, diffusion, eigenpairs, elasticity, functionSpace, gridOperator, lagrange } from 'barchan';
import { mass, power, secondOrderSteps, solve, stokes, timeSteps } from 'barchan';
import type { Dim, FiniteElement, FlowTree, FunctionSpace, Grid, GridFunction, GridOperator, Leaf } from 'barchan';
import type { ScalarLeaf, SpaceTree } from 'barchan';
import { expectType } from 'tsd';

export function overTrees<D extends Dim, T extends Leaf<FiniteElement<'lagrange'>>>(space: FunctionSpace<D, T>): void {
  expectType<GridFunction<D, T>>(solve(gridOperator(space, diffusion(space, { K: 2 }))));
  convectionDiffusion(space);
}

export const overSpaces = <S extends FunctionSpace<2, ScalarLeaf>>(space: S) => [convectionDiffusion(space), space];

export const overFlows = <D extends Dim, T extends FlowTree<D>>(space: FunctionSpace<D, T>) => stokes(space);

export const overDimensions = <D extends Dim>(grid: Grid<D>) =>
  elasticity(functionSpace(grid, power(lagrange(1), grid.dim)), { E: 1, nu: 0 });

export function overOperators<D extends Dim, T extends SpaceTree>(operator: GridOperator<D, T>): void {
  const inertia = gridOperator(operator.space, mass(operator.space));
  expectType<GridFunction<D, T>>(eigenpairs({ stiffness: operator, mass: inertia }, { count: 1 })[0]!.mode);
  for (const { u } of timeSteps({ spatial: operator, temporal: inertia }, { dt: 1, end: 1 }))
    expectType<GridFunction<D, T>>(u);
  for (const { u } of secondOrderSteps({ R0: operator, R2: inertia }, { dt: 1, end: 1 }))
    expectType<GridFunction<D, T>>(u);
}
