import type { Task } from '../base/progress.js';
import { blocksOf, largestByLabel } from './fields.js';
import { reductionsOver } from './reductions.js';
import { sizesOfTerms } from './residual-rounding.js';
import { SolverError } from './solver-error.js';
import type { LinearMap, SolverHints } from './solver.js';

/** Does `work`. If that finds A singular, and a free constant is the cause, the error says so. */
export function* namingFreeConstant<T>(A: LinearMap, hints: SolverHints, work: Task<T>): Task<T> {
  try {
    return yield* work;
  } catch (error) {
    if (error instanceof SolverError && error.reason === 'singular' && !hints.nullSpace?.length && isFloating(A))
      error.message +=
        '. A constant can be added to the solution, or to a disconnected part of it: a Dirichlet condition is missing ' +
        'there, or else the hint nullSpace';
    throw error;
  }
}

/** Whether the rows of some block all sum to zero. */
function isFloating(A: LinearMap): boolean {
  const [ones, sums] = [new Float64Array(A.rows).fill(1), new Float64Array(A.rows)];
  A.apply(ones, sums);
  const sizes = sizesOfTerms(A, ones);
  const shares = sums.map((sum, i) => (sizes[i]! > 0 ? sum / sizes[i]! : 1));
  return largestByLabel(blocksOf(A), shares, reductionsOver(undefined)).some((share) => share <= 200 * Number.EPSILON);
}
