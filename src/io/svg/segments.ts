import { memo } from '../../base/memo.js';

/** Paths have whole numbers as coordinates, and so many of them make a pixel. */
export const UNITS_PER_PIXEL = 10;

/** A point is the one integer x · SPAN + y. */
const SPAN = 1 << 15;
const xOf = (point: number): number => Math.floor(point / SPAN);
const yOf = (point: number): number => point % SPAN;

/** Directed line segments in pixels, in any order, that become a short SVG path. */
export class Segments {
  private readonly endsByStart = new Map<number, number[]>();
  private start = -1;

  /** Calls alternate between a segment's start and its end. */
  addEnd(x: number, y: number): void {
    const point = Math.round(x * UNITS_PER_PIXEL) * SPAN + Math.round(y * UNITS_PER_PIXEL);
    if (this.start >= 0 && this.start !== point) memo(this.endsByStart, this.start, () => []).push(point);
    this.start = this.start < 0 ? point : -1;
  }

  /** Joins the segments, using them up, and drops the points that make no visible difference. */
  takePath(): string {
    let path = '';
    for (const [start, ends] of this.endsByStart) while (ends.length > 0) path += pathOf(simplify(this.walk(start)));
    return path;
  }

  private walk(start: number): number[] {
    const line = [start];
    for (let at = this.endsByStart.get(start)?.pop(); at !== undefined; at = this.endsByStart.get(at)?.pop()) {
      line.push(at);
      if (at === start) break;
    }
    return line;
  }
}

function pathOf(line: readonly number[]): string {
  if (line.length === 2 && line[0] === line[1]) return '';
  const closed = line[0] === line.at(-1);
  const steps = line
    .slice(1, closed ? -1 : undefined)
    .map((to, i) => `${xOf(to) - xOf(line[i]!)} ${yOf(to) - yOf(line[i]!)}`);
  return `M${xOf(line[0]!)} ${yOf(line[0]!)}l${steps.join(' ').replaceAll(' -', '-')}${closed ? 'z' : ''}`;
}

/** In units: a little more than rounding can move a point off a straight line. */
const TOLERANCE = 1.5;

/** The algorithm of Douglas and Peucker. */
function simplify(line: readonly number[]): number[] {
  const kept = [line[0]!];
  const pending = [line.length - 1];
  for (let from = 0; pending.length > 0;) {
    const to = pending.at(-1)!;
    let farthest = -1;
    for (let i = from + 1, largest = TOLERANCE ** 2; i < to; i++) {
      const distance = squaredDistance(line[i]!, line[from]!, line[to]!);
      if (distance <= largest) continue;
      largest = distance;
      farthest = i;
    }
    if (farthest >= 0) pending.push(farthest);
    else kept.push(line[(from = pending.pop()!)]!);
  }
  return kept;
}

/** From `point` to the segment between `a` and `b`. */
function squaredDistance(point: number, a: number, b: number): number {
  const x = xOf(point) - xOf(a);
  const y = yOf(point) - yOf(a);
  const dx = xOf(b) - xOf(a);
  const dy = yOf(b) - yOf(a);
  const t = a === b ? 0 : Math.min(1, Math.max(0, (x * dx + y * dy) / (dx * dx + dy * dy)));
  return (x - t * dx) ** 2 + (y - t * dy) ** 2;
}
