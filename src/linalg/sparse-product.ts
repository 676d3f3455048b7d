import { allocate } from '../base/allocate.js';
import { BarchanError } from '../base/errors.js';
import { runTask, type Task } from '../base/progress.js';
import { CsrMatrix } from './csr-matrix.js';
import { startsOfGroups } from './groups.js';
import { buildByRows, SparseRow } from './sparse-row.js';

/** Aᵀ, with stored zeros kept. */
export function transpose(A: CsrMatrix): CsrMatrix {
  const rowStart = startsOfGroups(A.columnIndex, A.columns);
  const columnIndex = allocate(Int32Array, A.values.length, 'a transposed matrix');
  const values = allocate(Float64Array, A.values.length, 'a transposed matrix');
  scatterByColumn(A, rowStart.slice(), columnIndex, values);
  return new CsrMatrix({ rows: A.columns, columns: A.rows, rowStart, columnIndex }, values);
}

/** A·B. Its pattern follows from the two patterns alone: zeros are kept. */
export function multiply(A: CsrMatrix, B: CsrMatrix): CsrMatrix {
  checkInnerSizes(A, B);
  return runTask(
    buildByRows(A.rows, B.columns, (i, row) => {
      row.setToProduct(A.columnIndex, A.values, A.rowStart[i]!, A.rowStart[i + 1]!, B);
    }),
  );
}

/** R·A·P, a row at a time, so that no product of two is ever stored. */
export function tripleProduct(R: CsrMatrix, A: CsrMatrix, P: CsrMatrix): Task<CsrMatrix> {
  checkInnerSizes(R, A);
  checkInnerSizes(A, P);
  const RA = new SparseRow(A.columns);
  return buildByRows(R.rows, P.columns, (i, row) => {
    RA.setToProduct(R.columnIndex, R.values, R.rowStart[i]!, R.rowStart[i + 1]!, A);
    row.setToProduct(RA.columns, RA.values, 0, RA.count, P);
  });
}

function checkInnerSizes(A: CsrMatrix, B: CsrMatrix): void {
  if (A.columns !== B.rows)
    throw new BarchanError(
      'invalid-argument',
      `A ${A.rows} × ${A.columns} matrix cannot multiply a ${B.rows} × ${B.columns} one: the inner sizes differ`,
    );
}

function scatterByColumn(A: CsrMatrix, next: Int32Array, rowOut: Int32Array, valueOut: Float64Array): void {
  const { rows, rowStart, columnIndex, values } = A;
  for (let i = 0, k = 0; i < rows; i++)
    for (const end = rowStart[i + 1]!; k < end; k++) {
      const slot = next[columnIndex[k]!]!++;
      rowOut[slot] = i;
      valueOut[slot] = values[k]!;
    }
}
