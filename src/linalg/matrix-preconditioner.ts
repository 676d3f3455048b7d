import type { Task } from '../base/progress.js';
import { checkSystem, hasMethod, requireEntries } from './checks.js';
import { findEntry, type CsrMatrix } from './csr-matrix.js';
import { SolverError } from './solver-error.js';
import type { Preconditioner, PreparedPreconditioner, SolverHints } from './solver.js';
import { checkApart, checkVector } from './vectors.js';

type Preparation = ReturnType<Preconditioner['prepare']>;

/** A preconditioner that reads entries, with the checks that all such share. */
export function matrixPreconditioner(
  name: string,
  prepare: (A: CsrMatrix, hints: SolverHints) => Preparation,
): Preconditioner {
  const preconditioner: Preconditioner = {
    name,
    *prepare(map, hints: SolverHints = {}) {
      checkSystem(name, map, hints);
      const prepared = yield* whenPrepared(prepare(requireEntries(name, map), hints));
      return {
        matrix: prepared.matrix,
        apply(residual, out) {
          checkVector('residual', residual, map.rows);
          checkVector('out', out, map.rows);
          checkApart('residual', residual, 'out', out);
          prepared.apply(residual, out);
        },
      };
    },
  };
  ours.add(preconditioner);
  return preconditioner;
}

const ours = new WeakSet<Preconditioner>();

/** A user's preconditioner may hand on one of ours that was prepared for another matrix, or for older values. */
export const isOurs = (preconditioner: Preconditioner): boolean => ours.has(preconditioner);

/** What a preconditioner's `prepare` gives, whether at once or as a task. */
export function* whenPrepared(preparation: Preparation): Task<PreparedPreconditioner> {
  return isTask(preparation) ? yield* preparation : preparation;
}

function isTask(preparation: Preparation): preparation is Task<PreparedPreconditioner> {
  return hasMethod(preparation, 'next');
}

/** The position of each row's diagonal entry. */
export function diagonalEntries(owner: string, A: CsrMatrix): Int32Array {
  const entries = new Int32Array(A.rows).map((_, i) => findEntry(A, i, i));
  if (entries.includes(-1)) throw noDiagonal(owner, entries.indexOf(-1));
  return entries;
}

export function noDiagonal(owner: string, row: number): SolverError {
  return new SolverError(
    'not-positive-definite',
    `${owner} divides by the diagonal, but entry ${row} of it is 0. For a saddle point, choose directSolver()`,
  );
}
