import { CsrMatrix } from './csr-matrix.js';

/** With a smaller share of zeros, a pattern of its own would take more memory than it saves. */
const LEAST_ZEROS = 1 / 3;

/** The same map, without the stored zeros if they are many. */
export function withoutZeros(A: CsrMatrix): CsrMatrix {
  const { rows, columns } = A;
  let count = 0;
  for (let k = 0; k < A.values.length; k++) if (A.values[k] !== 0) count++;
  if (count > (1 - LEAST_ZEROS) * A.values.length) return A;
  const [rowStart, columnIndex, values] = [new Int32Array(rows + 1), new Int32Array(count), new Float64Array(count)];
  for (let row = 0, k = 0, kept = 0; row < rows; rowStart[++row] = kept)
    for (const end = A.rowStart[row + 1]!; k < end; k++) {
      if (A.values[k] === 0) continue;
      columnIndex[kept] = A.columnIndex[k]!;
      values[kept++] = A.values[k]!;
    }
  return new CsrMatrix({ rows, columns, rowStart, columnIndex }, values);
}
