/* What the screen keeps in memory, and the few helpers with which its code is written. */
import type { FunctionBuilder, Local } from '../../../linalg/engine/function-builder.js';
import { load, select, valueOf, type Int, type Value } from '../../../linalg/engine/values.js';

export const ADDRESSES = ['report', 'points', 'vertices', 'facets', 'cubes', 'entries', 'pairs'] as const;
/** There is room for one cube and one pair for each facet. */
export const COUNTS = ['facetCount', 'entryCount', 'leastTurns'] as const;
export type Arguments = Readonly<Record<(typeof ADDRESSES)[number] | (typeof COUNTS)[number], Int>>;

/* The offsets in bytes within each kind of record. */
export const REPORT = { isComplete: 0, shells: 4, pairCount: 8, bytes: 12 };
export const VERTEX = { headings: 0, parent: 4, bytes: 8 };
export const FACET = {
  /** Four vertices. A triangle repeats its last. */
  corners: 0,
  /** The other end of an edge that leads from the first corner into the cell. */
  inner: 16,
  cornerCount: 20,
  heading: 24,
  isSuspect: 28,
  /** The last facet that came upon this one. */
  seenBy: 32,
  normal: 40,
  low: 64,
  high: 88,
  /** Two facets cannot touch if they are further apart than the sum of these. */
  reach: 112,
  bytes: 120,
};
/** The headings of the suspects that meet a cube of the lattice, and their list. The address 0 ends it. */
export const CUBE = { headings: 0, first: 4, bytes: 8 };
export const ENTRY = { facet: 0, next: 4, bytes: 8 };

export type Real = Value<'f64'>;
export type Vector = readonly Real[];
export const AXES = [0, 1, 2] as const;

export const int = (value: number): Int => valueOf('i32', value);
export const real = (value: number): Real => valueOf('f64', value);
export const least = <T extends 'i32' | 'f64'>(a: Value<T>, b: Value<T>): Value<T> => select(a.lessThan(b), a, b);
export const greatest = <T extends 'i32' | 'f64'>(a: Value<T>, b: Value<T>): Value<T> => select(a.lessThan(b), b, a);

export const vectorAt = (address: Int, offset = 0): Vector => AXES.map((w) => load('f64', address, offset + 8 * w));
export const kept = (f: FunctionBuilder, vector: Vector): Local<'f64'>[] => vector.map((entry) => f.local(entry));
export const minus = (a: Vector, b: Vector): Vector => AXES.map((w) => a[w]!.minus(b[w]!));
export const dot = (a: Vector, b: Vector): Real => AXES.map((w) => a[w]!.times(b[w]!)).reduce((s, t) => s.plus(t));

export const pointOf = (f: FunctionBuilder, { points }: Arguments, vertex: Int): Vector =>
  vectorAt(f.local(points.plus(vertex.times(24))));

export function forEachFacet(f: FunctionBuilder, { facets, facetCount }: Arguments, body: (facet: Int) => void): void {
  f.for(facets, facets.plus(facetCount.times(FACET.bytes)), FACET.bytes, body);
}

export function forEachCorner(f: FunctionBuilder, facet: Int, body: (vertex: Int) => void): void {
  const end = facet.plus(load('i32', facet, FACET.cornerCount).times(4));
  f.for(facet, end, 4, (at) => body(load('i32', at, FACET.corners)));
}
