import { createGrid, diffusion, functionSpace, gridOperator, lagrange, solve, structuredGrid } from 'barchan';
import type { DiffusionOptions, Grid } from 'barchan';
import { expect } from 'vitest';
import { listsOf, rows } from '../grid/samples.js';

export const SHAPES = [
  { name: 'lines', dim: 1, shape: 'cube' },
  { name: 'triangles', dim: 2, shape: 'simplex' },
  { name: 'quadrilaterals', dim: 2, shape: 'cube' },
  { name: 'tetrahedra', dim: 3, shape: 'simplex' },
  { name: 'hexahedra', dim: 3, shape: 'cube' },
] as const;

/** The unit interval, square or cube, with `n` boxes along each axis. */
export const box = ({ dim, shape }: (typeof SHAPES)[number], n: number): Grid =>
  structuredGrid({ cells: Array<number>(dim).fill(n), shape });

/** Numbers in (−1, 1) with no pattern that a mesh could share. */
export const wiggle = (size: number, seed = 1) => new Float64Array(size).map((_, i) => Math.sin(seed * (i + 1) ** 2));

/** The same domain with its inner vertices moved, so that no cube stays affine. */
export function distorted(grid: Grid): Grid {
  const { vertices, cells } = listsOf(grid);
  const move = (x: number[], v: number) =>
    x.some((entry) => entry === 0 || entry === 1) ? x : x.map((entry, w) => entry + 0.08 * Math.sin(1 + v + 2 * w));
  return createGrid({ vertices: vertices.map(move), cells });
}

/** [0,2]×[0,1] as a square of steel and two triangles of copper. */
export const strip = () =>
  createGrid({
    vertices: rows('0 0, 1 0, 2 0, 0 1, 1 1, 2 1') as [number, number][],
    cells: rows('0 1 4 3, 1 2 5, 1 4 5'),
    groups: {
      steel: { cells: [0] },
      copper: { cells: [1, 2] },
      left: { facets: [[0, 3]] },
      right: { facets: [[2, 5]] },
      joint: { facets: [[1, 4]] },
    },
  });

export function solveDiffusion<D extends 1 | 2 | 3, W extends 1 | 2 | 3>(
  grid: Grid<D, W>,
  degree: number,
  options: DiffusionOptions<NoInfer<W>>,
) {
  const space = functionSpace(grid, lagrange(degree));
  return solve(gridOperator(space, diffusion(space, options)), { tolerance: 1e-13 });
}

/** Equal up to rounding, relative to the largest expected entry. */
export function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance = 1e-12) {
  expect(actual.length).toBe(expected.length);
  const largest = (values: number[]) => values.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
  const gaps = Array.from(expected, (value, i) => actual[i]! - value);
  expect(largest(gaps)).toBeLessThanOrEqual(tolerance * largest(Array.from(expected)));
}
