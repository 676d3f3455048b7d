import type { Positions } from '../../kernels/transfer.js';
import type { SparsityPattern } from '../../linalg/csr-matrix.js';
import { checkEntryCount, type DofTable } from '../../spaces/numbering.js';
import { incidenceOf, type Incidence } from './incidence.js';
import { ALL, NONE, type Links } from './links.js';

/** A pattern, and the way from each local matrix into it. */
export interface Sparsity {
  readonly pattern: SparsityPattern;
  readonly links: Links;
  /** Where each slot's entries start in `positions`. */
  readonly firstPosition: Int32Array;
  /** The place of each local entry within its global row; 0 for one outside the pattern. */
  readonly positions: Positions;
}

/**
 * The state of a sweep over the columns. Each column is appended to the rows that it meets, so rows come out in order
 * with no sorting. A node, which is a run of columns that lie in the same cells, is appended at once.
 *
 * It is a plain object of typed arrays, because V8 drops the code for a class with its last instance.
 */
interface Sweep extends Incidence {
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
  /** Two for each row: the end of the last node that it met, and its length so far. */
  readonly progress: Int32Array;
  readonly firstPosition: Int32Array;
  readonly rowStart: Int32Array;
  /** The first sweep only counts, and has neither of the following. */
  isCounting: boolean;
  columnIndex: Int32Array;
  positions: Positions;
}

/** A sweep takes so many columns a call, so that V8 optimises whole functions rather than running loops. */
const COLUMNS_AT_ONCE = 256;

export function buildSparsity(links: Links, test: DofTable, trial: DofTable): Sparsity {
  const { maskOf, masks, grid } = links;
  const { first, cells, places } = incidenceOf(trial);
  const firstPosition = positionOffsets(links, test.offsets, trial.offsets);
  const rowStart = new Int32Array(test.count + 1);
  const sweep: Sweep = {
    first,
    cells,
    places,
    maskOf,
    masks,
    rowOffsets: test.offsets,
    rowsOfCell: test.ofCell,
    columnOffsets: trial.offsets,
    facetOffsets: maskOf.length > grid.cellCount ? grid.facets.offsets : new Int32Array(0),
    facetsOfCell: grid.facets.ofCell,
    cellsOfFacet: grid.facets.cells,
    isSquare: test === trial,
    progress: new Int32Array(2 * test.count),
    firstPosition,
    rowStart,
    isCounting: true,
    columnIndex: new Int32Array(0),
    positions: new Uint8Array(0),
  };
  sweepAll(sweep, trial.count);
  const longest = startRows(sweep.progress, rowStart);
  const width = longest <= 2 ** 8 ? Uint8Array : longest <= 2 ** 16 ? Uint16Array : Uint32Array;
  const columnIndex = (sweep.columnIndex = new Int32Array(rowStart.at(-1)!));
  const positions = (sweep.positions = new width(firstPosition.at(-1)!));
  sweep.isCounting = false;
  sweep.progress.fill(0);
  sweepAll(sweep, trial.count);
  const pattern = { rows: test.count, columns: trial.count, rowStart, columnIndex };
  return { pattern, links, firstPosition, positions };
}

function sweepAll(sweep: Sweep, columns: number): void {
  for (let column = 0; column < columns;)
    column = sweepRange(sweep, column, Math.min(columns, column + COLUMNS_AT_ONCE));
}

/** Takes the nodes that start before `to`, and returns the end of the last. */
function sweepRange(sweep: Sweep, from: number, to: number): number {
  const { first, cells, progress, isSquare } = sweep;
  const hasFaces = sweep.facetOffsets.length > 0;
  let column = from;
  while (column < to) {
    const end = endOfNode(sweep, column);
    for (let k = first[column]!, last = first[column + 1]!; k < last; k++) {
      const cell = cells[k]!;
      addBlock(sweep, cell, cell, k, column, end);
      if (hasFaces) addNeighbours(sweep, k, column, end);
    }
    // A square matrix always has its diagonal.
    if (isSquare && progress[2 * column] !== end) append(sweep, column, column, end);
    column = end;
  }
  return column;
}

/** Only columns whose cells are linked in full make up a node. */
function endOfNode({ first, cells, maskOf, masks }: Sweep, column: number): number {
  const start = first[column]!;
  const count = first[column + 1]! - start;
  let end = column + 1;
  if (masks.length > 2 || count === 0) return end;
  for (; end + 2 < first.length && first[end + 1]! - first[end]! === count; end++)
    for (let k = 0; k < count; k++)
      if (cells[first[end]! + k] !== cells[start + k] || maskOf[cells[start + k]!] !== ALL) return end;
  return end;
}

