import { CsrMatrix } from './csr-matrix.js';
import type { LinearMap } from './solver.js';
import { norm, scrambleSigns } from './vectors.js';

/** A generous bound on what rounding adds to a residual at `x`. */
export function roundingOf(A: LinearMap, x: Float64Array, normOf = norm): number {
  return 1000 * Number.EPSILON * normOf(sizesOfTerms(A, x));
}

/** |A|·|x|, or an estimate where the entries are unknown. */
export function sizesOfTerms(A: LinearMap, x: Float64Array): Float64Array {
  const sizes = new Float64Array(A.rows);
  if (A instanceof CsrMatrix) {
    const { rowStart, columnIndex, values } = A;
    for (let row = 0; row < sizes.length; row++)
      for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++)
        sizes[row]! += Math.abs(values[k]! * x[columnIndex[k]!]!);
  } else A.apply(scrambleSigns(x, new Float64Array(x.length)), sizes);
  return sizes;
}
