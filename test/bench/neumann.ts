// A pure Neumann problem with a zero mean at 10⁶ unknowns. Prints one line of JSON.
import { diffusion, functionSpace, gridOperator, integrate, l2Error, lagrange, solve } from 'barchan';
import { structuredGrid, zeroMean, type Vec } from 'barchan';

const CELLS = 1000;
const exact = (x: Vec<2>): number => Math.cos(Math.PI * x[0]) * Math.cos(Math.PI * x[1]);
const grid = structuredGrid({ cells: [CELLS, CELLS], shape: 'simplex' });

const start = performance.now();
const space = functionSpace(grid, lagrange(1));
const poisson = diffusion(space, { f: (x) => 2 * Math.PI ** 2 * exact(x) });
const operator = gridOperator(space, poisson, { constraints: [zeroMean(space)] });
let iterations = 0;
const u = solve(operator, { onProgress: ({ iteration }) => void (iterations = iteration ?? iterations) });
const seconds = (performance.now() - start) / 1000;

const entriesPerRow = operator.pattern().columnIndex.length / space.size;
const [mean, error] = [integrate(u), l2Error(u, exact)];
console.log(JSON.stringify({ dofs: space.size, entriesPerRow, iterations, seconds, mean, error }));
// A vertex has six neighbours at most, and the error of P1 is of order h².
if (entriesPerRow > 7 || Math.abs(mean) > 1e-12 || error > 2 / CELLS ** 2)
  throw new Error('The pattern, the mean or the error is larger than it should be.');
