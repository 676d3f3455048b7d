// A torch circles over an insulated plate. Run: npx tsx docs/examples/transient-heat.ts
import { diffusion, functionSpace, gridOperator, integrate, lagrange, mass, structuredGrid, timeSteps } from 'barchan';
import { pvdSeries, writeSvg } from 'barchan/node';
import './strict.js';

const space = functionSpace(structuredGrid({ cells: [16, 16], shape: 'cube', lower: [-1, -1] }), lagrange(2));

// A Gaussian spot of power 1, which goes round once in a unit of time.
const width = 0.14;
const conduction = diffusion(space, {
  K: 0.03,
  f: ([x, y], t) => {
    const distance = Math.hypot(x - Math.cos(2 * Math.PI * t) / 2, y - Math.sin(2 * Math.PI * t) / 2);
    return Math.exp(-((distance / width) ** 2)) / (Math.PI * width ** 2);
  },
});

const series = pvdSeries('output/transient-heat/heat.pvd');
const [dt, end] = [0.025, 0.75];
const operators = { spatial: gridOperator(space, conduction), temporal: gridOperator(space, mass(space)) };
for (const { time, u } of timeSteps(operators, { dt, end })) {
  await series.write(time, { temperature: u });
  if (time < end) continue;
  await writeSvg('output/transient-heat.svg', u, { title: `Temperature at t = ${time}`, colourMap: 'inferno' });
  console.log(`Heat in the plate: ${integrate(u).toFixed(4)} (supplied: ${time})`);
}
console.log('Wrote output/transient-heat.svg and output/transient-heat/heat.pvd');
