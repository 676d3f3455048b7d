import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import type { Dim } from '../../geometry/vector.js';
import { elementList } from '../grid-data.js';
import { checkGrid, checkIndex, Grid } from '../grid.js';
import { bisect } from './bisection.js';
import { checkRefinementFits } from './forecast.js';
import { refineGeometry } from './geometry.js';
import { refineGroups } from './groups.js';
import { recordDescent } from './lineage.js';
import { longestEdgeMarkings, type Marking } from './marking.js';
import { refineLinks } from './periodic.js';
import type { Subdivision } from './placement.js';
import { subdivideUniformly } from './uniform.js';

/** Shapes stay bounded only if each bisection goes on where the last one stopped. */
const markings = new WeakMap<object, readonly Marking[]>();

/**
 * A finer conforming grid with the same groups and the same geometry, curved or not. Old vertices keep their numbers.
 *
 * Without `markedCells`, every edge is halved, whatever the shapes. With them, each of those lines, triangles or
 * tetrahedra is bisected, and as many others as conformity needs; if there are none, the result is `grid` itself.
 * A distributed grid is refused.
 * @example refine(grid, markDorfler(indicators, 0.5))
 */
export function refine<D extends Dim, W extends Dim>(
  grid: Grid<D, W>,
  markedCells?: readonly number[] | Int32Array | Uint32Array | ReadonlySet<number>,
): Grid<D, W> {
  checkGrid('refine', grid);
  if (grid.partition !== undefined)
    throw new BarchanError(
      'unsupported',
      'a distributed grid cannot be refined; refine the whole grid first, as in distribute(refine(grid)), or mesh finer',
    );
  if (markedCells === undefined) return refinedGrid(grid, subdivideUniformly(grid));
  const cells = distinctCells(grid, markedCells);
  const other = grid.cellTypes.find((type) => !type.isSimplex);
  if (other !== undefined)
    throw new BarchanError(
      'unsupported',
      `local refinement needs lines, triangles or tetrahedra, and the grid has a ${other.shape}; ` +
        'mesh with simplices, or refine all cells with refine(grid)',
    );
  if (cells.length === 0) return grid;
  checkRefinementFits(grid, [[grid.cellTypes[0]!, grid.cellCount + cells.length]], grid.vertexCount);
  const subdivision = bisect(grid, markings.get(grid.meshKey) ?? longestEdgeMarkings(grid), cells);
  const fine = refinedGrid(grid, subdivision);
  markings.set(fine.meshKey, subdivision.markings);
  return fine;
}

/** In ascending order, so that the result depends on the set alone. */
function distinctCells(grid: Grid, given: unknown): Int32Array {
  if (!(Array.isArray(given) || given instanceof Int32Array || given instanceof Uint32Array || given instanceof Set))
    throw new BarchanError(
      'invalid-argument',
      `refine takes a list of cell indices, such as markDorfler returns, not ${describe(given)}`,
    );
  for (const cell of given as Iterable<number>) checkIndex('cell', cell, grid.cellCount);
  return Int32Array.from(given as Iterable<number>)
    .sort()
    .filter((cell, k, cells) => cell !== cells[k - 1]);
}

function refinedGrid<D extends Dim, W extends Dim>(grid: Grid<D, W>, subdivision: Subdivision): Grid<D, W> {
  const shapes = new Uint8Array(subdivision.parents.length).map((_, cell) => subdivision.placements[cell]!.child.id);
  const cells = elementList(shapes, subdivision.vertices);
  const fine = new Grid<D, W>({
    dim: grid.dim,
    dimWorld: grid.dimWorld,
    cells,
    ...refineGeometry(grid, subdivision, cells),
    groups: refineGroups(grid, subdivision, cells),
    periodic: refineLinks(grid, subdivision, cells),
    isSound: true,
  });
  recordDescent(grid, fine, subdivision);
  return fine;
}
