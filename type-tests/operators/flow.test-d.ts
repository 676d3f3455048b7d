import {
  functionSpace,
  gridOperator,
  lagrange,
  navierStokes,
  solve,
  stokes,
  structuredGrid,
  taylorHood,
} from 'barchan';
import type { Dim, Grid } from 'barchan';
import { expectType } from 'tsd';

const grid = structuredGrid({ cells: [2, 2] });
const space = functionSpace(grid, taylorHood(2));
const flow = navierStokes(space, { f: ([x, y]) => [y, x] });
const solution = solve(gridOperator(space, flow));

expectType<true>(stokes(space).flags.isLinear);
expectType<false>(flow.flags.isLinear);
expectType<false>(flow.flags.doAlphaBoundary);
expectType<readonly [number, number]>(flow.force(solution, 'x0'));
expectType<readonly [number, number]>(solution.child('velocity').at([0, 0]));
expectType<number>(solution.child('pressure').at([0, 0]));

// @ts-expect-error no pressure
stokes(functionSpace(grid, lagrange(2)));
// @ts-expect-error three components on a plane grid
stokes(functionSpace(grid, taylorHood(3)));
// @ts-expect-error three components on a plane grid
stokes(space, { boundary: [{ dirichlet: [1, 0, 0] }] });
// @ts-expect-error creeping flow has no density
stokes(space, { rho: 1 });
// @ts-expect-error the force needs the pressure too
flow.force(solution.child('velocity'));

export function inAnyDimension<D extends Dim>(anyGrid: Grid<D>): void {
  const anySpace = functionSpace(anyGrid, taylorHood(anyGrid.dim));
  solve(gridOperator(anySpace, stokes(anySpace, { boundary: [{ dirichlet: 0 }] })));
}

declare const surface: Grid<2, 3>;
// @ts-expect-error a flow fills its world
stokes(functionSpace(surface, taylorHood(2)));
