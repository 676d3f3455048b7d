import { CsrMatrix } from '../csr-matrix.js';
import { sortIntoGroups } from '../groups.js';
import type { Aggregates } from './aggregation.js';
import type { SmoothModes } from './smooth-modes.js';

/** What is left of a mode, relative to its size on the aggregate, when it adds nothing to the modes before it. */
const RANK_TOLERANCE = 1e-8;

/**
 * Factors the modes on each aggregate as B = Q·R. The Qs make up the prolongator T and the Rs the coarse modes, so
 * T maps those to the fine ones. An aggregate has as many coarse unknowns as B has rank there.
 */
export function tentativeProlongator(
  modes: SmoothModes,
  aggregates: Aggregates,
): { T: CsrMatrix; coarse: SmoothModes } {
  const { vectors, nodeOf } = modes;
  const aggregateOf = aggregatesOfUnknowns(modes, aggregates);
  const { start, items } = sortIntoGroups(aggregateOf, aggregates.count);
  const capacity = Math.min(aggregates.count * vectors.length, items.length);
  const Q = vectors.map(() => new Float64Array(nodeOf.length));
  const R = vectors.map(() => new Float64Array(capacity));
  const coarseNodeOf = new Int32Array(capacity);
  const firstColumn = new Int32Array(aggregates.count + 1);

  for (let node = 0; node < aggregates.count; node++) {
    const first = firstColumn[node]!;
    const rank = factor(vectors, items, start[node]!, start[node + 1]!, Q, R, first);
    coarseNodeOf.fill(node, first, first + rank);
    firstColumn[node + 1] = first + rank;
  }
  const size = firstColumn[aggregates.count]!;
  return {
    T: assemble(Q, aggregateOf, firstColumn),
    coarse: {
      vectors: R.map((vector) => vector.subarray(0, size)),
      nodeOf: coarseNodeOf.subarray(0, size),
      nodeCount: aggregates.count,
    },
  };
}

/** An unknown at which every mode vanishes belongs to no aggregate. */
function aggregatesOfUnknowns({ vectors, nodeOf }: SmoothModes, { of }: Aggregates): Int32Array {
  const aggregateOf = new Int32Array(nodeOf.length).fill(-1);
  for (const vector of vectors)
    for (let i = 0; i < nodeOf.length; i++) if (vector[i] !== 0) aggregateOf[i] = of[nodeOf[i]!]!;
  return aggregateOf;
}

/** Gram-Schmidt, run twice, on the unknowns `items[from…to)`. R's rows start at `first`. Returns the rank. */
function factor(
  B: readonly Float64Array[],
  items: Int32Array,
  from: number,
  to: number,
  Q: readonly Float64Array[],
  R: readonly Float64Array[],
  first: number,
): number {
  let rank = 0;
  for (let mode = 0; mode < B.length; mode++) {
    const b = B[mode]!;
    const q = Q[rank]!;
    const r = R[mode]!;
    for (let k = from; k < to; k++) q[items[k]!] = b[items[k]!]!;
    const before = Math.sqrt(dotOn(items, from, to, q, q));
    for (let step = 0; step < 2 * rank; step++) {
      const earlier = Q[step % rank]!;
      const share = dotOn(items, from, to, earlier, q);
      for (let k = from; k < to; k++) q[items[k]!]! -= share * earlier[items[k]!]!;
      r[first + (step % rank)]! += share;
    }
    const after = Math.sqrt(dotOn(items, from, to, q, q));
    if (after <= RANK_TOLERANCE * before) continue;
    for (let k = from; k < to; k++) q[items[k]!]! /= after;
    r[first + rank++] = after;
  }
  return rank;
}

function dotOn(items: Int32Array, from: number, to: number, x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let k = from; k < to; k++) sum += x[items[k]!]! * y[items[k]!]!;
  return sum;
}

function assemble(Q: readonly Float64Array[], aggregateOf: Int32Array, firstColumn: Int32Array): CsrMatrix {
  const rows = aggregateOf.length;
  const rowStart = new Int32Array(rows + 1);
  for (let i = 0; i < rows; i++) {
    const node = aggregateOf[i]!;
    rowStart[i + 1] = rowStart[i]! + (node < 0 ? 0 : firstColumn[node + 1]! - firstColumn[node]!);
  }
  const columnIndex = new Int32Array(rowStart[rows]!);
  const values = new Float64Array(columnIndex.length);
  for (let i = 0, k = 0; i < rows; i++)
    for (let column = 0; k < rowStart[i + 1]!; column++, k++) {
      columnIndex[k] = firstColumn[aggregateOf[i]!]! + column;
      values[k] = Q[column]![i]!;
    }
  return new CsrMatrix({ rows, columns: firstColumn.at(-1)!, rowStart, columnIndex }, values);
}

/** Whether a level would keep none of its unknowns, or nearly all. */
export const hasStalled = (coarse: number, fine: number): boolean => coarse === 0 || coarse > 0.9 * fine;
