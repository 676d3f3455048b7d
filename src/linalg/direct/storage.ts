import { allocate as allocateArray } from '../../base/allocate.js';

/** A vector of zeros, or an error that says what to do without the memory for it. */
export const allocate = (length: number): Float64Array =>
  allocateArray(Float64Array, length, 'the factors of the matrix', 'Choose an iterative solver, or a coarser grid');

/** Copies a block of a matrix stored by columns to `out`, from `next` on. */
export function copyBlock(
  values: Float64Array,
  stride: number,
  corner: number,
  rows: number,
  columns: number,
  out: Float64Array,
  next: number,
): void {
  for (let j = 0; j < columns; j++)
    for (let at = corner + j * stride, end = at + rows; at < end; at++) out[next++] = values[at]!;
}
