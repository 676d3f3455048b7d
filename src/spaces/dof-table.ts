import { allocate, checkEntryCount } from '../base/allocate.js';
import type { ReferenceCell } from '../geometry/reference-cell.js';
import type { Grid } from '../grid/grid.js';

/** The global numbers of the shape functions of each cell: `ofCell[offsets[cell]]`… */
export interface DofTable {
  readonly count: number;
  readonly offsets: Int32Array;
  readonly ofCell: Int32Array;
  /** Beside `ofCell`, −1 where the cell runs along an edge, or faces a facet, against its global direction. */
  readonly signs: Int8Array | undefined;
}

/** Where each cell's entries start, given their number by the id of its shape. */
export function cellOffsets(grid: Grid, sizes: readonly number[]): Int32Array {
  const { shapes } = grid.cells;
  const offsets = allocate(Int32Array, shapes.length + 1, 'the table of DOFs');
  let total = 0;
  for (let cell = 0; cell < shapes.length; cell++) offsets[cell + 1] = total += sizes[shapes[cell]!]!;
  checkEntryCount(total, 'the table of DOFs');
  return offsets;
}

export function progression(length: number, start: number, step: number): Int32Array {
  const terms = allocate(Int32Array, length, 'the table of DOFs');
  for (let i = 0; i < length; i++) terms[i] = start + i * step;
  return terms;
}

/** `f` of each shape that the grid has, by the shape's id. */
export function byShape<T>(grid: Grid, f: (cell: ReferenceCell) => T): T[] {
  const results: T[] = [];
  for (const cell of grid.cellTypes) results[cell.id] = f(cell);
  return results;
}
