import type { Task } from '../../base/progress.js';
import type { CsrMatrix } from '../csr-matrix.js';
import type { LinearMap, PreparedPreconditioner } from '../solver.js';

/** What damps the rough part of the error on one level. Its cycles are symmetric if the matrix is. */
export interface Smoother {
  /** The level's matrix, in the form that multiplies fastest. */
  readonly matrix: LinearMap;
  /** Pᵀ·A·P for a P with short rows, if the smoother has a faster way to it. */
  tripleProduct?(P: CsrMatrix): Task<CsrMatrix>;
  /** Smooths, corrects by P·below·Pᵀ, and smooths again. */
  around(P: CsrMatrix, below: PreparedPreconditioner): PreparedPreconditioner;
}

/** coarse ← Pᵀ·fine */
export function restrict(P: CsrMatrix, fine: Float64Array, coarse: Float64Array): void {
  const { rows, rowStart, columnIndex, values } = P;
  coarse.fill(0);
  for (let i = 0, k = 0; i < rows; i++)
    for (const end = rowStart[i + 1]!; k < end; k++) coarse[columnIndex[k]!]! += values[k]! * fine[i]!;
}

/** x ← x + P·coarse */
export function prolongate(P: CsrMatrix, coarse: Float64Array, x: Float64Array): void {
  const { rows, rowStart, columnIndex, values } = P;
  for (let i = 0, k = 0; i < rows; i++) {
    let sum = x[i]!;
    for (const end = rowStart[i + 1]!; k < end; k++) sum += values[k]! * coarse[columnIndex[k]!]!;
    x[i] = sum;
  }
}
