import { DegreeQueue } from './degree-queue.js';
import { costOfCut, type Plane, type Planes } from './planes.js';
import type { WeightedGraph } from './point-graph.js';

/** Where a node is. One that is `OUTSIDE` belongs to an earlier separator. */
export const BELOW = 0;
export const ABOVE = 1;
export const BETWEEN = 2;
export const OUTSIDE = 3;

const MOST_PASSES = 4;
const LARGEST_SIDE = 0.7;
/** A pass ends after so many moves without a gain, or as many as the separator has nodes. */
const PATIENCE = 600;

/**
 * A set of nodes between two sides that no edge joins. It starts at a plane, and shrinks by the moves of Fiduccia and
 * Mattheyses (1982): a node goes to one side, and pulls its neighbours on the other side into the separator.
 */
export class Separator {
  readonly sideOf: Uint8Array;
  /** The weights below, above and between. */
  private readonly totals = new Int32Array(3);
  /** The separator at the start of a pass, and then the nodes that were pulled into it. */
  private readonly members: Int32Array;
  private count = 0;
  /** The nodes that changed their place in this pass. */
  private readonly changes: Int32Array;
  private changeCount = 0;
  /** By how much a node's move would enlarge the separator, plus `heaviest` so that it is not negative. */
  private readonly losses: Int32Array;
  private readonly heaviest: number;
  private readonly queue: DegreeQueue;

  constructor(private readonly graph: WeightedGraph) {
    const size = graph.weights.length;
    let [heaviest, total] = [0, 0];
    for (let node = 0; node < size; node++) {
      heaviest = Math.max(heaviest, graph.weights[node]!);
      total += graph.weights[node]!;
    }
    this.sideOf = new Uint8Array(size);
    [this.members, this.changes, this.losses] = [new Int32Array(size), new Int32Array(2 * size), new Int32Array(size)];
    this.heaviest = heaviest;
    this.queue = new DegreeQueue(size, total + heaviest);
  }

  get cost(): number {
    return costOfCut(this.totals[BELOW]!, this.totals[BETWEEN]!, this.totals[ABOVE]!);
  }

  /** Starts anew at a plane through `nodes`, whose other neighbours must be `OUTSIDE`. */
  cut(nodes: Int32Array, planes: Planes, { direction, level }: Plane): void {
    const { members } = this;
    // Heights are integers, and compare faster with one.
    this.count = this.divide(nodes, planes, direction, Math.ceil(level) | 0);
    for (let k = 0; k < this.count; k++) if (this.weightBeside(members[k]!, BELOW) > 0) this.put(members[k]!, BETWEEN);
    this.dropFormerMembers();
  }

  /** Puts each node below or above. Those above that reach below become the members, and are counted. */
  private divide(
    nodes: Int32Array,
    { directions, heights, reaches }: Planes,
    direction: number,
    level: number,
  ): number {
    const { sideOf, totals, members } = this;
    const { weights } = this.graph;
    let near = 0;
    totals.fill(0);
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[k]!;
      const side = heights[node * directions + direction]! < level ? BELOW : ABOVE;
      sideOf[node] = side;
      totals[side]! += weights[node]!;
      if (side === ABOVE && reaches[node * directions + direction]! < level) members[near++] = node;
    }
    return near;
  }

  /** Passes towards either side in turn, until neither gains. */
  refine(): void {
    let side = ABOVE;
    for (let pass = 0, idle = 0; pass < MOST_PASSES && idle < 2; pass++, side = 1 - side)
      idle = this.pass(side) ? 0 : idle + 1;
  }

  /** Moves nodes to one side, the best first and even at a loss, and goes back to the best state. Tells if it gained. */
  private pass(side: number): boolean {
    const { totals, members, losses, queue, sideOf } = this;
    const fullest = LARGEST_SIDE * (totals[BELOW]! + totals[ABOVE]! + totals[BETWEEN]!);
    const patience = Math.min(this.count, PATIENCE);
    for (let k = 0; k < this.count; k++) this.enqueue(members[k]!, this.weightBeside(members[k]!, 1 - side));
    let best = this.cost;
    let kept = (this.changeCount = 0);
    for (let moves = 0, fruitless = 0; moves < this.count && fruitless < patience && totals[side]! < fullest; moves++) {
      this.move(queue.pop(), side);
      const { cost } = this;
      fruitless++;
      if (cost >= best) continue;
      best = cost;
      kept = this.changeCount;
      fruitless = 0;
    }
    for (let k = 0; k < this.count; k++)
      if (sideOf[members[k]!] === BETWEEN) queue.remove(members[k]!, losses[members[k]!]!);
    while (this.changeCount > kept) {
      const node = this.changes[--this.changeCount]!;
      this.put(node, sideOf[node] === BETWEEN ? 1 - side : BETWEEN);
    }
    this.dropFormerMembers();
    return kept > 0;
  }

  private move(node: number, side: number): void {
    const { start, items } = this.graph;
    const { sideOf } = this;
    this.put(node, side);
    this.changes[this.changeCount++] = node;
    for (let k = start[node]!, end = start[node + 1]!; k < end; k++)
      if (sideOf[items[k]!] === 1 - side) this.pull(items[k]!, 1 - side);
  }

  private pull(node: number, from: number): void {
    const { start, items, weights } = this.graph;
    const { sideOf, losses, queue } = this;
    let beside = 0;
    for (let k = start[node]!, end = start[node + 1]!; k < end; k++) {
      const other = items[k]!;
      if (sideOf[other] === from) beside += weights[other]!;
      else if (sideOf[other] === BETWEEN) {
        queue.remove(other, losses[other]!);
        queue.insert(other, (losses[other]! -= weights[node]!));
      }
    }
    this.put(node, BETWEEN);
    this.changes[this.changeCount++] = this.members[this.count++] = node;
    this.enqueue(node, beside);
  }

  private enqueue(node: number, pulledWeight: number): void {
    this.queue.insert(node, (this.losses[node] = this.heaviest + pulledWeight - this.graph.weights[node]!));
  }

  private weightBeside(node: number, side: number): number {
    const { start, items, weights } = this.graph;
    const { sideOf } = this;
    let sum = 0;
    for (let k = start[node]!, end = start[node + 1]!; k < end; k++)
      if (sideOf[items[k]!] === side) sum += weights[items[k]!]!;
    return sum;
  }

  private put(node: number, side: number): void {
    const weight = this.graph.weights[node]!;
    this.totals[this.sideOf[node]!]! -= weight;
    this.totals[side]! += weight;
    this.sideOf[node] = side;
  }

  private dropFormerMembers(): void {
    const { members, sideOf } = this;
    let kept = 0;
    for (let k = 0; k < this.count; k++) if (sideOf[members[k]!] === BETWEEN) members[kept++] = members[k]!;
    this.count = kept;
  }
}
