import type { Task } from '../base/progress.js';
import { SolverError } from '../linalg/solver-error.js';
import { stepForShortfall, unsolvedField } from './equation-steps.js';
import type { Equations } from './equations.js';
import { mayHaveLostDigits, regainDigits } from './lost-digits.js';

const MOST_CORRECTIONS = 16;

/** One step, and a look at the true residual, which shows an operator that is not what it claims to be. */
export function* solveLinearProblem(equations: Equations, x: Float64Array, isSteady: boolean): Task<void> {
  const { tolerance } = equations;
  const [residual, step] = [new Float64Array(x.length), new Float64Array(x.length)];
  const linearisation = yield* equations.begin(x);
  const before = yield* equations.residual(x, residual);
  if (isSteady) equations.checkDetermined();
  yield* equations.solve(residual, step, tolerance);
  equations.move(x, x, 1, step);
  const after = yield* equations.residual(x, residual);
  if (!(after <= 10 * tolerance * before || after <= equations.rounding(x)))
    throw new SolverError(
      'stalled',
      'the linear solver has finished, but the residual has not fallen as asked. Either the operator is nonlinear and ' +
        'lacks isLinear: false, or its Jacobian is not the derivative of its residual, or a solver of your own is wrong',
      [before, after],
    );

  for (let count = 0, shortfall; (shortfall = equations.examine(residual, x)); count++) {
    if (count === MOST_CORRECTIONS) throw unsolvedField(equations, shortfall.field);
    if (!(yield* stepForShortfall(equations, x, residual, shortfall, false))) break;
  }

  // The condition belongs to the matrix, so one that has proved sound is not asked again in each time step.
  if (after > 0 && !linearisation.isSound)
    linearisation.isSound =
      !mayHaveLostDigits(equations, x, residual, before) || !(yield* regainDigits(equations, x, residual));
  if (isSteady) equations.warnOfHinge();
}
