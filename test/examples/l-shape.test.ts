import { expect, test, vi } from 'vitest';
import {
  diffusion,
  errorIndicators,
  functionSpace,
  gridOperator,
  h1SeminormError,
  lagrange,
  markDorfler,
} from 'barchan';
import { refine, solve, spatialEstimator, type Grid } from 'barchan';

vi.spyOn(console, 'log').mockImplementation(() => {});
const { lShape, value } = await import('../../docs/examples/l-shape.js');

test('the L-shaped membrane has the published eigenvalue, to 1e-5', () => {
  expect(Math.abs(value - 9.639723844)).toBeLessThan(1e-5);
});

type Position = readonly [number, number];

// u = r^(2/3) sin(2φ/3) is harmonic, and its gradient is singular at the inner corner.
const angle = ([x, y]: Position) => 0.75 * Math.PI - Math.atan2(x + y, y - x);
const exact = (x: Position) => Math.hypot(...x) ** (2 / 3) * Math.sin((2 / 3) * angle(x));
function gradient(x: Position) {
  const length = (2 / 3) * Math.hypot(...x) ** (-1 / 3);
  return [-length * Math.sin(angle(x) / 3), length * Math.cos(angle(x) / 3)] as const;
}

/** The p of error ~ N^(−p) from 200 DOFs to past 2,000, and the estimate over the error on each of those grids. */
function convergence(degree: number, next: (grid: Grid<2>, indicators: Float64Array) => Grid<2>) {
  const data = { boundary: [{ dirichlet: exact }] };
  const levels = [];
  for (let grid: Grid<2> = lShape; ;) {
    const space = functionSpace(grid, lagrange(degree));
    const u = solve(gridOperator(space, diffusion(space, data)));
    const indicators = errorIndicators(spatialEstimator(space, data), u);
    const estimate = Math.sqrt(indicators.reduce((a, b) => a + b));
    if (space.size > 200)
      levels.push({ size: space.size, error: h1SeminormError(u, gradient, { quadratureOrder: 10 }), estimate });
    if (space.size > 2000) break;
    grid = next(grid, indicators);
  }
  const [first, last] = [levels[0]!, levels.at(-1)!];
  const rate = Math.log(first.error / last.error) / Math.log(last.size / first.size);
  return { rate, ratios: levels.map(({ estimate, error }) => estimate / error) };
}

test.for([1, 2])('degree %i converges as N^(−k/2) when adapted, and as N^(−1/3) when not', (degree) => {
  const { rate, ratios } = convergence(degree, (grid, indicators) => refine(grid, markDorfler(indicators, 0.5)));
  const uniform = convergence(degree, (grid) => refine(grid));
  expect(rate).toBeGreaterThan(0.9 * (degree / 2));
  expect(Math.max(...ratios) / Math.min(...ratios)).toBeLessThan(1.5);
  expect(uniform.rate).toBeCloseTo(1 / 3, 1);
});
