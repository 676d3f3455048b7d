import { BarchanError } from '../base/errors.js';
import type { Progress, Task } from '../base/progress.js';
import { BarchanWarning } from '../base/warnings.js';
import { SolverError, type SolverFailure } from '../linalg/solver-error.js';
import { addScaled } from '../linalg/vectors.js';
import { stepForShortfall } from './equation-steps.js';
import type { Equations } from './equations.js';
import { largestChange, TROUBLING_ERROR, warnOfLostDigits } from './lost-digits.js';
import { LOST_DIGITS_CURE } from './singularity.js';

export interface NewtonSettings {
  readonly maxIterations: number;
  readonly lineSearch: boolean;
  /** Whether a step may take the Jacobian of the step before. */
  readonly mayReuse: boolean;
}

/** Reuse gains nothing on a small problem, and it may cost a step for which a tight limit has no room. */
export const isReuseWorthwhile = (size: number, maxIterations: number): boolean => size >= 5000 && maxIterations >= 20;

/** Armijo's rule: a step must gain this share of what the linearisation promises. */
const SUFFICIENT_GAIN = 1e-4;
const LEAST_DAMPING = 2 ** -30;
const SHORT_STEP = 1e-3;
const LOOSEST_LINEAR_TOLERANCE = 1e-3;
/** What the first step leaves of a jump at the boundary must not strain even very small cells. */
const CARRYING_TOLERANCE = 1e-6;
/** A step that changes no field by more than this share leaves the Jacobian almost as it was. */
const SLIGHT_CHANGE = 0.05;
/** A Jacobian is kept if each further step with it leaves at most this share of the residual, and so many will do. */
const OLD_JACOBIAN = { rate: 0.03, steps: 4 };
/** A step of more than this many times the tolerance, from a residual that is only rounding, shows a bad condition. */
const SUSPICIOUS_STEP = 100;
const NO_CHANGE = { share: 0, field: 0 };

const CURE = 'Start nearer through initial, for example from the solution for a smaller load';

/**
 * Newton's method from `x`. Where that misses its Dirichlet values, setting them would strain only the cells next to
 * them, and the more so the finer the grid. So the first step takes the Jacobian at `x` as it is, and carries the change
 * into the body linearly. Should that way fail, as where the operator is not defined at `x`, the values are simply set.
 */
export function* newton(equations: Equations, x: Float64Array, settings: NewtonSettings): Task<void> {
  const given = x.slice();
  equations.problem.impose(x);
  const imposed = x.slice();
  let firstFailure: unknown;
  if (equations.reductions.anywhere(given.some((value, dof) => value !== x[dof])))
    try {
      const run = new NewtonRun(equations, x, settings);
      yield* run.carryBoundaryValues(given);
      return yield* run.iterate();
    } catch (error) {
      // The user's own error may have reached one process alone.
      const isShared = error instanceof BarchanError || !equations.reductions.distribution;
      if (error instanceof BarchanWarning || !isShared) throw error;
      firstFailure = error;
      x.set(imposed);
    }
  try {
    const run = new NewtonRun(equations, x, settings);
    yield* run.begin();
    yield* run.iterate();
  } catch (error) {
    throw firstFailure instanceof SolverError && error instanceof BarchanError ? firstFailure : error;
  }
}

class NewtonRun {
  /** The residual's norm at the start and after each step. */
  private readonly history: number[] = [];
  private readonly residual: Float64Array;
  private readonly step: Float64Array;
  private readonly from: Float64Array;
  /** Stands in for the size of a solution that is zero. */
  private readonly leastSize: number;
  /** That of the last step, as a share of the solution. */
  private stepSize = Infinity;
  /** Set once the equations that fall short have proved to be noise. */
  private isSettled = false;
  /** Set while an earlier Jacobian is to serve the next step: the share of the residual that this should leave. */
  private oldRate: number | undefined;

  constructor(
    private readonly equations: Equations,
    private readonly x: Float64Array,
    private readonly settings: NewtonSettings,
  ) {
    [this.residual, this.step, this.from] = [new Float64Array(x.length), new Float64Array(x.length), x.slice()];
    this.leastSize = Math.sqrt(equations.tolerance) * equations.reductions.norm(x);
  }

