import type { Positions } from '../../kernels/transfer.js';
import type { Incidence } from './incidence.js';
import { ALL, NONE } from './links.js';

/**
 * The state of a sweep over the columns. Each column is appended to the rows that it meets, so rows come out in order
 * with no sorting. A node, which is a run of columns that lie in the same cells, is appended at once.
 *
 * It is a plain object of typed arrays, because V8 drops the code for a class with its last instance.
 */
export interface Sweep extends Incidence {
  readonly maskOf: Int32Array;
  readonly masks: readonly Uint8Array[];
  readonly rowOffsets: Int32Array;
  readonly rowsOfCell: Int32Array;
  readonly columnOffsets: Int32Array;
  /** Those of the grid; empty where no faces are linked. */
  readonly facetOffsets: Int32Array;
  readonly facetsOfCell: Int32Array;
  readonly cellsOfFacet: Int32Array;
  readonly isSquare: boolean;
  readonly isScattered: boolean;
  /** Two for each row: the end of the last node that it met, and its length so far. */
  readonly progress: Int32Array;
  readonly firstPosition: Int32Array;
  readonly rowStart: Int32Array;
}

/** A call takes so many columns, so that V8 optimises whole functions rather than running loops. */
const COLUMNS_AT_ONCE = 128;

/** Leaves the length of each row in `progress`. */
export function countRows(sweep: Sweep): void {
  inRanges(sweep, (from, to) => countRange(sweep, from, to));
}

/** Writes the rows, whose starts must be known, and the positions of the local entries in them. */
export function fillRows(sweep: Sweep, columnIndex: Int32Array, positions: Positions): void {
  sweep.progress.fill(0);
  inRanges(sweep, (from, to) => fillRange(sweep, from, to, columnIndex, positions));
}

/** `take` does the nodes that start before `to`, and returns the end of the last. */
function inRanges(sweep: Sweep, take: (from: number, to: number) => number): void {
  const { first } = sweep;
  for (let from = 0; from < first.length - 2;) {
    const to = Math.min(first.length - 2, from + COLUMNS_AT_ONCE);
    if (sweep.isScattered) {
      prefetchCells(sweep, first[from]!, first[to]!);
      prefetchRows(sweep, first[from]!, first[to]!);
    }
    from = take(from, to);
  }
}

/** Reads what is known of the cells of `members[from]`…, in the manner of a `Prefetch`. */
function prefetchCells(sweep: Sweep, from: number, to: number): number {
  const { members, placeBits, maskOf, firstPosition, rowOffsets, rowsOfCell } = sweep;
  let sum = 0;
  for (let k = from; k < to; k++) {
    const cell = members[k]! >> placeBits;
    sum ^= maskOf[cell]! ^ firstPosition[cell]! ^ rowsOfCell[rowOffsets[cell]!]!;
  }
  return sum;
}

function prefetchRows(sweep: Sweep, from: number, to: number): number {
  const { members, placeBits, rowOffsets, rowsOfCell, progress, rowStart } = sweep;
  let sum = 0;
  for (let k = from; k < to; k++) {
    const cell = members[k]! >> placeBits;
    for (let i = rowOffsets[cell]!, stop = rowOffsets[cell + 1]!; i < stop; i++)
      sum ^= progress[rowsOfCell[i]! << 1]! ^ rowStart[rowsOfCell[i]!]!;
  }
  return sum;
}

/** Face −1 stands for the cell with itself. A square matrix always has its diagonal. */
function countRange(sweep: Sweep, from: number, to: number): number {
  const { first, members, placeBits, maskOf, rowOffsets, rowsOfCell, progress, isSquare } = sweep;
  const [hasFaces, all, none] = [sweep.facetOffsets.length > 0, ALL, NONE];
  let end = from;
  while (end < to) {
    const column = end;
    end = endOfNode(sweep, column);
    const width = end - column;
    for (let k = first[column]!, last = first[column + 1]!; k < last; k++) {
      const cell = members[k]! >> placeBits;
      for (let face = hasFaces ? faceCount(sweep, cell) - 1 : -1; face >= -1; face--) {
        const slot = face < 0 ? cell : slotAcross(sweep, cell, face);
        const mask = maskOf[slot]!;
        if (mask === none) continue;
        const rowCell = face < 0 ? cell : rowCellOf(sweep, slot);
        for (let start = rowOffsets[rowCell]!, stop = rowOffsets[rowCell + 1]!, i = start; i < stop; i++) {
          const at = rowsOfCell[i]! << 1;
          if (progress[at] === end || (mask !== all && !isLinked(sweep, mask, k, i - start))) continue;
          progress[at] = end;
          progress[at + 1]! += width;
        }
      }
    }
    if (isSquare && progress[2 * column] !== end) progress[2 * column + 1]!++;
  }
  return end;
}

