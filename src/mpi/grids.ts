import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { warn } from '../base/warnings.js';
import type { Dim } from '../geometry/vector.js';
import type { DimOf } from '../grid/dim-of.js';
import { Grid } from '../grid/grid.js';
import { latticeOf, type StructuredGridOptions } from '../grid/structured.js';
import type { GmshOptions } from '../io/gmsh/parse-gmsh.js';
import { readGmshFile, type readGmsh as readWhole } from '../node/read.js';
import { communicator } from './communicator.js';
import { partOfLattice } from './grid/blocks.js';
import { gridOfPart } from './grid/part-grid.js';
import { sendOut } from './grid/send-out.js';

/**
 * This process's block of an interval, rectangle or box, with one layer of ghosts. No process makes the whole, so the
 * limit of 50 million cells holds for each block. Every process must make the call, with the same options.
 *
 * @example
 * const grid = structuredGrid({ cells: [400, 400, 400] });
 */
export function structuredGrid<const Counts extends readonly number[]>(
  options: StructuredGridOptions<Counts>,
): Grid<DimOf<Counts>>;
export function structuredGrid(options: StructuredGridOptions): Grid {
  const processes = communicator();
  const lattice = latticeOf(options, () => undefined);
  const { counts, lower, upper, pieces } = lattice;
  checkAgreement(
    [0, 1, 2].flatMap((axis) => [counts, lower, upper].map((list) => list[axis] ?? 0)).concat(pieces.length),
  );
  return gridOfPart(partOfLattice(lattice, processes.rank, processes.size), processes);
}

/**
 * This process's part of a grid, with one layer of ghosts. Every process must make the call; it is the grid of the
 * first that METIS cuts and that is sent out.
 *
 * @example
 * const grid = distribute(refine(coarse));
 */
export function distribute<D extends Dim, W extends Dim>(grid: Grid<D, W>): Grid<D, W>;
export function distribute(grid: Grid): Grid {
  if (!(grid instanceof Grid))
    throw new BarchanError('invalid-argument', `distribute takes a grid, not ${describe(grid)}`);
  if (grid.partition !== undefined)
    throw new BarchanError('invalid-argument', 'distribute takes a whole grid, and this one is distributed already');
  return sendOut(communicator(), () => grid);
}

/**
 * This process's part of the mesh in a Gmsh file, with one layer of ghosts. Every process must make the call; the
 * first alone reads the file, and all throw if it cannot.
 *
 * @example
 * const grid = await readGmsh('plate.msh', { dim: 2 });
 */
export const readGmsh = (async (path: string | URL, options: GmshOptions = {}): Promise<Grid> => {
  const processes = communicator();
  const [outcome] = await Promise.allSettled(processes.rank === 0 ? [readGmshFile(path, options)] : []);
  warn('unjoined-parts', outcome?.status === 'fulfilled' ? outcome.value.unjoined : undefined, processes);
  return sendOut(processes, () => {
    if (outcome!.status === 'rejected') throw outcome!.reason;
    return outcome!.value.grid;
  });
}) as typeof readWhole;

/** Blocks of different lattices would not fit, and their processes would wait for each other for ever. */
function checkAgreement(numbers: readonly number[]): void {
  const extremes = Float64Array.from([...numbers, ...numbers.map((x) => -x)]);
  communicator().allReduce(extremes, 'max');
  if (numbers.some((_, k) => extremes[k] !== -extremes[numbers.length + k]!))
    throw new BarchanError(
      'invalid-argument',
      'structuredGrid: the processes gave different options; each must describe the whole grid',
    );
}