  private get target(): number {
    return this.equations.tolerance * this.history[0]!;
  }

  *begin(): Task<void> {
    yield* this.equations.begin(this.x);
    this.startAt(yield* this.equations.residual(this.x, this.residual));
  }

  /** The first step, from the state `given` that misses the constraints. Under a hard load it carries the values alone. */
  *carryBoundaryValues(given: Float64Array): Task<void> {
    const { equations, x, from, residual, step } = this;
    yield* equations.begin(x, given);
    from.set(x);
    const change = x.map((value, dof) => value - given[dof]!);
    const before = this.startAt(yield* equations.residual(given, residual, change));
    const linearised = residual.slice();
    yield* this.findStep(() => equations.solve(residual, step, CARRYING_TOLERANCE));
    let after = yield* this.tryStep(1);
    if (after > before && (this.settings.lineSearch || after === Infinity)) {
      yield* equations.residual(given, residual);
      addScaled(linearised, -1, residual);
      yield* this.findStep(() => equations.solve(linearised, step, CARRYING_TOLERANCE));
      after = yield* this.tryStep(1);
    }
    if (after === Infinity)
      throw this.failure('not-finite', `the Dirichlet values take the operator out of its domain. ${CURE}`);
    yield this.record(after, 1);
  }

  *iterate(): Task<void> {
    const { equations, history, x, residual, settings } = this;
    let hasSmallStep = false;
    while (history.at(-1) !== 0) {
      const before = history.at(-1)!;
      if (history.length > settings.maxIterations)
        throw this.failure('iteration-limit', `maxIterations is reached. Raise it, or run checkJacobian. ${CURE}`);
      if (history.length > 1 && this.oldRate === undefined) yield* this.findStep(() => equations.linearise(x));
      const isAtRounding = before <= equations.rounding(x);
      const shortfall = (isAtRounding || before <= this.target) && !this.isSettled && equations.examine(residual, x);
      if (shortfall && this.oldRate !== undefined) this.oldRate = undefined;
      else if (shortfall) {
        const work = (): Task<boolean> => stepForShortfall(equations, x, residual, shortfall, settings.lineSearch);
        this.isSettled = !(yield* this.findStep(work));
        if (this.isSettled && hasSmallStep) return;
        hasSmallStep = false;
        if (!this.isSettled) yield this.record(equations.reductions.norm(residual), 1);
      } else {
        const count = history.length;
        hasSmallStep = yield* this.takeStep(before, isAtRounding);
        if (!hasSmallStep) continue;
        if (this.isSettled || !equations.examine(residual, x)) return;
        // A step that only confirmed the norm's verdict must count too, or this might go on for ever.
        if (history.length === count) history.push(equations.reductions.norm(residual));
      }
    }
  }

