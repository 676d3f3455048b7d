// The lowest resonances of a metal box, with c = 1. Run: npx tsx docs/examples/resonator.ts
import { eigenpairs, functionSpace, gridOperator, nedelec, structuredGrid, vectorWave } from 'barchan';
import './strict.js';

const [a, b, c] = [1, 0.8, 0.6];
const space = functionSpace(structuredGrid({ cells: [12, 10, 8], upper: [a, b, c] }), nedelec(1));
const { R0, R2 } = vectorWave(space, { boundary: [{ dirichlet: 0 }] });

// Every gradient has ω = 0, so look around a value that is nearer to each wanted ω² than to zero.
const pairs = eigenpairs({ stiffness: gridOperator(space, R0), mass: gridOperator(space, R2) }, { count: 6, near: 30 });
export const frequencies = pairs.map(({ value }) => Math.sqrt(value));

// A mode has at most one index that is zero, and with none it comes in two polarisations.
const modes = [
  [1, 1, 0],
  [1, 0, 1],
  [0, 1, 1],
  [1, 1, 1],
  [1, 1, 1],
  [2, 1, 0],
] as const;
const exact = modes.map(([l, m, n]) => Math.PI * Math.hypot(l / a, m / b, n / c));
frequencies.forEach((omega, i) => console.log(`ω = ${omega.toFixed(3)} (exact: ${exact[i]!.toFixed(3)})`));
