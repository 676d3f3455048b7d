import type { Task } from '../../base/progress.js';
import { sortIntoGroups, type Groups } from '../groups.js';
import type { SolverHints } from '../solver.js';
import { dissect } from './dissection.js';
import { MinimumDegree } from './minimum-degree.js';
import { pointGraph, type WeightedGraph } from './point-graph.js';
import { supernodesOf, type Supernodes } from './supernodes.js';
import { workOf } from './work.js';

/** The plan of a factorisation: supernodes, each eliminated in a dense front, numbered so that a subtree ends at its root. */
export interface AssemblyTree extends Supernodes {
  readonly unknowns: Groups;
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
  if (!places || places.dim < 2 || places.coordinates.length !== places.dim * size)
    return withUnknowns(yield* eliminate({ ...graph, weights: new Int32Array(size).fill(1) }));
  const points = pointGraph(graph, places);
  let fronts = yield* eliminate(points, yield* dissect(points));
  const { flops } = workOf(fronts);
  if (flops > 10 * FLOPS_PER_EDGE * points.items.length) {
    const other = yield* eliminate(points);
    if (workOf(other).flops < flops) fronts = other;
  }
  const { frontOf } = fronts;
  return withUnknowns({ ...fronts, frontOf: points.pointOf.map((point) => frontOf[point]!) });
}

function* eliminate(graph: WeightedGraph, stages?: Groups): Task<Supernodes> {
  const ordering = new MinimumDegree(graph, stages);
  while (ordering.remaining > 0) {
    ordering.eliminateNext();
    if (ordering.pivots.length % PIVOTS_BETWEEN_PAUSES === 0) yield;
  }
  return supernodesOf(ordering, graph.weights);
}

function withUnknowns(fronts: Supernodes): AssemblyTree {
  return { ...fronts, unknowns: sortIntoGroups(fronts.frontOf, fronts.childCount.length) };
}
