// DFG 2D-1 (Schäfer and Turek): steady flow past a cylinder at a Reynolds number of 20.
import { functionSpace, gridOperator, navierStokes, solve, taylorHood } from 'barchan';
import { readGmsh, writeSvg } from 'barchan/node';
import './strict.js';

const grid = await readGmsh(new URL('meshes/cylinder.msh', import.meta.url), { dim: 2 });
const space = functionSpace(grid, taylorHood(2));
const flow = navierStokes(space, {
  mu: 0.001,
  boundary: [
    { on: 'inlet', dirichlet: ([, y]) => [(1.2 * y * (0.41 - y)) / 0.41 ** 2, 0] },
    { on: ['walls', 'cylinder'], dirichlet: 0 },
  ],
});
const solution = solve(gridOperator(space, flow));

const [meanSpeed, diameter] = [0.2, 0.1];
const coefficientOf = (force: number) => (2 * force) / (meanSpeed ** 2 * diameter);
const [drag, lift] = flow.force(solution, 'cylinder');
const pressure = solution.child('pressure');
console.log(`drag = ${coefficientOf(drag)} (published: 5.57953523384)`);
console.log(`lift = ${coefficientOf(lift)} (published: 0.010618948146)`);
console.log(`Δp = ${pressure.at([0.15, 0.2]) - pressure.at([0.25, 0.2])} (published: 0.11752016697)`);

await writeSvg('output/cylinder.svg', solution.child('velocity'), {
  title: 'Flow past a cylinder: velocity',
  arrows: true,
});
console.log('Wrote output/cylinder.svg');
