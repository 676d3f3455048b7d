import { checkOptions } from '../base/options.js';
import type { Task } from '../base/progress.js';
import {
  ITERATIVE_OPTIONS,
  iterativeSolver,
  type IterativeSolverOptions,
  type KrylovStart,
} from './iterative-solver.js';
import type { LinearSolver } from './solver.js';
import { addScaled, divide, dot, noise, norm, projectOut, scaleAndAdd } from './vectors.js';

/**
 * BiCGStab, for any regular matrix or map. An iteration applies the map and the preconditioner twice.
 *
 * @example
 * const x = solveLinear(A, b, { solver: bicgstab({ preconditioner: ilu0() }) });
 */
export function bicgstab(options: IterativeSolverOptions = {}): LinearSolver {
  checkOptions('bicgstab', options, ITERATIVE_OPTIONS);
  return iterativeSolver({ name: 'BiCGStab', needsSymmetry: false, iterate }, options);
}

/** After so many breakdowns in a row, each with another shadow residual, chance is not the cause. */
const MAX_BREAKDOWNS = 3;

/** A residual that has grown by this factor has lost the digits that it would need to come back. */
const DIVERGENCE = 1e12;

/** Sleijpen and van der Vorst's bound, which keeps ω from zero where convection dominates. */
const LEAST_COSINE = 0.7;

function* iterate({ system, preconditioner, x, r, scale, convergence }: KrylovStart): Task<void> {
  const vector = (): Float64Array => new Float64Array(r.length);
  const [p, v, z, t] = [vector(), vector(), vector(), vector()];
  const shadow = r.slice();
  const advance = (length: number, Az: Float64Array): void => {
    addScaled(x, length * scale, z);
    addScaled(r, -length, Az);
  };
  // β = ρ·carry, so 0 starts the recurrence afresh.
  let carry = 0;
  let breakdowns = 0;

  while (!convergence.done) {
    const rho = dot(shadow, r);
    scaleAndAdd(p, rho * carry, r);
    system.applyPreconditioned(preconditioner, p, z, v);
    const sigma = dot(shadow, v);
    if (!Number.isFinite(sigma)) throw convergence.failure('not-finite');
    if (Math.abs(rho) <= Number.EPSILON * norm(r) || Math.abs(sigma) <= Number.EPSILON * norm(v)) {
      if (++breakdowns > MAX_BREAKDOWNS) throw convergence.failure('singular');
      randomise(shadow, convergence.iterations + breakdowns);
      carry = 0;
      continue;
    }
    breakdowns = 0;
    advance(rho / sigma, v);
    yield;

    system.applyPreconditioned(preconditioner, r, z, t);
    const omega = stabilisingStep(r, t);
    advance(omega, t);
    projectOut(r, system.kernel);
    addScaled(p, -omega, v);
    carry = omega === 0 ? 0 : 1 / sigma / omega;
    yield convergence.record(scale * norm(r));
    if (convergence.residual > DIVERGENCE * scale) throw convergence.failure('stalled');
  }
}

/** The ω that minimises ‖s − ω·t‖, or a larger one if s and t are nearly orthogonal. */
function stabilisingStep(s: Float64Array, t: Float64Array): number {
  const [sizeS, sizeT] = [norm(s), norm(t)];
  if (sizeS === 0 || sizeT === 0) return 0;
  const cosine = dot(s, t) / sizeS / sizeT;
  return ((cosine < 0 ? -1 : 1) * Math.max(Math.abs(cosine), LEAST_COSINE) * sizeS) / sizeT;
}

function randomise(shadow: Float64Array, seed: number): void {
  for (let i = 0; i < shadow.length; i++) shadow[i] = noise(seed * shadow.length + i);
  divide(shadow, norm(shadow));
}
