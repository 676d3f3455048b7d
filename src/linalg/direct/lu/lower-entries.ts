import { allocate } from '../../../base/allocate.js';
import type { CsrMatrix } from '../../csr-matrix.js';
import type { Supernodes } from '../supernodes.js';

/** The nonzeros whose column is eliminated in an earlier front than their row, sorted by that front. */
export interface LowerEntries {
  readonly start: Int32Array;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

const WHAT = 'a copy of the matrix';

export function lowerEntries(A: CsrMatrix, { frontOf, childCount }: Supernodes): LowerEntries {
  const start = new Int32Array(childCount.length + 1);
  for (let i = 0; i < A.rows; i++) countRow(A, i, frontOf, start);
  for (let front = 0; front < childCount.length; front++) start[front + 1]! += start[front]!;
  const count = start[childCount.length]!;
  const [rows, columns] = [allocate(Int32Array, count, WHAT), allocate(Int32Array, count, WHAT)];
  const lower = { start: start.slice(), rows, columns, values: allocate(Float64Array, count, WHAT) };
  for (let i = 0; i < A.rows; i++) copyRow(A, i, frontOf, start, lower);
  return lower;
}

function countRow(
  { rowStart, columnIndex, values }: CsrMatrix,
  i: number,
  frontOf: Int32Array,
  counts: Int32Array,
): void {
  for (let k = rowStart[i]!, end = rowStart[i + 1]!, own = frontOf[i]!; k < end; k++) {
    const front = frontOf[columnIndex[k]!]!;
    if (front < own && values[k] !== 0) counts[front + 1]!++;
  }
}

function copyRow(A: CsrMatrix, i: number, frontOf: Int32Array, next: Int32Array, lower: LowerEntries): void {
  const { rowStart, columnIndex, values } = A;
  for (let k = rowStart[i]!, end = rowStart[i + 1]!, own = frontOf[i]!; k < end; k++) {
    const front = frontOf[columnIndex[k]!]!;
    if (front >= own || values[k] === 0) continue;
    const slot = next[front]!++;
    lower.rows[slot] = i;
    lower.columns[slot] = columnIndex[k]!;
    lower.values[slot] = values[k]!;
  }
}
