import { sortIntoGroups, type Groups } from '../groups.js';
import { DegreeQueue } from './degree-queue.js';
import { mostNeighbours, type WeightedGraph } from './point-graph.js';

/**
 * Elimination by approximate minimum degree (Amestoy, Davis and Duff, 1996). Eliminating a pivot joins its
 * neighbours in a clique, which is stored as a list under the pivot's number. Unknowns with the same neighbours are
 * merged into one of greater weight. Unknowns coupled to very many others take no part, and are left for last.
 * If there are `stages`, the pivots come from one of them after the other.
 */
export class MinimumDegree {
  /** The pivots so far, in order. */
  readonly pivots: number[] = [];
  /** For a merged unknown, the one that stands for it; otherwise −1. */
  readonly mergedInto: Int32Array;
  /** For a pivot, the later one whose clique took in its own; otherwise −1. */
  readonly parent: Int32Array;
  /** For a pivot, the weight of its clique; for an unknown still to come, a bound on that. */
  readonly degree: Int32Array;
  /** The weight still to be eliminated. */
  remaining = 0;

  /** 0 once eliminated or merged. */
  private readonly weight: Int32Array;
  /** The list of an unknown, in `links`, has its cliques and then its neighbours. A clique's list is in `members`. */
  private readonly start: Int32Array;
  private readonly end: Int32Array;
  private readonly cliqueCount: Int32Array;
  private readonly links: Int32Array;
  private members: Int32Array;
  private used = 0;
  /** The last pivot whose step met this unknown or clique. */
  private readonly metBy: Int32Array;
  /** A clique's weight outside the newest clique. */
  private readonly outside: Int32Array;
  private readonly hash: Int32Array;
  private readonly firstOfHash: Int32Array;
  private readonly nextOfHash: Int32Array;
  private readonly listedBy: Int32Array;
  private comparisons = 0;
  /** It holds the `queued` unknowns that are left of the current stage. */
  private readonly queue: DegreeQueue;
  private queued = 0;
  private stage = -1;
  private readonly stageOf: Int32Array;
  private readonly stages: Groups;

  constructor({ start, items, weights }: WeightedGraph, stages?: Groups) {
    const size = start.length - 1;
    const filled = (value: number): Int32Array => new Int32Array(size).fill(value);
    [this.mergedInto, this.parent, this.metBy, this.firstOfHash] = [filled(-1), filled(-1), filled(-1), filled(-1)];
    [this.degree, this.weight, this.cliqueCount, this.outside] = [filled(0), filled(0), filled(0), filled(0)];
    [this.hash, this.nextOfHash, this.listedBy] = [filled(0), filled(0), filled(0)];
    [this.start, this.end, this.links] = [start.slice(0, size), start.slice(1), items.slice()];
    this.members = new Int32Array(size);
    this.stageOf = filled(0);
    this.stages = stages ?? sortIntoGroups(this.stageOf, 1);
    for (let stage = 1; stage < this.stages.start.length - 1; stage++)
      for (let k = this.stages.start[stage]!; k < this.stages.start[stage + 1]!; k++)
        this.stageOf[this.stages.items[k]!] = stage;
    const most = mostNeighbours(size);
    for (let i = 0; i < size; i++)
      if (start[i + 1]! - start[i]! <= most) this.remaining += this.weight[i] = weights[i]!;
    for (let i = 0; i < size; i++) this.degree[i] = this.weightOf(items, start[i]!, start[i + 1]!);
    this.queue = new DegreeQueue(size, this.remaining);
  }

  eliminateNext(): void {
    while (this.queued === 0) this.beginStage();
    const pivot = this.queue.pop();
    this.queued--;
    this.pivots.push(pivot);
    this.remaining -= this.weight[pivot]!;
    this.weight[pivot] = 0;
    this.formClique(pivot);
    const { members, weight, degree } = this;
    const from = this.start[pivot]!;
    const to = this.used;
    for (let k = from; k < to; k++) this.measureCliques(members[k]!, pivot);
    for (let k = from; k < to; k++) this.relink(members[k]!, pivot);
    for (let k = from; k < to; k++) if (weight[members[k]!]! > 0) this.mergeTwins(this.hash[members[k]!]!);
    const total = this.weightOf(members, from, to);
    this.used = from;
    for (let k = from; k < to; k++) {
      const i = members[k]!;
      if (weight[i] === 0) continue;
      degree[i] = Math.min(degree[i]! + total, this.remaining) - weight[i]!;
      if (this.stageOf[i] === this.stage) this.enqueue(i);
      members[this.used++] = i;
    }
    this.end[pivot] = this.used;
    degree[pivot] = total;
  }

  private weightOf(list: Int32Array, from: number, to: number): number {
    let total = 0;
    for (let k = from; k < to; k++) total += this.weight[list[k]!]!;
    return total;
  }

