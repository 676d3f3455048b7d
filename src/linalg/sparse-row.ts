import { allocate } from '../base/allocate.js';
import { BarchanError } from '../base/errors.js';
import type { Task } from '../base/progress.js';
import { CsrMatrix } from './csr-matrix.js';

const ROWS_BETWEEN_PAUSES = 512;
const MAX_ENTRIES = 2 ** 31 - 1;

/** A reusable sparse row: the first `count` of `columns` and `values`, in no order. */
export class SparseRow {
  count = 0;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  /** Where each column of the row is. Other columns hold stale places, so nothing needs clearing. */
  readonly slotOf: Int32Array;
  /** By column, and zero between products. */
  private readonly sums: Float64Array;
  private readonly isSeen: Uint8Array;

  constructor(width: number) {
    this.columns = new Int32Array(width + 1);
    this.sums = new Float64Array(width);
    this.isSeen = new Uint8Array(width);
    this.values = new Float64Array(width);
    this.slotOf = new Int32Array(width);
  }

  /** Becomes Σ factors[a]·(row rows[a] of B) over from ≤ a < to. */
  setToProduct(rows: Int32Array, factors: Float64Array, from: number, to: number, B: CsrMatrix): void {
    const { columns, values, slotOf, sums, isSeen } = this;
    const { rowStart, columnIndex, values: entries } = B;
    let count = 0;
    for (let a = from; a < to; a++) {
      const row = rows[a]!;
      const factor = factors[a]!;
      for (let b = rowStart[row]!, end = rowStart[row + 1]!; b < end; b++) {
        // No processor could predict whether a column is new, so there is no branch on it.
        const j = columnIndex[b]!;
        columns[count] = j;
        count += 1 - isSeen[j]!;
        isSeen[j] = 1;
        sums[j]! += factor * entries[b]!;
      }
    }
    for (let slot = 0; slot < count; slot++) {
      const j = columns[slot]!;
      values[slot] = sums[j]!;
      slotOf[j] = slot;
      sums[j] = isSeen[j] = 0;
    }
    this.count = count;
  }

  /** Adds factor·(row i of B). */
  addRow(factor: number, { rowStart, columnIndex, values }: CsrMatrix, i: number): void {
    for (let k = rowStart[i]!; k < rowStart[i + 1]!; k++) this.add(columnIndex[k]!, factor * values[k]!);
  }

  add(j: number, value: number): void {
    const { columns, values, slotOf } = this;
    if (slotOf[j]! >= this.count || columns[slotOf[j]!] !== j) {
      slotOf[j] = this.count;
      columns[this.count] = j;
      values[this.count++] = 0;
    }
    values[slotOf[j]!]! += value;
  }

  dropZeros(): void {
    const { columns, values, slotOf } = this;
    let count = 0;
    for (let slot = 0; slot < this.count; slot++) {
      if (values[slot] === 0) continue;
      slotOf[columns[slot]!] = count;
      columns[count] = columns[slot]!;
      values[count++] = values[slot]!;
    }
    this.count = count;
  }
}

/** The matrix whose row i is what `fill` leaves in `row`. */
export function* buildByRows(
  rows: number,
  columns: number,
  fill: (i: number, row: SparseRow) => void,
): Task<CsrMatrix> {
  const store = new RowStore(rows);
  const row = new SparseRow(columns);
  for (let from = 0; from < rows; from += ROWS_BETWEEN_PAUSES) {
    appendRows(store, row, from, Math.min(from + ROWS_BETWEEN_PAUSES, rows), fill);
    yield;
  }
  const { rowStart, columnIndex, values } = store;
  const count = rowStart[rows]!;
  // Room that was never written takes no memory, unless the arrays are small.
  const trim = count < 1e6 ? 'slice' : 'subarray';
  return new CsrMatrix({ rows, columns, rowStart, columnIndex: columnIndex[trim](0, count) }, values[trim](0, count));
}

function appendRows(
  store: RowStore,
  row: SparseRow,
  from: number,
  to: number,
  fill: (i: number, row: SparseRow) => void,
): void {
  for (let i = from; i < to; i++) {
    fill(i, row);
    store.append(i, row);
  }
}

/** Compressed rows that grow, which saves the pass that would count the entries. */
class RowStore {
  readonly rowStart: Int32Array;
  columnIndex = new Int32Array(0);
  values = new Float64Array(0);

  constructor(rows: number) {
    this.rowStart = new Int32Array(rows + 1);
  }

  append(i: number, row: SparseRow): void {
    const from = this.rowStart[i]!;
    const to = from + row.count;
    if (to > this.values.length) this.grow(i, to);
    const { columnIndex, values } = this;
    for (let k = from; k < to; k++) columnIndex[k] = row.columns[k - from]!;
    sortRange(columnIndex, from, to);
    for (let k = from; k < to; k++) values[k] = row.values[row.slotOf[columnIndex[k]!]!]!;
    this.rowStart[i + 1] = to;
  }

  /** Extrapolates from the rows so far, but not too far, since the first rows may be unlike the rest. */
  private grow(row: number, needed: number): void {
    if (needed > MAX_ENTRIES)
      throw new BarchanError('limit-exceeded', `A sparse product has more than ${MAX_ENTRIES} entries, the limit`);
    const factor = Math.min(16, (1.25 * this.rowStart.length) / (row + 1));
    const capacity = Math.min(MAX_ENTRIES, Math.ceil(factor * needed));
    const { columnIndex, values } = this;
    this.columnIndex = allocate(Int32Array, capacity, 'a product of matrices');
    this.columnIndex.set(columnIndex);
    this.values = allocate(Float64Array, capacity, 'a product of matrices');
    this.values.set(values);
  }
}

/** Rows are mostly short and nearly in order, which suits insertion. */
function sortRange(array: Int32Array, from: number, to: number): void {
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
