// The lid-driven cavity at a Reynolds number of 100.
import { functionSpace, gridOperator, navierStokes, solve, structuredGrid, taylorHood } from 'barchan';
import { writeSvg } from 'barchan/node';
import './strict.js';

const space = functionSpace(structuredGrid({ cells: [24, 24], shape: 'cube' }), taylorHood(2));
const flow = navierStokes(space, {
  mu: 0.01,
  // The later entry wins at the two top corners, so they are at rest.
  boundary: [
    { on: 'y1', dirichlet: [1, 0] },
    { on: ['x0', 'x1', 'y0'], dirichlet: 0 },
  ],
});
const velocity = solve(gridOperator(space, flow)).child('velocity');

const samples = Array.from({ length: 1001 }, (_, i) => i / 1000);
const u = samples.map((y) => velocity.at([0.5, y])[0]);
const v = samples.map((x) => velocity.at([x, 0.5])[1]);
console.log(`min u = ${Math.min(...u)} (published: -0.21404)`);
console.log(`max v = ${Math.max(...v)} (published: 0.17957)`);
console.log(`min v = ${Math.min(...v)} (published: -0.25380)`);

await writeSvg('output/driven-cavity.svg', velocity, {
  title: 'The driven cavity: velocity',
  arrows: true,
  range: [0, 1],
});
console.log('Wrote output/driven-cavity.svg');
