import type { Grid } from '../../grid/grid.js';
import type { DofTable } from '../../spaces/dof-table.js';

/** Reads what the cells from `from` up to `to` are about to need. The sum is of no use but to keep the reads. */
export type Prefetch = (from: number, to: number) => number;

/** The data of so many cells fit into the cache of one core. */
export const CELLS_PER_PREFETCH = 256;

/** Vertices whose numbers differ by less are likely to be in the cache together. */
const NEAR = 16384;
const SAMPLES = 64;

/**
 * Whether cells that follow each other mostly lie far apart in memory. A cell loop then waits for each value in turn,
 * whereas a loop that only reads has many on their way at once.
 */
export function isScattered({ cellCount, cells: { offsets, vertices } }: Grid): boolean {
  if (cellCount < NEAR) return false;
  let far = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const cell = Math.floor((sample / SAMPLES) * (cellCount - 1));
    far += Number(Math.abs(vertices[offsets[cell]!]! - vertices[offsets[cell + 1]!]!) > NEAR);
  }
  return 2 * far > SAMPLES;
}

export function ofCoordinates({ cells: { offsets, vertices }, coordinates, dimWorld }: Grid): Prefetch {
  return (from, to) => readEntries(vertices, offsets[from]!, offsets[to]!, coordinates, dimWorld);
}

export function ofVector({ offsets, ofCell }: DofTable, vector: Float64Array): Prefetch {
  return (from, to) => readEntries(ofCell, offsets[from]!, offsets[to]!, vector, 1);
}

export function ofRows({ offsets, ofCell }: DofTable, rowStart: Int32Array, values: Float64Array): Prefetch {
  return (from, to) => readRows(ofCell, offsets[from]!, offsets[to]!, rowStart, values);
}

function readEntries(indices: Int32Array, from: number, to: number, values: Float64Array, stride: number): number {
  let sum = 0;
  for (let k = from; k < to; k++) sum += values[stride * indices[k]!]!;
  return sum;
}

/** Reads both ends of each row. */
function readRows(rows: Int32Array, from: number, to: number, rowStart: Int32Array, values: Float64Array): number {
  let sum = 0;
  for (let k = from; k < to; k++) {
    const start = rowStart[rows[k]!]!;
    const end = rowStart[rows[k]! + 1]!;
    if (start < end) sum += values[start]! + values[end - 1]!;
  }
  return sum;
}
