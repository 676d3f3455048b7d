import { rounded } from '../../base/describe.js';
import { findEntry, type CsrMatrix } from '../csr-matrix.js';
import { isLostInRounding } from '../rounding.js';
import { SolverError } from '../solver-error.js';

/** A matrix of the hierarchy, split for Gauss-Seidel as A = L + D + U. */
export interface Level {
  readonly A: CsrMatrix;
  /** For each row, the position of its first entry that is not in L. */
  readonly lowerEnd: Int32Array;
  /** D⁻¹, with 0 for an unknown without energy, such as the constant on a floating part. */
  readonly inverseDiagonal: Float64Array;
}

/** `magnitudes` holds, for each diagonal entry, the size of the terms that were summed to give it. */
export function createLevel(A: CsrMatrix, magnitudes: Float64Array, isFinest: boolean): Level {
  const lowerEnd = new Int32Array(A.rows);
  const inverseDiagonal = new Float64Array(A.rows);
  for (let i = 0; i < A.rows; i++) {
    const entry = findEntry(A, i, i);
    const diagonal = entry < 0 ? 0 : A.values[entry]!;
    lowerEnd[i] = entry < 0 ? A.rowStart[i]! : entry;
    if (isLostInRounding(diagonal, magnitudes[i]!) && (!isFinest || isZeroRow(A, i))) continue;
    if (diagonal <= 0) throw notPositive(isFinest ? `diagonal entry ${i} is ${rounded(diagonal)}` : 'it is indefinite');
    inverseDiagonal[i] = 1 / diagonal;
  }
  return { A, lowerEnd, inverseDiagonal };
}

function isZeroRow({ rowStart, values }: CsrMatrix, i: number): boolean {
  return values.subarray(rowStart[i], rowStart[i + 1]).every((value) => value === 0);
}

function notPositive(finding: string): SolverError {
  return new SolverError(
    'not-positive-definite',
    `multigrid needs a positive definite matrix, but ${finding}. Check the signs of the coefficients, or choose another method`,
  );
}
