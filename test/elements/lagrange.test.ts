import { createGrid, discontinuous, functionSpace, gridFunction, h1SeminormError, h1Seminorm } from 'barchan';
import { integrate, interpolate, l2Error, lagrange, type Grid } from 'barchan';
import { describe, expect, test } from 'vitest';
import { referenceCell, type CellShape } from '../../src/geometry/reference-cell.js';
import { rows } from '../grid/samples.js';
import { failure } from '../io/gmsh/files.js';
import { box, distorted, SHAPES, wiggle } from '../spaces/samples.js';

const DEGREES = [1, 2, 3, 4, 5, 6];

const permutations = (list: number[]): number[][] =>
  list.length === 0 ? [[]] : list.flatMap((first, i) => permutations(list.toSpliced(i, 1)).map((p) => [first, ...p]));

/** Every order of a cell's corners that describes the same cell, mirror images included. */
function symmetries(shape: CellShape, corners: number[]) {
  const { vertices, dim, isSimplex } = referenceCell(shape);
  if (isSimplex) return permutations(corners);
  const cornerAt = (x: number[]) => corners[vertices.findIndex((vertex) => vertex.join() === x.join())]!;
  return permutations([0, 1, 2].slice(0, dim)).flatMap((axes) =>
    vertices.map((flip) => vertices.map((x) => cornerAt(axes.map((axis, d) => x[axis]! ^ flip[d]!)))),
  );
}

/** The jump of a function with arbitrary coefficients, at a point of a shared facet that no symmetry keeps. */
function jump(grid: Grid, degree: number, point: number[], normal: number[]) {
  const space = functionSpace(grid, lagrange(degree));
  const u = gridFunction(space, wiggle(space.size));
  const at = (step: number) => u.at(point.map((x, w) => x + step * normal[w]!));
  // Each side's limit, by linear extrapolation from points that lie clearly inside it.
  const limit = (step: number) => 2 * at(step) - at(2 * step);
  return { size: space.size, gap: Math.abs(limit(1e-6) - limit(-1e-6)) };
}

test('a cubic has its exact integrals on two triangles, in all 36 vertex orders', () => {
  const vertices = rows('0 0, 1 0, 1 1, 0 1') as [number, number][];
  for (const first of permutations([0, 1, 2]))
    for (const second of permutations([0, 2, 3])) {
      const space = functionSpace(createGrid({ vertices, cells: [first, second] }), lagrange(3));
      const u = interpolate(space, ([x, y]) => x ** 3 + 2 * x * x * y - y ** 3);
      expect(space.size).toBe(16);
      expect(integrate(u)).toBeCloseTo(1 / 3, 13);
      expect(h1Seminorm(u) ** 2).toBeCloseTo(353 / 45, 12);
    }
});

describe.each([
  {
    shape: 'triangle',
    vertices: '0 0, 0 1, -1 .3, 1 .6',
    cells: '0 1 2, 0 1 3',
    size: (k: number) => (k + 1) ** 2,
  },
  {
    shape: 'quadrilateral',
    vertices: '0 0, 0 1, -1 1.2, -1 0, 1.3 1, 1 0',
    cells: '0 1 2 3, 0 1 4 5',
    size: (k: number) => (2 * k + 1) * (k + 1),
  },
  {
    shape: 'tetrahedron',
    vertices: '0 0 0, 0 1 0, 0 0 1, -1 .2 .3, 1 .4 .1',
    cells: '0 1 2 3, 0 1 2 4',
    size: (k: number) => ((k + 1) * (k + 2) * (2 * k + 3)) / 6,
  },
  {
    shape: 'hexahedron',
    vertices: '0 0 0, 0 1 0, 0 1 1, 0 0 1, -1 0 0, -1 1 0, -1.2 1 1, -1 0 1, 1 0 0, 1.3 1 0, 1 1 1, 1 0 1',
    cells: '0 1 2 3 4 5 6 7, 0 1 2 3 8 9 10 11',
    size: (k: number) => (2 * k + 1) * (k + 1) ** 2,
  },
] as const)('two cells of shape $shape', ({ shape, vertices, cells, size }) => {
  const { dim } = referenceCell(shape);
  const [firsts, seconds] = rows(cells).map((corners) => symmetries(shape, corners));
  const grids = seconds!.map((second, i) =>
    createGrid({ vertices: rows(vertices), cells: [firsts![(5 * i + 1) % firsts!.length]!, second] }),
  );

  test.each(DEGREES)('join without a jump at degree %d, however they are turned', (k) => {
    for (const grid of grids) {
      const found = jump(grid, k, [0, 0.19, 0.32].slice(0, dim), [1, 0, 0]);
      expect(found.size).toBe(size(k));
      expect(found.gap).toBeLessThan(1e-6);
    }
  });
});

describe.each(SHAPES)('on distorted $name', (kind) => {
  const grid = distorted(box(kind, 2));
  const slope = [0.5, -0.3, 0.2].slice(0, kind.dim);
  const ramp = (x: readonly number[]) => slope.reduce((sum, a, w) => sum + a * x[w]!, 0.4);

  test.each(DEGREES)('degree %d holds polynomials of that degree', (k) => {
    const space = functionSpace(grid, lagrange(k));
    const u = interpolate(space, (x) => ramp(x) ** k);
    const gradient = (x: readonly number[]) => slope.map((a) => k * a * ramp(x) ** (k - 1)) as never;
    expect(space.size).toBe((2 * k + 1) ** kind.dim);
    expect(l2Error(u, (x) => ramp(x) ** k, { quadratureOrder: 4 })).toBeLessThan(1e-12);
    expect(h1SeminormError(u, gradient, { quadratureOrder: 4 })).toBeLessThan(1e-11);
  });
});

test('a degree out of range is refused', () => {
  for (const k of [0, -1, 1.5, NaN, 11]) expect(failure(() => lagrange(k))).toMatch(/the degree of lagrange/);
  expect(failure(() => discontinuous(-1))).toMatch(/the degree of discontinuous/);
});
