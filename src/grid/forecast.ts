import { checkFits } from '../base/allocate.js';
import type { ReferenceCell } from '../geometry/reference-cell.js';
import type { ElementList } from './grid-data.js';

/** How many cells have each shape. */
export type ShapeCounts = readonly (readonly [type: ReferenceCell, count: number])[];

export function countShapes(grid: { cells: ElementList; cellTypes: readonly ReferenceCell[] }): ShapeCounts {
  const { shapes } = grid.cells;
  if (grid.cellTypes.length === 1) return [[grid.cellTypes[0]!, shapes.length]];
  return grid.cellTypes.map((type) => {
    let count = 0;
    for (let cell = 0; cell < shapes.length; cell++) if (shapes[cell] === type.id) count++;
    return [type, count];
  });
}

export const FEWER_CELLS = 'Use fewer cells, or spread the grid over several machines with barchan/mpi';

/** Refuses, before it is built, a grid whose cells and facets cannot fit beside `otherBytes`, such as its coordinates. */
export function checkGridFits(counts: ShapeCounts, otherBytes: number): void {
  let [cells, bytes] = [0, otherBytes];
  for (const [{ vertices, facets }, count] of counts) {
    cells += count;
    // A shape, an offset and the corners; for each side the facet's number, and the facet's note of this cell.
    bytes += count * (5 + 4 * vertices.length + 9 * facets.length);
    // The facets have offsets of their own, unless those of the corners serve.
    if (facets.length !== vertices.length) bytes += 4 * count;
  }
  checkFits(bytes, `a grid of ${cells} cells`, FEWER_CELLS);
}
