import type { CsrMatrix } from '../csr-matrix.js';
import { isLostInRounding } from '../rounding.js';
import type { PreparedPreconditioner } from '../solver.js';

/**
 * Dense LU factors of a small matrix that may be singular. A pivot that is lost in rounding is replaced by its row's
 * magnitude, which pins that unknown: the result is definite, and still solves every system that has a solution.
 */
export function coarseSolver(A: CsrMatrix, magnitudes: Float64Array): PreparedPreconditioner {
  const n = A.rows;
  const lu = Float64Array.from(A.toDense().flat());
  const mode = new Float64Array(n);
  for (let k = 0; k < n; k++) {
    if (isLostInRounding(lu[k * n + k]!, magnitudeOfPivot(lu, k, magnitudes, mode)))
      lu[k * n + k] = magnitudes[k]! > 0 ? magnitudes[k]! : Infinity;
    eliminate(lu, n, k);
  }
  return {
    apply(b, x) {
      substitute(lu, b, x);
    },
  };
}

/** Pivot k is the energy of the vector v with vₖ = 1, zeros after it and (U·v)ᵢ = 0 before it. */
function magnitudeOfPivot(lu: Float64Array, k: number, magnitudes: Float64Array, v: Float64Array): number {
  const n = v.length;
  let magnitude = magnitudes[k]!;
  v[k] = 1;
  for (let i = k - 1; i >= 0; i--) {
    let sum = 0;
    for (let j = i + 1; j <= k; j++) sum -= lu[i * n + j]! * v[j]!;
    v[i] = sum / lu[i * n + i]!;
    magnitude += magnitudes[i]! * v[i]! * v[i]!;
  }
  return magnitude;
}

function eliminate(lu: Float64Array, n: number, k: number): void {
  for (let i = k + 1; i < n; i++) {
    const factor = (lu[i * n + k]! /= lu[k * n + k]!);
    if (factor !== 0) for (let j = k + 1; j < n; j++) lu[i * n + j]! -= factor * lu[k * n + j]!;
  }
}

function substitute(lu: Float64Array, b: Float64Array, x: Float64Array): void {
  const n = b.length;
  for (let i = 0; i < n; i++) {
    let sum = b[i]!;
    for (let j = 0; j < i; j++) sum -= lu[i * n + j]! * x[j]!;
    x[i] = sum;
  }
  for (let i = n - 1; i >= 0; i--) {
    let sum = x[i]!;
    for (let j = i + 1; j < n; j++) sum -= lu[i * n + j]! * x[j]!;
    x[i] = sum / lu[i * n + i]!;
  }
}
