import type { Progress } from '../base/progress.js';
import { SolverError } from '../linalg/solver-error.js';
import type { LinearSolver } from '../linalg/solver.js';
import type { Costs } from './solver-costs.js';

/** The first iterations say little of the rate, so the count that is still to come is held within these multiples. */
const TO_COME = { least: 0.25, most: 2 };
/** A solve that ends within this many iterations is never cut short. */
const GRACE = 20;

export class TooSlow extends SolverError {
  constructor() {
    super('iteration-limit', 'factors are cheaper than the iterations that are still to come');
  }
}

/** An iterative solver that throws {@link TooSlow} as soon as factors would finish its work sooner. */
export function whileCheaper(solver: LinearSolver, costs: Costs, expectedSolves: number): LinearSolver {
  return {
    name: solver.name,
    *prepare(A, hints) {
      const prepared = yield* solver.prepare(A, hints);
      let [solves, iterations] = [0, 0];
      return {
        estimate: prepared.estimate,
        *solve(b, x, options) {
          // A matrix that has outlived its forecast will likely serve as long again.
          const left = Math.max(1, expectedSolves - solves, solves);
          if (solves > 0 && left > 1 && costs.favourChange((left * iterations) / solves, left)) throw new TooSlow();
          const task = prepared.solve(b, x, options);
          for (;;) {
            const step = task.next();
            if (step.done) {
              [solves, iterations] = [solves + 1, iterations + step.value.iterations];
              return step.value;
            }
            const { iteration = 0 } = step.value ?? {};
            if (iteration > GRACE) {
              const toCome = iterationsToCome(step.value!);
              if (costs.favourChange(toCome + (left - 1) * (iteration + toCome), left)) throw new TooSlow();
            }
            yield step.value;
          }
        },
      };
    },
  };
}

function iterationsToCome({ iteration = 0, fraction = 0 }: Progress): number {
  return iteration * Math.min(TO_COME.most, Math.max(TO_COME.least, 1 / fraction - 1));
}
