import { checkSystem, requireEntries } from './checks.js';
import { findEntry, type CsrMatrix } from './csr-matrix.js';
import { SolverError } from './solver-error.js';
import type { Preconditioner, SolverHints } from './solver.js';

/** A preconditioner that reads entries, with the checks that all such share. */
export function matrixPreconditioner(
  name: string,
  prepare: (A: CsrMatrix, hints: SolverHints) => ReturnType<Preconditioner['prepare']>,
): Preconditioner {
  return {
    name,
    prepare(map, hints: SolverHints = {}) {
      checkSystem(name, map, hints);
      return prepare(requireEntries(name, map), hints);
    },
  };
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
