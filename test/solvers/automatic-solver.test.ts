import { diffusion, elasticity, functionSpace, gridOperator, lagrange, power, solve, structuredGrid } from 'barchan';
import { expect, test } from 'vitest';
import { runTask } from '../../src/base/progress.js';
import { AutomaticSolver } from '../../src/solvers/automatic-solver.js';
import { listening } from '../linalg/iterations.js';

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

test('turns to factors when iterations are slow, as in a nearly incompressible body', () => {
  const space = functionSpace(structuredGrid({ cells: [40, 40] }), power(lagrange(1), 2));
  const rubber = elasticity(space, { E: 1, nu: 0.49999, boundary: [{ dirichlet: ([x, y]) => [y, 2 * x] }] });
  const { messages, onProgress } = listening('solver');
  let most = 0;
  const u = solve(gridOperator(space, rubber), {
    onProgress(report) {
      onProgress(report);
      most = Math.max(most, report.iteration ?? 0);
    },
  });
  expect(u.at([0.3, 0.6])[0]).toBeCloseTo(0.6, 7);
  expect(messages.join()).toMatch(/factors are cheaper/);
  expect(most).toBeLessThan(100);
});
