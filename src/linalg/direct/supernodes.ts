import type { MinimumDegree } from './minimum-degree.js';

/** Fronts, numbered so that a subtree ends at its root. The last stands above all, and may be empty. */
export interface Supernodes {
  /** The front that eliminates each node of the graph. */
  readonly frontOf: Int32Array;
  readonly childCount: Int32Array;
  /** For each front, how many unknowns it eliminates, and a close bound on how many it passes to its parent. */
  readonly widths: Int32Array;
  readonly borders: Int32Array;
}

/** A front joins its parent if that stores no more zeros than this number and this share of their entries. */
const FREE_ZEROS = 64;
const SHARE_OF_ZEROS = 0.05;

/** Groups the pivots of a finished ordering into fronts. The nodes that it left out form the last. */
export function supernodesOf(ordering: MinimumDegree, weights: Int32Array): Supernodes {
  const owner = ordering.mergedInto.slice();
  const width = new Int32Array(owner.length);
  for (let i = 0; i < owner.length; i++) if (owner[i]! < 0) owner[i] = i;
  for (let i = 0; i < owner.length; i++) width[representative(owner, i)]! += weights[i]!;
  amalgamate(ordering, owner, width);
  const fronts = ordering.pivots.filter((pivot) => owner[pivot] === pivot);
  const { number, childCount } = numberFronts(fronts, ordering.parent, owner);
  const frontOf = new Int32Array(owner.length);
  const [widths, borders] = [new Int32Array(childCount.length), new Int32Array(childCount.length)];
  for (let i = 0; i < owner.length; i++) widths[(frontOf[i] = number[representative(owner, i)]!)]! += weights[i]!;
  for (const front of fronts) borders[number[front]!] = ordering.degree[front]! + widths[fronts.length]!;
  return { frontOf, childCount, widths, borders };
}

/** Follows `owner` to its end, and shortens the way for the next time. */
function representative(owner: Int32Array, i: number): number {
  while (owner[i] !== i) i = owner[i] = owner[owner[i]!]!;
  return i;
}

function amalgamate({ pivots, parent, degree }: MinimumDegree, owner: Int32Array, width: Int32Array): void {
  const zeros = new Float64Array(owner.length);
  for (const child of pivots) {
    const above = parent[child]!;
    if (above < 0) continue;
    const joined = width[child]! + width[above]!;
    const wasted = zeros[child]! + zeros[above]! + width[child]! * (width[above]! + degree[above]! - degree[child]!);
    if (wasted > FREE_ZEROS + SHARE_OF_ZEROS * joined * (joined / 2 + degree[above]!)) continue;
    owner[child] = above;
    width[above] = joined;
    zeros[above] = wasted;
  }
}

/** The `number` of a node that is not among `fronts` is that of the last front. */
function numberFronts(
  fronts: readonly number[],
  parent: Int32Array,
  owner: Int32Array,
): { number: Int32Array; childCount: Int32Array } {
  const top = owner.length;
  const above = (front: number): number => (parent[front]! < 0 ? top : representative(owner, parent[front]!));
  const subtreeSize = new Int32Array(top + 1).fill(1);
  for (const front of fronts) subtreeSize[above(front)]! += subtreeSize[front]!;

  const number = new Int32Array(top + 1).fill(fronts.length);
  const nextBelow = new Int32Array(top + 1).fill(fronts.length - 1);
  const childCount = new Int32Array(fronts.length + 1);
  for (const front of fronts.toReversed()) {
    const up = above(front);
    number[front] = nextBelow[up]!;
    nextBelow[front] = number[front] - 1;
    nextBelow[up]! -= subtreeSize[front]!;
    childCount[number[up]!]!++;
  }
  return { number, childCount };
}
