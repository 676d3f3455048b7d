import type { Task } from '../base/progress.js';
import { SolverError } from '../linalg/solver-error.js';
import { stepForShortfall, unsolvedField } from './equation-steps.js';
import type { Equations } from './equations.js';
import { mayHaveLostDigits, regainDigits } from './lost-digits.js';

const MOST_CORRECTIONS = 16;

/** One step, and a look at the true residual, which shows an operator that is not what it claims to be. */
export function* solveLinearProblem(equations: Equations, x: Float64Array, isSteady: boolean): Task<void> {
  const { tolerance } = equations;
  const [residual, step] = equations.scratch;
  const linearisation = yield* equations.begin(x);
  const before = yield* equations.residual(x, residual);
  if (isSteady) equations.checkDetermined();
  function* takeStep(): Task<number> {
    equations.move(x, x, 1, step);
    return yield* equations.residual(x, residual);
  }
  const hasFallen = (size: number, slack: number): boolean =>
    size <= slack * tolerance * before || size <= equations.rounding(x);

  const isTaken = Number.isFinite(before) && equations.solveUntested(residual, step);
  let after = isTaken ? yield* takeStep() : before;
  let isRough = false;
  if (!(isTaken && hasFallen(after, 1))) {
    if (isTaken) linearisation.isExact = false;
    isRough = yield* equations.solve(residual, step, tolerance);
    after = yield* takeStep();
    if (isRough) {
      linearisation.isSound = false;
      yield* regainDigits(equations, x, residual, true);
    } else if (!hasFallen(after, 10)) throw notFallen(before, after);
  }

  for (let count = 0, shortfall; (shortfall = equations.examine(residual, x)); count++) {
    if (count === MOST_CORRECTIONS) throw unsolvedField(equations, shortfall.field);
    if (!(yield* stepForShortfall(equations, x, residual, shortfall, false))) break;
  }

  // The condition belongs to the matrix, so one that has proved sound is not asked again in each time step.
  if (!isRough && after > 0 && !linearisation.isSound)
    linearisation.isSound =
      !mayHaveLostDigits(equations, x, residual, before) || !(yield* regainDigits(equations, x, residual));
  if (isSteady) yield* equations.warnOfLoosePart(x);
}

function notFallen(before: number, after: number): SolverError {
  return new SolverError(
    'stalled',
    'the linear solver has finished, but the residual has not fallen as asked. Either the operator is nonlinear and ' +
      'lacks isLinear: false, or its Jacobian is not the derivative of its residual, or a solver of your own is wrong',
    [before, after],
  );
}
