// Multigrid's iterations to 1e-8 under refinement, and across a jump. Prints a line of JSON for each problem.
import { structuredGrid } from 'barchan';
import { jumpIterations, poissonIterations } from '../linalg/jump.js';
import { rigidBodyHints, solveWith, stiffness, withMultigrid } from '../linalg/matrices.js';
import { hasCommand } from '../support/environment.js';
import { meshedByGmsh } from './gmsh-mesh.js';

function report(problem: string, results: object, passed: boolean): void {
  console.log(JSON.stringify({ problem, ...results, passed }));
  if (!passed) process.exitCode = 1;
}

function refine(problem: string, sides: [number, number], run: (side: number) => { iterations: number }): void {
  const [small, large] = [run(sides[0]), run(sides[1])];
  report(problem, { small, large }, large.iterations <= 2 * small.iterations);
}

function cantilever(cells: number[]) {
  const system = stiffness({ cells, elastic: true, fixed: (x) => x[0] === 0 });
  const { iterations, history } = solveWith(withMultigrid(), system.A, system.b, rigidBodyHints(system));
  return { unknowns: system.A.rows, iterations, reduction: history.at(-1)! / history[0]! };
}

function jump(dim: 2 | 3, size: number): void {
  const result = jumpIterations(meshedByGmsh(dim, size));
  report(`jump of 10⁶, P2, ${dim}D`, result, result.iterations < 60 && result.reduction <= 1e-8);
}

if (hasCommand('gmsh')) {
  jump(2, 0.01);
  jump(3, 0.06);
}
refine('Poisson, P1, 2D', [99, 999], (n) => poissonIterations(structuredGrid({ cells: [n, n], shape: 'simplex' })));
refine('Poisson, Q1, 3D', [21, 99], (n) => poissonIterations(structuredGrid({ cells: [n, n, n] })));
refine('elasticity, Q1, 2D', [70, 387], (n) => cantilever([n, n]));
refine('elasticity, Q1, 3D', [14, 46], (n) => cantilever([n, n, n]));
