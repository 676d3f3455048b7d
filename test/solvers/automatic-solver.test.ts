import { conjugateGradients, diffusion, functionSpace, gridOperator, lagrange, structuredGrid } from 'barchan';
import { expect, test } from 'vitest';
import { runTask } from '../../src/base/progress.js';
import { AutomaticSolver } from '../../src/solvers/automatic-solver.js';
import { Costs, RATES } from '../../src/solvers/solver-costs.js';
import { TooSlow, whileCheaper } from '../../src/solvers/while-cheaper.js';
import { listening } from '../linalg/iterations.js';
import { stiffness } from '../linalg/matrices.js';

function methodsFor(cells: number[], expectedSolves: number, solves: number) {
  const space = functionSpace(structuredGrid({ cells }), lagrange(1));
  const operator = gridOperator(space, diffusion(space, { f: 1, boundary: [{ dirichlet: 0 }] }));
  const [A, b] = [operator.jacobian(new Float64Array(space.size)), operator.residual(new Float64Array(space.size))];
  const { messages, onProgress } = listening('solver');
  const prepared = runTask(new AutomaticSolver(space).prepare(A, { expectedSolves }));
  for (let k = 0; k < solves; k++)
    runTask(prepared.solve(b, new Float64Array(space.size), { tolerance: 1e-8 }), { onProgress });
  return messages.join('; ');
}

test('iterates for one right-hand side, and factors for many', () => {
  expect(methodsFor([60, 60], 1, 1)).toBe('using conjugate gradients with multigrid');
  expect(methodsFor([60, 60], 100, 1)).toMatch(/^using sparse/);
});

test('turns to factors when a matrix serves longer than was expected', () => {
  expect(methodsFor([60, 60], 1, 30)).toMatch(/multigrid.*factors are cheaper.*using sparse/);
});

test('cuts a slow iteration short, before it has cost as much as factors do', () => {
  const { A, b } = stiffness({ cells: [150, 150] });
  const costs = new Costs(A, 1, true, RATES.scalar, new Map());
  const slow = runTask(whileCheaper(conjugateGradients(), costs, 1).prepare(A));
  let count = 0;
  const onProgress = ({ iteration = count }) => (count = iteration);
  expect(() => runTask(slow.solve(b, new Float64Array(A.rows), { tolerance: 1e-10 }), { onProgress })).toThrow(TooSlow);
  expect(costs.favourChange(count, 1)).toBe(false);
});
