import type { Task } from '../../base/progress.js';
import type { CsrMatrix } from '../csr-matrix.js';
import { transpose, tripleProduct } from '../sparse-product.js';
import { buildByRows, type SparseRow } from '../sparse-row.js';
import type { SmoothModes } from './smooth-modes.js';

/** The number of rigid-body modes in 3D. */
const WIDTH = 6;

/**
 * Pᵀ·A·P. The rows of one coarse node have nearly the same pattern, so they are computed together,
 * and the search for a column's place, which costs more than the arithmetic, is made once for all.
 */
export function galerkinProduct(A: CsrMatrix, P: CsrMatrix, { nodeOf, nodeCount }: SmoothModes): Task<CsrMatrix> {
  const R = transpose(P);
  if (P.columns < 2 * nodeCount) return tripleProduct(R, A, P);
  const [rowsOfR, RA, RAP] = [new Panel(R.columns), new Panel(A.columns), new Panel(P.columns)];
  let [first, end] = [0, 0];
  return buildByRows(R.rows, P.columns, (i, row) => {
    if (i === end) {
      first = i;
      while (end < first + WIDTH && nodeOf[end] === nodeOf[first]) end++;
      rowsOfR.setToRows(R, first, end);
      RA.setToProduct(rowsOfR, A);
      RAP.setToProduct(RA, P);
    }
    RAP.copyRow(i - first, row);
  });
}

/** WIDTH sparse rows with one pattern, interleaved: row r has `values[WIDTH·slot + r]` in `columns[slot]`. */
class Panel {
  private count = 0;
  private readonly columns: Int32Array;
  private readonly values: Float64Array;
  /** Columns outside the pattern hold stale places, so nothing needs clearing. */
  private readonly slotOf: Int32Array;

  constructor(width: number) {
    this.columns = new Int32Array(width);
    this.values = new Float64Array(WIDTH * width);
    this.slotOf = new Int32Array(width);
  }

  setToRows({ rowStart, columnIndex, values }: CsrMatrix, first: number, end: number): void {
    this.clear();
    for (let i = first; i < end; i++)
      for (let k = rowStart[i]!; k < rowStart[i + 1]!; k++)
        this.values[this.placeOf(columnIndex[k]!) + i - first] = values[k]!;
  }

  setToProduct(left: Panel, { rowStart, columnIndex, values: entries }: CsrMatrix): void {
    this.clear();
    const { values } = this;
    const factors = left.values;
    for (let slot = 0; slot < left.count; slot++) {
      const row = left.columns[slot]!;
      const f0 = factors[WIDTH * slot]!;
      const f1 = factors[WIDTH * slot + 1]!;
      const f2 = factors[WIDTH * slot + 2]!;
      const f3 = factors[WIDTH * slot + 3]!;
      const f4 = factors[WIDTH * slot + 4]!;
      const f5 = factors[WIDTH * slot + 5]!;
      for (let k = rowStart[row]!, end = rowStart[row + 1]!; k < end; k++) {
        const place = this.placeOf(columnIndex[k]!);
        const entry = entries[k]!;
        values[place]! += f0 * entry;
        values[place + 1]! += f1 * entry;
        values[place + 2]! += f2 * entry;
        values[place + 3]! += f3 * entry;
        values[place + 4]! += f4 * entry;
        values[place + 5]! += f5 * entry;
      }
    }
  }

  copyRow(r: number, out: SparseRow): void {
    out.count = this.count;
    for (let slot = 0; slot < this.count; slot++) {
      out.columns[slot] = this.columns[slot]!;
      out.slotOf[this.columns[slot]!] = slot;
      out.values[slot] = this.values[WIDTH * slot + r]!;
    }
  }

  private clear(): void {
    this.values.fill(0, 0, WIDTH * this.count);
    this.count = 0;
  }

  /** Where a column's values start. A new column joins the pattern. */
  private placeOf(column: number): number {
    let slot = this.slotOf[column]!;
    if (slot >= this.count || this.columns[slot] !== column) {
      slot = this.slotOf[column] = this.count++;
      this.columns[slot] = column;
    }
    return WIDTH * slot;
  }
}
