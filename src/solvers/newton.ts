import { BarchanError } from '../base/errors.js';
import type { Task } from '../base/progress.js';
import { SolverError, type SolverFailure } from '../linalg/solver-error.js';
import type { Equations } from './equations.js';

export interface NewtonSettings {
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly lineSearch: boolean;
}

/** Armijo's rule: a step must gain this share of what the linearisation promises. */
const SUFFICIENT_GAIN = 1e-4;
const LEAST_DAMPING = 2 ** -30;
const SHORT_STEP = 1e-3;
const LOOSEST_LINEAR_TOLERANCE = 1e-3;

const CURE = 'Start nearer through initial, for example from the solution for a smaller load';

/** Newton's method from `x`, at which the equations have begun. */
export function* newton(equations: Equations, x: Float64Array, settings: NewtonSettings): Task<void> {
  const { tolerance, maxIterations, lineSearch } = settings;
  const { norm } = equations.reductions;
  const [residual, step, from] = [new Float64Array(x.length), new Float64Array(x.length), x.slice()];
  const history = [yield* equations.residual(x, residual)];
  const failure = (reason: SolverFailure, cause: string): SolverError =>
    new SolverError(reason, `Newton's method failed: ${cause}`, history);
  if (!Number.isFinite(history[0])) throw failure('not-finite', `the first residual is not finite. ${CURE}`);
  const target = tolerance * history[0]!;
  // Stands in for the size of a solution that is zero.
  const leastSize = Math.sqrt(tolerance) * norm(x);

  for (let iteration = 1; history.at(-1) !== 0; iteration++) {
    const before = history.at(-1)!;
    if (iteration > maxIterations)
      throw failure('iteration-limit', `maxIterations is reached. Raise it, or run checkJacobian. ${CURE}`);
    try {
      if (iteration > 1) yield* equations.linearise(x);
      yield* equations.solve(residual, step, linearTolerance(history, target));
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      throw failure(error.reason, `step ${iteration} could not be found. ${CURE}. The cause: ${error.message}`);
    }

    from.set(x);
    const relativeStep = norm(step) / Math.max(norm(x), leastSize);
    // An x that runs away has a large rounding too, but its steps stay long.
    const isAtRounding =
      relativeStep <= 1000 * Number.EPSILON || (relativeStep <= SHORT_STEP && before <= equations.rounding(x));
    let length = 2;
    let after: number;
    do {
      length /= 2;
      if (length < LEAST_DAMPING)
        throw failure(
          'stalled',
          'no step along its direction lowers the residual. The problem may have no solution, ' +
            `or the Jacobian may be wrong, which checkJacobian shows. ${CURE}`,
        );
      equations.move(x, from, length, step);
      after = yield* trialResidual(equations, x, residual);
      if (isAtRounding && length === 1 && after > before / 2) {
        if (after > before) x.set(from);
        return;
      }
    } while (lineSearch && after > (1 - SUFFICIENT_GAIN * length) * before);

    history.push(after);
    if (after === Infinity) throw failure('not-finite', `it diverged. Leave lineSearch on. ${CURE}`);
    const damping = length < 1 ? `, step length ${length.toPrecision(2)}` : '';
    const message = `Newton: iteration ${iteration}, residual ${after.toExponential(2)}${damping}`;
    yield { stage: 'newton', message, iteration, residual: after };
    // From a poor start the residual may fall by any factor far from the solution, so the steps must be small too.
    if (after <= target && relativeStep <= Math.sqrt(tolerance)) return;
  }
}

/** After Eisenstat and Walker: tight enough to converge quadratically, and no tighter than the target needs. */
function linearTolerance(history: readonly number[], target: number): number {
  const latest = history.at(-1)!;
  const rate = latest / (history.at(-2) ?? latest);
  return Math.min(LOOSEST_LINEAR_TOLERANCE, Math.max(rate ** 2, (0.1 * target) / latest));
}

/** The residual's norm, or infinity where `x` has left the domain of the operator. */
function* trialResidual(equations: Equations, x: Float64Array, out: Float64Array): Task<number> {
  try {
    const size = yield* equations.residual(x, out);
    return Number.isNaN(size) ? Infinity : size;
  } catch (error) {
    if (error instanceof BarchanError && error.code === 'not-finite') return Infinity;
    throw error;
  }
}
