import type { Progress } from '../base/progress.js';
import { SolverError, type SolverFailure } from './solver-error.js';
import type { LinearSolveResult } from './solver.js';
import { firstNonFinite } from './vectors.js';

const CAUSES: Record<SolverFailure, string> = {
  'not-symmetric': 'the matrix is not symmetric. Choose a solver for general matrices',
  'not-positive-definite':
    'the matrix or its preconditioner is not positive definite. ' +
    'Check the signs of the coefficients, or choose a solver for indefinite matrices',
  singular: 'the matrix is singular to working precision, and the equations have no solution',
  stalled:
    'the residual has stalled. The matrix may be singular or badly conditioned, ' +
    'or the map or its preconditioner not linear; try a stronger preconditioner',
  'iteration-limit': 'maxIterations is reached. Raise it, or try a stronger preconditioner',
  'not-finite': 'a value became NaN or infinite. Check the map and the preconditioner, and the data for overflow',
};

/** Without a good preconditioner the residual stays level until news has crossed the mesh, a node an iteration. */
const FIRST_STALL_CHECK = 2048;

/** Keeps the history of one iterative solve, and ends it when it is done or hopeless. */
export class Convergence {
  readonly history: number[];
  private readonly method: string;
  private readonly tolerance: number;
  private readonly maxIterations: number;
  /** The norm of the residual that is being worked on. */
  residual: number;
  /** The iteration at which that work began, and the norm at which it is done. */
  private aim: { readonly from: number; readonly goal: number };

  constructor(method: string, firstResidual: number, tolerance: number, maxIterations: number) {
    this.method = method;
    this.history = [firstResidual];
    this.tolerance = tolerance;
    this.maxIterations = maxIterations;
    this.residual = firstResidual;
    this.aim = { from: 0, goal: tolerance * firstResidual };
    if (!Number.isFinite(firstResidual)) throw this.failure('not-finite');
  }

  get iterations(): number {
    return this.history.length - 1;
  }

  get done(): boolean {
    return this.residual <= this.aim.goal;
  }

  /** Turns to a part of the residual, whose norm must fall by `reduction`. */
  aimAt(norm: number, reduction: number): void {
    this.residual = norm;
    this.aim = { from: this.iterations, goal: reduction * norm };
  }

  /** Notes the residual's norm after an iteration, and returns the report to yield. */
  record(residual: number): Progress {
    const iteration = this.history.push((this.residual = residual)) - 1;
    if (!Number.isFinite(residual)) throw this.failure('not-finite');
    if (!this.done && iteration >= this.maxIterations) throw this.failure('iteration-limit');
    if (!this.done && this.hasStalled()) throw this.failure('stalled');
    const gained = Math.log(residual / this.history[0]!) / Math.log(this.tolerance);
    return {
      stage: 'linear-solve',
      message: `${this.method}: iteration ${iteration}, residual ${residual.toExponential(2)}`,
      iteration,
      residual,
      fraction: Math.min(1, Math.max(0, gained)),
    };
  }

  /** Replaces the last norm, which came from a recurrence, by that of the true residual. */
  correct(residual: number): void {
    this.history[this.iterations] = this.residual = residual;
    if (!Number.isFinite(residual)) throw this.failure('not-finite');
  }

  /** The residual leaves out lone rows, so it does not show that x has overflowed there. */
  resultAt(x: Float64Array): LinearSolveResult {
    if (firstNonFinite(x) >= 0) throw this.failure('not-finite');
    return { iterations: this.iterations, history: this.history };
  }

  failure(reason: SolverFailure): SolverError {
    return solverFailure(this.method, reason, this.history);
  }

  /** Residuals may rise at first and then waver, so this compares long stretches, each time the count has doubled. */
  private hasStalled(): boolean {
    const count = this.iterations - this.aim.from;
    if (count < FIRST_STALL_CHECK || !Number.isInteger(Math.log2(count))) return false;
    const history = this.history.slice(this.aim.from);
    const least = (from: number, to: number): number => history.slice(from, to).reduce((a, b) => Math.min(a, b));
    return least(count / 2, count) >= least(count / 4, count / 2);
  }
}

/** The error of a solver whose residual is small in norm, but not in each equation. */
export function unsettled(method: string, history: readonly number[]): SolverError {
  return new SolverError(
    'stalled',
    `${method} failed: some equations are of a far smaller scale than the others, and do not converge. ` +
      'Try a stronger preconditioner, or a direct solver',
    history,
  );
}

/** The error for a failure of an iterative method, with its likely cause. */
export function solverFailure(method: string, reason: SolverFailure, history?: readonly number[]): SolverError {
  return new SolverError(reason, `${method} failed: ${CAUSES[reason]}`, history);
}
