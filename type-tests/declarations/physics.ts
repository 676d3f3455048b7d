/** A user's problems from the built-in operators, with every exported type left to inference. */
import { convectionDiffusion, diffusion, eigenpairs, elasticity, functionSpace, gridOperator, lagrange } from 'barchan';
import { load, mass, navierStokes, nedelec, pointwise, power, secondOrderSteps, spatialEstimator } from 'barchan';
import { embedded, gridFunction, structuredGrid, taylorHood, timeSteps, vectorWave } from 'barchan';
import { extrema } from 'barchan';
import type { Dim, FunctionSpace, Grid, ScalarLeaf } from 'barchan';

const scalarOn = <D extends Dim>(grid: Grid<D>) => functionSpace(grid, lagrange(1));

export const heatOn = <D extends Dim>(grid: Grid<D>) => diffusion(scalarOn(grid));
export const massOn = <D extends Dim>(grid: Grid<D>) => mass(scalarOn(grid));
export const loadOn = <D extends Dim>(grid: Grid<D>) => load(scalarOn(grid), { f: 1 });
export const lawOn = <D extends Dim>(grid: Grid<D>) => pointwise(scalarOn(grid), { source: () => 1 });
export const partOn = <D extends Dim>(grid: Grid<D>) =>
  embedded(functionSpace(grid, taylorHood(grid.dim)), ['pressure'], (part) => diffusion(part));
export const estimatorOn = <D extends Dim>(grid: Grid<D>) => spatialEstimator(scalarOn(grid));
export const bodyOn = <D extends Dim>(grid: Grid<D>) =>
  elasticity(functionSpace(grid, power(lagrange(1), grid.dim)), { E: 1, nu: 0 });
export const flowOn = <D extends Dim>(grid: Grid<D>) => navierStokes(functionSpace(grid, taylorHood(grid.dim)));
export const plume = <D extends Dim, T extends ScalarLeaf>(space: FunctionSpace<D, T>) => convectionDiffusion(space);

const grid = structuredGrid({ cells: [2, 2] });
const edges = functionSpace(grid, nedelec(1));
export const { R0, R2 } = vectorWave(edges);
export const { stress, vonMises, reaction } = bodyOn(grid);
export const { flux, outwardFlux } = heatOn(grid);
export const fluxOn = <D extends Dim>(grid: Grid<D>) => heatOn(grid).flux(gridFunction(scalarOn(grid)));
export const rangeOn = <D extends Dim>(grid: Grid<D>) => extrema(gridFunction(scalarOn(grid)));
export const inflow = <D extends Dim, T extends ScalarLeaf>(space: FunctionSpace<D, T>) =>
  gridOperator(space, plume(space)).reaction(gridFunction(space));
export const { flags } = flowOn(grid);
export const pressure = gridFunction(functionSpace(grid, taylorHood(2))).child('pressure');

const terms = { R0: gridOperator(edges, R0), R2: gridOperator(edges, R2) };
export const pairs = eigenpairs({ stiffness: terms.R0, mass: terms.R2 }, { count: 1 });
export const decay = timeSteps({ spatial: terms.R0, temporal: terms.R2 }, { dt: 1, end: 1 });
export const wave = secondOrderSteps(terms, { dt: 1, end: 1 });
