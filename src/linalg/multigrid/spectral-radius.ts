import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Task } from '../../base/progress.js';
import { noise } from '../vectors.js';
import type { Level } from './level.js';

const LANCZOS_STEPS = 5;

/** An estimate from below of the largest eigenvalue of D⁻¹A, by Lanczos' method on D^-½·A·D^-½. */
export function* spectralRadius({ A, inverseDiagonal }: Level): Task<number> {
  // Each Lanczos vector v is held as u = D^½·v, so that only D⁻¹ is needed.
  let u = randomStart(inverseDiagonal);
  let previous: Float64Array = new Float64Array(A.rows);
  const scaled = new Float64Array(A.rows);
  const product = new Float64Array(A.rows);
  const tridiagonal = Matrix.zeros(LANCZOS_STEPS, LANCZOS_STEPS);
  let beta = Math.sqrt(weightedDot(u, inverseDiagonal, u));
  for (let step = 0; step < LANCZOS_STEPS && beta > 1e-8; step++) {
    if (step > 0) tridiagonal.set(step, step - 1, beta).set(step - 1, step, beta);
    normalise(u, beta, inverseDiagonal, scaled);
    A.apply(scaled, product);
    const alpha = weightedDot(u, inverseDiagonal, product);
    tridiagonal.set(step, step, alpha);
    advance(product, alpha, u, beta, previous);
    [u, previous] = [previous, u];
    beta = Math.sqrt(weightedDot(u, inverseDiagonal, u));
    yield;
  }
  // The eigenvalues average 1.
  return Math.max(1, ...new EigenvalueDecomposition(tridiagonal, { assumeSymmetric: true }).realEigenvalues);
}

function randomStart(inverseDiagonal: Float64Array): Float64Array {
  const u = new Float64Array(inverseDiagonal.length);
  for (let i = 0; i < u.length; i++) if (inverseDiagonal[i]! > 0) u[i] = noise(i) / Math.sqrt(inverseDiagonal[i]!);
  return u;
}

function weightedDot(x: Float64Array, weights: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i]! * weights[i]! * y[i]!;
  return sum;
}

function normalise(u: Float64Array, length: number, inverseDiagonal: Float64Array, scaled: Float64Array): void {
  const factor = 1 / length;
  for (let i = 0; i < u.length; i++) scaled[i] = inverseDiagonal[i]! * (u[i]! *= factor);
}

/** The three-term recurrence, written over the vector before u. */
function advance(product: Float64Array, alpha: number, u: Float64Array, beta: number, previous: Float64Array): void {
  for (let i = 0; i < u.length; i++) previous[i] = product[i]! - alpha * u[i]! - beta * previous[i]!;
}
