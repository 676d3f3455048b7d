/*
 * Factors in place of the levels below. Aggregation is dear for a system and weak in a thin part, and a thin part is
 * where factors are cheap.
 */
import { quietly, type Task } from '../../base/progress.js';
import type { CsrMatrix } from '../csr-matrix.js';
import { Factoriser } from '../direct/factoriser.js';
import { estimateWork } from '../direct/forecast.js';
import { SolverError } from '../solver-error.js';
import type { PreparedPreconditioner, SolverHints } from '../solver.js';

/** What factors may cost for each entry of the finest matrix. */
const BUDGET = { flops: 400, entries: 0.6 };

/** Nothing if they are too dear, or the matrix is singular. */
export function* factoredLevel(
  A: CsrMatrix,
  finestEntries: number,
  positions: SolverHints['positions'],
): Task<PreparedPreconditioner | undefined> {
  const { flops, entries } = estimateWork(A);
  if (flops > BUDGET.flops * finestEntries || entries > BUDGET.entries * finestEntries) return undefined;
  try {
    const { apply } = yield* quietly(new Factoriser().factorise(A, { positions }));
    return { apply };
  } catch (error) {
    if (error instanceof SolverError) return undefined;
    throw error;
  }
}
