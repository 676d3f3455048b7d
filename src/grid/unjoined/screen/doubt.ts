/* Whether `FacetPairs` might find something in two facets. Where in doubt, it might. */
import type { FunctionBuilder } from '../../../linalg/engine/function-builder.js';
import { load, type Int } from '../../../linalg/engine/values.js';
import { FOLDED } from '../facet-pairs.js';
import {
  AXES,
  dot,
  FACET,
  forEachCorner,
  int,
  kept,
  least,
  minus,
  pointOf,
  real,
  vectorAt,
  type Arguments,
  type Vector,
} from './records.js';

const MOST_STEPS = 30;

export function boxesMeet(a: Int, b: Int): Int {
  const endsBefore = (first: Int, second: Int): Int[] =>
    AXES.map((w) => load('f64', first, FACET.high + 8 * w).lessThan(load('f64', second, FACET.low + 8 * w)));
  return [...endsBefore(a, b), ...endsBefore(b, a)].reduce((any, isApart) => any.or(isApart)).equals(0);
}

export function mayTouch(f: FunctionBuilder, args: Arguments, a: Int, b: Int): Int {
  const [common, isInDoubt] = [f.local(int(0)), f.local(int(0))];
  forEachCorner(f, a, (own) => forEachCorner(f, b, (other) => common.add(own.equals(other))));
  const isFolded = dot(vectorAt(a, FACET.normal), vectorAt(b, FACET.normal)).lessThan(FOLDED);
  f.if(
    common.equals(0),
    () => isInDoubt.set(areApart(f, args, a, b).equals(0)),
    () => isInDoubt.set(isFolded.or(common.equals(3))),
  );
  return isInDoubt;
}

/** Gilbert's iteration for the shortest way from `a` to `b`, until a plane across it has room between the two. */
function areApart(f: FunctionBuilder, args: Arguments, a: Int, b: Int): Int {
  const firstOf = (facet: Int): Vector => pointOf(f, args, load('i32', facet, FACET.corners));
  const way = kept(f, minus(firstOf(b), firstOf(a)));
  const reach = f.local(load('f64', a, FACET.reach).plus(load('f64', b, FACET.reach)));
  const furthest = (facet: Int, sense: number): Vector => {
    const [best, height] = [f.local(int(0)), f.local(real(-Infinity))];
    forEachCorner(f, facet, (corner) => {
      const own = f.local(dot(way, pointOf(f, args, corner)).times(sense));
      f.if(height.lessThan(own), () => {
        height.set(own);
        best.set(corner);
      });
    });
    return pointOf(f, args, best);
  };
  const [isApart, steps] = [f.local(int(0)), f.local(int(0))];
  f.while(isApart.equals(0).and(steps.lessThan(MOST_STEPS)), () => {
    const nearest = kept(f, minus(furthest(b, -1), furthest(a, 1)));
    isApart.set(reach.times(dot(way, way).sqrt()).lessThan(dot(way, nearest)));
    const back = kept(f, minus(way, nearest));
    const share = f.local(dot(way, back).over(dot(back, back)));
    share.set(least(share, real(1)));
    for (const w of AXES) way[w]!.set(way[w]!.minus(share.times(back[w]!)));
    steps.add(1);
  });
  return isApart;
}
