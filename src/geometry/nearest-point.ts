import type { CellMap } from './cell-map.js';
import { facetPoint } from './reference-cell.js';

const MAX_STEPS = 50;
/** In reference coordinates. */
const SHORTEST_STEP = 1e-13;
const DIFFERENCE = 1e-6;

/** A point of a reference cell, and how far its image is from a point of the world. */
export interface NearestPoint {
  readonly local: number[];
  readonly distance: number;
}

/**
 * The point nearest to `world` on the corner, edge or face of a cell that has these corners. Where that is so strongly
 * bent that the distance has several minima, a slightly farther point may be found.
 */
export function nearestPoint(map: CellMap, corners: readonly number[], world: ArrayLike<number>): NearestPoint {
  const { local, isInside } = footOn(map, corners, world);
  let nearest = { local, distance: map.evaluate(local).distanceTo(world) };
  const isFlat = map.order === 1 && corners.length < 4;
  if (corners.length === 1 || (isFlat && (isInside || corners.length === 2))) return nearest;
  corners.forEach((corner, i) => {
    const side = corners.length === 2 ? [corner] : [corner, corners[(i + 1) % corners.length]!];
    const other = nearestPoint(map, side, world);
    // A search that left the side ended near its rim, and only the rim's own search is exact there.
    if ((i === 0 && !isInside) || other.distance < nearest.distance) nearest = other;
  });
  return nearest;
}

/** The foot of the perpendicular by Newton's method, or the point at which the way there leaves the side. */
function footOn(
  map: CellMap,
  corners: readonly number[],
  world: ArrayLike<number>,
): { local: number[]; isInside: boolean } {
  const { cell } = map;
  const origin = cell.vertices[corners[0]!]!;
  if (corners.length === 1) return { local: [...origin], isInside: true };
  const ends = corners.length === 2 ? [corners[1]!] : [corners[1]!, corners.at(-1)!];
  const axes = ends.map((corner) => cell.vertices[corner]!.map((x, d) => x - origin[d]!));
  const isAffine = map.order === 1 && corners.length < 4;
  const descentAt = (at: readonly number[]): Descent =>
    descentOf(map.evaluate(facetPoint(cell, corners, at)), axes, world);

  let at: number[] = axes.map(() => (corners.length === 3 ? 1 / 3 : 1 / 2));
  let isInside = true;
  for (let iteration = 0, exits = 0; iteration < MAX_STEPS && exits < 3; iteration++) {
    const { slopes, step: flatStep } = descentAt(at);
    const step = (isAffine ? undefined : bentStep(at, slopes, descentAt)) ?? flatStep;
    if (!step.every(Number.isFinite)) break;
    const aim = at.map((x, a) => x + step[a]!);
    const next = clamped(aim, corners.length === 3);
    isInside = next.every((x, a) => x === aim[a]);
    exits = isInside ? 0 : exits + 1;
    const way = next.map((x, a) => x - at[a]!);
    // A step from afar can overshoot. The secant finds where the distance stops falling.
    const [before, after] = isAffine ? [0, 0] : [dot(slopes, way), dot(descentAt(next).slopes, way)];
    at = before > 0 && after < 0 ? at.map((x, a) => x + (way[a]! * before) / (before - after)) : next;
    if (isAffine || way.every((x) => Math.abs(x) < SHORTEST_STEP)) break;
  }
  return { local: facetPoint(cell, corners, at), isInside };
}

interface Descent {
  /** How fast half the squared distance falls along each axis. */
  readonly slopes: readonly number[];
  /** To the foot on the tangent line or plane. */
  readonly step: readonly number[];
}

/** At the point that `map` last evaluated, along one or two directions of the reference cell. */
function descentOf(map: CellMap, axes: readonly (readonly number[])[], world: ArrayLike<number>): Descent {
  const { position, jacobian, cell } = map;
  const miss = position.map((x, w) => world[w]! - x);
  const tangents = axes.map((axis) =>
    position.map((_, w) => axis.reduce((sum, x, d) => sum + x * jacobian[w * cell.dim + d]!, 0)),
  );
  const slopes = tangents.map((tangent) => dot(tangent, miss));
  const [a, b] = tangents as [number[], number[]?];
  if (b === undefined) return { slopes, step: [slopes[0]! / dot(a, a)] };
  // With b made perpendicular to a, a thin face keeps its digits.
  const lean = dot(a, b) / dot(a, a);
  const across = b.map((x, w) => x - lean * a[w]!);
  const second = dot(across, miss) / dot(across, across);
  return { slopes, step: [slopes[0]! / dot(a, a) - lean * second, second] };
}

/** Newton's step with the curvature of the side, by differences. There is none where the distance is not convex. */
function bentStep(
  at: readonly number[],
  slopes: readonly number[],
  descentAt: (at: readonly number[]) => Descent,
): number[] | undefined {
  const hessian = at.map((_, axis) => {
    const shifted = descentAt(at.map((x, a) => (a === axis ? x + DIFFERENCE : x))).slopes;
    return slopes.map((slope, a) => (slope - shifted[a]!) / DIFFERENCE);
  });
  const [[a, b = 0], [c, d] = [0, 1]] = hessian as [[number, number?], [number, number]?];
  const [first, second = 0] = slopes as [number, number?];
  const determinant = a * d - b * c;
  if (!(a > 0 && determinant > 0)) return undefined;
  return [(d * first - c * second) / determinant, (a * second - b * first) / determinant].slice(0, at.length);
}

function clamped(at: readonly number[], isTriangle: boolean): number[] {
  const inBox = at.map((x) => Math.min(1, Math.max(0, x)));
  const sum = isTriangle ? inBox[0]! + inBox[1]! : 0;
  return sum > 1 ? inBox.map((x) => x / sum) : inBox;
}

function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k]! * b[k]!;
  return sum;
}
