import { describe, expect, test } from 'vitest';
import { MAX_DEGREE, nodalBasis } from '../../src/geometry/nodal-basis.js';
import { referenceCells } from '../../src/geometry/reference-cell.js';
import { dot } from '../../src/geometry/vector.js';

describe.each(referenceCells.slice(1))('the nodal basis of a $shape', (cell) => {
  const degrees = cell.shape === 'pyramid' ? [0, 1, 2, 3] : [0, 1, 2, 3, 6, MAX_DEGREE];

  test.each(degrees)('of degree %i is 1 at its own node and 0 at the others', (degree) => {
    const { size, nodes, evaluate } = nodalBasis(cell.shape, degree);
    const [values, gradients] = [new Float64Array(size), new Float64Array(size * cell.dim)];
    const misses = nodes.map((node, i) => {
      evaluate(node, values, gradients);
      return values.reduce((worst, value, j) => Math.max(worst, Math.abs(value - Number(i === j))), 0);
    });
    expect(Math.max(...misses)).toBeLessThan(1e-12);
    expect(gradients.every(Number.isFinite)).toBe(true);
    if (degree > 0) expect(nodes.slice(0, cell.vertices.length)).toEqual(cell.vertices);
  });

  test.each(degrees)('of degree %i reproduces a polynomial and its gradient', (degree) => {
    const { size, nodes, evaluate } = nodalBasis(cell.shape, degree);
    const [values, gradients] = [new Float64Array(size), new Float64Array(size * cell.dim)];
    const slope = [0.3, -0.2, 0.4].slice(0, cell.dim);
    const x = [0.13, 0.29, 0.41].slice(0, cell.dim);
    evaluate(x, values, gradients);
    const nodal = nodes.map((node) => (1 + dot(slope, node)) ** degree);
    expect(dot(nodal, [...values])).toBeCloseTo((1 + dot(slope, x)) ** degree, 11);
    slope.forEach((s, d) => {
      const derivative = nodal.reduce((sum, value, i) => sum + value * gradients[i * cell.dim + d]!, 0);
      expect(derivative).toBeCloseTo(degree * s * (1 + dot(slope, x)) ** (degree - 1), 10);
    });
  });
});

test('cubic bases have the sizes of P3, Q3 and their product', () => {
  expect(referenceCells.slice(0, 7).map(({ shape }) => nodalBasis(shape, 3).size)).toEqual([1, 4, 10, 16, 20, 64, 40]);
});

test('degrees past the limits are refused', () => {
  expect(() => nodalBasis('pyramid', 4)).toThrow(expect.objectContaining({ code: 'unsupported' }));
  expect(() => nodalBasis('line', MAX_DEGREE + 1)).toThrow(expect.objectContaining({ code: 'limit-exceeded' }));
});
