import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkInteger } from '../base/options.js';
import type { Task } from '../base/progress.js';
import { applyChecked, checkPreparable, checkSolveArguments, checkSystem, hasMethod } from './checks.js';
import { Convergence, solverFailure, unsettled } from './convergence.js';
import { settle } from './equation-test.js';
import { namingFreeConstant } from './floating.js';
import { LinearSystem } from './linear-system.js';
import { isOurs, whenPrepared } from './matrix-preconditioner.js';
import type {
  LinearMap,
  LinearSolver,
  LinearSolveResult,
  Preconditioner,
  PreparedPreconditioner,
  SolverHints,
} from './solver.js';
import { unitScaling } from './unit-scaling.js';
import { divide, norm, projectOut } from './vectors.js';

/** Options of an iterative linear solver. */
export interface IterativeSolverOptions {
  /** An approximate inverse, such as `multigrid()`. By default there is none, or a diagonal scaling if the equations differ greatly in size. */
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
      // The methods for symmetric matrices take their norm from the preconditioner, which knows the units.
      const scaling = preconditioner && method.needsSymmetry ? undefined : unitScaling(A, system.test.fields);
      const prepared = preconditioner ? yield* checkedPreconditioner(preconditioner, A, known) : dividingBy(scaling);
      if (prepared.matrix) system.A = prepared.matrix;
      const krylov = { method, system, preconditioner: prepared, maxIterations, mayBeRough: hints.mayBeRough };
      const pass = scaling && !method.needsSymmetry ? weightedPass(krylov, scaling) : plainPass(krylov);
      return {
        estimate: preconditioner && prepared.apply.bind(prepared),
        *solve(b, x, settings) {
          checkSolveArguments(A, b, x, settings);
          return yield* namingFreeConstant(A, hints, solveSystem(krylov, pass, b, x, settings.tolerance));
        },
      };
    },
  };
}

function dividingBy(diagonal: Float64Array | undefined): PreparedPreconditioner {
  return {
    apply(residual, out) {
      if (diagonal) for (let i = 0; i < out.length; i++) out[i] = residual[i]! / diagonal[i]!;
      else out.set(residual);
    },
  };
}

function* checkedPreconditioner(
  preconditioner: Preconditioner,
  A: LinearMap,
  hints: SolverHints,
): Task<PreparedPreconditioner> {
  const prepared = yield* whenPrepared(preconditioner.prepare(A, hints));
  if (!hasMethod(prepared, 'apply'))
    throw new BarchanError(
      'invalid-argument',
      `A preconditioner's prepare must return an object with an apply method, not ${describe(prepared)}`,
    );
  return {
    matrix: isOurs(preconditioner) ? prepared.matrix : undefined,
    apply(residual, out) {
      applyChecked('The preconditioner', prepared, residual, out);
    },
  };
}

interface Krylov {
  readonly method: KrylovMethod;
  readonly system: LinearSystem;
  readonly preconditioner: PreparedPreconditioner;
  readonly maxIterations: number;
  readonly mayBeRough: boolean | undefined;
}

/** Adds to `x` a solution for `residual`, which it uses up, and whose norm `convergence` holds. */
type Pass = (x: Float64Array, residual: Float64Array, convergence: Convergence) => Task<void>;

function plainPass({ method, system, preconditioner }: Krylov): Pass {
  return (x, r, convergence) => {
    divide(r, norm(r));
    return method.iterate({ system, preconditioner, x, r, scale: convergence.residual, convergence });
  };
}

/** The same with equation i divided by √dᵢ, so that the norm which the method minimises hears all of them. */
function weightedPass({ method, system, preconditioner }: Krylov, diagonal: Float64Array): Pass {
  const { A, kernel } = system;
  const roots = diagonal.map(Math.sqrt);
  const unweighted = new Float64Array(A.rows);
  return (x, r, convergence) => {
    for (let i = 0; i < r.length; i++) r[i]! /= roots[i]!;
    // With this factor the weighted residual starts at the norm of the true one.
    const factor = convergence.residual / norm(r);
    divide(r, norm(r));
    const apply = (z: Float64Array, out: Float64Array): void => {
      A.apply(z, out);
      projectOut(out, kernel);
      weigh(out, roots, factor);
    };
    return method.iterate({
      system: new LinearSystem({ rows: A.rows, columns: A.columns, apply }, {}),
      preconditioner: {
        apply(v, out) {
          unweigh(v, roots, factor, unweighted);
          preconditioner.apply(unweighted, out);
          projectOut(out, kernel);
        },
      },
      x,
      r,
      scale: convergence.residual,
      convergence,
    });
  };
}

function weigh(v: Float64Array, roots: Float64Array, factor: number): void {
  for (let i = 0; i < v.length; i++) v[i]! *= factor / roots[i]!;
}

function unweigh(v: Float64Array, roots: Float64Array, factor: number, out: Float64Array): void {
  for (let i = 0; i < v.length; i++) out[i] = (v[i]! * roots[i]!) / factor;
}

/** A recurrence drifts from the true residual, so the method starts again until that is as small as asked or possible. */
function* solveSystem(
  { method, system, maxIterations, mayBeRough }: Krylov,
  pass: Pass,
  b: Float64Array,
  x: Float64Array,
  tolerance: number,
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
    yield* pass(x, residual, convergence);
    convergence.correct(system.residual(b, x, residual));
    if (convergence.done) break;
    finished = isAtRoundingLevel();
    // An x so large that its rounding errors rival the data solves nothing, though it may be a start for corrections.
    if (finished && convergence.residual > 0.1 * sizeOfData) {
      if (mayBeRough) return { ...convergence.resultAt(x), isRough: true };
      throw convergence.failure('singular');
    }
    if (!finished && convergence.residual > before / 2) throw convergence.failure('stalled');
  }

  const isSettled = yield* settle(system.test, x, residual, tolerance, function* (open, reduction, excuses) {
    projectOut(open, system.kernel);
    convergence.aimAt(norm(open), reduction);
    const from = x.slice();
    let isNoise = false;
    try {
      if (!convergence.done) yield* pass(x, open, convergence);
    } catch (error) {
      isNoise = excuses(error);
      if (!isNoise) throw error;
      x.set(from);
    }
    convergence.correct(system.residual(b, x, residual));
    return isNoise ? undefined : residual;
  });
  if (!isSettled) throw unsettled(method.name, convergence.history);
  return convergence.resultAt(x);
}
