import type { Task } from '../../base/progress.js';
import type { CsrMatrix } from '../csr-matrix.js';
import { buildByRows, type SparseRow } from '../sparse-row.js';
import type { Level } from './level.js';
import type { SmoothModes } from './smooth-modes.js';
import { jacobiPair, spectrumOf } from './spectrum.js';

/** Weights below this share of their row's largest are dropped, or anisotropic problems fill their coarse levels. */
const TRUNCATION = 0.1;
const RADIUS_STEPS = 5;

/**
 * P = (I − ω·D⁻¹A)·T with ω = 4 / (3·ρ(D⁻¹A)): a Jacobi step that lowers the energy of T's columns. The step fades
 * where convection dominates: there it would turn upwind differences into central ones, on which Gauss-Seidel diverges.
 */
export function* smoothedProlongator(
  level: Level,
  T: CsrMatrix,
  coarse: SmoothModes,
  skewness?: Float64Array,
): Task<CsrMatrix> {
  const { A, inverseDiagonal } = level;
  const omega = 4 / 3 / (yield* spectrumOf(jacobiPair(level), RADIUS_STEPS)).largest;
  const onlyMode = coarse.vectors.length === 1 ? coarse.vectors[0] : undefined;
  return yield* buildByRows(T.rows, T.columns, (i, row) => {
    row.setToProduct(A.columnIndex, A.values, A.rowStart[i]!, A.rowStart[i + 1]!, T);
    const damping = skewness ? Math.max(0, 1 - skewness[i]!) : 1;
    finishJacobiStep(row, -damping * omega * inverseDiagonal[i]!, T, i);
    if (onlyMode) truncate(row, onlyMode);
    row.dropZeros();
  });
}

/** Turns row i of A·T into that of P. It has T's columns already, since A has a diagonal entry wherever T has a row. */
function finishJacobiStep({ count, values, slotOf }: SparseRow, factor: number, T: CsrMatrix, i: number): void {
  for (let k = 0; k < count; k++) values[k]! *= factor;
  for (let t = T.rowStart[i]!; t < T.rowStart[i + 1]!; t++) values[slotOf[T.columnIndex[t]!]!]! += T.values[t]!;
}

/** Zeroes small weights and shares them among the rest, so that P maps the positive coarse mode as before. */
function truncate({ count, columns, values }: SparseRow, mode: Float64Array): void {
  let largest = 0;
  for (let k = 0; k < count; k++) {
    const size = Math.abs(values[k]! * mode[columns[k]!]!);
    if (size > largest) largest = size;
  }
  let dropped = 0;
  let kept = 0;
  for (let k = 0; k < count; k++) {
    const weight = values[k]! * mode[columns[k]!]!;
    if (Math.abs(weight) >= TRUNCATION * largest) kept += Math.abs(weight);
    else {
      dropped += weight;
      values[k] = 0;
    }
  }
  if (dropped !== 0) for (let k = 0; k < count; k++) values[k]! += (dropped / kept) * Math.abs(values[k]!);
}
