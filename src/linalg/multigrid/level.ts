import { rounded } from '../../base/describe.js';
import { findEntry, sparseDot, type CsrMatrix } from '../csr-matrix.js';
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

/** x ← (L + D)⁻¹·b, a forward sweep from x = 0. */
export function sweepForwardFromZero({ A, lowerEnd, inverseDiagonal }: Level, b: Float64Array, x: Float64Array): void {
  const { rows, rowStart, columnIndex, values } = A;
  for (let i = 0; i < rows; i++)
    x[i] = (b[i]! - sparseDot(values, columnIndex, rowStart[i]!, lowerEnd[i]!, x)) * inverseDiagonal[i]!;
}

/** x ← x + (D + U)⁻¹·(b − A·x), a backward sweep. */
export function sweepBackward({ A, inverseDiagonal }: Level, b: Float64Array, x: Float64Array): void {
  const { rows, rowStart, columnIndex, values } = A;
  for (let i = rows - 1; i >= 0; i--)
    x[i]! += (b[i]! - sparseDot(values, columnIndex, rowStart[i]!, rowStart[i + 1]!, x)) * inverseDiagonal[i]!;
}

/** coarse ← Pᵀ·(b − A·x) just after {@link sweepForwardFromZero}, when b − A·x = −U·x. */
export function restrictResidual({ A, lowerEnd }: Level, P: CsrMatrix, x: Float64Array, coarse: Float64Array): void {
  const { rows, rowStart, columnIndex, values } = A;
  const { rowStart: startP, columnIndex: columnP, values: valueP } = P;
  coarse.fill(0);
  for (let i = 0, p = 0; i < rows; i++) {
    const residual = -sparseDot(values, columnIndex, lowerEnd[i]! + 1, rowStart[i + 1]!, x);
    for (const end = startP[i + 1]!; p < end; p++) coarse[columnP[p]!]! += valueP[p]! * residual;
  }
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

function isZeroRow({ rowStart, values }: CsrMatrix, i: number): boolean {
  return values.subarray(rowStart[i], rowStart[i + 1]).every((value) => value === 0);
}

function notPositive(finding: string): SolverError {
  return new SolverError(
    'not-positive-definite',
    `multigrid needs a positive definite matrix, but ${finding}. Check the signs of the coefficients, or choose another method`,
  );
}
