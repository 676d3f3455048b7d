import { BarchanError } from '../base/errors.js';
import { runTask, type Task } from '../base/progress.js';
import { CsrMatrix } from './csr-matrix.js';

const ROWS_BETWEEN_PAUSES = 4096;
const MAX_ENTRIES = 2 ** 31 - 1;

/** Aᵀ, with stored zeros kept. */
export function transpose(A: CsrMatrix): CsrMatrix {
  const rowStart = startsOfGroups(A.columnIndex, A.columns);
  const columnIndex = new Int32Array(A.values.length);
  const values = new Float64Array(A.values.length);
  scatterByColumn(A, rowStart.slice(), columnIndex, values);
  return new CsrMatrix({ rows: A.columns, columns: A.rows, rowStart, columnIndex }, values);
}

/** A·B. Its pattern follows from the two patterns alone: zeros are kept. */
export function multiply(A: CsrMatrix, B: CsrMatrix): CsrMatrix {
  return runTask(multiplyInSteps(A, B));
}

/** {@link multiply} as a task, by Gustavson's method: a pass to count, then a pass to fill. */
export function* multiplyInSteps(A: CsrMatrix, B: CsrMatrix): Task<CsrMatrix> {
  if (A.columns !== B.rows)
    throw new BarchanError(
      'invalid-argument',
      `A ${A.rows} × ${A.columns} matrix cannot multiply a ${B.rows} × ${B.columns} one: the inner sizes differ`,
    );
  const rowStart = new Int32Array(A.rows + 1);
  const lastRow = new Int32Array(B.columns).fill(-1);
  for (let from = 0; from < A.rows; from += ROWS_BETWEEN_PAUSES) {
    countRows(A, B, from, Math.min(from + ROWS_BETWEEN_PAUSES, A.rows), lastRow, rowStart);
    yield;
  }
  const columnIndex = new Int32Array(rowStart[A.rows]!);
  const product = { rowStart, columnIndex, values: new Float64Array(columnIndex.length) };
  const sums = new Float64Array(B.columns);
  lastRow.fill(-1);
  for (let from = 0; from < A.rows; from += ROWS_BETWEEN_PAUSES) {
    fillRows(A, B, from, Math.min(from + ROWS_BETWEEN_PAUSES, A.rows), lastRow, sums, product);
    yield;
  }
  return new CsrMatrix({ rows: A.rows, columns: B.columns, rowStart, columnIndex }, product.values);
}

/** Where each group starts once items are sorted by group. Items of a negative group are left out. */
export function startsOfGroups(groupOf: Int32Array, groups: number): Int32Array {
  const start = new Int32Array(groups + 1);
  for (let i = 0; i < groupOf.length; i++) if (groupOf[i]! >= 0) start[groupOf[i]! + 1]!++;
  for (let group = 0; group < groups; group++) start[group + 1]! += start[group]!;
  return start;
}

/** Sorts a stretch of an array. Rows are mostly short and nearly in order, which suits insertion. */
export function sortRange(array: Int32Array, from: number, to: number): void {
  if (to - from > 96) {
    array.subarray(from, to).sort();
    return;
  }
  for (let k = from + 1; k < to; k++) {
    const item = array[k]!;
    let slot = k;
    for (; slot > from && array[slot - 1]! > item; slot--) array[slot] = array[slot - 1]!;
    array[slot] = item;
  }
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

function countRows(A: CsrMatrix, B: CsrMatrix, from: number, to: number, lastRow: Int32Array, start: Int32Array): void {
  const { rowStart: startA, columnIndex: columnA } = A;
  const { rowStart: startB, columnIndex: columnB } = B;
  let count = start[from]!;
  for (let i = from; i < to; i++) {
    for (let a = startA[i]!, endA = startA[i + 1]!; a < endA; a++) {
      const k = columnA[a]!;
      for (let b = startB[k]!, endB = startB[k + 1]!; b < endB; b++) {
        const j = columnB[b]!;
        if (lastRow[j] === i) continue;
        lastRow[j] = i;
        count++;
      }
    }
    start[i + 1] = count;
  }
  if (count > MAX_ENTRIES)
    throw new BarchanError('limit-exceeded', `A sparse product has more than ${MAX_ENTRIES} entries, the limit`);
}

function fillRows(
  A: CsrMatrix,
  B: CsrMatrix,
  from: number,
  to: number,
  lastRow: Int32Array,
  sums: Float64Array,
  { rowStart, columnIndex, values }: Pick<CsrMatrix, 'rowStart' | 'columnIndex' | 'values'>,
): void {
  const { rowStart: startA, columnIndex: columnA, values: valueA } = A;
  const { rowStart: startB, columnIndex: columnB, values: valueB } = B;
  for (let i = from; i < to; i++) {
    const first = rowStart[i]!;
    let next = first;
    for (let a = startA[i]!, endA = startA[i + 1]!; a < endA; a++) {
      const k = columnA[a]!;
      const factor = valueA[a]!;
      for (let b = startB[k]!, endB = startB[k + 1]!; b < endB; b++) {
        const j = columnB[b]!;
        sums[j]! += factor * valueB[b]!;
        if (lastRow[j] === i) continue;
        lastRow[j] = i;
        columnIndex[next++] = j;
      }
    }
    sortRange(columnIndex, first, next);
    for (let entry = first; entry < next; entry++) {
      const j = columnIndex[entry]!;
      values[entry] = sums[j]!;
      sums[j] = 0;
    }
  }
}
