import type { CsrMatrix } from '../csr-matrix.js';

/** Disjoint sets of nodes, each of which becomes one coarse node. */
export interface Aggregates {
  /** The aggregate of each node, or −1 for a node that is left to the smoother. */
  readonly of: Int32Array;
  readonly count: number;
}

const NONE = -1;

/** Above 1/4, which is what the diagonal neighbours of a much stretched bilinear cell reach. */
const STRENGTH_THRESHOLD = 0.3;

/** A node whose couplings sum to less than this share of its diagonal needs no coarse level. */
const DOMINANCE_THRESHOLD = 0.1;

/**
 * Nodes i and j are coupled by cᵢⱼ = −sᵢⱼ / √(sᵢᵢ·sⱼⱼ), and strongly if that is not far below the best couplings of the
 * two. So no scale matters, a jump in the coefficient parts its sides, and the positive entries of elements of higher
 * degree, which do not pull values together, are never strong.
 */
export function aggregate(S: CsrMatrix): Aggregates {
  const strong = strongEntries(S);
  const of = new Int32Array(S.rows).fill(NONE);
  const count = seedAggregates(S, strong, of);
  joinStrongNeighbours(S, strong, of.slice(), of);
  return { of, count: placeLeftovers(S, of, count) };
}

function strongEntries(S: CsrMatrix): Uint8Array {
  const { rows, rowStart, columnIndex, values } = S;
  const scale = S.diagonal();
  for (let i = 0; i < rows; i++) scale[i] = scale[i]! > 0 ? 1 / Math.sqrt(scale[i]!) : 0;
  const rootOfBest = rootsOfBestCouplings(S, scale);
  const strong = new Uint8Array(values.length);
  for (let i = 0, k = 0; i < rows; i++)
    for (const end = rowStart[i + 1]!; k < end; k++) {
      const j = columnIndex[k]!;
      const bar = STRENGTH_THRESHOLD * rootOfBest[i]! * rootOfBest[j]!;
      if (bar > 0 && -values[k]! * scale[i]! * scale[j]! >= bar) strong[k] = 1;
    }
  return strong;
}

function rootsOfBestCouplings(S: CsrMatrix, scale: Float64Array): Float64Array {
  const { rows, rowStart, columnIndex, values } = S;
  const roots = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    if (isDominant(S, i)) continue;
    let best = 0;
    for (let k = rowStart[i]!, end = rowStart[i + 1]!; k < end; k++)
      best = Math.max(best, -values[k]! * scale[columnIndex[k]!]!);
    roots[i] = Math.sqrt(best * scale[i]!);
  }
  return roots;
}

function isDominant({ rowStart, columnIndex, values }: CsrMatrix, i: number): boolean {
  let excess = 0;
  for (let k = rowStart[i]!, end = rowStart[i + 1]!; k < end; k++)
    excess += columnIndex[k] === i ? DOMINANCE_THRESHOLD * values[k]! : -Math.abs(values[k]!);
  return excess >= 0;
}

/** Each node whose strong neighbours are all free forms an aggregate with them. */
function seedAggregates({ rows, rowStart, columnIndex }: CsrMatrix, strong: Uint8Array, of: Int32Array): number {
  let count = 0;
  for (let i = 0; i < rows; i++) {
    if (of[i] !== NONE) continue;
    const end = rowStart[i + 1]!;
    let neighbours = 0;
    let k = rowStart[i]!;
    for (; k < end && (strong[k] === 0 || of[columnIndex[k]!] === NONE); k++) neighbours += strong[k]!;
    if (k < end || neighbours === 0) continue;
    for (k = rowStart[i]!; k < end; k++) if (strong[k] === 1) of[columnIndex[k]!] = count;
    of[i] = count++;
  }
  return count;
}

/** Only seeded nodes attract others, or aggregates would grow in chains. */
function joinStrongNeighbours(S: CsrMatrix, strong: Uint8Array, seeded: Int32Array, of: Int32Array): void {
  const { rows, rowStart, columnIndex, values } = S;
  for (let i = 0; i < rows; i++) {
    if (seeded[i] !== NONE) continue;
    let lowest = 0;
    for (let k = rowStart[i]!, end = rowStart[i + 1]!; k < end; k++) {
      if (strong[k] === 0 || seeded[columnIndex[k]!] === NONE || values[k]! >= lowest) continue;
      lowest = values[k]!;
      of[i] = seeded[columnIndex[k]!]!;
    }
  }
}

/** A node without a strong neighbour, such as a soft one amid stiff ones, follows the one that pulls it most. */
function placeLeftovers(S: CsrMatrix, of: Int32Array, seeded: number): number {
  const { rows, rowStart, columnIndex, values } = S;
  let count = seeded;
  for (let i = 0; i < rows; i++) {
    if (of[i] !== NONE || isDominant(S, i)) continue;
    let lowest = 0;
    let leader = NONE;
    for (let k = rowStart[i]!, end = rowStart[i + 1]!; k < end; k++) {
      if (values[k]! >= lowest || columnIndex[k] === i) continue;
      lowest = values[k]!;
      leader = columnIndex[k]!;
    }
    if (leader === NONE) continue;
    if (of[leader] === NONE) of[leader] = count++;
    of[i] = of[leader]!;
  }
  return count;
}
