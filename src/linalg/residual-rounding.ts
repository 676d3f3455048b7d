import type { CsrMatrix } from './csr-matrix.js';
import { norm } from './vectors.js';

/** A generous bound on what rounding adds to a residual at `x`. */
export function roundingOf({ rowStart, columnIndex, values }: CsrMatrix, x: Float64Array): number {
  const sizes = x.map((_, row) => {
    let size = 0;
    for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) size += Math.abs(values[k]! * x[columnIndex[k]!]!);
    return size;
  });
  return 1000 * Number.EPSILON * norm(sizes);
}
