/* Numberings in which coupled unknowns lie close together, so that a product finds its vector in the cache. */
import { allocate } from '../../base/allocate.js';
import { CsrMatrix, type SparsityPattern } from '../csr-matrix.js';
import { sortIntoGroups } from '../groups.js';
import type { LinearMap, PreparedPreconditioner, SolverHints } from '../solver.js';

/** Entries of a vector that the fastest caches hold. */
const NEAR = 2048;
const SAMPLES = 256;
const SHORT_ROW = 100;

/** Whether most rows reach into many distant parts of the vector, each unlike those of the row before. */
export function isScattered({ rows, rowStart, columnIndex }: SparsityPattern): boolean {
  if (rows < 8 * NEAR) return false;
  let [fresh, all] = [0, 0];
  for (let sample = 1; sample < SAMPLES; sample++) {
    const i = Math.floor((sample * rows) / SAMPLES);
    // Eight entries share a cache line.
    const recent = new Set(columnIndex.slice(rowStart[i - 16], rowStart[i]).map((j) => j >> 3));
    const own = new Set(columnIndex.slice(rowStart[i], rowStart[i + 6]).map((j) => j >> 3));
    for (const line of own) if (!recent.has(line) && !recent.has(line - 1)) fresh++;
    all += own.size;
  }
  return fresh > 0.4 * all;
}

/** The unknowns node by node, with the nodes breadth first, or as they come if that is local enough. */
export function localOrder(A: SparsityPattern, nodeOf: Int32Array): Int32Array {
  const { rows, rowStart, columnIndex } = A;
  const { start, items } = sortIntoGroups(nodeOf, rows);
  const order = new Int32Array(rows);
  const isPlaced = new Uint8Array(rows);
  const followsCouplings = isScattered(A);
  let count = 0;
  const place = (node: number): void => {
    for (let k = start[node]!; k < start[node + 1]!; k++) isPlaced[(order[count++] = items[k]!)] = 1;
  };
  for (let seed = 0, next = 0; seed < rows; seed++) {
    if (isPlaced[seed] === 0) place(nodeOf[seed]!);
    for (; followsCouplings && next < count; next++) {
      const i = order[next]!;
      if (i !== items[start[nodeOf[i]!]!]) continue;
      for (let k = rowStart[i]!, end = rowStart[i + 1]!; k < end; k++)
        if (isPlaced[columnIndex[k]!] === 0) place(nodeOf[columnIndex[k]!]!);
    }
  }
  return order;
}

/** Where in `order` each of `size` numbers stands, or −1. Negative entries of `order` are gaps. */
export function placesIn(order: Int32Array, size: number): Int32Array {
  const places = new Int32Array(size).fill(-1);
  for (let k = 0; k < order.length; k++) if (order[k]! >= 0) places[order[k]!] = k;
  return places;
}

/** out[k] ← x[order[k]], and 0 in the gaps. */
export function gather(
  x: Float64Array,
  order: Int32Array,
  out: Float64Array = new Float64Array(order.length),
): Float64Array {
  for (let k = 0; k < order.length; k++) out[k] = order[k]! < 0 ? 0 : x[order[k]!]!;
  return out;
}

/** out[order[k]] ← x[k] */
export function scatter(x: Float64Array, order: Int32Array, out: Float64Array): void {
  for (let k = 0; k < order.length; k++) if (order[k]! >= 0) out[order[k]!] = x[k]!;
}

/** A preconditioner for the unknowns as they were, from one for them in `order`. */
export function reordered(inner: PreparedPreconditioner, order: Int32Array): PreparedPreconditioner {
  const [given, result] = [new Float64Array(order.length), new Float64Array(order.length)];
  const through =
    (map: Pick<LinearMap, 'apply'>): LinearMap['apply'] =>
    (x, out) => {
      map.apply(gather(x, order, given), result);
      scatter(result, order, out);
    };
  const matrix = inner.matrix && { rows: order.length, columns: order.length, apply: through(inner.matrix) };
  return { apply: through(inner), matrix };
}

/** The nonzero entries in some rows and columns, in the order given. A negative number stands for an empty one. */
export function submatrix(A: CsrMatrix, rows: Int32Array, columns: Int32Array): CsrMatrix {
  const placeOf = placesIn(columns, A.columns);
  const rowStart = new Int32Array(rows.length + 1);
  // Room that is never written takes no memory, and this bound saves a pass.
  const room = rows.reduce((sum, i) => (i < 0 ? sum : sum + A.rowStart[i + 1]! - A.rowStart[i]!), 0);
  const columnIndex = allocate(Int32Array, room, 'a part of a matrix');
  const values = allocate(Float64Array, room, 'a part of a matrix');
  const byColumn = new Float64Array(columns.length);
  let count = 0;
  for (let row = 0; row < rows.length; row++) {
    const from = count;
    if (rows[row]! >= 0) count = listKept(A, rows[row]!, placeOf, columnIndex, from, byColumn);
    sortStretch(columnIndex, from, count);
    for (let k = from; k < count; k++) values[k] = byColumn[columnIndex[k]!]!;
    rowStart[row + 1] = count;
  }
  const pattern = { rows: rows.length, columns: columns.length, rowStart, columnIndex: columnIndex.subarray(0, count) };
  return new CsrMatrix(pattern, values.subarray(0, count));
}

/** Writes the new columns of row i from `slot` on, and the value of each under its column. Returns the next slot. */
function listKept(
  { rowStart, columnIndex, values }: CsrMatrix,
  i: number,
  placeOf: Int32Array,
  columns: Int32Array,
  slot: number,
  byColumn: Float64Array,
): number {
  for (let k = rowStart[i]!, end = rowStart[i + 1]!; k < end; k++) {
    const column = placeOf[columnIndex[k]!]!;
    if (column >= 0 && values[k] !== 0) byColumn[(columns[slot++] = column)] = values[k]!;
  }
  return slot;
}

/** The built-in sort has an overhead that only a long row repays. */
function sortStretch(items: Int32Array, from: number, to: number): void {
  if (to - from > SHORT_ROW) items.subarray(from, to).sort();
  else
    for (let k = from + 1; k < to; k++) {
      const item = items[k]!;
      let slot = k;
      for (; slot > from && items[slot - 1]! > item; slot--) items[slot] = items[slot - 1]!;
      items[slot] = item;
    }
}

export function identity(size: number): Int32Array {
  const indices = new Int32Array(size);
  for (let i = 0; i < size; i++) indices[i] = i;
  return indices;
}

/** The nodes of some unknowns, numbered from 0 as they come. */
export function nodesAmong(nodeOf: Int32Array, unknowns: Int32Array): Int32Array {
  const renamed = new Int32Array(nodeOf.length).fill(-1);
  let count = 0;
  return unknowns.map((i) => (renamed[nodeOf[i]!]! >= 0 ? renamed[nodeOf[i]!]! : (renamed[nodeOf[i]!] = count++)));
}

/** The hint `positions` for some of the unknowns. */
export function positionsAmong(positions: SolverHints['positions'], unknowns: Int32Array): SolverHints['positions'] {
  if (!positions) return undefined;
  return () => {
    const { dim, coordinates } = positions();
    const chosen = new Float64Array(dim * unknowns.length);
    for (let k = 0; k < unknowns.length; k++)
      for (let axis = 0; axis < dim; axis++) chosen[dim * k + axis] = coordinates[dim * unknowns[k]! + axis]!;
    return { dim, coordinates: chosen };
  };
}
