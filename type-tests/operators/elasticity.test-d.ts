import { elasticity, functionSpace, gridOperator, lagrange, nedelec, power, solve, structuredGrid } from 'barchan';
import { vectorWave, type Grid, type Mat, type Vec } from 'barchan';
import { expectType } from 'tsd';

const grid = structuredGrid({ cells: [2, 2] });
const plate = functionSpace(grid, power(lagrange(2), 2));
const block = functionSpace(structuredGrid({ cells: [2, 2, 2] }), power(lagrange(1), 3));
const steel = { E: 210e9, nu: 0.3 };

const body = elasticity(plate, { ...steel, plane: 'stress', boundary: [{ on: 'x0', uy: ([, y]) => y }] });
const u = solve(gridOperator(plate, body));
expectType<Mat<3>>(body.stress(u).at([0, 0]));
expectType<number>(body.vonMises(u).at([0, 0]));
expectType<Vec<2>>(body.reaction(u, 'x0'));
expectType<Vec<2>>(gridOperator(plate, body).reaction(u, ([x, y]) => x < y));
elasticity(plate, { ...steel, boundary: [{ on: 'x0', ux: 0, uy: ([x, y]) => x * y }] });
// @ts-expect-error Only components share an entry.
elasticity(plate, { ...steel, boundary: [{ ux: 0, pressure: 1 }] });
// @ts-expect-error An entry needs a condition.
elasticity(plate, { ...steel, boundary: [{ on: 'x0' }] });
expectType<false>(body.flags.doAlphaBoundary);

// @ts-expect-error The two pairs of moduli do not mix.
elasticity(plate, { E: 1, mu: 1 });
// @ts-expect-error A plate has no third component.
elasticity(plate, { ...steel, boundary: [{ uz: 0 }] });
// @ts-expect-error A traction has one entry for each dimension.
elasticity(plate, { ...steel, boundary: [{ traction: [0, 0, 1] }] });
// @ts-expect-error A solid is not plane.
elasticity(block, { ...steel, plane: 'stress' });
// @ts-expect-error A displacement has one component for each dimension.
elasticity(functionSpace(grid, power(lagrange(1), 3)), steel);
// @ts-expect-error The displacement belongs to another space.
elasticity(block, steel).stress(u);

const { R0, R1 } = vectorWave(functionSpace(grid, nedelec(1)));
expectType<true>(R0.flags.doAlphaVolume);
expectType<false>(R1.flags.doAlphaVolume);
// @ts-expect-error The wave needs edge elements.
vectorWave(plate);

declare const surface: Grid<2, 3>;
// @ts-expect-error A body fills its world.
elasticity(functionSpace(surface, power(lagrange(1), 2)), steel);

elasticity(plate, {
  E: 1,
  nu: 0,
  boundary: [
    { on: 'x1', force: [0, 1] },
    { on: 'tip', force: (t) => [0, t] },
  ],
});
// @ts-expect-error A force has one entry for each direction.
elasticity(plate, { E: 1, nu: 0, boundary: [{ force: [0, 1, 2] }] });
// @ts-expect-error A total does not depend on the place.
elasticity(plate, { E: 1, nu: 0, boundary: [{ force: (_: Vec<2>, t: number) => [0, t] }] });
