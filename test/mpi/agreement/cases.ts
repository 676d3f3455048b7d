import { createGrid, type Grid, type structuredGrid } from 'barchan';
import type { readGmsh } from 'barchan/node';
import { PROBLEMS, type Grids } from './problems.js';

/** What a program imports from elsewhere to run on many processes. */
export interface GridMakers {
  readonly structuredGrid: typeof structuredGrid;
  readonly readGmsh: typeof readGmsh;
  readonly distribute: (grid: Grid<2>) => Grid<2>;
}

export type Results = Record<string, number[]>;

type Size = 'many cells' | 'two cells' | 'fine cells';

/** On fine cells the systems are large enough for multigrid. These problems would get the same solver as before. */
const NOT_ON_FINE = /Navier-Stokes|explicit|Newton|failure/;

/** Three and four processes are more than two cells can occupy. */
export async function gridsOf(make: GridMakers, meshFile: string): Promise<Record<Size, Grids>> {
  const twoTriangles = createGrid({
    vertices: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ],
    cells: [
      [0, 1, 2],
      [0, 2, 3],
    ],
  });
  return {
    'many cells': { mesh: await make.readGmsh(meshFile, { dim: 2 }), box: make.structuredGrid({ cells: [7, 6] }) },
    'two cells': { mesh: make.distribute(twoTriangles), box: make.structuredGrid({ cells: [2, 1] }) },
    'fine cells': {
      mesh: make.structuredGrid({ cells: [23, 22], shape: 'simplex' }),
      box: make.structuredGrid({ cells: [32, 31] }),
    },
  };
}

export function resultsOn(grids: Record<string, Grids>): Results {
  const results: Results = {};
  for (const [size, pair] of Object.entries(grids))
    for (const [name, run] of Object.entries(PROBLEMS)) {
      // Taylor-Hood needs a vertex off the walls, or the pressure is not determined.
      if (size === 'two cells' && name === 'enclosed Navier-Stokes') continue;
      if (size === 'fine cells' && NOT_ON_FINE.test(name)) continue;
      try {
        results[`${name}, on ${size}`] = run(pair);
      } catch (cause) {
        throw new Error(`${name}, on ${size}: ${String(cause)}`, { cause });
      }
    }
  return results;
}
