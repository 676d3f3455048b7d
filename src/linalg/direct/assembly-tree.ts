import type { Task } from '../../base/progress.js';
import { sortIntoGroups, type Groups } from '../groups.js';
import { MinimumDegree } from './minimum-degree.js';

/** The plan of a factorisation: supernodes, each eliminated in a dense front, numbered so that a subtree ends at its root. */
export interface AssemblyTree {
  readonly unknowns: Groups;
  readonly frontOf: Int32Array;
  readonly childCount: Int32Array;
}

const PIVOTS_BETWEEN_PAUSES = 2048;
/** A front joins its parent if that stores no more zeros than this number and this share of their entries. */
const FREE_ZEROS = 32;
const SHARE_OF_ZEROS = 0.05;

/** Orders the unknowns for little fill, and groups them into fronts. */
export function* analyse(graph: Groups): Task<AssemblyTree> {
  const ordering = new MinimumDegree(graph);
  while (ordering.remaining > 0) {
    ordering.eliminateNext();
    if (ordering.pivots.length % PIVOTS_BETWEEN_PAUSES === 0) yield;
  }
  const owner = ordering.mergedInto.map((into, i) => (into < 0 ? i : into));
  amalgamate(ordering, owner);
  yield;
  return numberFronts(ordering, owner);
}

/** Follows `owner` to its end, and shortens the way for the next time. */
function representative(owner: Int32Array, i: number): number {
  while (owner[i] !== i) i = owner[i] = owner[owner[i]!]!;
  return i;
}

function amalgamate({ pivots, parent, degree }: MinimumDegree, owner: Int32Array): void {
  const width = new Int32Array(owner.length);
  const zeros = new Float64Array(owner.length);
  for (let i = 0; i < owner.length; i++) width[representative(owner, i)]!++;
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

/** One last front stands above all, for the unknowns that the ordering left out. */
function numberFronts({ pivots, parent }: MinimumDegree, owner: Int32Array): AssemblyTree {
  const top = owner.length;
  const fronts = pivots.filter((pivot) => owner[pivot] === pivot);
  const above = (front: number): number => (parent[front]! < 0 ? top : representative(owner, parent[front]!));
  const subtreeSize = new Int32Array(top + 1).fill(1);
  for (const front of fronts) subtreeSize[above(front)]! += subtreeSize[front]!;

  const number = new Int32Array(top + 1).fill(fronts.length);
  const nextBelow = new Int32Array(top + 1).fill(fronts.length - 1);
  const childCount = new Int32Array(fronts.length + 1);
  for (const front of fronts.reverse()) {
    const up = above(front);
    number[front] = nextBelow[up]!;
    nextBelow[front] = number[front] - 1;
    nextBelow[up]! -= subtreeSize[front]!;
    childCount[number[up]!]!++;
  }
  const frontOf = owner.map((_, i) => number[representative(owner, i)]!);
  return { unknowns: sortIntoGroups(frontOf, childCount.length), frontOf, childCount };
}
