import { Segments } from './segments.js';
import { next, type Triangles } from './triangulation.js';

/**
 * For each of the ascending levels, the outline of the region where the function is at least that level.
 * `values` holds it at the corners; it may jump between triangles.
 *
 * Painted in order, each region covers part of the one before, so no background shows between two colours. Outlines
 * leave out the edges inside a region, so their length hardly depends on the number of triangles.
 */
export function regionsAbove(triangles: Triangles, values: Float64Array, levels: readonly number[]): Segments[] {
  const regions = levels.map(() => new Segments());
  const tracer = new Tracer(triangles, values);
  for (let first = 0; first < values.length; first += 3) {
    const low = Math.min(values[first]!, values[first + 1]!, values[first + 2]!);
    const high = Math.max(values[first]!, values[first + 1]!, values[first + 2]!);
    for (let l = firstAbove(levels, low); l < levels.length && levels[l]! <= high; l++)
      tracer.across(first, levels[l]!, regions[l]!);
  }
  for (let edge = 0; edge < values.length; edge++) {
    const twin = triangles.twins[edge]!;
    const high = Math.max(values[edge]!, values[next(edge)]!);
    const start = twin < 0 ? 0 : firstAbove(levels, Math.min(values[twin]!, values[next(twin)]!));
    for (let l = start; l < levels.length && levels[l]! <= high; l++) tracer.along(edge, levels[l]!, regions[l]!);
  }
  return regions;
}

export function firstAbove(levels: readonly number[], value: number): number {
  let low = 0;
  for (let high = levels.length; low < high;) {
    const middle = (low + high) >> 1;
    if (levels[middle]! > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * A place on an edge is a fraction of the way from its lower-numbered point, so that the triangles on both sides
 * compute the same coordinates for it and the outlines close exactly.
 */
class Tracer {
  constructor(
    private readonly triangles: Triangles,
    private readonly values: Float64Array,
  ) {}

  /** Adds the level line of a triangle that has corners on both sides of the level. */
  across(first: number, level: number, outline: Segments): void {
    let leaving = first;
    let entering = first;
    for (let edge = first; edge < first + 3; edge++) {
      const startsIn = this.values[edge]! >= level;
      if (startsIn === this.values[next(edge)]! >= level) continue;
      if (startsIn) leaving = edge;
      else entering = edge;
    }
    this.addPoint(leaving, this.crossing(leaving, level), outline);
    this.addPoint(entering, this.crossing(entering, level), outline);
  }

  /** Adds the part of an edge that is in the region on this side and not on the other. The edge reaches the level. */
  along(edge: number, level: number, outline: Segments): void {
    const { values } = this;
    let from = values[this.lowEnd(edge)]! >= level ? 0 : this.crossing(edge, level);
    let to = values[this.highEnd(edge)]! >= level ? 1 : this.crossing(edge, level);
    const twin = this.triangles.twins[edge]!;
    if (twin >= 0 && values[this.lowEnd(twin)]! >= level) from = Math.max(from, this.crossing(twin, level));
    else if (twin >= 0 && values[this.highEnd(twin)]! >= level) to = Math.min(to, this.crossing(twin, level));
    if (from >= to) return;
    const forward = this.lowEnd(edge) === edge;
    this.addPoint(edge, forward ? from : to, outline);
    this.addPoint(edge, forward ? to : from, outline);
  }

  private lowEnd(edge: number): number {
    return this.triangles.points[edge]! < this.triangles.points[next(edge)]! ? edge : next(edge);
  }

  private highEnd(edge: number): number {
    return this.lowEnd(edge) === edge ? next(edge) : edge;
  }

  private crossing(edge: number, level: number): number {
    const start = this.values[this.lowEnd(edge)]!;
    return (level - start) / (this.values[this.highEnd(edge)]! - start);
  }

  private addPoint(edge: number, t: number, outline: Segments): void {
    const { positions, points } = this.triangles;
    const a = 2 * points[this.lowEnd(edge)]!;
    const b = 2 * points[this.highEnd(edge)]!;
    outline.addEnd((1 - t) * positions[a]! + t * positions[b]!, (1 - t) * positions[a + 1]! + t * positions[b + 1]!);
  }
}
