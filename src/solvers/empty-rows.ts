import type { CsrMatrix } from '../linalg/csr-matrix.js';
import { SolverError } from '../linalg/solver-error.js';

/** `error`, or a more exact one if it is about a singular matrix and rows of zeros are the cause. */
export function blameEmptyRows(error: unknown, { rows, rowStart, values }: CsrMatrix): unknown {
  if (!(error instanceof SolverError) || error.reason !== 'singular') return error;
  let count = 0;
  for (let row = 0; row < rows; row++)
    if (values.subarray(rowStart[row], rowStart[row + 1]).every((entry) => entry === 0)) count++;
  if (count === 0) return error;
  return new SolverError(
    'singular',
    `the matrix is singular, with only zeros in ${count} of its ${rows} rows, so those equations depend on no unknown. ` +
      'A coefficient such as K may be zero there, or the operator may have no term for some cells or some field',
    error.history,
  );
}
