import type { Task } from '../../base/progress.js';
import { CsrMatrix, findEntry } from '../csr-matrix.js';
import { multiplyInSteps } from '../sparse-product.js';
import type { Level } from './level.js';
import type { SmoothModes } from './smooth-modes.js';
import { spectralRadius } from './spectral-radius.js';

/** Weights below this share of their row's largest are dropped, or anisotropic problems fill their coarse levels. */
const TRUNCATION = 0.08;

/** P = (I − ω·D⁻¹A)·T with ω = 4 / (3·ρ(D⁻¹A)): a Jacobi step that lowers the energy of T's columns. */
export function* smoothedProlongator(level: Level, T: CsrMatrix, coarse: SmoothModes): Task<CsrMatrix> {
  const omega = 4 / 3 / (yield* spectralRadius(level));
  const P = yield* multiplyInSteps(level.A, T);
  finishJacobiStep(P, T, omega, level.inverseDiagonal);
  yield;
  if (coarse.vectors.length === 1) truncate(P, coarse.vectors[0]!);
  return withoutZeros(P);
}

/** Turns A·T into P. The pattern of A·T holds T's, since A has a diagonal entry wherever T has a row. */
function finishJacobiStep(P: CsrMatrix, T: CsrMatrix, omega: number, inverseDiagonal: Float64Array): void {
  const { rows, rowStart, values } = P;
  for (let i = 0, k = 0, t = 0; i < rows; i++) {
    const factor = -omega * inverseDiagonal[i]!;
    for (const end = rowStart[i + 1]!; k < end; k++) values[k]! *= factor;
    const end = T.rowStart[i + 1]!;
    if (t < end) for (let entry = findEntry(P, i, T.columnIndex[t]!); t < end; t++) values[entry++]! += T.values[t]!;
  }
}

/** Zeroes small weights and shares them among the rest, so that P maps the positive coarse mode as before. */
function truncate({ rows, rowStart, columnIndex, values }: CsrMatrix, mode: Float64Array): void {
  for (let i = 0; i < rows; i++) {
    const from = rowStart[i]!;
    const to = rowStart[i + 1]!;
    let largest = 0;
    for (let k = from; k < to; k++) largest = Math.max(largest, Math.abs(values[k]!) * mode[columnIndex[k]!]!);
    let dropped = 0;
    let kept = 0;
    for (let k = from; k < to; k++) {
      const weight = values[k]! * mode[columnIndex[k]!]!;
      if (Math.abs(weight) >= TRUNCATION * largest) kept += Math.abs(weight);
      else {
        dropped += weight;
        values[k] = 0;
      }
    }
    if (dropped !== 0) for (let k = from; k < to; k++) values[k]! += (dropped / kept) * Math.abs(values[k]!);
  }
}

/** Packs the entries that are not zero, spoiling the matrix that is given. */
function withoutZeros({ rows, columns, rowStart, columnIndex, values }: CsrMatrix): CsrMatrix {
  let count = 0;
  for (let i = 0, k = 0; i < rows; i++) {
    for (const end = rowStart[i + 1]!; k < end; k++) {
      if (values[k] === 0) continue;
      columnIndex[count] = columnIndex[k]!;
      values[count++] = values[k]!;
    }
    rowStart[i + 1] = count;
  }
  const packed = count < 0.9 * values.length ? 'slice' : 'subarray';
  return new CsrMatrix(
    { rows, columns, rowStart, columnIndex: columnIndex[packed](0, count) },
    values[packed](0, count),
  );
}
