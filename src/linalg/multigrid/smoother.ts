import type { Task } from '../../base/progress.js';
import type { CsrMatrix } from '../csr-matrix.js';
import type { LinearMap, PreparedPreconditioner } from '../solver.js';
import type { SmoothModes } from './smooth-modes.js';

/** What damps the rough part of the error on one level. Its cycles are symmetric if the matrix is. */
export interface Smoother {
  /** The level's matrix, in the form that multiplies fastest. */
  readonly matrix: LinearMap;
  /** Pᵀ·A·P for a P with short rows, if the smoother has a faster way to it. */
  tripleProduct?(P: CsrMatrix): Task<CsrMatrix>;
  /** Smooths, corrects by P·below·Pᵀ, and smooths again. */
  around(P: CsrMatrix, below: PreparedPreconditioner): PreparedPreconditioner;
}

/** A prolongator P, in the order of a smoother's vectors. */
export interface Transfer {
  readonly columns: number;
  /** coarse ← Pᵀ·fine */
  restrict(fine: Float64Array, coarse: Float64Array): void;
  /** x ← x + P·coarse */
  prolongate(coarse: Float64Array, x: Float64Array): void;
}

/** The next coarser level, and the way to it. */
export interface Descent {
  readonly A: CsrMatrix;
  readonly modes: SmoothModes;
  /** What the diagonal would be if nothing had cancelled. */
  readonly magnitudes: Float64Array;
  /** The fine unknown that each coarse one is, if they are a selection. */
  readonly kept?: Int32Array | undefined;
  around(below: PreparedPreconditioner): PreparedPreconditioner;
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
