// Multigrid's iterations to 1e-8 under refinement, and across a jump. Prints a line of JSON for each problem.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { structuredGrid } from 'barchan';
import { readGmsh } from 'barchan/node';
import { jumpIterations, poissonIterations } from '../linalg/jump.js';
import { rigidBodyHints, solveWith, stiffness, withMultigrid } from '../linalg/matrices.js';
import { hasCommand } from '../support/environment.js';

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

async function jump(dim: number, shape: string, size: number): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'barchan-'));
  try {
    writeFileSync(join(folder, 'unit.geo'), `SetFactory("OpenCASCADE");\n${shape};\nMesh.MeshSizeMax = ${size};\n`);
    execFileSync('gmsh', [`-${dim}`, 'unit.geo'], { cwd: folder });
    const result = jumpIterations(await readGmsh(join(folder, 'unit.msh')));
    report(`jump of 10⁶, P2, ${dim}D`, result, result.iterations < 60 && result.reduction <= 1e-8);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (hasCommand('gmsh')) {
  await jump(2, 'Rectangle(1) = {0, 0, 0, 1, 1}', 0.01);
  await jump(3, 'Box(1) = {0, 0, 0, 1, 1, 1}', 0.06);
}
refine('Poisson, P1, 2D', [99, 999], (n) => poissonIterations(structuredGrid({ cells: [n, n], shape: 'simplex' })));
refine('Poisson, Q1, 3D', [21, 99], (n) => poissonIterations(structuredGrid({ cells: [n, n, n] })));
refine('elasticity, Q1, 2D', [70, 387], (n) => cantilever([n, n]));
refine('elasticity, Q1, 3D', [14, 46], (n) => cantilever([n, n, n]));