/** The same walk as in `countRange`. The arrays are held in locals, which a shared walk could not do. */
function fillRange(sweep: Sweep, from: number, to: number, columnIndex: Int32Array, positions: Positions): number {
  const { first, members, placeBits, maskOf, rowOffsets, rowsOfCell, progress, isSquare } = sweep;
  const { columnOffsets, firstPosition, rowStart } = sweep;
  const [hasFaces, all, none, placeMask] = [sweep.facetOffsets.length > 0, ALL, NONE, (1 << placeBits) - 1];
  let end = from;
  while (end < to) {
    const column = end;
    end = endOfNode(sweep, column);
    const width = end - column;
    const count = first[column + 1]! - first[column]!;
    for (let k = first[column]!, last = k + count; k < last; k++) {
      const cell = members[k]! >> placeBits;
      const size = columnOffsets[cell + 1]! - columnOffsets[cell]!;
      for (let face = hasFaces ? faceCount(sweep, cell) - 1 : -1; face >= -1; face--) {
        const slot = face < 0 ? cell : slotAcross(sweep, cell, face);
        const mask = maskOf[slot]!;
        if (mask === none) continue;
        const rowCell = face < 0 ? cell : rowCellOf(sweep, slot);
        const start = rowOffsets[rowCell]!;
        const stop = rowOffsets[rowCell + 1]!;
        const lead = firstPosition[slot]! + (members[k]! & placeMask);
        for (let i = start, entry = lead; i < stop; i++, entry += size) {
          if (mask !== all && !isLinked(sweep, mask, k, i - start)) continue;
          const row = rowsOfCell[i]!;
          const at = row << 1;
          let length = progress[at + 1]!;
          if (progress[at] !== end) {
            writeRun(columnIndex, rowStart[row]! + length, column, end);
            progress[at] = end;
            progress[at + 1] = length += width;
          }
          positions[entry] = length - width;
        }
        for (let step = 1; step < width; step++)
          follow(positions, lead, members[k + step * count]! - members[k]!, stop - start, size, step);
      }
    }
    if (isSquare && progress[2 * column] !== end) columnIndex[rowStart[column]! + progress[2 * column + 1]!++] = column;
  }
  return end;
}

/** Only columns whose cells are linked in full make up a node. */
function endOfNode({ first, members, placeBits, maskOf, masks }: Sweep, column: number): number {
  const start = first[column]!;
  const count = first[column + 1]! - start;
  let end = column + 1;
  if (masks.length > 2 || count === 0) return end;
  for (; end + 2 < first.length && first[end + 1]! - first[end]! === count; end++)
    for (let k = 0; k < count; k++) {
      const cell = members[start + k]! >> placeBits;
      if (members[first[end]! + k]! >> placeBits !== cell || maskOf[cell] !== ALL) return end;
    }
  return end;
}

function faceCount({ facetOffsets }: Sweep, cell: number): number {
  return facetOffsets[cell + 1]! - facetOffsets[cell]!;
}

/** The slot that has the columns of `cell` and the rows of its neighbour at `face`. */
function slotAcross({ facetOffsets, facetsOfCell, cellsOfFacet }: Sweep, cell: number, face: number): number {
  const side = 2 * facetsOfCell[facetOffsets[cell]! + face]!;
  return facetOffsets.length - 1 + (cellsOfFacet[side] === cell ? side + 1 : side);
}

function rowCellOf({ facetOffsets, cellsOfFacet }: Sweep, slot: number): number {
  return cellsOfFacet[slot - (facetOffsets.length - 1)]!;
}

/** Whether a mask has the entry in a local row and in the column of `members[k]`. */
function isLinked({ members, placeBits, masks, columnOffsets }: Sweep, mask: number, k: number, row: number): boolean {
  const cell = members[k]! >> placeBits;
  const place = members[k]! - (cell << placeBits);
  return masks[mask]![row * (columnOffsets[cell + 1]! - columnOffsets[cell]!) + place] === 1;
}

function writeRun(columnIndex: Int32Array, at: number, column: number, end: number): void {
  columnIndex[at] = column;
  for (let next = column + 1; next < end; next++) columnIndex[++at] = next;
}

/** The local column that is `shift` places from the one at `lead` lies `step` places behind it in every global row. */
function follow(positions: Positions, lead: number, shift: number, rows: number, size: number, step: number): void {
  for (let at = lead, stop = lead + rows * size; at < stop; at += size) positions[at + shift] = positions[at]! + step;
}
