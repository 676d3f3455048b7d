// npm start               solves the NAFEMS T4 benchmark: heat conduction in a plate
// npm start -- FILE.msh   solves −Δu = 1, with u = 0 on the boundary, on your own Gmsh mesh
import { basename, extname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  BarchanError,
  diffusion,
  functionSpace,
  gridOperator,
  integrate,
  lagrange,
  setWarningHandler,
  solve,
} from 'barchan';
import { readGmsh, writeSvg, writeVtu } from 'barchan/node';
import { printWarning } from './strict.js';

// npm runs its scripts in the package's folder, and says in INIT_CWD where it was called.
const here = process.env.INIT_CWD ?? process.cwd();

async function heatedPlate(): Promise<void> {
  const grid = await readGmsh(new URL('meshes/plate.msh', import.meta.url), { dim: 2 });
  const space = functionSpace(grid, lagrange(2));
  console.log(`NAFEMS T4, heat conduction in a plate: ${grid.cellCount} cells, degree 2, ${space.size} unknowns`);

  const heat = diffusion(space, {
    K: 52,
    boundary: [
      { on: 'hot', dirichlet: 100 },
      { on: ['right', 'top'], robin: { coefficient: 750, ambient: 0 } },
    ],
  });
  const u = solve(gridOperator(space, heat));
  console.log(`T(0.6, 0.2) = ${u.at([0.6, 0.2]).toFixed(4)} °C (published: 18.25 °C)`);

  await save('plate.vtu', (path) => writeVtu(path, { temperature: u }));
  await save('plate.svg', (path) => writeSvg(path, u, { title: 'NAFEMS T4: temperature in °C' }));
}

async function poisson(file: string): Promise<void> {
  // A fault in your mesh is worth a warning, but the picture helps to find it.
  setWarningHandler(printWarning);
  const grid = await readGmsh(resolve(here, file));
  if (grid.boundaryFacetCount === 0)
    throw new BarchanError(
      'invalid-mesh',
      `${file} is a closed ${grid.dim === 1 ? 'curve' : 'surface'}. With no boundary on which to set u = 0, −Δu = 1 has no solution. ` +
        `To solve inside it, mesh its inside with gmsh -${grid.dim + 1} and give that a physical group.`,
    );
  const space = functionSpace(grid, lagrange(1));
  console.log(`−Δu = 1 on ${file}: ${grid.cellCount} cells in ${grid.dim}D, degree 1, ${space.size} unknowns`);

  const u = solve(gridOperator(space, diffusion(space, { K: 1, f: 1, boundary: [{ dirichlet: 0 }] })));
  const largest = u.coefficients.reduce((a, b) => Math.max(a, b));
  console.log(`max u = ${largest.toPrecision(8)}, ∫u = ${integrate(u).toPrecision(8)}`);
  if (largest === 0) console.log('Every vertex lies on the boundary; refine the mesh to see a solution.');

  const name = basename(file, extname(file));
  await save(`${name}.vtu`, (path) => writeVtu(path, { u }));
  // u is 0 all over the surface of a solid, so its picture shows the mesh and the groups.
  const [subject, title] = grid.dim === 3 ? [grid, basename(file)] : [u, `−Δu = 1 on ${basename(file)}`];
  await save(`${name}.svg`, (path) => writeSvg(path, subject, { title, mesh: true }));
}

async function save(name: string, write: (path: string) => Promise<void>): Promise<void> {
  const folder = fileURLToPath(new URL('../../output', import.meta.url));
  await write(join(folder, name));
  console.log(`Wrote ${relative(here, join(folder, name))}`);
}

const usage = 'Usage: npm start [-- FILE.msh]';
const [file, ...rest] = process.argv.slice(2);
try {
  if (file === undefined) await heatedPlate();
  else if (file === '--help' || file === '-h') console.log(usage);
  else if (file.startsWith('-') || rest.length > 0) throw new BarchanError('invalid-argument', usage);
  else await poisson(file);
} catch (error) {
  if (!(error instanceof BarchanError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
