import { BarchanError } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import { runTask, type RunOptions } from '../base/progress.js';
import { checkedSolver } from './checked-solver.js';
import { checkFiniteVector, checkPreparable, checkSystem, checkTolerance } from './checks.js';
import { CsrMatrix } from './csr-matrix.js';
import { directSolver } from './direct/direct-solver.js';
import { partialMatrices } from './distribution.js';
import { gmres } from './gmres.js';
import { LinearSystem } from './linear-system.js';
import { minres } from './minres.js';
import type { LinearMap, LinearSolver, SolverHints } from './solver.js';

/** Options of {@link solveLinear}. */
export interface SolveLinearOptions extends RunOptions {
  /** The factor by which the residual must fall from that of the start, 1e-10 by default. */
  readonly tolerance?: number | undefined;
  /** By default `directSolver()` for a `CsrMatrix`; for any other map `minres()` if it is symmetric, or else `gmres()`. */
  readonly solver?: LinearSolver | undefined;
  /** The start, zero by default. It is left unchanged. */
  readonly initial?: Float64Array | undefined;
  /** What is known of A beyond its entries, such as its kernel. */
  readonly hints?: SolverHints | undefined;
}

/**
 * The x with A·x = b, for a square matrix or map. It throws a `SolverError` if it finds none. To keep factors for more
 * right-hand sides, or to let the event loop run, use a solver's `prepare`.
 *
 * @example
 * const x = solveLinear(A, b, { solver: conjugateGradients({ preconditioner: multigrid() }), tolerance: 1e-8 });
 */
export function solveLinear(A: LinearMap, b: Float64Array, options: SolveLinearOptions = {}): Float64Array {
  checkOptions('solveLinear', options, ['tolerance', 'solver', 'initial', 'hints', 'onProgress']);
  const { tolerance = 1e-10, solver, initial, hints = {}, onProgress } = options;
  checkSystem('solveLinear', A, hints);
  if (partialMatrices.has(A))
    throw new BarchanError(
      'unsupported',
      "solveLinear needs a whole matrix, and the Jacobian of a distributed grid is one process's part; use solve",
    );
  checkFiniteVector('the right-hand side', b, A.rows);
  checkTolerance(tolerance);
  if (solver !== undefined) checkPreparable('solver', solver, 'directSolver()');
  if (initial !== undefined) checkFiniteVector('initial', initial, A.rows);

  const x = initial?.slice() ?? new Float64Array(A.rows);
  const prepared = runTask(checkedSolver(solver ?? solverFor(A, hints)).prepare(A, hints), { onProgress });
  runTask(prepared.solve(b, x, { tolerance }), { onProgress });
  return x;
}

function solverFor(A: LinearMap, hints: SolverHints): LinearSolver {
  if (A instanceof CsrMatrix) return directSolver();
  return hints.symmetric || new LinearSystem(A, {}).looksSymmetric() ? minres() : gmres();
}