  private beginStage(): void {
    const { start, items } = this.stages;
    const stage = ++this.stage;
    for (let k = start[stage]!; k < start[stage + 1]!; k++) if (this.weight[items[k]!]! > 0) this.enqueue(items[k]!);
  }

  private enqueue(i: number): void {
    this.queue.insert(i, this.degree[i]!);
    this.queued++;
  }

  private formClique(pivot: number): void {
    const { start, end, links } = this;
    if (this.used + this.remaining > this.members.length) {
      const larger = new Int32Array(2 * this.members.length);
      larger.set(this.members);
      this.members = larger;
    }
    const from = this.used;
    const neighbours = start[pivot]! + this.cliqueCount[pivot]!;
    for (let k = start[pivot]!; k < neighbours; k++) {
      const clique = links[k]!;
      if (this.parent[clique]! >= 0) continue;
      this.parent[clique] = pivot;
      this.enlist(this.members, start[clique]!, end[clique]!, pivot);
    }
    this.enlist(links, neighbours, end[pivot]!, pivot);
    start[pivot] = from;
  }

  private enlist(list: Int32Array, from: number, to: number, pivot: number): void {
    for (let k = from; k < to; k++) {
      const i = list[k]!;
      if (this.weight[i] === 0 || this.metBy[i] === pivot) continue;
      this.metBy[i] = pivot;
      this.members[this.used++] = i;
      if (this.stageOf[i] !== this.stage) continue;
      this.queue.remove(i, this.degree[i]!);
      this.queued--;
    }
  }

  private measureCliques(i: number, pivot: number): void {
    const { links, metBy, outside, degree } = this;
    const weight = this.weight[i]!;
    for (let k = this.start[i]!, to = k + this.cliqueCount[i]!; k < to; k++) {
      const clique = links[k]!;
      outside[clique] = (metBy[clique] === pivot ? outside[clique]! : degree[clique]!) - weight;
      metBy[clique] = pivot;
    }
  }

  /** Replaces the links of i that the new clique covers by one to it, and bounds the degree of i outside it. */
  private relink(i: number, pivot: number): void {
    const { links, parent, outside, weight, metBy } = this;
    const from = this.start[i]!;
    const neighbours = from + this.cliqueCount[i]!;
    let next = from;
    let degree = 0;
    let hash = 0;
    for (let k = from; k < neighbours; k++) {
      const clique = links[k]!;
      if (parent[clique]! >= 0) continue;
      if (outside[clique] === 0) parent[clique] = pivot;
      else {
        degree += outside[clique]!;
        hash = (hash + clique) | 0;
        links[next++] = clique;
      }
    }
    const slot = next;
    for (let k = neighbours, to = this.end[i]!; k < to; k++) {
      const j = links[k]!;
      if (weight[j] === 0 || metBy[j] === pivot) continue;
      degree += weight[j]!;
      hash = (hash + j) | 0;
      links[next++] = j;
    }
    if (next === from) {
      // Nothing outside the clique is coupled to i, so it goes with the pivot and causes no fill.
      this.mergedInto[i] = pivot;
      this.remaining -= weight[i]!;
      weight[i] = 0;
      return;
    }
    // There is room: the link by which the pivot reached i has gone.
    links[next] = links[slot]!;
    links[slot] = pivot;
    this.cliqueCount[i] = slot + 1 - from;
    this.end[i] = next + 1;
    this.degree[i] = Math.min(this.degree[i]!, degree);
    const bucket = (hash & 0x7fffffff) % weight.length;
    this.hash[i] = bucket;
    this.nextOfHash[i] = this.firstOfHash[bucket]!;
    this.firstOfHash[bucket] = i;
  }

  private mergeTwins(bucket: number): void {
    const { links, start, end, weight, nextOfHash, listedBy, stageOf } = this;
    for (let i = this.firstOfHash[bucket]!; i >= 0 && nextOfHash[i]! >= 0; i = nextOfHash[i]!) {
      if (weight[i] === 0) continue;
      const stamp = ++this.comparisons;
      for (let k = start[i]!; k < end[i]!; k++) listedBy[links[k]!] = stamp;
      for (let j = nextOfHash[i]!; j >= 0; j = nextOfHash[j]!) {
        if (weight[j] === 0 || end[j]! - start[j]! !== end[i]! - start[i]! || stageOf[j] !== stageOf[i]) continue;
        let k = start[j]!;
        while (k < end[j]! && listedBy[links[k]!] === stamp) k++;
        if (k < end[j]!) continue;
        weight[i]! += weight[j]!;
        weight[j] = 0;
        this.mergedInto[j] = i;
      }
    }
    this.firstOfHash[bucket] = -1;
  }
}
