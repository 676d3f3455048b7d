import type { Positions } from '../../kernels/transfer.js';
import type { NodeWalk } from './node-walk.js';

/**
 * The state of a sweep over the nodes of one block's rows. Each collects the nodes of the columns from its cells, so the
 * rows can be taken in any order. It is a plain object for the same reason as a column sweep is.
 */
export interface RowSweep {
  readonly rows: NodeWalk;
  readonly columns: NodeWalk;
  /** How many entries a row has for each node of the columns. */
  readonly width: number;
  /** By turn, the entries that a row has so far. */
  readonly lengths: Int32Array;
  /** For each node of the columns, the last turn that met it. */
  readonly lastTurn: Int32Array;
  /** The nodes of the columns in the present row. */
  readonly found: Int32Array;
}

/** Where a sweep writes. */
export interface RowTargets {
  readonly rowStart: Int32Array;
  readonly columnIndex: Int32Array;
  /** For each leaf of the rows, the DOF of each node. */
  readonly dofs: readonly Int32Array[];
  /** For each leaf of the rows in turn, the `width` columns that it has at node 0. */
  readonly firstColumns: Int32Array;
  /** From the columns of one node to those of the next. */
  readonly stride: number;
  readonly positions: Positions;
  /** By step of the walk. */
  readonly firstPosition: Int32Array;
  /** For each node of the columns, its position in the present row. */
  readonly positionOf: Int32Array;
}

/** A call takes so many rows, so that V8 optimises whole functions rather than running loops. */
const ROWS_AT_ONCE = 128;
/** Longer lists are sorted sooner by the engine. */
const LONGEST_INSERTION = 100;

/** Adds the block's entries to `lengths`. */
export function countBlock(sweep: RowSweep): void {
  inRanges(sweep, (from, to) => countRange(sweep, from, to));
}

/** Appends the block's entries to the rows, and notes the positions of the local entries. */
export function fillBlock(sweep: RowSweep, targets: RowTargets): void {
  inRanges(sweep, (from, to) => fillRange(sweep, targets, from, to));
}

function inRanges({ lengths, lastTurn }: RowSweep, take: (from: number, to: number) => void): void {
  lastTurn.fill(-1);
  for (let from = 0; from < lengths.length; from += ROWS_AT_ONCE)
    take(from, Math.min(lengths.length, from + ROWS_AT_ONCE));
}

function countRange(sweep: RowSweep, from: number, to: number): void {
  for (let turn = from; turn < to; turn++) sweep.lengths[turn]! += sweep.width * collect(sweep, turn);
}

function fillRange(sweep: RowSweep, targets: RowTargets, from: number, to: number): void {
  for (let turn = from; turn < to; turn++) {
    const count = collect(sweep, turn);
    sortFirst(sweep.found, count);
    writeColumns(sweep, targets, turn, count);
    writePositions(sweep, targets, turn, count);
    sweep.lengths[turn]! += sweep.width * count;
  }
}

/** Lists each node of the row's cells once, and returns their number. A branch on "is it new?" could not be predicted. */
function collect({ rows, columns, lastTurn, found }: RowSweep, turn: number): number {
  const { first, members, placeBits } = rows;
  const { offsets, ofCell } = columns;
  let count = 0;
  for (let k = first[turn]!, last = first[turn + 1]!; k < last; k++) {
    const step = members[k]! >> placeBits;
    for (let j = offsets[step]!, end = offsets[step + 1]!; j < end; j++) {
      const node = ofCell[j]!;
      found[count] = node;
      count += (lastTurn[node]! - turn) >>> 31;
      lastTurn[node] = turn;
    }
  }
  return count;
}

function sortFirst(list: Int32Array, count: number): void {
  if (count > LONGEST_INSERTION) list.subarray(0, count).sort();
  else
    for (let k = 1; k < count; k++) {
      const entry = list[k]!;
      let at = k;
      for (; at > 0 && list[at - 1]! > entry; at--) list[at] = list[at - 1]!;
      list[at] = entry;
    }
}

function writeColumns(
  { rows, width, lengths, found }: RowSweep,
  targets: RowTargets,
  turn: number,
  count: number,
): void {
  const { rowStart, columnIndex, dofs, firstColumns, stride } = targets;
  for (let leaf = 0; leaf < dofs.length; leaf++) {
    const start = rowStart[dofs[leaf]![rows.nodes[turn]!]!]! + lengths[turn]!;
    for (let c = 0; c < width; c++) {
      const first = firstColumns[leaf * width + c]!;
      for (let k = 0, at = start + c; k < count; k++, at += width) columnIndex[at] = first + stride * found[k]!;
    }
  }
}

function writePositions(sweep: RowSweep, targets: RowTargets, turn: number, count: number): void {
  const { width, found } = sweep;
  const { first, members, placeBits } = sweep.rows;
  const { offsets, ofCell } = sweep.columns;
  const { positions, firstPosition, positionOf } = targets;
  for (let k = 0, position = sweep.lengths[turn]!; k < count; k++, position += width) positionOf[found[k]!] = position;
  for (let k = first[turn]!, last = first[turn + 1]!; k < last; k++) {
    const step = members[k]! >> placeBits;
    const start = offsets[step]!;
    const end = offsets[step + 1]!;
    let at = firstPosition[step]! + (members[k]! - (step << placeBits)) * (end - start);
    for (let j = start; j < end; j++) positions[at++] = positionOf[ofCell[j]!]!;
  }
}
