import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import type { Task } from '../base/progress.js';
import { checkFiniteVector, hasMethod } from './checks.js';
import type { LinearSolver } from './solver.js';

/** A solver that may be the user's own, with a check of all that it gives back. */
export function checkedSolver(solver: LinearSolver): LinearSolver {
  return {
    name: solver.name,
    *prepare(A, hints) {
      const prepared = yield* checkedTask('prepare', solver.prepare(A, hints));
      if (!hasMethod(prepared, 'solve'))
        throw new BarchanError(
          'invalid-argument',
          `A solver's prepare must return an object with a solve method, not ${describe(prepared)}`,
        );
      return {
        get estimate() {
          return prepared.estimate;
        },
        coarsen: prepared.coarsen,
        release: prepared.release,
        *solve(b, x, options) {
          const result = yield* checkedTask('solve', prepared.solve(b, x, options));
          checkFiniteVector(`the solution from ${solver.name}`, x, x.length);
          return result;
        },
      };
    },
  };
}

function checkedTask<T>(method: string, task: Task<T>): Task<T> {
  if (hasMethod(task, 'next') && Symbol.iterator in task) return task;
  throw new BarchanError('invalid-argument', `A solver's ${method} must be a generator: write *${method}(…)`);
}
