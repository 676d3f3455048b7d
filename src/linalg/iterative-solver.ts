import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkInteger } from '../base/options.js';
import type { Task } from '../base/progress.js';
import { applyChecked, checkPreparable, checkSolveArguments, checkSystem, hasMethod } from './checks.js';
import { Convergence, solverFailure } from './convergence.js';
import { LinearSystem } from './linear-system.js';
import { whenPrepared } from './matrix-preconditioner.js';
import type {
  LinearMap,
  LinearSolver,
  LinearSolveResult,
  Preconditioner,
  PreparedPreconditioner,
  SolverHints,
} from './solver.js';
import { divide, norm } from './vectors.js';

/** Options of an iterative linear solver. */
export interface IterativeSolverOptions {
  /** An approximate inverse, such as `multigrid()`. By default there is none. */
  readonly preconditioner?: Preconditioner | undefined;
  /** For each right-hand side, 10,000 by default. A solver that needs more throws. */
  readonly maxIterations?: number | undefined;
}

export const ITERATIVE_OPTIONS = ['preconditioner', 'maxIterations'];

/** What a Krylov method starts from. @internal */
export interface KrylovStart {
  readonly system: LinearSystem;
  readonly preconditioner: PreparedPreconditioner;
  readonly x: Float64Array;
  /** (b − A·x) / `scale`, which may be overwritten. With ‖r‖ = 1, no inner product overflows for the size of the data. */
  readonly r: Float64Array;
  readonly scale: number;
  readonly convergence: Convergence;
}

/** What sets one Krylov method apart. @internal */
export interface KrylovMethod {
  readonly name: string;
  readonly needsSymmetry: boolean;
  /** Improves x until `convergence.done`. */
  iterate(start: KrylovStart): Task<void>;
}

/** Gives a Krylov method what all share: checks, the preconditioner, and a last look at the true residual. @internal */
export function iterativeSolver(method: KrylovMethod, options: IterativeSolverOptions): LinearSolver {
  const { preconditioner, maxIterations = 10_000 } = options;
  checkInteger('maxIterations', maxIterations, 1);
  if (preconditioner !== undefined) checkPreparable('preconditioner', preconditioner, 'multigrid()');
  return {
    name: preconditioner ? `${method.name} with ${preconditioner.name}` : method.name,
    *prepare(A, hints = {}) {
      checkSystem(method.name, A, hints);
      const system = new LinearSystem(A, hints);
      if (method.needsSymmetry && !hints.symmetric && !system.looksSymmetric())
        throw solverFailure(method.name, 'not-symmetric');
      // That spares the preconditioner a test of its own.
      const known = method.needsSymmetry ? { ...hints, symmetric: true } : hints;
      const prepared = yield* preparePreconditioner(preconditioner, A, known);
      return {
        *solve(b, x, settings) {
          checkSolveArguments(A, b, x, settings);
          return yield* solveSystem(method, system, prepared, b, x, settings.tolerance, maxIterations);
        },
      };
    },
  };
}

function* preparePreconditioner(
  preconditioner: Preconditioner | undefined,
  A: LinearMap,
  hints: SolverHints,
): Task<PreparedPreconditioner> {
  if (preconditioner === undefined)
    return {
      apply(residual, out) {
        out.set(residual);
      },
    };
  const prepared = yield* whenPrepared(preconditioner.prepare(A, hints));
  if (!hasMethod(prepared, 'apply'))
    throw new BarchanError(
      'invalid-argument',
      `A preconditioner's prepare must return an object with an apply method, not ${describe(prepared)}`,
    );
  return {
    apply(residual, out) {
      applyChecked('The preconditioner', prepared, residual, out);
    },
  };
}

/** A recurrence drifts from the true residual, so the method starts again until that is as small as asked or possible. */
function* solveSystem(
  method: KrylovMethod,
  system: LinearSystem,
  preconditioner: PreparedPreconditioner,
  b: Float64Array,
  x: Float64Array,
  tolerance: number,
  maxIterations: number,
): Task<LinearSolveResult> {
  const residual = new Float64Array(b.length);
  const startsAtZero = norm(x) === 0;
  system.solveLoneRows(b, x);
  const first = system.residual(b, x, residual);
  // Below ε² a recurrence only runs into underflow.
  const convergence = new Convergence(method.name, first, Math.max(tolerance, Number.EPSILON ** 2), maxIterations);
  const sizeOfData = Math.max(first, system.freeNorm(b));
  const isAtRoundingLevel = (): boolean => convergence.residual <= system.attainableResidual(x);

  let finished = convergence.done || first <= Number.EPSILON * sizeOfData || (!startsAtZero && isAtRoundingLevel());
  while (!finished) {
    const before = convergence.residual;
    divide(residual, before);
    yield* method.iterate({ system, preconditioner, x, r: residual, scale: before, convergence });
    convergence.correct(system.residual(b, x, residual));
    if (convergence.done) break;
    finished = isAtRoundingLevel();
    // An x so large that its rounding errors rival the data solves nothing.
    if (finished && convergence.residual > 0.1 * sizeOfData) throw convergence.failure('singular');
    if (!finished && convergence.residual > before / 2) throw convergence.failure('stalled');
  }
  return convergence.resultAt(x);
}
