import { referenceCells } from '../../geometry/reference-cell.js';
import { ROUNDING } from '../cell-box.js';
import type { Grid } from '../grid.js';

/** A place where cells meet that share no facet there. */
export interface Finding {
  readonly kind: 'coincident' | 'hanging' | 'split' | 'unmatched' | 'crossing' | 'inside';
  readonly position: readonly number[];
  /** About the width of the cells there. */
  readonly size: number;
}

/** Cells touch if their gap is below this share of their size. Files round coordinates, and CAD kernels leave noise. */
export const TOUCH = 1e-6;
/** Nor may the gap pass this share of their shortest edge: among thin cells, a thin gap is real. */
const TOUCH_OF_THIN = 1e-3;

/** The size of the smaller of two cells, and the widest gap at which they touch. */
export function scaleOf(grid: Grid, cells: readonly number[]): { size: number; tolerance: number } {
  const { coordinates, dimWorld } = grid;
  const { shapes, offsets, vertices } = grid.cells;
  let size = Infinity;
  let shortest = Infinity;
  let reach = 0;
  for (const cell of cells) {
    let longest = 0;
    for (const edge of referenceCells[shapes[cell]!]!.entities[1]!) {
      const from = vertices[offsets[cell]! + edge[0]!]! * dimWorld;
      const to = vertices[offsets[cell]! + edge[1]!]! * dimWorld;
      let square = 0;
      for (let w = 0; w < dimWorld; w++) {
        square += (coordinates[to + w]! - coordinates[from + w]!) ** 2;
        reach = Math.max(reach, Math.abs(coordinates[from + w]!));
      }
      longest = Math.max(longest, Math.sqrt(square));
      shortest = Math.min(shortest, Math.sqrt(square));
    }
    size = Math.min(size, longest);
  }
  return { size, tolerance: Math.min(TOUCH * size + ROUNDING * reach, TOUCH_OF_THIN * shortest) };
}

/** Whether a point is in a cell, or within `tolerance` of it. This takes the true shape of a curved cell. */
export function isInCell(grid: Grid, cell: number, point: ArrayLike<number>, tolerance: number): boolean {
  const map = grid.cellMap(cell);
  map.locate(point);
  return map.distanceTo(point) <= tolerance;
}
