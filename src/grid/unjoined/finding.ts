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
/** Nor may the gap pass this share of their thickness: among thin cells, a thin gap is real. */
const TOUCH_OF_THIN = 1e-3;

/** The size of the smaller of two cells, and the widest gap at which they touch. */
export function scaleOf(grid: Grid, cells: readonly number[]): { size: number; tolerance: number } {
  let size = Infinity;
  let thickness = Infinity;
  let reach = 0;
  for (const cell of cells) {
    const map = grid.cellMap(cell);
    const { jacobian, inverseTransposed, position } = map.evaluate(map.cell.centre);
    size = Math.min(size, Math.hypot(...jacobian));
    thickness = Math.min(thickness, 1 / Math.hypot(...inverseTransposed));
    reach = Math.max(reach, Math.hypot(...position));
  }
  return { size, tolerance: Math.min(TOUCH * size + ROUNDING * reach, TOUCH_OF_THIN * thickness) };
}

/** Whether a point is in a cell, or within `tolerance` of it. This takes the true shape of a curved cell. */
export function isInCell(grid: Grid, cell: number, point: ArrayLike<number>, tolerance: number): boolean {
  const map = grid.cellMap(cell);
  map.locate(point);
  return map.distanceTo(point) <= tolerance;
}