function addNeighbours(sweep: Sweep, k: number, column: number, end: number): void {
  const { facetOffsets, facetsOfCell, cellsOfFacet } = sweep;
  const cell = sweep.cells[k]!;
  for (let f = facetOffsets[cell]!; f < facetOffsets[cell + 1]!; f++) {
    const firstSide = 2 * facetsOfCell[f]!;
    const other = cellsOfFacet[firstSide] === cell ? firstSide + 1 : firstSide;
    addBlock(sweep, facetOffsets.length - 1 + other, cellsOfFacet[other]!, k, column, end);
  }
}

/** Adds the node from `column` to `end`, as it lies in `cells[k]`, to the rows of `rowCell` that `slot` links it with. */
function addBlock(sweep: Sweep, slot: number, rowCell: number, k: number, column: number, end: number): void {
  const mask = sweep.maskOf[slot]!;
  if (mask === NONE) return;
  const { rowsOfCell, progress } = sweep;
  const from = sweep.rowOffsets[rowCell]!;
  const to = sweep.rowOffsets[rowCell + 1]!;
  if (mask === ALL && sweep.isCounting === true) {
    for (let i = from; i < to; i++) {
      const at = 2 * rowsOfCell[i]!;
      progress[at + 1]! += Number(progress[at] !== end) * (end - column);
      progress[at] = end;
    }
    return;
  }
  const { positions, columnOffsets, places } = sweep;
  const cell = sweep.cells[k]!;
  const size = columnOffsets[cell + 1]! - columnOffsets[cell]!;
  const start = sweep.firstPosition[slot]!;
  for (let i = from, entry = places[k]!; i < to; i++, entry += size) {
    if (mask !== ALL && sweep.masks[mask]![entry] !== 1) continue;
    const row = rowsOfCell[i]!;
    if (progress[2 * row] !== end) append(sweep, row, column, end);
    if (sweep.isCounting === false) positions[start + entry] = progress[2 * row + 1]! - (end - column);
  }
  if (end - column === 1) return;
  const count = sweep.first[column + 1]! - sweep.first[column]!;
  for (let step = 1; step < end - column; step++)
    follow(positions, start + places[k]!, start + places[k + step * count]!, to - from, size, step);
}

function append(sweep: Sweep, row: number, column: number, end: number): void {
  const { progress } = sweep;
  const length = progress[2 * row + 1]!;
  progress[2 * row] = end;
  progress[2 * row + 1] = length + end - column;
  if (sweep.isCounting === true) return;
  const { columnIndex } = sweep;
  let at = sweep.rowStart[row]! + length;
  columnIndex[at] = column;
  for (let next = column + 1; next < end; next++) columnIndex[++at] = next;
}

/** The local column at `to` lies `step` places behind the one at `from` in every row. */
function follow(positions: Positions, from: number, to: number, rows: number, size: number, step: number): void {
  for (let offset = 0; offset < rows * size; offset += size) positions[to + offset] = positions[from + offset]! + step;
}

/** Sums up the rows' lengths, and returns the longest. */
function startRows(progress: Int32Array, rowStart: Int32Array): number {
  let [total, longest] = [0, 0];
  for (let row = 1; row < rowStart.length; row++) {
    const length = progress[2 * row - 1]!;
    longest = Math.max(longest, length);
    rowStart[row] = total += length;
  }
  checkEntryCount(total, 'the matrix');
  return longest;
}

function positionOffsets({ maskOf, grid }: Links, rows: Int32Array, columns: Int32Array): Int32Array {
  const offsets = new Int32Array(maskOf.length + 1);
  checkEntryCount(sumBlocks(maskOf, grid.facets.cells, rows, columns, offsets), 'the local matrices');
  return offsets;
}

function sumBlocks(maskOf: Int32Array, sides: Int32Array, rows: Int32Array, columns: Int32Array, sums: Int32Array): number {
  let total = 0;
  for (let slot = 0; slot < maskOf.length; slot++) {
    if (maskOf[slot] !== NONE) {
      const side = slot - (rows.length - 1);
      const a = side < 0 ? slot : sides[side]!;
      const b = side < 0 ? slot : sides[side ^ 1]!;
      total += (rows[a + 1]! - rows[a]!) * (columns[b + 1]! - columns[b]!);
    }
    sums[slot + 1] = total;
  }
  return total;
}
