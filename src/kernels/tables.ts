import { allocate } from '../base/allocate.js';
import { memo } from '../base/memo.js';
import type { Jet } from '../elements/basis.js';
import { quadratureRule } from '../geometry/quadrature.js';
import { facetPoint, type ReferenceCell } from '../geometry/reference-cell.js';

/** A quadrature rule placed in a reference cell: over its volume, or over one facet in one orientation. */
export interface ReferencePoints {
  readonly key: string;
  readonly cell: ReferenceCell;
  readonly points: readonly (readonly number[])[];
  readonly weights: Float64Array;
  /** False for the facets of solids, whose many orientations would each have to be compiled. */
  readonly isFrequent: boolean;
}

/** A jet at each of a set of points. */
export interface Table {
  readonly key: string;
  readonly jet: Jet;
  readonly at: ReferencePoints;
  /** Entry `a` of shape function `i` at point `q` is `data[(q * size + i) * width + a]`. */
  readonly data: Float64Array;
  /** The same at every point, as the gradients of linear functions are. */
  readonly isUniform: boolean;
}

const placed = new Map<string, ReferencePoints>();
const tables = new Map<string, Table>();

export function volumePoints(cell: ReferenceCell, order: number): ReferencePoints {
  const { points, weights } = quadratureRule(cell.shape, order);
  const key = `${cell.id}/${order}`;
  return memo(placed, key, () => ({ key, cell, points, weights, isFrequent: true }));
}

/** Two cells that list the corners of their common facet in one order get the same points in the same order. */
export function facetPoints(cell: ReferenceCell, corners: readonly number[], order: number): ReferencePoints {
  const key = `${cell.id}/${order}/${corners.join('')}`;
  return memo(placed, key, () => {
    const shape = (['point', 'line', 'triangle', 'quadrilateral'] as const)[corners.length - 1]!;
    const { points, weights } = quadratureRule(shape, order);
    return { key, cell, points: points.map((x) => facetPoint(cell, corners, x)), weights, isFrequent: cell.dim < 3 };
  });
}

export function tabulate(jet: Jet, at: ReferencePoints): Table {
  const key = `${jet.key} at ${at.key}`;
  return memo(tables, key, () => {
    const stride = jet.size * jet.width;
    const data = allocate(
      Float64Array,
      at.points.length * stride,
      `${jet.size} shape functions at ${at.points.length} quadrature points`,
      'Use a lower degree or a lower quadratureOrder',
    );
    at.points.forEach((local, q) => jet.evaluate(local, data.subarray(q * stride, (q + 1) * stride)));
    mergeRoundingErrors(data);
    return { key, jet, at, data, isUniform: data.every((entry, k) => entry === data[k % stride]) };
  });
}

/**
 * Gives numbers that differ by rounding alone one value, 0 and 1 among them. Generated code then drops the zeros
 * and computes each distinct product once.
 */
export function mergeRoundingErrors(data: Float64Array): void {
  if (data.length > 20_000) return;
  const tolerance = 8 * Number.EPSILON * data.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0);
  const ascending = Array.from(data.keys()).sort((a, b) => Math.abs(data[a]!) - Math.abs(data[b]!));
  let kept = 0;
  for (const k of ascending) {
    const size = Math.abs(data[k]!);
    if (size - kept > tolerance) kept = Math.abs(size - 1) <= 4 * Number.EPSILON ? 1 : size;
    data[k] = kept === 0 ? 0 : Math.sign(data[k]!) * kept;
  }
}
