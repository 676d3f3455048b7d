import { createGrid, dot, h1SeminormError, integrate, l2Error, type Grid } from 'barchan';
import { describe, expect, test } from 'vitest';
import { listsOf, rows } from '../grid/samples.js';
import { solveDiffusion } from '../spaces/samples.js';
import { linear, mapped, MESHES, rateOf, shuffled, sphere, wave, type MeshName, type Point } from './meshes.js';

/** A mesh, the order of its cells, and the degree of the space. */
const CASES: [MeshName, number, number][] = [
  ['prisms', 1, 1],
  ['pyramids', 1, 1],
  ['mixed polygons', 1, 3],
  ['hexahedra and prisms', 1, 3],
  ['all four solids', 1, 1],
  ['triangles', 2, 2],
  ['mixed polygons', 3, 3],
  ['tetrahedra', 2, 2],
  ['hexahedra and prisms', 2, 2],
];

describe.each(CASES)('Lagrange elements on distorted %s of order %d, degree %d', (name, order, k) => {
  test('pass the patch test', () => {
    const u = solveDiffusion(mapped(MESHES[name](2), order), k, { boundary: [{ dirichlet: linear }] });
    expect(l2Error(u, linear)).toBeLessThan(1e-11);
  });

  test('converge at order k + 1 in L2 and k in H1', () => {
    const { dim } = MESHES[name](1);
    const { value, gradient, source } = wave(dim);
    const sizes = dim === 2 || k === 1 ? [3, 6] : [2, 3];
    const [coarse, fine] = sizes as [number, number];
    const u = new Map(
      sizes.map((n) => [
        n,
        solveDiffusion(mapped(MESHES[name](n), order), k, { f: source, boundary: [{ dirichlet: value }] }),
      ]),
    );
    const options = { quadratureOrder: 2 * k + 2 };
    expect(rateOf((n) => l2Error(u.get(n)!, value, options), coarse, fine)).toBeGreaterThan(k + 0.8);
    expect(rateOf((n) => h1SeminormError(u.get(n)!, gradient, options), coarse, fine)).toBeGreaterThan(k - 0.2);
  });
});

describe.each(['triangles', 'tetrahedra', 'hexahedra'] as const)('the sphere around %s', (name) => {
  test.each([1, 2])('carries −Δu + u = f at order k + 1, for k = %d', (k) => {
    // A harmonic polynomial of degree 2 has the eigenvalue 2·dimWorld on the sphere.
    const exact = (x: Point) => (x[0]! * x[1]!) / Math.hypot(...x) ** 2;
    const error = (n: number) => {
      const grid = sphere(MESHES[name](n), k);
      return l2Error(solveDiffusion(grid, k, { a0: 1, f: (x) => (1 + 2 * grid.dimWorld) * exact(x) }), exact);
    };
    expect(rateOf(error, 4, 8)).toBeGreaterThan(k + 0.8);
  });

  test('passes the patch test, which there has the constants', () => {
    expect(l2Error(solveDiffusion(sphere(MESHES[name](2), 2), 2, { a0: 2, f: 6 }), 3)).toBeLessThan(1e-11);
  });
});

test.each(['lines', 'mixed polygons'] as const)('%s tilted in space pass the patch test', (name) => {
  const grid = mapped(MESHES[name](3), 1, ([s, t = 0]) => [s! + t, 2 * s! - t, 3 * t - s!]);
  expect(l2Error(solveDiffusion(grid, 2, { boundary: [{ dirichlet: linear }] }), linear)).toBeLessThan(1e-11);
});

const fluxOfPosition = (grid: Grid, cells?: string) =>
  integrate(grid, (q) => dot(q.position, q.normal), { cells, boundary: true, quadratureOrder: 9 });

describe('integrals', () => {
  test.each([1, 2, 3, 4])('the flux of (x, y) out of the middle of 3 × 3 shuffled squares is 2 (seed %d)', (seed) => {
    const { vertices, cells } = listsOf(shuffled(MESHES.quadrilaterals(3), seed));
    const order = cells.map((_, c) => (2 * c + 3 * seed + 1) % 9);
    const grid = createGrid({
      vertices: vertices.map((x) => x.map((entry) => 3 * entry)),
      cells: order.map((c) => cells[c]!),
      groups: { middle: { cells: [order.indexOf(4)] } },
    });
    expect(fluxOfPosition(grid, 'middle')).toBeCloseTo(2, 12);
  });

  test.each(CASES)('obey the divergence theorem on %s of order %d', (name, order) => {
    const grid = mapped(MESHES[name](2), order);
    expect(fluxOfPosition(grid)).toBeCloseTo(grid.dim * integrate(grid, () => 1, { quadratureOrder: 9 }), 11);
  });

  test('cover a group, a part of the boundary, and an interior face from either side', () => {
    const grid = createGrid({
      vertices: rows('0 0, 1 0, 3 0, 0 1, 1 1, 3 1') as [number, number][],
      cells: rows('0 1 4 3, 1 2 5, 1 4 5'),
      groups: {
        left: { cells: [0] },
        right: { cells: [1, 2] },
        end: { facets: [[2, 5]] },
        joint: { facets: [[1, 4]] },
      },
    });
    expect(integrate(grid, (q) => q.position[0], { cells: 'right' })).toBeCloseTo(4, 13);
    expect(integrate(grid, (q) => q.position[0], { boundary: 'end' })).toBeCloseTo(3, 13);
    expect(integrate(grid, (q) => q.position[1], { facets: 'joint' })).toBeCloseTo(0.5, 13);
    expect(integrate(grid, (q) => q.normal[0], { facets: 'joint', cells: 'left' })).toBeCloseTo(1, 13);
    expect(integrate(grid, (q) => q.normal[0], { facets: 'joint', cells: 'right' })).toBeCloseTo(-1, 13);
  });
});
