// Solves −Δu = 1, with u = 0 on the boundary, on as many processes as mpirun starts.
import {
  BarchanError,
  BarchanWarning,
  diffusion,
  functionSpace,
  gridOperator,
  integrate,
  lagrange,
  solve,
} from 'barchan';
import { readGmsh, world, writeVtu } from 'barchan/mpi';
import '../strict.js';

const [mesh, output] = process.argv.slice(2) as [string, string];
try {
  const grid = await readGmsh(mesh);
  const space = functionSpace(grid, lagrange(1));
  const problem = gridOperator(space, diffusion(space, { K: 1, f: 1, boundary: [{ dirichlet: 0 }] }));
  const u = solve(problem, { tolerance: 1e-13 });

  // Every process takes part in these, and one prints.
  const integral = integrate(u);
  await writeVtu(output, { u });
  if (world().rank === 0) {
    console.log(`Wrote ${output}`);
    console.log(`∫u on ${world().size === 1 ? 'one process' : `${world().size} processes`}:`);
    console.log(integral.toPrecision(12));
  }
} catch (error) {
  if (!(error instanceof BarchanError || error instanceof BarchanWarning)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
