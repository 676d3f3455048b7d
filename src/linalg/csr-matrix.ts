import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkInteger } from '../base/options.js';
import type { LinearMap } from './solver.js';
import { checkVector } from './vectors.js';

/** Where a sparse matrix has entries, in compressed rows. */
export interface SparsityPattern {
  readonly rows: number;
  readonly columns: number;
  /** Row i holds the entries from `rowStart[i]` up to, but without, `rowStart[i + 1]`. */
  readonly rowStart: Int32Array;
  /** Each entry's column, ascending within a row. */
  readonly columnIndex: Int32Array;
}

/** A sparse matrix in compressed rows. It shares the arrays that it is given. */
export class CsrMatrix implements SparsityPattern, LinearMap {
  readonly rows: number;
  readonly columns: number;
  readonly rowStart: Int32Array;
  readonly columnIndex: Int32Array;
  /** One value for each entry of `columnIndex`. */
  readonly values: Float64Array;

  /** Without `values`, every entry is zero. */
  constructor(pattern: SparsityPattern, values?: Float64Array) {
    if (!(pattern instanceof CsrMatrix)) checkPattern(pattern);
    if (values !== undefined) checkVector('values', values, pattern.columnIndex.length);
    this.rows = pattern.rows;
    this.columns = pattern.columns;
    this.rowStart = pattern.rowStart;
    this.columnIndex = pattern.columnIndex;
    this.values = values ?? new Float64Array(pattern.columnIndex.length);
  }

  /** @internal */
  get describedAs(): string {
    return 'a matrix';
  }

  /** The entry in row i and column j, which is 0 outside the pattern. */
  get(i: number, j: number): number {
    if (!isIndex(i, this.rows) || !isIndex(j, this.columns))
      throw new BarchanError(
        'index-out-of-range',
        `A ${this.rows} × ${this.columns} matrix has no entry (${describe(i)}, ${describe(j)}); indices start at 0`,
      );
    const entry = findEntry(this, i, j);
    return entry < 0 ? 0 : this.values[entry]!;
  }

  /** A·x, written to `out` if that is given. */
  apply(x: Float64Array, out: Float64Array = new Float64Array(this.rows)): Float64Array {
    checkVector('x', x, this.columns);
    checkVector('out', out, this.rows);
    if (overlap(x, out)) throw new BarchanError('invalid-argument', 'x and out overlap; give out an array of its own');
    const { rows, rowStart, columnIndex, values } = this;
    for (let i = 0; i < rows; i++) out[i] = sparseDot(values, columnIndex, rowStart[i]!, rowStart[i + 1]!, x);
    return out;
  }

  /** A copy of the diagonal. */
  diagonal(): Float64Array {
    const diagonal = new Float64Array(Math.min(this.rows, this.columns));
    for (let i = 0; i < diagonal.length; i++) {
      const entry = findEntry(this, i, i);
      if (entry >= 0) diagonal[i] = this.values[entry]!;
    }
    return diagonal;
  }

  /** All entries, as a list of rows. For small matrices. */
  toDense(): number[][] {
    if (this.rows * this.columns > MAX_DENSE_ENTRIES)
      throw new BarchanError(
        'limit-exceeded',
        `A ${this.rows} × ${this.columns} matrix is too large for toDense; use get, or rowStart, columnIndex and values`,
      );
    return Array.from({ length: this.rows }, (_, i) => {
      const row = new Array<number>(this.columns).fill(0);
      for (let k = this.rowStart[i]!; k < this.rowStart[i + 1]!; k++) row[this.columnIndex[k]!] = this.values[k]!;
      return row;
    });
  }
}

const MAX_DENSE_ENTRIES = 1e8;

/** Σ values[k]·x[columns[k]] over from ≤ k < to. It takes four terms a turn, since a turn costs V8 more than a term. @internal */
export function sparseDot(
  values: Float64Array,
  columns: Int32Array,
  from: number,
  to: number,
  x: Float64Array,
): number {
  let sum = 0;
  let k = from;
  for (; k < to - 3; k += 4)
    sum +=
      values[k]! * x[columns[k]!]! +
      values[k + 1]! * x[columns[k + 1]!]! +
      values[k + 2]! * x[columns[k + 2]!]! +
      values[k + 3]! * x[columns[k + 3]!]!;
  for (; k < to; k++) sum += values[k]! * x[columns[k]!]!;
  return sum;
}

/** The position of (i, j) in `columnIndex`, or −1. @internal */
export function findEntry({ rowStart, columnIndex }: SparsityPattern, i: number, j: number): number {
  let low = rowStart[i]!;
  let high = rowStart[i + 1]!;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const column = columnIndex[middle]!;
    if (column === j) return middle;
    if (column < j) low = middle + 1;
    else high = middle;
  }
  return -1;
}

function isIndex(i: number, size: number): boolean {
  return Number.isInteger(i) && i >= 0 && i < size;
}

/** @internal */
export function overlap(a: Float64Array, b: Float64Array): boolean {
  return (
    a.buffer === b.buffer && a.byteOffset < b.byteOffset + b.byteLength && b.byteOffset < a.byteOffset + a.byteLength
  );
}

function checkPattern(pattern: Partial<SparsityPattern> | undefined): void {
  const { rows = NaN, columns = NaN, rowStart, columnIndex } = pattern ?? {};
  if (!(rowStart instanceof Int32Array && columnIndex instanceof Int32Array))
    throw new BarchanError('invalid-argument', 'A sparsity pattern needs rowStart and columnIndex as Int32Arrays');
  checkInteger('rows', rows, 0);
  checkInteger('columns', columns, 0);
  if (rowStart.length !== rows + 1 || rowStart[0] !== 0 || rowStart[rows] !== columnIndex.length)
    throw new BarchanError(
      'invalid-argument',
      `rowStart must hold ${rows + 1} offsets, from 0 to the length of columnIndex, ${columnIndex.length}`,
    );
  const row = firstBadRow(rowStart, columnIndex, columns);
  if (row >= 0)
    throw new BarchanError(
      'invalid-argument',
      `Row ${row} of the pattern is malformed: rowStart must not fall, and columns must rise strictly within 0…${columns - 1}`,
    );
}

function firstBadRow(rowStart: Int32Array, columnIndex: Int32Array, columns: number): number {
  for (let i = 0, k = 0; i < rowStart.length - 1; i++) {
    const end = rowStart[i + 1]!;
    if (end < k || end > columnIndex.length) return i;
    let previous = -1;
    for (; k < end; k++) {
      if (columnIndex[k]! <= previous) return i;
      previous = columnIndex[k]!;
    }
    if (previous >= columns) return i;
  }
  return -1;
}
