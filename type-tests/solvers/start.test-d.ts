import { atCellCentres, defineLocalOperator, functionSpace, gridOperator, interpolate, lagrange, mass } from 'barchan';
import { power, secondOrderSteps, solve, structuredGrid, taylorHood, timeSteps } from 'barchan';
import type { Dim, GridFunction, GridOperator, LagrangeLeaf, SpaceTree } from 'barchan';
import { expectType } from 'tsd';

const grid = structuredGrid({ cells: [2, 2] });
const [scalar, vector] = [functionSpace(grid, lagrange(1)), functionSpace(grid, power(lagrange(1), 2))];
const flow = functionSpace(grid, taylorHood(2));
const [S, V] = [gridOperator(scalar, mass(scalar)), gridOperator(vector, mass(vector))];
const residualOnly = gridOperator(scalar, defineLocalOperator(scalar, { doAlphaVolume: true, alphaVolume() {} }));
const span = { dt: 1, end: 1 };

expectType<number>(solve(S, { initial: ([x, y], t) => x * y * t }).at([0, 0]));
solve(S, { initial: 20 });
solve(S, { initial: { steel: 20, copper: ([x]) => x } });
solve(S, { initial: atCellCentres(([x]) => x) });
solve(S, { initial: [1, 2, 3] });
solve(V, { initial: 0 });
solve(V, { initial: new Float64Array(vector.size) });
solve(gridOperator(flow, mass(flow)), { initial: ([x, y]) => ({ velocity: [y, 0], pressure: x }) });
timeSteps({ spatial: residualOnly, temporal: S }, { ...span, initial: ([x]) => x, scheme: 'rk4' });
secondOrderSteps({ R0: V, R2: V }, { ...span, initial: ([x]) => [0, x], initialVelocity: [0, 1] });

// @ts-expect-error Only 0 stands for a vector.
solve(V, { initial: 20 });
// @ts-expect-error An array is a value here.
solve(V, { initial: [1, 2, 3] });
// @ts-expect-error A vector for a scalar.
timeSteps({ spatial: S, temporal: S }, { ...span, initial: ([x]) => [x, x] });
// @ts-expect-error A function of another space.
solve(S, { initial: interpolate(functionSpace(grid, lagrange(2)), 1) });
// @ts-expect-error The operators go by name.
timeSteps(S, S, span);

export function anyTree<D extends Dim, T extends SpaceTree>(operator: GridOperator<D, T>, u: GridFunction<D, T>) {
  for (const initial of [u, u.coefficients, 0] as const) solve(operator, { initial });
  solve(operator, { initial: (x) => u.at(x) });
}
export const anyDim = <D extends Dim>(operator: GridOperator<D, LagrangeLeaf>) => solve(operator, { initial: 20 });
