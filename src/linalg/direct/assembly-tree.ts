import type { Task } from '../../base/progress.js';
import { sortIntoGroups, type Groups } from '../groups.js';
import type { SolverHints } from '../solver.js';
import { dissect } from './dissection.js';
import { MinimumDegree } from './minimum-degree.js';
import { pointGraph, type MergedGraph, type WeightedGraph } from './point-graph.js';
import { supernodesOf, type Supernodes } from './supernodes.js';
import { workOf } from './work.js';

/** The plan of a factorisation: supernodes, each eliminated in a dense front, numbered so that a subtree ends at its root. */
export interface AssemblyTree extends Supernodes {
  readonly unknowns: Groups;
  /** The graph that was ordered. */
  readonly points: MergedGraph;
}

const PIVOTS_BETWEEN_PAUSES = 2048;
/** With fewer unknowns, dissection takes longer than it saves. */
const LEAST_TO_DISSECT = 3000;
/** Minimum degree takes as long as this many flops for each edge. It is tried too if the factors cost ten times that. */
const FLOPS_PER_EDGE = 1000;

/** Orders the unknowns for little fill, and groups them into fronts. */
export function* analyse(graph: Groups, positions?: SolverHints['positions']): Task<AssemblyTree> {
  const size = graph.start.length - 1;
  const places = size >= LEAST_TO_DISSECT ? positions?.() : undefined;
  if (!places || places.dim < 2 || places.coordinates.length !== places.dim * size) {
    const weights = new Int32Array(size).fill(1);
    return treeOf(yield* eliminate({ ...graph, weights }), { ...graph, pointOf: weights.map((_, i) => i) });
  }
  yield;
  const points = pointGraph(graph, places);
  yield;
  let fronts = yield* eliminate(points, yield* dissect(points));
  const { flops } = workOf(fronts);
  if (flops > 10 * FLOPS_PER_EDGE * points.items.length) {
    const other = yield* eliminate(points);
    if (workOf(other).flops < flops) fronts = other;
  }
  return treeOf(fronts, points);
}

/**
 * Whether a tree serves another graph at no greater cost. It does if the edges only join points that were joined
 * before, as when convection couples the components of a velocity. Edges whose `values` are zero do not count.
 */
export function serves({ points }: AssemblyTree, graph: Groups, values?: Float64Array): boolean {
  const { start: rowStart, items: columnIndex } = graph;
  const rows = rowStart.length - 1;
  const { start, items, pointOf } = points;
  if (rows !== pointOf.length) return false;
  const joinedTo = new Int32Array(start.length - 1).fill(-1);
  const servesRow = (i: number): boolean => {
    const point = pointOf[i]!;
    joinedTo[point] = point;
    for (let k = start[point]!, end = start[point + 1]!; k < end; k++) joinedTo[items[k]!] = point;
    for (let k = rowStart[i]!, end = rowStart[i + 1]!; k < end; k++)
      if (joinedTo[pointOf[columnIndex[k]!]!] !== point && values?.[k] !== 0) return false;
    return true;
  };
  for (let i = 0; i < rows; i++) if (!servesRow(i)) return false;
  return true;
}

function* eliminate(graph: WeightedGraph, stages?: Groups): Task<Supernodes> {
  const ordering = new MinimumDegree(graph, stages);
  while (ordering.remaining > 0) {
    ordering.eliminateNext();
    if (ordering.pivots.length % PIVOTS_BETWEEN_PAUSES === 0) yield;
  }
  return supernodesOf(ordering, graph.weights);
}

function treeOf(fronts: Supernodes, { start, items, pointOf }: MergedGraph): AssemblyTree {
  const frontOf = pointOf.map((point) => fronts.frontOf[point]!);
  const unknowns = sortIntoGroups(frontOf, fronts.childCount.length);
  return { ...fronts, frontOf, unknowns, points: { start, items, pointOf } };
}
