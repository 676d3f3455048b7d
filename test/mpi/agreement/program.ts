/** What each process runs. It leaves its results and its pieces of output in a folder. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  conjugateGradients,
  diffusion,
  directSolver,
  eigenpairs,
  functionSpace,
  gridOperator,
  lagrange,
  mass,
  solve,
  solveAsync,
} from 'barchan';
import { distribute, readGmsh, structuredGrid, world, writeVtu } from 'barchan/mpi';
import { gridsOf, resultsOn } from './cases.js';
import { diffusionOn } from './problems.js';

const [meshFile, folder] = process.argv.slice(2) as [string, string];
const grids = await gridsOf({ structuredGrid, readGmsh, distribute }, meshFile);
writeFileSync(join(folder, `${world().rank}.json`), JSON.stringify(resultsOn(grids)));
for (const [size, { mesh }] of Object.entries(grids))
  await writeVtu(join(folder, `${size}.pvtu`), { u: diffusionOn(mesh) });

const space = functionSpace(grids['many cells'].box, lagrange(1));
const poisson = gridOperator(space, diffusion(space, { f: 1, boundary: [{ dirichlet: 0 }] }));
const refusal = { code: 'unsupported', message: /distributed grid/ };
assert.throws(() => solve(poisson, { matrixFree: true }), refusal);
assert.throws(() => solve(poisson, { solver: directSolver() }), refusal);
assert.throws(() => solve(poisson, { solver: conjugateGradients() }), refusal);
assert.throws(() => eigenpairs({ stiffness: poisson, mass: gridOperator(space, mass(space)) }, { count: 1 }), refusal);
await assert.rejects(solveAsync(poisson, { signal: new AbortController().signal }), refusal);
