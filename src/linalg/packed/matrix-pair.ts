import type { SparsityPattern } from '../csr-matrix.js';
import { defineKernel } from '../engine/kernel.js';
import { Layout, Region } from '../engine/region.js';
import { load, loadSplat, select, valueOf } from '../engine/values.js';

const ENTRIES_PER_CHUNK = 32_768;

/** The entries of both matrices lie side by side in `values`, and so do those of both products in `out`. */
const products = defineKernel({
  addresses: ['rowStart', 'columnIndex', 'values', 'x', 'out'],
  counts: ['rows', 'rowsPerChunk'],
  write(f, chunk, { rowStart, columnIndex, values, x, out, rows, rowsPerChunk }) {
    const from = f.local(chunk.times(rowsPerChunk));
    const to = from.plus(rowsPerChunk);
    f.for(from, select(to.lessThan(rows), to, rows), 1, (row) => {
      const bounds = f.local(rowStart.plus(row.times(4)));
      const sums = f.local(valueOf('f64x2', 0));
      f.for(load('i32', bounds), load('i32', bounds, 4), 1, (k) => {
        const column = load('i32', columnIndex.plus(k.times(4)));
        sums.add(load('f64x2', values.plus(k.times(16))).times(loadSplat('f64x2', x.plus(column.times(8)))));
      });
      f.store(out.plus(row.times(16)), sums);
    });
  },
  plain({ f64, i32 }, chunk, at) {
    const [rowStart, columnIndex] = [i32.subarray(at.rowStart / 4), i32.subarray(at.columnIndex / 4)];
    const [values, x, out] = [f64.subarray(at.values / 8), f64.subarray(at.x / 8), f64.subarray(at.out / 8)];
    const end = Math.min(at.rows, (chunk + 1) * at.rowsPerChunk);
    for (let row = chunk * at.rowsPerChunk; row < end; row++) {
      let first = 0;
      let second = 0;
      for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) {
        const factor = x[columnIndex[k]!]!;
        first += values[2 * k]! * factor;
        second += values[2 * k + 1]! * factor;
      }
      out[2 * row] = first;
      out[2 * row + 1] = second;
    }
  },
});

/** Two matrices with one pattern, which multiply a vector in little more time than one does. */
export class MatrixPair {
  private readonly region: Region;
  private readonly at: Readonly<Record<'rowStart' | 'columnIndex' | 'values' | 'x' | 'out', number>>;

  constructor(private readonly pattern: SparsityPattern) {
    const { rows, columns, rowStart, columnIndex } = pattern;
    const layout = new Layout();
    this.at = {
      rowStart: layout.reserve(rows + 1, 4),
      columnIndex: layout.reserve(columnIndex.length, 4),
      values: layout.reserve(columnIndex.length, 16),
      x: layout.reserve(columns, 8),
      out: layout.reserve(rows, 16),
    };
    this.region = new Region(layout.bytes, 'a pair of matrices');
    this.region.i32(this.at.rowStart, rows + 1).set(rowStart);
    this.region.i32(this.at.columnIndex, columnIndex.length).set(columnIndex);
  }

  /** Gives matrix 0 or 1 its entries. */
  set(matrix: number, values: Float64Array): void {
    const both = this.region.f64(this.at.values, 2 * values.length);
    for (let k = 0; k < values.length; k++) both[2 * k + matrix] = values[k]!;
  }

  /** Adds each matrix times `x` to its vector. */
  addProducts(x: Float64Array, first: Float64Array, second: Float64Array): void {
    const { region, at } = this;
    const { rows, columnIndex } = this.pattern;
    if (rows === 0) return;
    const rowsPerChunk = Math.ceil((ENTRIES_PER_CHUNK * rows) / Math.max(ENTRIES_PER_CHUNK, columnIndex.length));
    region.f64(at.x, x.length).set(x);
    region.run(products, Math.ceil(rows / rowsPerChunk), 2 * columnIndex.length, { ...at, rows, rowsPerChunk });
    const both = region.f64(at.out, 2 * rows);
    for (let row = 0; row < rows; row++) {
      first[row]! += both[2 * row]!;
      second[row]! += both[2 * row + 1]!;
    }
  }
}
