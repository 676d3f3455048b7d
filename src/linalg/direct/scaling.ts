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
  const { rows } = A;
  const matrix = new CsrMatrix(A);
  const guess = symmetricScale(A);
  for (const i of pinned) guess[i] = 0;
  const rowScale = new Float64Array(rows);
  const largestInColumn = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    const largest = scaleColumnsInRow(A, i, guess, matrix.values);
    rowScale[i] = guess[i] === 0 ? 0 : reciprocal(largest);
    scaleRow(matrix, i, rowScale[i]!, largestInColumn);
  }
  const correction = largestInColumn.map(reciprocal);
  for (let i = 0; i < rows; i++) scaleColumnsInRow(matrix, i, correction, matrix.values);
  const columnScale = guess.map((scale, j) => scale * correction[j]!);
  return { matrix: pinned.length > 0 ? withUnitRows(matrix, new Set(pinned)) : matrix, rowScale, columnScale };
}

/** Writes a row of A·diag(scale) to `out`, and gives its largest magnitude. */
function scaleColumnsInRow(A: CsrMatrix, i: number, scale: Float64Array, out: Float64Array): number {
  const { rowStart, columnIndex, values } = A;
  let largest = 0;
  for (let k = rowStart[i]!, end = rowStart[i + 1]!; k < end; k++) {
    const magnitude = Math.abs((out[k] = values[k]! * scale[columnIndex[k]!]!));
    if (magnitude > largest) largest = magnitude;
  }
  return largest;
}

function scaleRow(A: CsrMatrix, i: number, factor: number, largestInColumn: Float64Array): void {
  const { rowStart, columnIndex, values } = A;
  for (let k = rowStart[i]!, end = rowStart[i + 1]!; k < end; k++) {
    const magnitude = Math.abs((values[k]! *= factor));
    if (magnitude > largestInColumn[columnIndex[k]!]!) largestInColumn[columnIndex[k]!] = magnitude;
  }
}

/**
 * 1/√|aᵢᵢ|, or less where the coupling to an unknown with a larger diagonal asks for it. So a saddle point's
 * multipliers are scaled to fit the definite block, however large or small that is.
 */
export function symmetricScale(A: CsrMatrix): Float64Array {
  const roots = A.diagonal();
  for (let i = 0; i < roots.length; i++) roots[i] = Math.sqrt(Math.abs(roots[i]!));
  const scale = new Float64Array(roots.length);
  for (let i = 0; i < roots.length; i++) scale[i] = reciprocal(sizeOfRow(A, i, roots));
  return scale;
}

function sizeOfRow({ rowStart, columnIndex, values }: CsrMatrix, i: number, roots: Float64Array): number {
  const root = roots[i]!;
  let size = root;
  for (let k = rowStart[i]!, end = rowStart[i + 1]!; k < end; k++) {
    const magnitude = Math.abs(values[k]!);
    const other = roots[columnIndex[k]!]!;
    // The first test seldom holds, so the processor guesses it well.
    if (magnitude > size * other && other > root) size = magnitude / other;
  }
  return size;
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
