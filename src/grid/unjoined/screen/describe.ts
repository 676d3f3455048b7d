/* The first pass of the screen: what `Skin` and `Pieces` find for each facet. */
import type { FunctionBuilder } from '../../../linalg/engine/function-builder.js';
import { load, select, type Int } from '../../../linalg/engine/values.js';
import { ROUNDING } from '../../cell-box.js';
import { TOUCH } from '../finding.js';
import { AXIS_WEIGHTS } from '../skin.js';
import {
  AXES,
  dot,
  FACET,
  forEachCorner,
  greatest,
  int,
  kept,
  least,
  minus,
  pointOf,
  real,
  REPORT,
  VERTEX,
  type Arguments,
  type Vector,
} from './records.js';

/** A facet's reach as multiples of its margin and its warp, which leaves room for the tests at sharp corners. */
const REACH = { margin: 100, warp: 4 };

/** Writes the normal, heading, box and reach of a facet. */
export function describeFacet(f: FunctionBuilder, args: Arguments, facet: Int): void {
  const pointAt = (offset: number): Vector => pointOf(f, args, load('i32', facet, offset));
  const corners = [0, 4, 8, 12].map((offset) => kept(f, pointAt(FACET.corners + offset)));
  const [first, second, third, last] = corners as [Vector, Vector, Vector, Vector] & unknown[];
  const [a, b] = [kept(f, minus(third, first)), kept(f, minus(last, second))];
  const cross = (p: number, q: number) => a[p]!.times(b[q]!).minus(a[q]!.times(b[p]!));
  const normal = kept(f, [cross(1, 2), cross(2, 0), cross(0, 1)]);
  const pointsInward = real(0).lessThan(dot(normal, minus(pointAt(FACET.inner), first)));
  const scale = f.local(select(pointsInward, real(-1), 1).over(dot(normal, normal).sqrt()));
  const margin = f.local(real(0));
  const [low, high] = [kept(f, first), kept(f, first)];
  for (const w of AXES) {
    normal[w]!.set(normal[w]!.times(scale));
    for (const corner of corners.slice(1)) {
      low[w]!.set(least(low[w]!, corner[w]!));
      high[w]!.set(greatest(high[w]!, corner[w]!));
    }
    margin.add(high[w]!.minus(low[w]!).times(TOUCH).plus(low[w]!.abs().times(ROUNDING)));
  }
  for (const w of AXES) {
    f.store(facet, normal[w]!, FACET.normal + 8 * w);
    f.store(facet, low[w]!.minus(margin), FACET.low + 8 * w);
    f.store(facet, high[w]!.plus(margin), FACET.high + 8 * w);
  }
  const warp = dot(normal, minus(second, first)).abs();
  f.store(facet, margin.times(REACH.margin).plus(warp.times(REACH.warp)), FACET.reach);
  f.store(facet, headingOf(f, normal), FACET.heading);
}

function headingOf(f: FunctionBuilder, normal: Vector): Int {
  const [x, y, z] = AXES.map((w) => f.local(normal[w]!.abs().times(AXIS_WEIGHTS[w])));
  const along = (w: number): Int => select(real(0).lessThan(normal[w]!), int(4 ** w), 2 * 4 ** w);
  return select(x!.lessThan(greatest(y!, z!)), select(y!.lessThan(z!), along(2), along(1)), along(0));
}

/** Gives the corners of a facet its heading, and makes them one shell. */
export function joinCorners(f: FunctionBuilder, { vertices, report }: Arguments, facet: Int): void {
  const addShells = (change: number): void =>
    f.store(report, load('i32', report, REPORT.shells).plus(change), REPORT.shells);
  const parentOf = (vertex: Int): Int => load('i32', vertex, VERTEX.parent);
  const shell = f.local(int(0));
  forEachCorner(f, facet, (corner) => {
    const vertex = f.local(vertices.plus(corner.times(VERTEX.bytes)));
    const headings = load('i32', vertex, VERTEX.headings);
    f.if(headings.equals(0), () => {
      f.store(vertex, vertex, VERTEX.parent);
      addShells(1);
    });
    f.store(vertex, headings.or(load('i32', facet, FACET.heading)), VERTEX.headings);
    f.while(parentOf(vertex).differs(vertex), () => {
      f.store(vertex, parentOf(parentOf(vertex)), VERTEX.parent);
      vertex.set(parentOf(vertex));
    });
    f.if(shell.equals(0), () => shell.set(vertex));
    f.if(shell.differs(vertex), () => {
      f.store(greatest(shell, vertex), least(shell, vertex), VERTEX.parent);
      shell.set(least(shell, vertex));
      addShells(-1);
    });
  });
}
