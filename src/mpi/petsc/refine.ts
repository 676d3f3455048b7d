import type { Task } from '../../base/progress.js';
import { solverFailure, unsettled } from '../../linalg/convergence.js';
import { settle } from '../../linalg/equation-test.js';
import { SolverError } from '../../linalg/solver-error.js';
import type { LinearSolveResult } from '../../linalg/solver.js';
import { addScaled, divide } from '../../linalg/vectors.js';
import type { Pass } from './ksp.js';
import type { DistributedSystem } from './system.js';

/** A Krylov method that is asked for more in one pass may never get there. */
const TIGHTEST_PASS = 1e-13;

/**
 * Corrects x until the true residual is as small as asked or as rounding allows. PETSc's word alone will not do: it may
 * measure another norm, and factors of a singular matrix can succeed.
 */
export function* refine(
  system: DistributedSystem,
  solveFor: (residual: Float64Array, tolerance: number) => Pass,
  b: Float64Array,
  x: Float64Array,
  tolerance: number,
): Task<LinearSolveResult> {
  system.solveLoneRows(b, x);
  let residual = system.residual(b, x);
  let norm = system.norm(residual);
  if (!Number.isFinite(norm) || !Number.isFinite(system.largest(x))) throw solverFailure('PETSc', 'not-finite');
  const history = [norm];
  const goal = tolerance * norm;
  const sizeOfData = Math.max(norm, system.norm(b));
  const isDone = (): boolean => norm <= goal || norm <= Number.EPSILON * Math.max(sizeOfData, system.sizeOfTerms(x));

  /** Adds a solution for `part`, which it uses up. */
  function* correct(part: Float64Array, reduction: number, isForgiven: () => boolean): Task<Float64Array> {
    const length = system.norm(part);
    if (length === 0) return residual;
    // At unit length, no absolute threshold of PETSc's depends on the user's units.
    divide(part, length);
    const { solution, norms, divergence } = solveFor(part, reduction);
    system.projectOut(solution, system.kernel);
    addScaled(x, length, solution);
    residual = system.residual(b, x);
    norm = system.norm(residual);
    history.push(...norms.slice(0, -1).map((value) => value * length), norm);

    if (divergence !== undefined && !isForgiven()) throw divergenceError(divergence, history);
    if (!Number.isFinite(norm)) throw solverFailure('PETSc', 'not-finite', history);
    // An x so large that its rounding errors rival the data solves nothing.
    if (Number.EPSILON * system.sizeOfTerms(x) > 0.01 * sizeOfData) throw solverFailure('PETSc', 'singular', history);
    const iteration = history.length - 1;
    const message = `PETSc: iteration ${iteration}, residual ${norm.toExponential(2)}`;
    yield { stage: 'linear-solve', message, iteration, residual: norm };
    return residual;
  }

  while (!isDone()) {
    const before = norm;
    yield* correct(residual, Math.max(goal / before, TIGHTEST_PASS), () => norm <= goal);
    if (norm > 0.9 * before && !isDone()) throw solverFailure('PETSc', 'stalled', history);
  }
  const isSettled = yield* settle(system.test, x, residual, tolerance, (open, reduction) => {
    system.projectOut(open, system.kernel);
    return correct(open, reduction, () => true);
  });
  if (!isSettled) throw unsettled('PETSc', history);
  return { iterations: history.length - 1, history };
}

function divergenceError(reason: string, history: readonly number[]): SolverError {
  const method = `PETSc (${reason})`;
  if (reason.endsWith('_ITS'))
    return new SolverError('iteration-limit', `${method} failed: raise -ksp_max_it, or try another -pc_type`, history);
  if (reason.includes('INDEFINITE')) return solverFailure(method, 'not-positive-definite', history);
  if (reason.includes('NAN')) return solverFailure(method, 'not-finite', history);
  if (reason.includes('_PC'))
    return new SolverError('singular', `${method} failed: the matrix is singular, or its factors outgrew the memory`);
  return solverFailure(method, 'stalled', history);
}
