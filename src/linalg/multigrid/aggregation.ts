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
  const bars = barsOfNodes(S, inverseRoots(S.diagonal()));
  const strong = strongEntries(S, bars);
  const of = new Int32Array(S.rows).fill(NONE);
  const count = seedAggregates(S, strong, of);
  joinStrongNeighbours(S, strong, of.slice(), of);
  return { of, count: placeLeftovers(S, bars, of, count) };
}

function inverseRoots(x: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] = x[i]! > 0 ? 1 / Math.sqrt(x[i]!) : 0;
  return x;
}

/** With bᵢ = √(θ·sᵢᵢ·maxₖ cᵢₖ), strong means −sᵢⱼ ≥ bᵢ·bⱼ. A node that needs no coarse level has an infinite bar. */
function barsOfNodes({ rows, rowStart, columnIndex, values }: CsrMatrix, scale: Float64Array): Float64Array {
  const bars = new Float64Array(rows);
  for (let i = 0, k = 0; i < rows; i++) {
    let best = 0;
    let total = 0;
    for (const end = rowStart[i + 1]!; k < end; k++) {
      const coupling = -values[k]! * scale[columnIndex[k]!]!;
      if (coupling > best) best = coupling;
      total += Math.abs(values[k]!);
    }
    const isCoupled = best > 0 && total * scale[i]! * scale[i]! > 1 + DOMINANCE_THRESHOLD;
    bars[i] = isCoupled ? Math.sqrt((STRENGTH_THRESHOLD * best) / scale[i]!) : Infinity;
  }
  return bars;
}

function strongEntries({ rows, rowStart, columnIndex, values }: CsrMatrix, bars: Float64Array): Uint8Array {
  const strong = new Uint8Array(values.length);
  for (let i = 0, k = 0; i < rows; i++) {
    const bar = -bars[i]!;
    for (const end = rowStart[i + 1]!; k < end; k++) if (values[k]! <= bar * bars[columnIndex[k]!]!) strong[k] = 1;
  }
  return strong;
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
function placeLeftovers(S: CsrMatrix, bars: Float64Array, of: Int32Array, seeded: number): number {
  const { rows, rowStart, columnIndex, values } = S;
  let count = seeded;
  for (let i = 0; i < rows; i++) {
    if (of[i] !== NONE || bars[i] === Infinity) continue;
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
