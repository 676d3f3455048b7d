import { CsrMatrix } from './csr-matrix.js';
import type { LinearMap } from './solver.js';
import { noise, norm } from './vectors.js';

/** Enough that no row's estimate is a hundredth of its size by chance. */
const PROBES = 8;

/** A generous bound on what rounding adds to a residual at `x`. */
export function roundingOf(A: LinearMap, x: Float64Array, normOf = norm): number {
  return 1000 * Number.EPSILON * normOf(sizesOfTerms(A, x));
}

/** |A|·|x|, or an estimate where the entries are unknown. */
export function sizesOfTerms(A: LinearMap, x: Float64Array): Float64Array {
  if (!(A instanceof CsrMatrix)) return probeTerms(A, x);
  const { rows, rowStart, columnIndex, values } = A;
  const sizes = new Float64Array(rows);
  for (let row = 0; row < rows; row++)
    sizes[row] = sizeOfRow(values, columnIndex, rowStart[row]!, rowStart[row + 1]!, x);
  return sizes;
}

/** Four terms a turn, as in `sparseDot`. */
function sizeOfRow(values: Float64Array, columns: Int32Array, from: number, to: number, x: Float64Array): number {
  let sum = 0;
  let k = from;
  for (; k < to - 3; k += 4)
    sum +=
      Math.abs(values[k]! * x[columns[k]!]!) +
      Math.abs(values[k + 1]! * x[columns[k + 1]!]!) +
      Math.abs(values[k + 2]! * x[columns[k + 2]!]!) +
      Math.abs(values[k + 3]! * x[columns[k + 3]!]!);
  for (; k < to; k++) sum += Math.abs(values[k]! * x[columns[k]!]!);
  return sum;
}

/** About √Σⱼ (aᵢⱼ·xⱼ)² for each row: random factors undo the cancellation in A·x. */
function probeTerms(A: LinearMap, x: Float64Array): Float64Array {
  const [sizes, image, probe] = [new Float64Array(A.rows), new Float64Array(A.rows), new Float64Array(x.length)];
  for (let k = 0; k < PROBES; k++) {
    for (let i = 0; i < x.length; i++) probe[i] = 2 * noise(k * x.length + i) * x[i]!;
    A.apply(probe, image);
    for (let i = 0; i < sizes.length; i++) sizes[i]! += Math.abs(image[i]!) / PROBES;
  }
  return sizes;
}
