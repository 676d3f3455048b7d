import type { Task } from '../base/progress.js';
import { checkNoOptions } from './checks.js';
import { CsrMatrix, sparseDot } from './csr-matrix.js';
import { diagonalEntries, matrixPreconditioner } from './matrix-preconditioner.js';
import type { Preconditioner, PreparedPreconditioner } from './solver.js';

/**
 * Incomplete LU factors on the matrix's own pattern, ILU(0). It needs a `CsrMatrix` whose pattern holds the diagonal.
 *
 * @example
 * const solver = gmres({ preconditioner: ilu0() });
 */
export function ilu0(): Preconditioner;
export function ilu0(options?: unknown): Preconditioner {
  checkNoOptions('ilu0', options);
  return matrixPreconditioner('ILU(0)', incompleteFactors);
}

const ROWS_BETWEEN_PAUSES = 2048;

/** L, without its unit diagonal, and U, with its diagonal inverted, are stored in place of a copy of A. */
export function* incompleteFactors(A: CsrMatrix): Task<PreparedPreconditioner> {
  const diagonal = diagonalEntries('ILU(0)', A);
  const factors = new CsrMatrix(A, A.values.slice());
  const { rows, rowStart, columnIndex, values } = factors;
  const entryOf = new Int32Array(rows).fill(-1);
  for (let i = 0; i < rows; i++) {
    eliminateRow(factors, diagonal, entryOf, i);
    if (i % ROWS_BETWEEN_PAUSES === 0) yield;
  }
  return {
    apply(b, x) {
      for (let i = 0; i < rows; i++) x[i] = b[i]! - sparseDot(values, columnIndex, rowStart[i]!, diagonal[i]!, x);
      for (let i = rows - 1; i >= 0; i--)
        x[i] = (x[i]! - sparseDot(values, columnIndex, diagonal[i]! + 1, rowStart[i + 1]!, x)) * values[diagonal[i]!]!;
    },
  };
}

/** A pivot this far below the entry it came from is the zero of a singular matrix. */
const LOST_PIVOT = 1e-12;

/** `entryOf` maps a column to its place in row i. What earlier rows left in it lies before the row's start. */
function eliminateRow(factors: CsrMatrix, diagonal: Int32Array, entryOf: Int32Array, i: number): void {
  const { rowStart, columnIndex, values } = factors;
  const from = rowStart[i]!;
  const middle = diagonal[i]!;
  const original = values[middle]!;
  let largest = 0;
  for (let k = from; k < rowStart[i + 1]!; k++) {
    entryOf[columnIndex[k]!] = k;
    largest = Math.max(largest, Math.abs(values[k]!));
  }
  for (let k = from; k < middle; k++) {
    const row = columnIndex[k]!;
    const factor = (values[k]! *= values[diagonal[row]!]!);
    if (factor === 0) continue;
    for (let u = diagonal[row]! + 1, end = rowStart[row + 1]!; u < end; u++) {
      const entry = entryOf[columnIndex[u]!]!;
      if (entry >= from) values[entry]! -= factor * values[u]!;
    }
  }
  // Any pivot of the row's size keeps the factors regular, which is all that a preconditioner needs.
  const isLost = Math.abs(values[middle]!) <= LOST_PIVOT * Math.abs(original);
  values[middle] = 1 / (isLost ? largest || 1 : values[middle]!);
}
