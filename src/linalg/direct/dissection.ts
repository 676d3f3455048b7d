import type { Task } from '../../base/progress.js';
import type { Groups } from '../groups.js';
import { Planes } from './planes.js';
import { mostNeighbours, type PointGraph } from './point-graph.js';
import { ABOVE, BELOW, BETWEEN, OUTSIDE, Separator } from './separator.js';

/** A part of no more points is not cut again. */
const LARGEST_LEAF = 200;
/** One more plane is refined for each so many unknowns in the separator, whose cube is the work at stake. */
const UNKNOWNS_PER_TRIAL = 150;
const MOST_TRIALS = 4;
const POINTS_BETWEEN_PAUSES = 2000;

/**
 * Nested dissection (George, 1973) by refined planes. Returns the points in groups: the small parts that are left, and
 * each separator after the two sides that it separates. Points with very many neighbours are in none.
 */
export function* dissect(graph: PointGraph): Task<Groups> {
  const dissection = new Dissection(graph);
  const { points } = dissection;
  const ends = [0];
  const pending = [{ from: 0, to: points.length, isSeparator: false }];
  for (let part; (part = pending.pop());) {
    const { from, to, isSeparator } = part;
    if (to - from > POINTS_BETWEEN_PAUSES) yield;
    const sides = isSeparator || to - from <= LARGEST_LEAF ? undefined : dissection.split(points.subarray(from, to));
    if (sides) {
      const [middle, end] = [from + sides.below, from + sides.below + sides.above];
      pending.push(
        { from: end, to, isSeparator: true },
        { from: middle, to: end, isSeparator: false },
        { from, to: middle, isSeparator: false },
      );
    } else ends.push(to);
  }
  return { start: Int32Array.from(ends), items: points };
}

class Dissection {
  readonly points: Int32Array;
  private readonly planes: Planes;
  private readonly separator: Separator;
  /** The best split so far: the points below, above and between. */
  private readonly sorted: Int32Array;

  constructor(graph: PointGraph) {
    const { start, items, weights } = graph;
    this.planes = new Planes(graph, weights);
    this.separator = new Separator(graph);
    this.sorted = new Int32Array(weights.length);
    const { sideOf } = this.separator;
    const most = mostNeighbours(weights.length);
    let count = 0;
    for (let point = 0; point < weights.length; point++)
      if (start[point + 1]! - start[point]! > most) sideOf[point] = OUTSIDE;
      else this.sorted[count++] = point;
    this.points = this.sorted.slice(0, count);
    for (let k = 0; k < count; k++) {
      const point = this.points[k]!;
      let list = items;
      let [from, to] = [start[point]!, start[point + 1]!];
      if (count < weights.length) {
        list = items.subarray(from, to).filter((other) => sideOf[other] !== OUTSIDE);
        [from, to] = [0, list.length];
      }
      this.planes.reach(point, list, from, to);
    }
  }

  /** Sorts a part into two sides and the separator between them, and counts the sides. Nothing if no plane cuts it. */
  split(part: Int32Array): { below: number; above: number } | undefined {
    const { planes, separator } = this;
    const candidates = planes.through(part, part.length > 1000 ? 3 : 1);
    const trials = Math.min(MOST_TRIALS, 1 + Math.floor((candidates[0]?.separator ?? 0) / UNKNOWNS_PER_TRIAL));
    let [best, middle, end] = [Infinity, 0, 0];
    for (const plane of candidates.slice(0, trials)) {
      separator.cut(part, planes, plane);
      separator.refine();
      if (separator.cost >= best) continue;
      best = separator.cost;
      middle = this.collect(part, BELOW, 0);
      end = this.collect(part, ABOVE, middle);
      this.collect(part, BETWEEN, end);
    }
    if (best === Infinity) return undefined;
    part.set(this.sorted.subarray(0, part.length));
    for (let k = end; k < part.length; k++) separator.sideOf[part[k]!] = OUTSIDE;
    return { below: middle, above: end - middle };
  }

  private collect(part: Int32Array, side: number, next: number): number {
    const { sorted } = this;
    const { sideOf } = this.separator;
    for (let k = 0; k < part.length; k++) if (sideOf[part[k]!] === side) sorted[next++] = part[k]!;
    return next;
  }
}
