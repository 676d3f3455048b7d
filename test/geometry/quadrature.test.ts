import { describe, expect, test } from 'vitest';
import { MAX_QUADRATURE_ORDER, quadratureRule } from '../../src/geometry/quadrature.js';
import { referenceCells, type ReferenceCell, type CellShape } from '../../src/geometry/reference-cell.js';

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const sum = (list: readonly number[]) => list.reduce((a, b) => a + b, 0);
const overSimplex = (powers: number[]) =>
  powers.reduce((p, a) => p * factorial(a), 1) / factorial(sum(powers) + powers.length);

function monomialIntegral(cell: ReferenceCell, powers: number[]) {
  const [a = 0, b = 0, c = 0] = powers;
  if (cell.isSimplex) return overSimplex(powers);
  if (cell.shape === 'prism') return overSimplex([a, b]) / (c + 1);
  if (cell.shape === 'pyramid')
    return (factorial(c) * factorial(a + b + 2)) / factorial(a + b + c + 3) / ((a + 1) * (b + 1));
  return powers.reduce((p, power) => p / (power + 1), 1);
}

function relativeError(cell: ReferenceCell, order: number, powers: number[]) {
  const { points, weights } = quadratureRule(cell.shape, order);
  const terms = points.map((x, q) => x.reduce((p, entry, d) => p * entry ** powers[d]!, weights[q]!));
  return Math.abs(sum(terms) / monomialIntegral(cell, powers) - 1);
}

const powersUpTo = (dim: number, order: number): number[][] =>
  dim === 0
    ? [[]]
    : Array.from({ length: order + 1 }, (_, a) => powersUpTo(dim - 1, order - a).map((rest) => [a, ...rest])).flat();

describe.each(referenceCells)('quadrature on a $shape', (cell) => {
  test('integrates every monomial up to its order', () => {
    for (let order = 0; order <= 10; order++) {
      const errors = powersUpTo(cell.dim, order).map((powers) => relativeError(cell, order, powers));
      expect(Math.max(...errors), `order ${order}`).toBeLessThan(1e-14);
    }
  });

  test('is exact at high orders', () => {
    for (const order of [21, 40, MAX_QUADRATURE_ORDER]) {
      const mixed = cell.centre.map(() => Math.floor(order / cell.dim));
      const last = cell.centre.map((_, d) => (d === cell.dim - 1 ? order : 0));
      for (const powers of [mixed, last]) expect(relativeError(cell, order, powers)).toBeLessThan(1e-12);
    }
  });

  test('has positive weights and inner points', () => {
    for (let order = 0; order <= 12; order++) {
      const { points, weights } = quadratureRule(cell.shape, order);
      expect(Math.min(...weights)).toBeGreaterThan(0);
      cell.facets.forEach(([corner], f) => {
        const height = (x: readonly number[]) =>
          sum(cell.facetNormals[f]!.map((n, d) => n * (x[d]! - cell.vertices[corner!]![d]!)));
        expect(Math.max(...points.map(height))).toBeLessThan(0);
      });
    }
  });
});

test('low orders have few points', () => {
  const sizes = (shape: CellShape) => [1, 2, 3, 4, 5, 6].map((order) => quadratureRule(shape, order).size);
  expect(sizes('triangle')).toEqual([1, 3, 6, 6, 7, 12]);
  expect(sizes('tetrahedron')).toEqual([1, 4, 8, 14, 14, 24]);
  expect(sizes('hexahedron')).toEqual([1, 8, 8, 27, 27, 64]);
});

test('an order that is no small natural number is refused', () => {
  expect(() => quadratureRule('line', 1.5)).toThrow(/integer/);
  expect(() => quadratureRule('hexahedron', 1e9)).toThrow(/past the limit/);
});
