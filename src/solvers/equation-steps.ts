import type { Task } from '../base/progress.js';
import type { Shortfall } from '../linalg/equation-test.js';
import { SolverError } from '../linalg/solver-error.js';
import { addScaled } from '../linalg/vectors.js';
import type { Equations } from './equations.js';
import { childWords } from './places.js';

const LEAST_DAMPING = 2 ** -30;
const LINEAR_TOLERANCE = 1e-8;
/** How many times longer than a step is the one that shows whether the equations are linear there. */
const LEAP = 1e4;

/**
 * A step for the equations that the residual's norm does not hear, such as those of a trace species. It updates `x`
 * and `residual`, and returns false if nothing but rounding is left.
 */
export function* stepForShortfall(
  equations: Equations,
  x: Float64Array,
  residual: Float64Array,
  { open, isTolerable, excuses, field, bounds: boundsAtStart }: Shortfall,
  lineSearch: boolean,
): Task<boolean> {
  const { norm } = equations.reductions;
  const [step, from, before] = [new Float64Array(x.length), x.slice(), residual.slice()];
  try {
    yield* equations.solve(open, step, LINEAR_TOLERANCE);
  } catch (error) {
    if (excuses(error)) return false;
    throw error;
  }
  // A field that is still zero has no size to be judged by, but its step has.
  const reach = equations.test.termsAt(step);
  const bounds = boundsAtStart.map((bound, i) => bound + equations.tolerance * reach[i]!);
  const merit = (r: Float64Array): number => norm(r.map((entry, i) => (entry === 0 ? 0 : entry / bounds[i]!)));
  function* meritAt(length: number): Task<number> {
    equations.move(x, from, length, step);
    return (yield* equations.trialResidual(x, residual)) < Infinity ? merit(residual) : Infinity;
  }
  function* isNoise(): Task<boolean> {
    if (isTolerable) return true;
    if ((yield* meritAt(LEAP)) === Infinity) return false;
    addScaled(residual, LEAP, open);
    return merit(residual) < 0.1 * LEAP * merit(open);
  }

  const start = merit(before);
  const afterFullStep = yield* meritAt(1);
  if (afterFullStep <= start / 2) return true;
  if (yield* isNoise()) {
    x.set(from);
    residual.set(before);
    return false;
  }
  for (let length = 1; length >= LEAST_DAMPING && !equations.isLinear; length /= 2)
    if ((yield* meritAt(length)) < (lineSearch ? (1 - 1e-4 * length) * start : Infinity)) return true;
  throw unsolvedField(equations, field);
}

export function unsolvedField({ test, problem }: Equations, field: number): SolverError {
  const { path } = problem.trial.leaves[field % test.fields.quantities]!;
  return new SolverError(
    'stalled',
    `the residual is small in norm, but some equations${childWords(path)}, which are of a smaller scale than the others, ` +
      'do not converge. They may have no solution, or the Jacobian may be wrong, which checkJacobian shows' +
      (problem.operator.flags.isLinear ? ', or the operator is nonlinear and lacks isLinear: false' : ''),
  );
}
