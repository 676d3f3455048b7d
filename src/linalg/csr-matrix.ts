import { allocate } from '../base/allocate.js';
import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkInteger } from '../base/options.js';
import type { LinearMap } from './solver.js';
import { checkApart, checkVector } from './vectors.js';

/** Where a sparse matrix has entries, in compressed rows. */
export interface SparsityPattern {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly columns: number;
  /** Row i holds the entries from `rowStart[i]` up to, but without, `rowStart[i + 1]`. */
  readonly rowStart: Int32Array;
  /** Each entry's column, ascending within a row. */
  readonly columnIndex: Int32Array;
}

/**
 * A sparse matrix in compressed rows. It shares the arrays that it is given; those of the pattern are checked once,
 * and must not change afterwards.
 *
 * @example
 * // The rows are (2, 1) and (1, 0).
 * const pattern = { rows: 2, columns: 2, rowStart: Int32Array.of(0, 2, 3), columnIndex: Int32Array.of(0, 1, 0) };
 * const A = new CsrMatrix(pattern, Float64Array.of(2, 1, 1));
 */
export class CsrMatrix implements SparsityPattern, LinearMap {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly columns: number;
  /** Row i holds the entries from `rowStart[i]` up to, but without, `rowStart[i + 1]`. */
  readonly rowStart: Int32Array;
  /** Each entry's column, ascending within a row. */
  readonly columnIndex: Int32Array;
  /** One value for each entry of `columnIndex`. They may be changed in place. */
  readonly values: Float64Array;

  /** Without `values` every entry is zero, also where the pattern is another matrix. */
  constructor(pattern: SparsityPattern, values?: Float64Array) {
    if (!(pattern instanceof CsrMatrix)) {
      if (!soundPatterns.has(pattern)) checkPattern(pattern);
      if (values === undefined && 'values' in pattern)
        throw new BarchanError(
          'invalid-argument',
          'The values are no part of the pattern; give them after it, as in new CsrMatrix(pattern, values)',
        );
    }
    if (values !== undefined) checkVector('values', values, pattern.columnIndex.length);
    this.rows = pattern.rows;
    this.columns = pattern.columns;
    this.rowStart = pattern.rowStart;
    this.columnIndex = pattern.columnIndex;
    this.values = values ?? allocate(Float64Array, pattern.columnIndex.length, 'the matrix');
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

  /** A·x, written to `out` if that is given. The two must not overlap. */
  apply(x: Float64Array, out: Float64Array = allocate(Float64Array, this.rows, 'a product')): Float64Array {
    checkVector('x', x, this.columns);
    checkVector('out', out, this.rows);
    checkApart('x', x, 'out', out);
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

  /** All entries, as a list of rows, up to 10⁸ of them. */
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

const soundPatterns = new WeakSet<SparsityPattern>();

/** Marks a pattern of our own making, which its matrices need not check. */
export function soundPattern(pattern: SparsityPattern): SparsityPattern {
  soundPatterns.add(pattern);
  return pattern;
}

const MAX_DENSE_ENTRIES = 1e8;
const MAX_INDEX = 2 ** 31 - 1;

/** Σ values[k]·x[columns[k]] over from ≤ k < to. It takes four terms a turn, since a turn costs V8 more than a term. */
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

/** The position of (i, j) in `columnIndex`, or −1. */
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

function checkPattern(pattern: SparsityPattern | undefined): void {
  if (!(pattern?.rowStart instanceof Int32Array && pattern.columnIndex instanceof Int32Array))
    throw new BarchanError(
      'invalid-argument',
      'A sparsity pattern is { rows, columns, rowStart, columnIndex }, with the last two as Int32Arrays',
    );
  const { rows, columns, rowStart, columnIndex } = pattern;
  checkInteger('rows', rows, 0, MAX_INDEX);
  checkInteger('columns', columns, 0, MAX_INDEX);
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
