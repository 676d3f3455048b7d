import { eliminateFromColumn, packPanel, TILE, updateColumns } from './dense-update.js';
import { allocate } from './storage.js';

const PANEL_WIDTH = 32;
/** A pivot is at least this share of the largest entry in its column, which bounds the growth of the factors. */
const PIVOT_THRESHOLD = 0.01;

/** A reusable dense matrix, stored by columns. Its first rows and columns are complete, so they may hold pivots. */
export class Front {
  size = 0;
  stride = 0;
  values: Float64Array = new Float64Array(0);
  /** The equation of each row and the unknown of each column. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** The number of pivots so far. They stand first, with L below the diagonal and U on and above it. */
  eliminated = 0;
  /** The columns from `eliminated` up to here have not been tried. */
  private candidates = 0;
  private complete = 0;
  private readonly panel: Float64Array;

  constructor(capacity: number) {
    this.rows = new Int32Array(capacity);
    this.columns = new Int32Array(capacity);
    this.panel = new Float64Array((Math.min(capacity, 2 ** 16) + TILE) * PANEL_WIDTH);
  }

  get finished(): boolean {
    return this.eliminated === this.candidates;
  }

  /** Becomes a zero matrix. */
  reset(size: number, complete: number): void {
    this.size = size;
    this.stride = size + TILE - 1;
    this.eliminated = 0;
    this.candidates = this.complete = complete;
    const length = this.stride ** 2;
    if (length > this.values.length) this.values = allocate(Math.ceil(1.5 * length));
    else this.values.fill(0, 0, length);
  }

  /** Eliminates the next few columns. Those without a safe pivot are set aside, for the parent front. */
  eliminatePanel(): void {
    const first = this.eliminated;
    const end = Math.min(first + PANEL_WIDTH, this.candidates);
    let last = first;
    for (let untried = end; last < untried;)
      if (this.pivot(last, end)) last++;
      else this.swapColumns(last, --untried);
    this.eliminated = last;
    if (last > first) this.updateRest(first, last, end);
    for (let j = end - 1; j >= last; j--) this.swapColumns(j, --this.candidates);
  }

  /** Eliminates column k from the columns before `end`, if it has a safe pivot. */
  private pivot(k: number, end: number): boolean {
    const { values, stride, size, complete } = this;
    const column = k * stride;
    let row = k;
    let best = 0;
    for (let i = k; i < complete; i++) {
      const magnitude = Math.abs(values[column + i]!);
      if (magnitude > best) {
        best = magnitude;
        row = i;
      }
    }
    if (best === 0) return false;
    for (let i = complete; i < size; i++) if (PIVOT_THRESHOLD * Math.abs(values[column + i]!) > best) return false;
    if (row !== k) this.swapRows(k, row);
    const inverse = 1 / values[column + k]!;
    for (let i = k + 1; i < size; i++) values[column + i]! *= inverse;
    for (let j = k + 1; j < end; j++) eliminateFromColumn(values, stride, k, j, size);
    return true;
  }

  private updateRest(first: number, last: number, from: number): void {
    const { values, stride, size, panel } = this;
    for (let j = from; j < size; j++)
      for (let k = first; k < last - 1; k++) eliminateFromColumn(values, stride, k, j, last);
    packPanel(values, stride, size, first, last, panel);
    for (let j = from; j < size; j += TILE) updateColumns(values, stride, size, first, last, j, panel);
  }

  private swapRows(a: number, b: number): void {
    swap(this.rows, a, b);
    for (let j = 0; j < this.size; j++) swap(this.values, a + j * this.stride, b + j * this.stride);
  }

  private swapColumns(a: number, b: number): void {
    if (a === b) return;
    swap(this.columns, a, b);
    for (let i = 0; i < this.size; i++) swap(this.values, i + a * this.stride, i + b * this.stride);
  }
}

function swap(array: Int32Array | Float64Array, a: number, b: number): void {
  const kept = array[a]!;
  array[a] = array[b]!;
  array[b] = kept;
}
