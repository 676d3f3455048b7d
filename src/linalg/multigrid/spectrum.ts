import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Task } from '../../base/progress.js';
import { divide, dot, noise } from '../vectors.js';
import type { Level } from './level.js';

type Apply = (x: Float64Array, out: Float64Array) => void;

/** A symmetric matrix A, and the inverse of a positive semidefinite approximation D of it. */
export interface Pair {
  readonly multiply: Apply;
  readonly solve: Apply;
  /** About the diagonal of D⁻¹, with 0 at the unknowns that are left out. */
  readonly inverseDiagonal: Float64Array;
}

export function jacobiPair({ A, inverseDiagonal }: Pick<Level, 'inverseDiagonal'> & { A: { apply: Apply } }): Pair {
  return {
    multiply: (x, out) => A.apply(x, out),
    solve(x, out) {
      for (let i = 0; i < x.length; i++) out[i] = inverseDiagonal[i]! * x[i]!;
    },
    inverseDiagonal,
  };
}

/** Estimates, from inside, of the ends of the spectrum of D⁻¹A, by Lanczos' method on D^-½·A·D^-½. */
export function* spectrumOf(pair: Pair, steps: number): Task<{ least: number; largest: number }> {
  // Each Lanczos vector v is held as u = D^½·v, so that only D⁻¹ is needed.
  let u = randomStart(pair.inverseDiagonal);
  let previous: Float64Array = new Float64Array(u.length);
  const [scaled, product] = [new Float64Array(u.length), new Float64Array(u.length)];
  const tridiagonal = Matrix.eye(steps);
  for (let step = 0; step < steps; step++) {
    pair.solve(u, scaled);
    const beta = Math.sqrt(dot(u, scaled));
    if (!(beta > 1e-8)) break;
    if (step > 0) tridiagonal.set(step, step - 1, beta).set(step - 1, step, beta);
    divide(scaled, beta);
    pair.multiply(scaled, product);
    const alpha = dot(scaled, product);
    tridiagonal.set(step, step, alpha);
    advance(product, alpha, u, beta, previous);
    [u, previous] = [previous, u];
    yield;
  }
  const values = new EigenvalueDecomposition(tridiagonal, { assumeSymmetric: true }).realEigenvalues;
  // The eigenvalues average 1.
  return { least: Math.min(1, ...values), largest: Math.max(1, ...values) };
}

function randomStart(inverseDiagonal: Float64Array): Float64Array {
  const u = new Float64Array(inverseDiagonal.length);
  for (let i = 0; i < u.length; i++) if (inverseDiagonal[i]! > 0) u[i] = noise(i) / Math.sqrt(inverseDiagonal[i]!);
  return u;
}

/** Normalises u, and writes the three-term recurrence over the vector before it. */
function advance(product: Float64Array, alpha: number, u: Float64Array, beta: number, previous: Float64Array): void {
  const factor = 1 / beta;
  for (let i = 0; i < u.length; i++) previous[i] = product[i]! - alpha * (u[i]! *= factor) - beta * previous[i]!;
}
