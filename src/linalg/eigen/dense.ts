import { SolverError } from '../solver-error.js';

/** An eigenvalue with its normalised vector. */
export interface Pair {
  readonly value: number;
  readonly vector: Float64Array;
}

const MAX_SWEEPS = 100;

/** All eigenpairs of a small symmetric matrix, in no order: Givens reduction, then QR with Wilkinson's shift. */
export function denseEigenpairs(rows: readonly Float64Array[]): Pair[] {
  const A = rows.map((row) => row.slice(0, rows.length));
  const vectors = A.map((row, i) => row.map((_, j) => (i === j ? 1 : 0)));
  const at = (i: number, j: number): number => A[i]![j]!;
  const isCoupled = (i: number): boolean =>
    Math.abs(at(i, i - 1)) > Number.EPSILON * (Math.abs(at(i, i)) + Math.abs(at(i - 1, i - 1)));

  /** The similarity in the plane (i, i + 1) that turns (x, y) onto the first axis. Its rows are zero outside `from` … `to`. */
  function rotate(i: number, x: number, y: number, from: number, to: number): void {
    if (y === 0) return;
    const length = Math.hypot(x, y);
    const [c, s] = [x / length, y / length];
    mix(A[i]!, A[i + 1]!, c, s, from, to);
    mix(vectors[i]!, vectors[i + 1]!, c, s, 0, A.length - 1);
    for (let k = from; k <= to; k++) {
      const row = A[k]!;
      const left = row[i]!;
      row[i] = c * left + s * row[i + 1]!;
      row[i + 1] = c * row[i + 1]! - s * left;
    }
  }

  function annihilate(i: number, j: number, to: number): void {
    rotate(i - 1, at(i - 1, j), at(i, j), j, to);
    A[i]![j] = A[j]![i] = 0;
  }

  for (let j = 0; j < A.length; j++) for (let i = A.length - 1; i > j + 1; i--) annihilate(i, j, A.length - 1);
  for (let last = A.length - 1; last > 0; last--)
    for (let sweep = 0; isCoupled(last); sweep++) {
      if (sweep === MAX_SWEEPS) throw new SolverError('stalled', 'The QR iteration for eigenvalues stalled');
      let first = last - 1;
      while (first > 0 && isCoupled(first)) first--;
      if (first > 0) A[first]![first - 1] = A[first - 1]![first] = 0;
      const [half, off] = [(at(last - 1, last - 1) - at(last, last)) / 2, at(last, last - 1)];
      const shift = at(last, last) - off * (off / (half + (half < 0 ? -1 : 1) * Math.hypot(half, off)));
      rotate(first, at(first, first) - shift, at(first + 1, first), first, Math.min(first + 2, last));
      for (let i = first + 2; i <= last; i++) annihilate(i, i - 2, Math.min(i + 1, last));
    }
  return vectors.map((vector, i) => ({ value: at(i, i), vector }));
}

function mix(u: Float64Array, v: Float64Array, c: number, s: number, from: number, to: number): void {
  for (let k = from; k <= to; k++) {
    const left = u[k]!;
    u[k] = c * left + s * v[k]!;
    v[k] = c * v[k]! - s * left;
  }
}
