import { checkCells } from './check-cells.js';
import { checkNumbers } from './check-data.js';
import { checkDistinct, checkSides, connectFacets, type Facets } from './facets.js';
import type { Grid } from './grid.js';
import type { Partition } from './partition.js';

/** The facets of a grid that is being built. Refuses cells that do not form a mesh. */
export function connect(grid: Grid): Facets {
  const facets = checkedFacets(grid);
  return grid.partition === undefined ? facets : withoutCuts(facets, grid.partition);
}

function checkedFacets(grid: Grid): Facets {
  const { data, dim } = grid;
  const describeCell = (cell: number): string => grid.describeCell(cell);
  if (data.isSound === true) return connectFacets(grid.entities(dim - 1), describeCell);
  checkNumbers(data, describeCell);
  const isMirrored = checkCells(data, describeCell);
  const facets = connectFacets(grid.entities(dim - 1), describeCell);
  // Two curved cells can close into a loop or a shell.
  if (data.curved === undefined) checkDistinct(facets, describeCell);
  if (dim === data.dimWorld) checkSides(facets, data.cells, isMirrored, describeCell);
  return facets;
}

/** Takes from the boundary those facets of ghosts that have a second cell on another process. */
function withoutCuts(facets: Facets, { communicator, overlaps, owners, interiorCount }: Partition): Facets {
  const { boundary, cells, local } = facets;
  // One bit for each side of a cell. Its owner holds all its neighbours, and so knows best.
  const outerSides = new Uint8Array(owners.length);
  for (const facet of boundary) outerSides[cells[2 * facet]!]! |= 1 << local[2 * facet]!;
  const messages = overlaps.map(({ rank, interior, ghosts }) => ({
    rank,
    send: Float64Array.from(interior, (cell) => outerSides[cell]!),
    receive: new Float64Array(ghosts.length),
  }));
  communicator.swap(messages);
  overlaps.forEach(({ ghosts }, i) => ghosts.forEach((cell, k) => (outerSides[cell] = messages[i]!.receive[k]!)));
  const isOuter = (facet: number): boolean =>
    cells[2 * facet]! < interiorCount || (outerSides[cells[2 * facet]!]! & (1 << local[2 * facet]!)) !== 0;
  return { ...facets, boundary: boundary.filter(isOuter) };
}
