import { checkBoolean, checkInteger } from '../base/options.js';
import type { Task } from '../base/progress.js';
import { checkPreparable, checkTolerance } from '../linalg/checks.js';
import { SolverError } from '../linalg/solver-error.js';
import type { LinearSolver } from '../linalg/solver.js';
import { Equations, type Problem } from './equations.js';
import { newton, type NewtonSettings } from './newton.js';

/** How a system of equations is solved. */
export interface StationaryOptions {
  /** The factor by which the residual must fall from that of the start, 1e-10 by default. */
  readonly tolerance?: number | undefined;
  /** For every linear system, in place of the automatic choice and its fallbacks. */
  readonly solver?: LinearSolver | undefined;
  /** Applies the Jacobian through the operator's `jacobianApply` methods, and stores no matrix; false by default. */
  readonly matrixFree?: boolean | undefined;
  /** Of Newton's method, 50 by default. */
  readonly maxIterations?: number | undefined;
  /** Whether Newton's steps are halved until the residual falls; true by default. */
  readonly lineSearch?: boolean | undefined;
}

export const DEFAULT_TOLERANCE = 1e-10;

export const STATIONARY_OPTIONS = ['tolerance', 'solver', 'matrixFree', 'maxIterations', 'lineSearch'] as const;

/** Solves one problem again and again as its data change. Matrix and factors last as long as `jacobianIdentity`. */
export class StationarySolver {
  private readonly equations: Equations;
  private readonly settings: NewtonSettings;

  constructor(problem: Problem, options: StationaryOptions = {}) {
    const {
      tolerance = DEFAULT_TOLERANCE,
      solver,
      matrixFree = false,
      maxIterations = 50,
      lineSearch = true,
    } = options;
    checkTolerance(tolerance);
    checkInteger('maxIterations', maxIterations, 1);
    checkBoolean('matrixFree', matrixFree);
    checkBoolean('lineSearch', lineSearch);
    if (solver !== undefined) checkPreparable('solver', solver, 'directSolver()');
    this.equations = new Equations(problem, solver, matrixFree);
    this.settings = { tolerance, maxIterations, lineSearch };
  }

  /** Turns the start `x` into the solution, at the operator's time. In a time step, the mass holds a free body. */
  *solve(x: Float64Array, { isSteady = false } = {}): Task<void> {
    const { equations, settings } = this;
    yield* equations.begin(x);
    yield* equations.isLinear
      ? solveInOneStep(equations, x, settings.tolerance, isSteady)
      : newton(equations, x, settings);
  }
}

/** One step, and a look at the true residual, which shows an operator that is not what it claims to be. */
function* solveInOneStep(equations: Equations, x: Float64Array, tolerance: number, isSteady: boolean): Task<void> {
  const [residual, step] = [new Float64Array(x.length), new Float64Array(x.length)];
  const before = yield* equations.residual(x, residual);
  // Newton's method has no such check: its problem may have one solution though a Jacobian is singular.
  if (isSteady) equations.checkDetermined();
  yield* equations.solve(residual, step, tolerance);
  equations.move(x, x, 1, step);
  const after = yield* equations.residual(x, residual);
  if (after <= 10 * tolerance * before || after <= equations.rounding(x)) return;
  throw new SolverError(
    'stalled',
    'the linear solver has finished, but the residual has not fallen as asked. Either the operator is nonlinear and ' +
      'lacks isLinear: false, or its Jacobian is not the derivative of its residual, or a solver of your own is wrong',
    [before, after],
  );
}
