import type { CellMap } from '../geometry/cell-map.js';
import { determinantOf } from '../geometry/jacobian.js';
import { quadratureRule } from '../geometry/quadrature.js';
import { cellMaps, gradientsAt } from './cell-maps.js';
import type { GridData } from './grid-data.js';

interface Rule {
  readonly weights: Float64Array;
  readonly gradients: readonly Float64Array[];
}

/** The sum of ∫|det J| over the cells, without ghosts. */
export function measureOf(data: GridData): number {
  const { dim, dimWorld, cells, partition } = data;
  const count = partition?.interiorCount ?? cells.shapes.length;
  const mapOf = cellMaps(data);
  const rules: Rule[] = [];
  let sum = 0;
  let lost = 0;
  for (let cell = 0; cell < count; cell++) {
    const map = mapOf(cell);
    const { weights, gradients } = (rules[map.cell.id] ??= ruleFor(map));
    // Kahan's summation: millions of like terms would else cost six digits.
    let term = lost;
    for (let q = 0; q < weights.length; q++)
      term += weights[q]! * Math.abs(determinantOf(map.differentiate(gradients[q]!), dim, dimWorld));
    const next = sum + term;
    lost = term - (next - sum);
    sum = next;
  }
  return sum;
}

function ruleFor(map: CellMap): Rule {
  const { cell, order } = map;
  const degree = cell.isSimplex ? cell.dim * (order - 1) : cell.dim * order - 1;
  // On a curve or a surface the integrand is the root of a polynomial, which no rule gets exactly.
  const extra = cell.dim < map.dimWorld && degree > 0 ? 6 * order + 4 : 0;
  const { points, weights } = quadratureRule(cell.shape, degree + extra);
  return { weights, gradients: gradientsAt(map, points) };
}
