import { BarchanError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import { Point } from './local/point-set.js';
import { copyOf, isList } from './value-shape.js';

/** A point outside any quadrature rule, such as a node. */
export interface FreePoint {
  readonly position: readonly number[];
  readonly local: readonly number[];
}

/** Of central differences, in reference coordinates: small enough to stay in the cell at any quadrature point. */
const STEP = 1e-5;

const neighbours = new WeakMap<readonly number[], number[][][]>();

/** For each axis of the reference cell, a step forwards and a step back. */
const neighboursOf = (local: readonly number[]): number[][][] =>
  local.map((_, d) => [STEP, -STEP].map((step) => local.map((value, e) => (e === d ? value + step : value))));

/** ∂f/∂x_w = Σ ∂ξ_d/∂x_w · ∂f/∂ξ_d for each w, at a point of a cell's quadrature. */
export function partialDerivatives(q: unknown, f: (point: FreePoint) => unknown): unknown[] {
  if (!(q instanceof Point) || q.set.facet !== undefined)
    throw new BarchanError('invalid-argument', 'partialsAt takes a point from the quadrature() of a cell');
  const { grid } = q.set.scope;
  const local = q.set.inside.at.points[q.index]!;
  // `f` may use the grid's one cell map itself, and may return one buffer each time.
  const mapAt = (at: readonly number[]) => grid.cellMap(q.cell.index).evaluate(at);
  const valueAt = (at: readonly number[]): unknown =>
    copyOf(f({ local: at, position: Array.from(mapAt(at).position) }));
  const differences = memo(neighbours, local, () => neighboursOf(local)).map((pair) =>
    combination(pair.map(valueAt), [1 / (2 * STEP), -1 / (2 * STEP)]),
  );
  const inverse = Array.from(mapAt(local).inverseTransposed);
  return q.position.map((_, w) => combination(differences, inverse.slice(w * grid.dim, (w + 1) * grid.dim)));
}

/** Σ factors[k] · values[k]. Beside a matrix, a number stands for that multiple of the identity. */
function combination(values: readonly unknown[], factors: readonly number[]): unknown {
  const list = values.find(isList);
  if (list === undefined) return values.reduce((sum: number, value, k) => sum + factors[k]! * (value as number), 0);
  const entryOf = (value: unknown, i: number): unknown =>
    isList(value) ? value[i] : Array.from(list, (_, j) => (i === j ? value : 0));
  return Array.from(list, (_, i) =>
    combination(
      values.map((value) => entryOf(value, i)),
      factors,
    ),
  );
}
