import type { Groups } from '../groups.js';

/** Where the unknowns lie: `dim` coordinates for each. */
export interface Positions {
  readonly dim: number;
  readonly coordinates: Float64Array;
}

/** A graph whose nodes stand for one or more unknowns each. */
export interface WeightedGraph extends Groups {
  readonly weights: Int32Array;
}

/** The graph of a matrix, with the unknowns at one place merged. */
export interface MergedGraph extends Groups {
  /** The point of each unknown. */
  readonly pointOf: Int32Array;
}

export interface PointGraph extends MergedGraph, WeightedGraph, Positions {}

/**
 * Merges the unknowns that lie at one place, unless no path joins them. Points are numbered breadth first, so that
 * neighbours are near in memory however the unknowns are numbered.
 */
export function pointGraph(graph: Groups, positions: Positions): PointGraph {
  const { dim } = positions;
  const { order, pieceOf } = breadthFirst(graph);
  const { pointOf, firsts, nextAtPoint } = mergeByPlace(order, pieceOf, positions);
  const size = firsts.length;
  const [start, weights] = [new Int32Array(size + 1), new Int32Array(size)];
  const items = new Int32Array(graph.items.length);
  const coordinates = new Float64Array(dim * size);
  const seenBy = new Int32Array(size).fill(-1);
  const append = (point: number, i: number, count: number): number => {
    const neighbours = graph.items;
    for (let k = graph.start[i]!, end = graph.start[i + 1]!; k < end; k++) {
      const other = pointOf[neighbours[k]!]!;
      if (seenBy[other] === point) continue;
      seenBy[other] = point;
      items[count++] = other;
    }
    return count;
  };
  for (let point = 0, count = 0; point < size; point++) {
    const first = firsts[point]!;
    seenBy[point] = point;
    for (let i = first; i >= 0; i = nextAtPoint[i]!, weights[point]!++) count = append(point, i, count);
    start[point + 1] = count;
    for (let axis = 0; axis < dim; axis++) coordinates[dim * point + axis] = positions.coordinates[dim * first + axis]!;
  }
  return { start, items: items.slice(0, start[size]), weights, dim, coordinates, pointOf };
}

/** All nodes in the order of a search, and for each the first node of its connected piece. */
function breadthFirst({ start, items }: Groups): { order: Int32Array; pieceOf: Int32Array } {
  const order = new Int32Array(start.length - 1);
  const pieceOf = new Int32Array(order.length).fill(-1);
  const visit = (i: number, found: number): number => {
    for (let k = start[i]!, end = start[i + 1]!; k < end; k++) {
      const j = items[k]!;
      if (pieceOf[j]! >= 0) continue;
      pieceOf[j] = pieceOf[i]!;
      order[found++] = j;
    }
    return found;
  };
  for (let next = 0, found = 0, seed = 0; next < order.length; next++) {
    if (next === found) {
      while (pieceOf[seed]! >= 0) seed++;
      order[found++] = pieceOf[seed] = seed;
    }
    found = visit(order[next]!, found);
  }
  return { order, pieceOf };
}

/** The unknowns of a point form a list, from `firsts[point]` along `nextAtPoint` to −1. */
function mergeByPlace(
  order: Int32Array,
  pieceOf: Int32Array,
  { dim, coordinates }: Positions,
): { pointOf: Int32Array; firsts: Int32Array; nextAtPoint: Int32Array } {
  const size = order.length;
  const [pointOf, firsts, nextAtPoint] = [new Int32Array(size), new Int32Array(size), new Int32Array(size).fill(-1)];
  const words = new Int32Array(coordinates.buffer, coordinates.byteOffset, 2 * coordinates.length);
  const shift = Math.clz32(2 * size);
  const table = new Int32Array(2 ** (32 - shift)).fill(-1);
  const isWith = (i: number, j: number): boolean => {
    for (let k = 0; k < 2 * dim; k++) if (words[2 * dim * i + k] !== words[2 * dim * j + k]) return false;
    return pieceOf[i] === pieceOf[j];
  };
  let count = 0;
  for (let next = 0; next < size; next++) {
    const i = order[next]!;
    let hash = pieceOf[i]!;
    for (let k = 0; k < 2 * dim; k++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[2 * dim * i + k]!, 0x9e3779b1);
    let slot = hash >>> shift;
    while (table[slot]! >= 0 && !isWith(i, table[slot]!)) slot = (slot + 1) & (table.length - 1);
    const first = table[slot]!;
    if (first < 0) {
      pointOf[i] = count;
      firsts[count++] = table[slot] = i;
    } else {
      pointOf[i] = pointOf[first]!;
      nextAtPoint[i] = nextAtPoint[first]!;
      nextAtPoint[first] = i;
    }
  }
  return { pointOf, firsts: firsts.subarray(0, count), nextAtPoint };
}

/** A node with more neighbours than this, as where many unknowns are tied to one, is left for last. */
export const mostNeighbours = (nodes: number): number => Math.max(1000, 10 * Math.sqrt(nodes));
