import { BarchanError } from '../../base/errors.js';

/** The dense kernels count in 32-bit integers. */
const MAX_LENGTH = 2 ** 31 - 1;

/** A vector of zeros, or an error that says what to do without the memory for it. */
export function allocate(length: number): Float64Array {
  let cause: unknown;
  try {
    if (length <= MAX_LENGTH) return new Float64Array(length);
  } catch (error) {
    cause = error;
  }
  throw new BarchanError(
    'limit-exceeded',
    'The factors of the matrix do not fit in memory. Choose an iterative solver, or a coarser grid',
    { cause },
  );
}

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
