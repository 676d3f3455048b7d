import { expect, it } from 'vitest';
import { diagnose } from '../support/compile.js';

const prelude = `import * as b from 'barchan';
const grid = b.structuredGrid({ cells: [2, 2] });
const scalar = b.functionSpace(grid, b.lagrange(1));
const triple = b.functionSpace(grid, b.power(b.lagrange(1), 3));
const local = b.diffusion(scalar);
const whole = b.gridOperator(scalar, local);
const span = { dt: 1, end: 1 };
`;

const LOCAL = 'this is a local operator: pass gridOperator(space, operator)';

const mistakes = [
  ['b.elasticity(triple, { E: 1, nu: 0 })', 'elasticity needs a space of power(lagrange(k), 2)'],
  ['b.elasticity(scalar, { E: 1, nu: 0 })', 'elasticity needs a space of power(lagrange(k), 2)'],
  ['b.stokes(b.functionSpace(grid, b.taylorHood(3)))', 'stokes needs a velocity and a pressure, as in taylorHood(2)'],
  ['b.navierStokes(triple)', 'navierStokes needs a velocity and a pressure'],
  ['b.diffusion(triple, { f: 1 })', 'diffusion needs a space of one lagrange(k)'],
  ['b.diffusion(b.functionSpace(grid, b.discontinuous(1)))', 'diffusion needs a space of one lagrange(k)'],
  ['b.convectionDiffusion(triple)', 'convectionDiffusion needs a space of one'],
  ['b.pointwise(b.functionSpace(grid, b.nedelec(1)), {})', 'pointwise needs a space whose leaves are all lagrange(k)'],
  ['b.pointwise(b.functionSpace(grid, b.composite(b.lagrange(1), b.nedelec(1))), {})', 'pointwise needs a space whose'],
  ['b.embedded(triple, [3], b.mass)', 'index 3 is out of range for size 3'],
  ['b.embedded(triple, [0], () => b.mass(triple))', 'the operator must be defined for the part'],
  ['b.vectorWave(scalar)', 'vectorWave needs a space of one nedelec(1)'],
  ['b.spatialEstimator(triple)', 'spatialEstimator needs a space of one'],
  ['b.temporalEstimator(triple, { time: 0, dt: 1 })', 'temporalEstimator needs a space of one'],
  ['b.solve(local)', LOCAL],
  ['b.solveAsync(local)', LOCAL],
  ['b.timeSteps({ spatial: local, temporal: whole }, span)', LOCAL],
  ['b.timeStepsAsync({ spatial: whole, temporal: b.mass(scalar) }, span)', LOCAL],
  ['b.secondOrderSteps({ R0: local, R2: whole }, span)', LOCAL],
  ['b.secondOrderStepsAsync({ R0: whole, R1: local, R2: whole }, span)', LOCAL],
  ['b.eigenpairs({ stiffness: whole, mass: local }, { count: 1 })', LOCAL],
  ['b.eigenpairsAsync({ stiffness: local, mass: whole }, { count: 1 })', LOCAL],
] as const;

const messages = diagnose(mistakes.map(([code]) => prelude + code));

it.each(mistakes.map((mistake, i) => [...mistake, messages[i]!] as const))('%s says: %s', (_, sentence, found) => {
  expect(found).toHaveLength(1);
  expect(found[0]!.text.split('\n')[0]).toContain(`Invalid<"${sentence}`);
});
