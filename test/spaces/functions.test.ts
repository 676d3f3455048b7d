import {
  composite,
  discontinuous,
  dot,
  functionSpace,
  gridFunction,
  h1SeminormError,
  h1Seminorm,
  integrate,
} from 'barchan';
import { interpolate, l2Error, l2Norm, lagrange, named, power, structuredGrid, subspace } from 'barchan';
import { describe, expect, test } from 'vitest';
import { fan } from '../grid/samples.js';
import { failure } from '../io/gmsh/files.js';
import { box, distorted, expectClose, SHAPES, strip } from './samples.js';

const square = structuredGrid({ cells: [3, 2], shape: 'simplex' });
const space = functionSpace(square, lagrange(2));
const u = interpolate(space, ([x, y]) => x * y);

describe('point values', () => {
  test('are those of the function, with its gradient', () => {
    expect(u.at([0.3, 0.7])).toBeCloseTo(0.21, 14);
    expectClose(u.gradientAt([0.3, 0.7]), [0.7, 0.3]);
  });

  test.each(['simplex', 'cube'] as const)('exist on the vertices and edges of %s cells, but not outside', (shape) => {
    for (let n = 1; n <= 50; n++) {
      const v = interpolate(
        functionSpace(structuredGrid({ cells: [n, n], shape }), lagrange(1)),
        ([x, y]) => x + 2 * y,
      );
      const steps = Array.from({ length: 2 * n + 1 }, (_, i) => i / (2 * n));
      expectClose(
        steps.flatMap((s) => [v.at([s, s]), v.at([1, s]), v.at([s, 0])]),
        steps.flatMap((s) => [3 * s, 1 + 2 * s, s]),
      );
      expect(v.at([0.5, 0.35])).toBeCloseTo(1.2, 13);
      expect(failure(() => v.at([1.001, 0.5]))).toMatch(/^point-outside/);
    }
  });
});

describe('interpolation', () => {
  test('passes the time', () => {
    expect(interpolate(space, ([x], t) => x * t, { time: 3 }).at([0.5, 0.1])).toBeCloseTo(1.5, 14);
  });

  test('takes a function of the same or another grid', () => {
    for (const grid of [square, structuredGrid({ cells: [2, 5] })])
      expect(l2Error(interpolate(functionSpace(grid, lagrange(3)), u), ([x, y]) => x * y)).toBeLessThan(1e-14);
  });

  test('keeps the jumps of a table in a discontinuous space', () => {
    const v = interpolate(functionSpace(strip(), discontinuous(1)), { steel: 1, copper: ([x]) => 2 * x });
    expect(integrate(v)).toBeCloseTo(4, 13);
  });

  test('follows the tree', () => {
    const tree = composite(named('velocity', power(lagrange(2), 2)), named('pressure', lagrange(1)));
    const mixed = functionSpace(square, tree);
    const v = interpolate(mixed, ([x, y]) => [[x * x, y], x - 2 * y]);
    expect([mixed.size, subspace(mixed, ['velocity', 1]).size]).toEqual([2 * 35 + 12, 35]);
    expectClose(v.at([0.3, 0.7]).flat(), [0.09, 0.7, -1.1]);
    expectClose(v.child('velocity').at([0.3, 0.7]), [0.09, 0.7]);
    expectClose(integrate(v).flat(), [1 / 3, 1 / 2, -1 / 2]);
    expect(l2Norm(v.child('velocity')) ** 2).toBeCloseTo(1 / 5 + 1 / 3, 13);
  });

  test('refuses values that are not finite or have the wrong form', () => {
    expect(failure(() => interpolate(space, ([x]) => 1 / x))).toMatch(/^not-finite.*Infinity at .* in cell 0/);
    expect(failure(() => interpolate(space, (() => [1, 2]) as never))).toMatch(/must be a number/);
  });
});

describe('integrals', () => {
  test('of xy are exact', () => {
    expectClose([integrate(u), l2Norm(u) ** 2, h1Seminorm(u) ** 2], [1 / 4, 1 / 9, 2 / 3]);
    expectClose([l2Error(u, 1) ** 2, h1SeminormError(u, [1, 0]) ** 2], [11 / 18, 2 / 3]);
  });

  test('take a region', () => {
    expect(integrate(u, { cells: ([, y]) => y < 0.5 })).toBeCloseTo(1 / 16, 14);
    expect(integrate(u, { boundary: 'x1' })).toBeCloseTo(1 / 2, 14);
    expect(integrate(square, (q) => dot(u.gradientAt(q), q.normal), { boundary: 'x0' })).toBeCloseTo(-1 / 2, 13);
    expect(integrate(strip(), (q) => q.normal[0], { facets: 'joint', cells: 'copper' })).toBeCloseTo(-1, 14);
  });

  test('take an order', () => {
    expect(integrate(square, (q) => q.position[0] ** 11, { quadratureOrder: 11 })).toBeCloseTo(1 / 12, 14);
  });

  test.each(SHAPES)("obey Gauss's theorem on distorted $name", (kind) => {
    const grid = distorted(box(kind, 2));
    expect(integrate(grid, (q) => dot(q.position, q.normal), { boundary: true })).toBeCloseTo(kind.dim, 13);
  });

  test('have outward normals on clockwise cells', () => {
    expect(integrate(fan(), (q) => dot(q.position, q.normal), { boundary: true })).toBeCloseTo(2, 14);
  });

  test('refuse NaN and misspelt options', () => {
    expect(failure(() => integrate(square, () => NaN))).toMatch(/^not-finite.*cell 0/);
    expect(failure(() => l2Norm(u, { order: 2 } as never))).toMatch(/^invalid-argument.*quadratureOrder/);
  });
});

test('a grid function shares its coefficients, which must fit its space', () => {
  const coefficients = new Float64Array(space.size);
  const v = gridFunction(space, coefficients);
  coefficients.fill(2);
  expect(integrate(v)).toBeCloseTo(2, 14);
  expect(failure(() => gridFunction(space, [1, 2]))).toMatch(/^space-mismatch.*2 entries.*35 DOFs/);
});
