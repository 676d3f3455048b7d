import { inverse } from 'ml-matrix';
import type { NodalBasis } from './nodal-basis.js';

/** factor · uⁱ vʲ wⁿ, where w = 1 − z, u = 2x/w − 1 and v = 2y/w − 1. Centred powers lose fewer digits. */
type Term = readonly [factor: number, i: number, j: number, n: number];
type Sum = readonly Term[];

const AXES = [0, 1, 2];

/**
 * The rational functions of Bergot, Cohen and Duruflé: uⁱ vʲ wⁿ with i, j ≤ n ≤ degree. They hold Pk, and are Pk on
 * the triangles and Qk on the base, so a pyramid meets its neighbours. At the apex they take their limit along the axis.
 */
export function pyramidBasis(nodes: NodalBasis['nodes'], degree: number): NodalBasis {
  const terms: Sum[] = [];
  for (let n = 0; n <= degree; n++)
    for (let i = 0; i <= n; i++) for (let j = 0; j <= n; j++) terms.push([[1, i, j, n]]);
  const size = terms.length;
  const vandermonde = terms.map((term) => nodes.map((node) => valueOf(term, node)));
  const coefficients = Float64Array.from(inverse(vandermonde).to1DArray());
  const differentiate = (list: Sum[]): Sum[][] =>
    AXES.map((axis) => list.map((sum) => sum.flatMap((term) => derivative(term, axis))));
  const first = differentiate(terms);
  const second = first.flatMap(differentiate);

  const termValues = new Float64Array(size);
  /** Writes what the basis functions make of each list of terms, at `[function * lists.length + list]`. */
  const combine = (lists: Sum[][], local: ArrayLike<number>, out: Float64Array): void => {
    for (let l = 0; l < lists.length; l++) {
      for (let t = 0; t < size; t++) termValues[t] = valueOf(lists[l]![t]!, local);
      for (let f = 0; f < size; f++) {
        let sum = 0;
        for (let t = 0; t < size; t++) sum += coefficients[f * size + t]! * termValues[t]!;
        out[f * lists.length + l] = sum;
      }
    }
  };
  const underived = [terms];
  return {
    size,
    nodes,
    evaluate(local, values, gradients) {
      combine(underived, local, values);
      combine(first, local, gradients);
    },
    hessians(local, out) {
      combine(second, local, out);
    },
  };
}

function derivative([factor, i, j, n]: Term, axis: number): Sum {
  const byU = (scale: number): Term => [scale * factor * i, i - 1, j, n - 1];
  const byV = (scale: number): Term => [scale * factor * j, i, j - 1, n - 1];
  const byZ: Sum = [byU(1), byV(1), [factor * (i + j - n), i, j, n - 1]];
  return [[byU(2)], [byV(2)], byZ][axis]!.filter(([scaled]) => scaled !== 0);
}

function valueOf(sum: Sum, local: ArrayLike<number>): number {
  const w = 1 - local[2]!;
  const isApex = Math.abs(w) <= 4 * Number.EPSILON;
  const u = isApex ? 0 : (2 * local[0]!) / w - 1;
  const v = isApex ? 0 : (2 * local[1]!) / w - 1;
  let value = 0;
  for (const [factor, i, j, n] of sum) value += factor * power(u, i) * power(v, j) * power(w, n);
  return value;
}

/** Quicker than `**` for the small exponents here. */
function power(base: number, exponent: number): number {
  let value = 1;
  for (let k = Math.abs(exponent); k > 0; k--) value *= base;
  return exponent < 0 ? 1 / value : value;
}