  /** Says whether the residual's norm and the step are small enough. */
  private *takeStep(before: number, isAtRounding: boolean): Task<boolean> {
    const { equations, x, from, step, residual, stepSize: lastSize } = this;
    const { norm } = equations.reductions;
    const shortStep = Math.sqrt(equations.tolerance);
    const hasOldJacobian = this.oldRate !== undefined;
    const loosest = hasOldJacobian && !isAtRounding ? OLD_JACOBIAN.rate : LOOSEST_LINEAR_TOLERANCE;
    const tolerance = Math.max(linearTolerance(this.history, this.target, loosest), (this.oldRate ?? 0) / 4);
    this.oldRate = undefined;
    yield* this.findStep(() => equations.solve(residual, step, tolerance));
    from.set(x);
    const size = (this.stepSize = norm(step) / Math.max(norm(x), this.leastSize));
    // The share of the step by which reuse may have put it off.
    const slip = hasOldJacobian ? tolerance + (2 * size) / lastSize : equations.hasBorrowed ? tolerance : 0;
    if (slip > 0 && isAtRounding && size > SUSPICIOUS_STEP * equations.tolerance) {
      equations.shareSolvers(false);
      return this.discardStep(lastSize);
    }
    // An x that runs away has a large rounding too, but its steps stay long.
    const isNoise = size <= 1000 * Number.EPSILON || (size <= SHORT_STEP && isAtRounding);
    // In a badly conditioned problem the steps gain digits long after the residual has ceased to show it.
    const gainsDigits = isAtRounding && size > shortStep && size < 0.8 * lastSize;

    let length = 1;
    let after = yield* this.tryStep(length);
    if (isNoise && !gainsDigits && after > before / 2) {
      if (after > before) yield* this.tryStep(0);
      const { share, field } = size > TROUBLING_ERROR ? largestChange(equations, x, step, TROUBLING_ERROR) : NO_CHANGE;
      if (share > TROUBLING_ERROR) warnOfLostDigits(equations, step, share, field);
      return true;
    }
    if (hasOldJacobian && after > before / 2) {
      yield* this.tryStep(0);
      return this.discardStep(lastSize);
    }
    const isExcused = !this.settings.lineSearch || (gainsDigits && after <= equations.rounding(from));
    while (!isExcused && after > (1 - SUFFICIENT_GAIN * length) * before) {
      length /= 2;
      if (length < LEAST_DAMPING)
        throw this.failure(
          'stalled',
          isAtRounding && size < 1
            ? `rounding keeps it from finding the digits of the solution. ${LOST_DIGITS_CURE}`
            : 'no step along its direction lowers the residual. The problem may have no solution, ' +
                `or the Jacobian may be wrong, which checkJacobian shows. ${CURE}`,
        );
      after = yield* this.tryStep(length);
    }
    const report = this.record(after, length);
    if (after === Infinity) throw this.failure('not-finite', `it diverged. Leave lineSearch on. ${CURE}`);
    yield report;
    // From a poor start the residual may fall by any factor far from the solution, so the steps must be small too.
    if (after <= this.target && size <= shortStep && slip * size <= equations.tolerance) return true;
    // Where Newton converges quadratically, a second step with one Jacobian gains half the factor of the first.
    const rate = ((hasOldJacobian ? 1 : 2) * after) / before;
    if (length === 1 && this.wouldOldJacobianFinish(rate, after)) this.oldRate = rate;
    return false;
  }

  /** The next pass takes the step again, with a Jacobian of its own. */
  private discardStep(lastSize: number): false {
    this.stepSize = lastSize;
    return false;
  }

  private wouldOldJacobianFinish(rate: number, residual: number): boolean {
    const { equations, x, step } = this;
    if (!this.settings.mayReuse || rate > OLD_JACOBIAN.rate) return false;
    if (residual * rate ** OLD_JACOBIAN.steps > this.target) return false;
    return largestChange(equations, x, step, SLIGHT_CHANGE).share <= SLIGHT_CHANGE;
  }

  private tryStep(length: number): Task<number> {
    this.equations.move(this.x, this.from, length, this.step);
    return this.equations.trialResidual(this.x, this.residual);
  }

  private *findStep<T>(work: () => Task<T>): Task<T> {
    try {
      return yield* work();
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      const cause = `step ${this.history.length} could not be found. ${CURE}. The cause: ${error.message}`;
      throw this.failure(error.reason, cause);
    }
  }

  private startAt(size: number): number {
    this.history.push(size);
    if (!Number.isFinite(size)) throw this.failure('not-finite', `the first residual is not finite. ${CURE}`);
    return size;
  }

  private record(residual: number, length: number): Progress {
    const iteration = this.history.push(residual) - 1;
    const damping = length < 1 ? `, step length ${length.toPrecision(2)}` : '';
    const message = `Newton: iteration ${iteration}, residual ${residual.toExponential(2)}${damping}`;
    return { stage: 'newton', message, iteration, residual };
  }

  private failure(reason: SolverFailure, cause: string): SolverError {
    return new SolverError(reason, `Newton's method failed: ${cause}`, this.history);
  }
}

/** After Eisenstat and Walker: tight enough to converge quadratically, and no tighter than the target needs. */
function linearTolerance(history: readonly number[], target: number, loosest: number): number {
  const latest = history.at(-1)!;
  const rate = latest / (history.at(-2) ?? latest);
  return Math.min(loosest, Math.max(rate ** 2, (0.1 * target) / latest));
}
