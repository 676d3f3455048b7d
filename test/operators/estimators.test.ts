import { describe, expect, it } from 'vitest';
import { atCellCentres, createGrid, discontinuous, errorIndicators, functionSpace, gridOperator } from 'barchan';
import { interpolate, lagrange, spatialEstimator, structuredGrid, temporalEstimator } from 'barchan';

const total = (indicators: Float64Array) => indicators.reduce((a, b) => a + b);
const square = structuredGrid({ cells: [4, 4], shape: 'simplex' });
const mixed = createGrid({
  vertices: [
    [0, 0],
    [0.4, 0],
    [1, 0],
    [0, 1],
    [0.7, 1],
    [1, 1],
  ],
  cells: [
    [1, 2, 5],
    [0, 1, 4, 3],
    [1, 5, 4],
  ],
});
const where = (axis: 0 | 1, value: number) => (x: readonly number[]) => Math.abs(x[axis]! - value) < 1e-9;

describe('spatialEstimator', () => {
  // u = x² + xy, K = [[1 + x, y], [0, 2]] and b = (x, 1) give K∇u = (2x + y + 2x² + 2xy, 2x).
  const exact = ([x, y]: readonly [number, number]) => x * x + x * y;

  for (const [name, grid] of Object.entries({ triangles: square, 'distorted and mixed cells': mixed }))
    it(`vanishes at an exact solution with varying data and every condition, on ${name}`, () => {
      const space = functionSpace(grid, lagrange(2));
      const linear = functionSpace(grid, lagrange(1));
      const estimate = (shift: number) => {
        const estimator = spatialEstimator(space, {
          K: ([x, y]) =>
            [
              [1 + x, y],
              [0, 2],
            ] as const,
          b: ([x]) => [x, 1] as const,
          a0: interpolate(linear, 3),
          f: ([x, y]) => 3 * x * x + 2 * x * y + x - (2 + 4 * x + 2 * y) + 3 * exact([x, y]) + shift,
          boundary: [
            { on: where(0, 0), dirichlet: exact },
            { on: where(0, 1), neumann: ([, y]) => 1 + y - (4 + 3 * y) },
            { on: where(1, 0), outflow: ([x]) => 2 * x },
            { on: where(1, 1), robin: { coefficient: 2, ambient: ([x]) => x * x + 2 * x } },
          ],
        });
        return total(errorIndicators(estimator, interpolate(space, exact)));
      };
      expect(estimate(0)).toBeLessThan(1e-16);
      expect(estimate(1)).toBeGreaterThan(0.1);
    });

  it('differentiates a conductivity that is a grid function, in three dimensions', () => {
    const space = functionSpace(structuredGrid({ cells: [2, 1, 1], shape: 'simplex' }), lagrange(2));
    const K = interpolate(space, ([, , z]) => 1 + z * z);
    const estimator = spatialEstimator(space, { K, f: ([, , z]) => -2 - 6 * z * z, boundary: [{ dirichlet: 0 }] });
    expect(
      total(
        errorIndicators(
          estimator,
          interpolate(space, ([, , z]) => z * z),
        ),
      ),
    ).toBeLessThan(1e-16);
  });

  it('sees no jump where a kink balances two materials, and shares one that does not', () => {
    const space = functionSpace(structuredGrid({ cells: [2] }), lagrange(1));
    const u = interpolate(space, ([x]) => Math.min(2 * x, x + 0.5));
    const boundary = [{ dirichlet: 0 }];
    const K = atCellCentres<number, 1>(([x]) => (x < 0.5 ? 1 : 2));
    expect(total(errorIndicators(spatialEstimator(space, { K, boundary }), u))).toBeCloseTo(0, 14);
    for (const e of errorIndicators(spatialEstimator(space, { boundary }), u)) expect(e).toBeCloseTo(0.5 / 4, 14);
  });

  it('takes a face with no entry as insulated, at the time that was set', () => {
    const space = functionSpace(structuredGrid({ cells: [2] }), lagrange(1));
    const estimator = spatialEstimator(space, { f: (_, t) => t, boundary: [{ on: 'x0', dirichlet: 0 }] });
    estimator.setTime(2);
    const [left, right] = errorIndicators(
      estimator,
      interpolate(space, ([x]) => 3 * x),
    );
    expect(left).toBeCloseTo(4 / 8, 13);
    expect(right).toBeCloseTo(4 / 8 + 9 / 2, 13);
  });

  it('refuses other spaces, misspelt options and a function on another grid', () => {
    const space = functionSpace(square, lagrange(1));
    expect(() => spatialEstimator(functionSpace(square, discontinuous(1)) as never)).toThrow(/needs a lagrange space/);
    expect(() => spatialEstimator(space, { k: 1 } as never)).toThrow(/no option "k"/);
    const elsewhere = interpolate(functionSpace(mixed, lagrange(1)), 0);
    expect(() => errorIndicators(spatialEstimator(space), elsewhere)).toThrow(/another grid/);
  });
});

describe('temporalEstimator', () => {
  const space = functionSpace(square, lagrange(1));

  it('adds the change and the oscillation of the source, and follows preStep', () => {
    // h² = 1/8, and f = t² has the variance t²Δt²/3 + Δt⁴/72 about the middle t of a step, by Simpson's rule.
    const expected = (middle: number, dt: number) => (9 / dt + dt * ((middle * dt) ** 2 / 3 + dt ** 4 / 72)) / 8;
    const estimator = temporalEstimator(space, { f: (_, t) => t * t, time: 1, dt: 0.5 });
    const assembled = gridOperator({ trial: space, test: functionSpace(square, discontinuous(0)) }, estimator);
    const change = interpolate(space, 3);
    expect(total(assembled.residual(change))).toBeCloseTo(expected(1.25, 0.5), 12);
    estimator.preStep(2, 2, 1);
    expect(total(assembled.residual(change))).toBeCloseTo(expected(3, 2), 12);
  });

  it('refuses a step of no length', () => {
    expect(() => temporalEstimator(space, { time: 0, dt: 0 })).toThrow(/dt must be a positive number/);
  });
});
