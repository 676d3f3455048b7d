import { checkOptions } from '../base/options.js';
import type { Task } from '../base/progress.js';
import {
  ITERATIVE_OPTIONS,
  iterativeSolver,
  type IterativeSolverOptions,
  type KrylovStart,
} from './iterative-solver.js';
import { isLostInRounding } from './rounding.js';
import type { LinearSolver } from './solver.js';
import { dot, norm, projectOut, scaleAndAdd } from './vectors.js';

/**
 * Conjugate gradients, for a symmetric positive definite matrix or map, and a preconditioner of the same kind. It stops
 * at the tolerance, or where rounding allows no smaller residual.
 *
 * @example
 * const x = solveLinear(A, b, { solver: conjugateGradients({ preconditioner: multigrid() }) });
 */
export function conjugateGradients(options: IterativeSolverOptions = {}): LinearSolver {
  checkOptions('conjugateGradients', options, ITERATIVE_OPTIONS);
  return iterativeSolver({ name: 'conjugate gradients', needsSymmetry: true, iterate }, options);
}

/** A Rayleigh quotient this far below the largest is worth the product that tells whether it is zero. */
const SUSPICIOUS_QUOTIENT = 1e-8;

function* iterate({ system, preconditioner, x, r, scale, convergence }: KrylovStart): Task<void> {
  const p = new Float64Array(r.length);
  const z = new Float64Array(r.length);
  const Ap = z;
  let previousRz = Infinity;
  let pMp = 0;
  let largestQuotient = 0;

  do {
    preconditioner.apply(r, z);
    projectOut(z, system.kernel);
    const rz = dot(r, z);
    if (!Number.isFinite(rz)) throw convergence.failure('not-finite');
    if (rz <= 0) throw convergence.failure(rz === 0 ? 'singular' : 'not-positive-definite');
    const beta = rz / previousRz;
    previousRz = rz;
    scaleAndAdd(p, beta, z);
    pMp = rz + beta * beta * pMp;
    yield;

    system.A.apply(p, Ap);
    const pAp = dot(p, Ap);
    if (!Number.isFinite(pAp)) throw convergence.failure('not-finite');
    // If the equations have no solution, p turns into a vector of the kernel.
    const isSuspicious = largestQuotient === 0 || pAp / pMp < SUSPICIOUS_QUOTIENT * largestQuotient;
    if (isSuspicious && isLostInRounding(pAp, system.magnitudeOfEnergy(p))) throw convergence.failure('singular');
    if (pAp <= 0) throw convergence.failure('not-positive-definite');
    largestQuotient = Math.max(largestQuotient, pAp / pMp);

    const alpha = rz / pAp;
    step(x, alpha * scale, p, r, alpha, Ap);
    projectOut(r, system.kernel);
    yield convergence.record(scale * norm(r));
  } while (!convergence.done);
}

/** x ← x + length·p and r ← r − α·Ap, in one pass. */
function step(
  x: Float64Array,
  length: number,
  p: Float64Array,
  r: Float64Array,
  alpha: number,
  Ap: Float64Array,
): void {
  for (let i = 0; i < x.length; i++) {
    x[i]! += length * p[i]!;
    r[i]! -= alpha * Ap[i]!;
  }
}
