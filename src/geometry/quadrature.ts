import { memo } from '../base/memo.js';
import { checkInteger } from '../base/options.js';
import { gaussJacobi } from './gauss-jacobi.js';
import { referenceCell, type CellShape } from './reference-cell.js';
import { symmetricRule } from './symmetric-rules.js';

/** The highest order of a quadrature rule. */
export const MAX_QUADRATURE_ORDER = 60;

/** Points inside a reference cell, and positive weights that add up to its volume. */
interface QuadratureRule {
  readonly size: number;
  readonly points: readonly (readonly number[])[];
  readonly weights: Float64Array;
}

interface WeightedPoint {
  readonly point: readonly number[];
  readonly weight: number;
}

const rules = new Map<string, QuadratureRule>();

/** A rule that is exact up to degree `order`: in total on a simplex, and in each direction on a cube. */
export function quadratureRule(shape: CellShape, order: number): QuadratureRule {
  checkInteger('the quadrature order', order, 0, MAX_QUADRATURE_ORDER);
  return memo(rules, `${shape} ${order}`, () => {
    const rule = weightedPoints(shape, order);
    return {
      size: rule.length,
      points: rule.map(({ point }) => point),
      weights: Float64Array.from(rule, ({ weight }) => weight),
    };
  });
}

function weightedPoints(shape: CellShape, order: number): WeightedPoint[] {
  const { volume } = referenceCell(shape);
  const orbits = symmetricRule(shape, order);
  if (orbits !== undefined)
    return orbits.flatMap(([share, ...barycentric]) =>
      arrangements(barycentric).map((lambda) => ({ point: lambda.slice(1), weight: share * volume })),
    );
  switch (shape) {
    case 'point':
      return [{ point: [], weight: 1 }];
    case 'line':
      return extrude('point', order, 0);
    case 'quadrilateral':
      return extrude('line', order, 0);
    case 'hexahedron':
      return extrude('quadrilateral', order, 0);
    case 'prism':
      return extrude('triangle', order, 0);
    case 'triangle':
      return extrude('line', order, 1);
    case 'tetrahedron':
      return extrude('triangle', order, 2);
    case 'pyramid':
      return extrude('quadrilateral', order, 2);
  }
}

/** A rule on the cylinder over `base` (`taper` is 0), or on the cone, whose sections shrink as (1 − z)^taper. */
function extrude(base: CellShape, order: number, taper: number): WeightedPoint[] {
  const section = weightedPoints(base, order);
  return gaussJacobi(Math.floor(order / 2) + 1, taper).flatMap((level) =>
    section.map(({ point, weight }) => ({
      point: [...point.map((x) => (taper === 0 ? x : x * (1 - level.x))), level.x],
      weight: weight * level.weight,
    })),
  );
}

/** The distinct permutations of a list. */
function arrangements(values: readonly number[]): number[][] {
  if (values.length === 0) return [[]];
  return [...new Set(values)].flatMap((first) =>
    arrangements(values.toSpliced(values.indexOf(first), 1)).map((rest) => [first, ...rest]),
  );
}
