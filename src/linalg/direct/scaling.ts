import { CsrMatrix } from '../csr-matrix.js';

/** `matrix` is diag(rowScale)·A·diag(columnScale). */
export interface Scaling {
  readonly matrix: CsrMatrix;
  readonly rowScale: Float64Array;
  readonly columnScale: Float64Array;
}

/**
 * Scales A so that each row and each column has 1 as its largest entry, which makes pivots comparable whatever the
 * units. The rows and columns of `pinned` become those of the identity.
 */
export function equilibrate(A: CsrMatrix, pinned: readonly number[]): Scaling {
  const { rows, rowStart, columnIndex } = A;
  const matrix = new CsrMatrix(A, A.values.slice());
  const { values } = matrix;
  const guess = symmetricScale(A);
  for (const i of pinned) guess[i] = 0;
  const rowScale = new Float64Array(rows);
  const largestInColumn = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    let largest = 0;
    for (let k = rowStart[i]!; k < rowStart[i + 1]!; k++)
      largest = Math.max(largest, Math.abs((values[k]! *= guess[columnIndex[k]!]!)));
    rowScale[i] = guess[i] === 0 ? 0 : reciprocal(largest);
    for (let k = rowStart[i]!; k < rowStart[i + 1]!; k++) {
      const j = columnIndex[k]!;
      largestInColumn[j] = Math.max(largestInColumn[j]!, Math.abs((values[k]! *= rowScale[i]!)));
    }
  }
  const correction = largestInColumn.map(reciprocal);
  for (let k = 0; k < values.length; k++) values[k]! *= correction[columnIndex[k]!]!;
  const columnScale = guess.map((scale, j) => scale * correction[j]!);
  return { matrix: pinned.length > 0 ? withUnitRows(matrix, new Set(pinned)) : matrix, rowScale, columnScale };
}

/**
 * 1/√|aᵢᵢ|, or less where the coupling to an unknown with a larger diagonal asks for it. So a saddle point's
 * multipliers are scaled to fit the definite block, however large or small that is.
 */
export function symmetricScale(A: CsrMatrix): Float64Array {
  const { rowStart, columnIndex, values } = A;
  const roots = A.diagonal().map((entry) => Math.sqrt(Math.abs(entry)));
  return roots.map((root, i) => {
    let size = root;
    for (let k = rowStart[i]!; k < rowStart[i + 1]!; k++) {
      const other = roots[columnIndex[k]!]!;
      if (other > root) size = Math.max(size, Math.abs(values[k]!) / other);
    }
    return reciprocal(size);
  });
}

function reciprocal(size: number): number {
  return size > 0 ? Math.min(1 / size, Number.MAX_VALUE) : 1;
}

/** Replaces whole rows, since the pattern may lack their diagonal entries. */
function withUnitRows(A: CsrMatrix, replaced: ReadonlySet<number>): CsrMatrix {
  const rowStart = new Int32Array(A.rows + 1);
  const columnIndex = new Int32Array(A.values.length + replaced.size);
  const values = new Float64Array(columnIndex.length);
  let count = 0;
  for (let i = 0; i < A.rows; i++) {
    if (replaced.has(i)) {
      columnIndex[count] = i;
      values[count++] = 1;
    } else
      for (let k = A.rowStart[i]!; k < A.rowStart[i + 1]!; k++) {
        columnIndex[count] = A.columnIndex[k]!;
        values[count++] = A.values[k]!;
      }
    rowStart[i + 1] = count;
  }
  const pattern = { rows: A.rows, columns: A.rows, rowStart, columnIndex: columnIndex.subarray(0, count) };
  return new CsrMatrix(pattern, values.subarray(0, count));
}
