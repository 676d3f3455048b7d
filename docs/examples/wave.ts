// An electromagnetic pulse in a metal box meets a block of glass. Run: npx tsx docs/examples/wave.ts
import { atCellCentres, functionSpace, gridOperator, interpolate, lagrange, nedelec, power, project } from 'barchan';
import { secondOrderSteps, structuredGrid, vectorWave } from 'barchan';
import { pvdSeries, writeSvg } from 'barchan/node';
import './strict.js';

const grid = structuredGrid({ cells: [40, 40], shape: 'cube', lower: [-1, -1] });
const space = functionSpace(grid, nedelec(1));
const { R0, R2 } = vectorWave(space, {
  epsilon: atCellCentres(([x]) => (x > 0.3 ? 2.25 : 1)),
  boundary: [{ dirichlet: 0 }],
});
const terms = { R0: gridOperator(space, R0), R2: gridOperator(space, R2) };

// A vortex has no divergence, so all of it travels.
const initial = interpolate(space, ([x, y]) => {
  const strength = 20 * Math.exp(-40 * (x * x + y * y));
  return [-y * strength, x * strength] as const;
});

const series = pvdSeries('output/wave/wave.pvd');
const [dt, end] = [0.025, 0.7];
const inner = (a: Float64Array, b: Float64Array) => a.reduce((total, entry, i) => total + entry * b[i]!, 0);
for (const { index, time, u, velocity } of secondOrderSteps(terms, { initial, dt, end })) {
  if (index % 4 === 0) await series.write(time, { E: u });
  if (time < end) continue;
  const smooth = project(functionSpace(grid, power(lagrange(1), 2)), u);
  await writeSvg('output/wave.svg', smooth, { title: `|E| at t = ${time}, with glass in x > 0.3` });
  const v = velocity();
  const energy = inner(u.coefficients, terms.R0.residual(u)) + inner(v.coefficients, terms.R2.residual(v));
  const share = energy / inner(initial.coefficients, terms.R0.residual(initial));
  console.log(`Energy kept: ${share.toFixed(10)}`);
}
console.log('Wrote output/wave.svg and output/wave/wave.pvd');
