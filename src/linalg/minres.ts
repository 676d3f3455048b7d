import { checkOptions } from '../base/options.js';
import type { Task } from '../base/progress.js';
import {
  ITERATIVE_OPTIONS,
  iterativeSolver,
  type IterativeSolverOptions,
  type KrylovStart,
} from './iterative-solver.js';
import type { LinearSolver } from './solver.js';
import { addScaled, divide, dot, norm, projectOut, scaleAndAdd } from './vectors.js';

/**
 * MINRES, for a symmetric matrix or map that may be indefinite. The preconditioner must be symmetric positive definite.
 *
 * @example
 * const x = solveLinear(A, b, { solver: minres({ maxIterations: 500 }) });
 */
export function minres(options: IterativeSolverOptions = {}): LinearSolver {
  checkOptions('minres', options, ITERATIVE_OPTIONS);
  return iterativeSolver({ name: 'MINRES', needsSymmetry: true, iterate }, options);
}

/** Lanczos' method gives a tridiagonal matrix (β, α, β), which reflections turn into a triangular one (ε, δ, γ). */
function* iterate({ system, preconditioner, x, r, scale, convergence }: KrylovStart): Task<void> {
  const vector = (): Float64Array => new Float64Array(r.length);
  let [previous, v, next]: [Float64Array, Float64Array, Float64Array] = [vector(), r.slice(), vector()];
  let [direction, olderDirection] = [vector(), vector()];
  const z = vector();

  /** Sets z = M⁻¹·u, and returns √(uᵀz). */
  const precondition = (u: Float64Array): number => {
    preconditioner.apply(u, z);
    projectOut(z, system.kernel);
    const square = dot(u, z);
    if (square < 0) throw convergence.failure('not-positive-definite');
    return Math.sqrt(square);
  };
  let beta = precondition(v);
  let remainder = beta;
  let [cos, sin, pendingDelta, epsilon, largestGamma] = [-1, 0, 0, 0, 0];

  do {
    if (beta === 0) throw convergence.failure('not-positive-definite');
    divide(v, beta);
    divide(z, beta);
    system.A.apply(z, next);
    addScaled(next, -beta, previous);
    const alpha = dot(z, next);
    addScaled(next, -alpha, v);
    projectOut(next, system.kernel);
    [previous, v, next] = [v, next, previous];
    yield;

    const delta = cos * pendingDelta + sin * alpha;
    const pendingGamma = sin * pendingDelta - cos * alpha;
    scaleAndAdd(olderDirection, -epsilon, z);
    addScaled(olderDirection, -delta, direction);
    [direction, olderDirection] = [olderDirection, direction];

    beta = precondition(v);
    const gamma = Math.hypot(pendingGamma, beta);
    if (!Number.isFinite(gamma)) throw convergence.failure('not-finite');
    largestGamma = Math.max(largestGamma, gamma);
    if (gamma <= 16 * Number.EPSILON * largestGamma) throw convergence.failure('singular');
    [epsilon, pendingDelta] = [sin * beta, -cos * beta];
    [cos, sin] = [pendingGamma / gamma, beta / gamma];

    const length = cos * remainder;
    remainder *= sin;
    divide(direction, gamma);
    addScaled(x, length * scale, direction);
    // The method minimises the residual in the norm of M⁻¹. This recurrence gives the vector, for its Euclidean norm.
    for (let i = 0; i < r.length; i++) r[i] = sin * sin * r[i]! - (length / gamma) * v[i]!;
    yield convergence.record(scale * norm(r));
  } while (!convergence.done);
}
