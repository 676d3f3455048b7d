import { checkBoolean, checkInteger } from '../base/options.js';
import type { Task } from '../base/progress.js';
import { checkPreparable, checkTolerance } from '../linalg/checks.js';
import type { LinearSolver } from '../linalg/solver.js';
import { DEFAULT_TOLERANCE, Equations, type MatrixFacts, type Problem } from './equations.js';
import { solveLinearProblem } from './linear-problem.js';
import { isReuseWorthwhile, newton, type NewtonSettings } from './newton.js';

/** How a system of equations is solved. */
export interface StationaryOptions {
  /** The factor by which the residual must fall, as a whole and in each field; 1e-10 by default. */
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

export { DEFAULT_TOLERANCE };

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
    this.equations = new Equations(problem, solver, matrixFree, tolerance);
    this.equations.correctsSteps = true;
    const size = this.equations.reductions.distribution?.globalSize ?? problem.trial.size;
    const mayReuse = !this.equations.isLinear && isReuseWorthwhile(size, maxIterations);
    this.equations.shareSolvers(mayReuse);
    this.settings = { maxIterations, lineSearch, mayReuse };
  }

  /** Of the last solve, if that was linear and had a matrix. */
  get matrix(): MatrixFacts | undefined {
    return this.equations.matrixFacts;
  }

  /**
   * Turns the start `x` into the solution, at the operator's time. In a time step, the mass holds a free body.
   * `solvesLeft` is how many calls are likely to come, with this one.
   */
  *solve(x: Float64Array, { isSteady = false, solvesLeft = 1 } = {}): Task<void> {
    const { equations, settings } = this;
    equations.solvesLeft = solvesLeft;
    if (equations.isLinear) return yield* solveLinearProblem(equations, x, isSteady);
    yield* newton(equations, x, settings);
    if (isSteady) yield* equations.warnOfFreeMotion(x);
  }
}
