import type { Positions } from './point-graph.js';

/** The plane on which the height along a direction is `level`. */
export interface Plane {
  readonly direction: number;
  readonly level: number;
  /** The weight of the nodes on or above it that have a neighbour below it. */
  readonly separator: number;
  readonly cost: number;
}

/** The levels tried in each direction. They span the middle of the nodes, without this share at either end. */
const LEVELS = 18;
const MARGIN = 0.32;
const SAMPLES = 127;
/** Heights are integers, and the difference of two must not overflow. */
const HIGHEST = 2 ** 28;

/** What a separator costs: its weight, and more if the sides that it leaves are unequal. */
export function costOfCut(below: number, separator: number, above: number): number {
  if (below === 0 || above === 0) return Infinity;
  const imbalance = (below - above) / (below + above);
  return (separator + 1) * (1 + 1.5 * imbalance * imbalance);
}

/**
 * The heights of nodes along the axes and the diagonals between each two, and how far down their neighbours reach.
 * So one pass over some nodes weighs the separators of many planes, without a look at the graph. A node's number
 * counts as one more height: its levels are those of a search, which follow a curved or stretched mesh as no plane does.
 */
export class Planes {
  readonly directions: number;
  /** `directions` numbers for each node. */
  readonly heights: Int32Array;
  readonly reaches: Int32Array;
  private readonly sample = new Int32Array(SAMPLES);
  /** By the first level that lies above a node's height, and above its reach: the sum of the weights. */
  private readonly byHeight = new Int32Array(LEVELS + 1);
  private readonly byReach = new Int32Array(LEVELS + 1);

  /** At first, a node reaches no lower than itself. */
  constructor(
    { dim, coordinates }: Positions,
    private readonly weights: Int32Array,
  ) {
    this.directions = dim * dim + 1;
    const heights = (this.heights = new Int32Array(this.directions * weights.length));
    let extent = 0;
    for (let k = 0; k < coordinates.length; k++)
      extent = Math.max(extent, Math.abs(coordinates[k]! - coordinates[k % dim]!));
    const scale = HIGHEST / extent;
    for (let node = 0, next = 0; node < weights.length; node++) {
      heights[next++] = node;
      for (let a = 0, at = dim * node; a < dim; a++) {
        const x = scale * (coordinates[at + a]! - coordinates[a]!);
        heights[next++] = x;
        for (let b = 0; b < a; b++) {
          const y = scale * (coordinates[at + b]! - coordinates[b]!);
          heights[next++] = x + y;
          heights[next++] = x - y;
        }
      }
    }
    this.reaches = heights.slice();
  }

  /** Lets a node reach the neighbours `list[from]` to `list[to - 1]`. */
  reach(node: number, list: Int32Array, from: number, to: number): void {
    const { directions, heights, reaches } = this;
    for (let direction = 0, at = node * directions; direction < directions; direction++, at++) {
      let lowest = reaches[at]!;
      for (let k = from; k < to; k++)
        lowest = lesser(lowest, heights[(Math.imul(list[k]!, directions) + direction) | 0]!);
      reaches[at] = lowest;
    }
  }

  /** Planes that cut the nodes in two, the cheapest first: in each direction, the best of each of some `bands` of levels. */
  through(nodes: Int32Array, bands: 1 | 3): Plane[] {
    const planes: Plane[] = [];
    const total = this.weightOf(nodes);
    for (let direction = 0; direction < this.directions; direction++) {
      const sample = this.sortedSample(nodes, direction);
      const margin = Math.floor(MARGIN * sample.length);
      const lowest = sample[margin]!;
      const step = Math.max(1, (sample[sample.length - 1 - margin]! - lowest) / (LEVELS - 1));
      this.count(nodes, direction, lowest, step);
      let best: Plane | undefined;
      for (let k = 0, below = 0, reaching = 0; k < LEVELS; k++) {
        below += this.byHeight[k]!;
        reaching += this.byReach[k]!;
        const cost = costOfCut(below, reaching - below, total - reaching);
        if (cost < (best?.cost ?? Infinity))
          best = { direction, level: lowest + k * step, separator: reaching - below, cost };
        if (!best || (k + 1) % (LEVELS / bands) !== 0) continue;
        planes.push(best);
        best = undefined;
      }
    }
    return planes.sort((a, b) => a.cost - b.cost);
  }

  /** A long loop has a function of its own, or V8 compiles it before the code after it has run, and falls back each time. */
  private weightOf(nodes: Int32Array): number {
    const { weights } = this;
    let total = 0;
    for (let k = 0; k < nodes.length; k++) total += weights[nodes[k]!]!;
    return total;
  }

  private sortedSample(nodes: Int32Array, direction: number): Int32Array {
    const sample = this.sample.subarray(0, Math.min(SAMPLES, 7 + (nodes.length >> 4)));
    for (let k = 0; k < sample.length; k++) {
      const node = nodes[Math.floor(((k + 0.5) * nodes.length) / sample.length)]!;
      sample[k] = this.heights[node * this.directions + direction]!;
    }
    return sample.sort();
  }

  /** Fills the two histograms. */
  private count(nodes: Int32Array, direction: number, lowest: number, step: number): void {
    const { directions, heights, reaches, weights, byHeight, byReach } = this;
    const perStep = 1 / step;
    byHeight.fill(0);
    byReach.fill(0);
    for (let k = 0; k < nodes.length; k++) {
      const at = (Math.imul(nodes[k]!, directions) + direction) | 0;
      const weight = weights[nodes[k]!]!;
      byHeight[levelAbove((heights[at]! - lowest) * perStep)]! += weight;
      byReach[levelAbove((reaches[at]! - lowest) * perStep)]! += weight;
    }
  }
}

/** Without a branch, which the processor would guess wrongly half the time. */
function lesser(a: number, b: number): number {
  const gap = (a - b) | 0;
  return (b + (gap & (gap >> 31))) | 0;
}

function levelAbove(steps: number): number {
  const level = (steps + 1) | 0;
  return lesser(level & ~(level >> 31), LEVELS);
}
