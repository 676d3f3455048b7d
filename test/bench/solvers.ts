// The direct solver against SciPy's splu with its default settings, each on one thread. Both order, factorise and
// solve once, from scratch, and the best of three runs counts. Prints a line of JSON for each matrix, or with an
// argument for those whose names contain it.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { diffusion, directSolver, functionSpace, gridOperator, lagrange, navierStokes, runTask } from 'barchan';
import { solve, structuredGrid, taylorHood, type CsrMatrix } from 'barchan';
import { readGmsh, writeMatrixMarket } from 'barchan/node';
import { projectPath, PYTHON } from '../support/environment.js';

const REPEATS = 3;
const MAX_RATIO = 2;
const MAX_ERROR = 1e-7;

// Stored zeros are dropped for SciPy too, which would otherwise count them as entries.
const SPLU = `
import sys, timeit, numpy, scipy.io
from scipy.sparse.linalg import splu
A = scipy.io.mmread(sys.argv[1]).tocsc()
A.eliminate_zeros()
b = A @ numpy.cos(numpy.arange(A.shape[0]))
print(min(timeit.repeat(lambda: splu(A).solve(b), number=1, repeat=${REPEATS})))
`;

function poisson(shape: 'simplex' | 'cube'): CsrMatrix {
  const space = functionSpace(structuredGrid({ cells: [499, 499], shape }), lagrange(1));
  return gridOperator(space, diffusion(space, { boundary: [{ dirichlet: 0 }] })).jacobian(new Float64Array(space.size));
}

/** The Jacobian of DFG 2D-1 at its solution. */
async function dfg(): Promise<CsrMatrix> {
  const grid = await readGmsh(projectPath('docs/examples/meshes/cylinder.msh'), { dim: 2 });
  const space = functionSpace(grid, taylorHood(2));
  const flow = navierStokes(space, {
    mu: 0.001,
    boundary: [
      { on: 'inlet', dirichlet: ([, y]) => [(1.2 * y * (0.41 - y)) / 0.41 ** 2, 0] },
      { on: ['walls', 'cylinder'], dirichlet: 0 },
    ],
  });
  const operator = gridOperator(space, flow);
  return operator.jacobian(solve(operator));
}

function timeOurs(A: CsrMatrix): { seconds: number; error: number } {
  const exact = new Float64Array(A.rows).map((_, i) => Math.cos(i));
  const [b, x] = [A.apply(exact), new Float64Array(A.rows)];
  const start = performance.now();
  runTask(runTask(directSolver().prepare(A)).solve(b, x, { tolerance: 1e-12 }));
  const seconds = (performance.now() - start) / 1000;
  return { seconds, error: x.reduce((most, value, i) => Math.max(most, Math.abs(value - exact[i]!)), 0) };
}

async function timeSplu(A: CsrMatrix): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), 'barchan-'));
  try {
    const file = join(folder, 'matrix.mtx');
    await writeMatrixMarket(file, A);
    const env = { ...process.env, OPENBLAS_NUM_THREADS: '1' };
    return Number(execFileSync(PYTHON, ['-c', SPLU, file], { encoding: 'utf8', env }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const matrices = { 'Poisson P1': () => poisson('simplex'), 'Poisson Q1': () => poisson('cube'), 'DFG 2D-1': dfg };
for (const [matrix, assemble] of Object.entries(matrices)) {
  if (!matrix.includes(process.argv[2] ?? '')) continue;
  const A = await assemble();
  const runs = Array.from({ length: REPEATS }, () => timeOurs(A));
  const seconds = Math.min(...runs.map((run) => run.seconds));
  const error = Math.max(...runs.map((run) => run.error));
  const splu = await timeSplu(A);
  const ratio = seconds / splu;
  console.log(JSON.stringify({ matrix, unknowns: A.rows, seconds, splu, ratio, error }));
  if (!(ratio <= MAX_RATIO && error <= MAX_ERROR)) process.exitCode = 1;
}
