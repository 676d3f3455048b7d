import { diffusion, discontinuous, functionSpace, gridOperator, l2Error, lagrange, ordered } from 'barchan';
import {
  checkJacobian,
  composite,
  gridFunction,
  named,
  pointwise,
  power,
  solve,
  structuredGrid,
  type Vec,
} from 'barchan';
import { describe, expect, it } from 'vitest';
import { expectClose, strip, wiggle } from '../spaces/samples.js';
import { solveDense } from '../support/dense.js';

const square = (n: number) => structuredGrid({ cells: [n, n], shape: 'simplex' });

/** −∇·((1 + u²)∇u) = f. */
function solveNonlinear(n: number, k: number, f: (x: Vec<2>) => number, exact: (x: Vec<2>) => number) {
  const space = functionSpace(square(n), lagrange(k));
  const operator = pointwise(space, {
    flux: (_, u, [ux, uy]) => [-(1 + u * u) * ux, -(1 + u * u) * uy],
    source: f,
    boundary: [{ dirichlet: exact }],
    quadratureOrder: 2 * k + 2,
  });
  return l2Error(solveDense(gridOperator(space, operator)), exact);
}

describe('pointwise', () => {
  it('passes a nonlinear patch test', () => {
    const exact = ([x, y]: Vec<2>) => x - y / 2;
    expect(solveNonlinear(3, 1, (x) => -2.5 * exact(x), exact)).toBeLessThan(1e-11);
  });

  it.each([1, 2])('converges with order k + 1 for k = %i', (k) => {
    const exact = ([x, y]: Vec<2>) => Math.sin(x + y);
    const f = (x: Vec<2>, u = exact(x)) => 2 * u * (1 + u * u) - 4 * u * (1 - u * u);
    const [coarse, fine] = (k === 1 ? [6, 12] : [3, 6]).map((n) => solveNonlinear(n, k, f, exact));
    expect(Math.abs(Math.log2(coarse! / fine!) - (k + 1))).toBeLessThan(0.1);
  });

  it('agrees with diffusion to rounding when linear, under a large source too', () => {
    const space = functionSpace(strip(), lagrange(2));
    const common = [{ dirichlet: 1 }, { on: 'left', neumann: 3 }];
    const robin = { on: 'right', robin: { coefficient: 5, ambient: 2 } };
    const expected = gridOperator(space, diffusion(space, { K: 2, a0: 0.3, f: 1e9, boundary: [...common, robin] }));
    const operator = pointwise(space, {
      flux: (_x, _u, [ux, uy]) => [-2 * ux, -2 * uy],
      source: (_, u) => 1e9 - 0.3 * u,
      boundary: [...common, { on: 'right', normalFlux: (_, u) => 5 * (u - 2) }],
      isLinear: true,
    });
    const actual = gridOperator(space, operator);
    const x = wiggle(space.size);
    expectClose(actual.residual(x), expected.residual(x), 1e-14);
    expectClose(actual.jacobian(x).values, expected.jacobian(x).values);
    expectClose(solve(actual).coefficients, solve(expected).coefficients, 1e-9);
  });

  it('has the derivative of its residual for a coupled system, by differences or as given', () => {
    const space = functionSpace(strip(), power(lagrange(2), 3));
    const [x, z] = [wiggle(space.size), wiggle(space.size, 2)];
    const differenced = pointwise(space, {
      flux: (_, [a, b], [da, db, dc]) => [
        [b * da[0], dc[1]],
        [db[1] * dc[0], a],
        [da[1], b * b],
      ],
      source: (_, [a, b, c], [da]) => [b * c, a * da[1], c],
      boundary: [{ normalFlux: (_, [a, b], [, db]) => [a * b, db[0], 0] }],
    });
    const exact = pointwise(space, {
      flux: {
        value: (_, [a, b], [da, db, dc]) => [
          [b * da[0], dc[1]],
          [db[1] * dc[0], a],
          [da[1], b * b],
        ],
        derivative: (_, [, b], [da, db, dc], [p, q], [dp, dq, dr]) => [
          [q * da[0] + b * dp[0], dr[1]],
          [dq[1] * dc[0] + db[1] * dr[0], p],
          [dp[1], 2 * b * q],
        ],
      },
      source: {
        value: (_, [a, b, c], [da]) => [b * c, a * da[1], c],
        derivative: (_, [a, b, c], [da], [p, q, r], [dp]) => [q * c + b * r, p * da[1] + a * dp[1], r],
      },
      boundary: [
        {
          normalFlux: {
            value: (_, [a, b], [, db]) => [a * b, db[0], 0],
            derivative: (_, [a, b], _gradU, [p, q], [, dq]) => [p * b + a * q, dq[0], 0],
          },
        },
      ],
    });
    for (const [operator, tolerance] of [
      [differenced, 1e-8],
      [exact, 1e-12],
    ] as const) {
      const problem = gridOperator(space, operator);
      // The residual is quadratic, so a central difference of any step is exact.
      const [ahead, behind] = [1, -1].map((step) => problem.residual(x.map((entry, i) => entry + step * z[i]!)));
      const expected = ahead!.map((entry, i) => (entry - behind![i]!) / 2);
      expectClose(problem.jacobian(x).apply(z), expected, tolerance);
      expectClose(problem.jacobianApply(x, z), expected, tolerance);
    }
  });

  it.each(['lexicographic', 'interleaved'] as const)('passes a vector patch test in %s order', (ordering) => {
    const space = functionSpace(strip(), ordered(power(lagrange(1), 2), ordering));
    const exact = ([x, y]: Vec<2>) => [x + 2 * y, 3 * x - y] as const;
    // The flux is −(∇u + ∇uᵀ) = −[[2, 5], [5, −2]].
    const operator = pointwise(space, {
      flux: (_x, _u, [[a, b], [c, d]]) => [
        [-2 * a, -b - c],
        [-b - c, -2 * d],
      ],
      boundary: [
        { normalFlux: (_x, _u, _gradU, { normal: [nx, ny] }) => [-2 * nx - 5 * ny, -5 * nx + 2 * ny] },
        { on: 'right', neumann: [-2, -5] },
        { on: 'left', dirichlet: exact },
      ],
      isLinear: true,
    });
    expect(l2Error(solve(gridOperator(space, operator), { tolerance: 1e-13 }), exact)).toBeLessThan(1e-11);
  });

  it('differences a law that ends at zero, and one of a tiny unknown', () => {
    const space = functionSpace(structuredGrid({ cells: [1] }), lagrange(1));
    const slope = (source: (x: unknown, u: number) => number, u: number, scale = 1) =>
      -3 * gridOperator(space, pointwise(space, { source, scale })).jacobian([u, u]).get(0, 0);
    expect(slope((_, u) => u + u ** 2.5, 0)).toBeCloseTo(1, 7);
    expect(slope((_, u) => 1e-9 * Math.exp(1e9 * u), 1e-9, 1e-9)).toBeCloseTo(Math.E, 8);
  });

  it('takes a nested tree as it takes a power of as many leaves', () => {
    const grid = square(2);
    const leaves = <N extends number>(count: N) => ordered(power(lagrange(2), count), 'lexicographic');
    const flat = functionSpace(grid, leaves(3));
    const nested = functionSpace(grid, composite(named('v', leaves(2)), named('s', lagrange(2))));
    const byPlace = pointwise(flat, {
      flux: (_x, [a, , c], [da, db, dc]) => [[c * da[0], db[1]], dc, [a, da[1] * dc[0]]],
      source: (_x, [a, b, c], [, db]) => [b * c, db[0], a * a],
      boundary: [{ neumann: [1, 2, 3] }, { on: 'x1', normalFlux: (_x, [a, b, c]) => [c, a * b, b] }],
    });
    const byName = pointwise(nested, {
      flux: (_x, [[a], c], [[da, db], dc]) => ({ s: [a, da[1] * dc[0]], v: [[c * da[0], db[1]], dc] }),
      source: {
        value: (_x, [[a, b], c], [[, db]]) => [[b * c, db[0]], a * a],
        derivative: (_x, [[a, b], c], _gradU, [[da, db], dc], [[, gradDb]]) => ({
          v: [db * c + b * dc, gradDb[0]],
          s: 2 * a * da,
        }),
      },
      boundary: [{ neumann: [[1, 2], 3] }, { on: 'x1', normalFlux: (_x, [[a, b], c]) => ({ v: [c, a * b], s: b }) }],
    });
    const x = Float64Array.from({ length: flat.size }, (_, i) => Math.sin(i * i));
    const problem = gridOperator(nested, byName);
    expectClose(problem.residual(x), gridOperator(flat, byPlace).residual(x));
    expect(checkJacobian(problem)).toEqual(['jacobianVolume', 'jacobianBoundary']);
    const misnamed = pointwise(nested, { source: () => ({ v: [0, 0], t: 0 }) as never });
    expect(() => gridOperator(nested, misnamed).residual(x)).toThrow(/source is an object \{ v, t \}.*\{ v, s \}/);
  });

  it('names the law and the cell of a bad result, and refuses bad options', () => {
    const space = functionSpace(strip(), lagrange(1));
    const residual = (options: object) => () =>
      gridOperator(space, pointwise(space, options)).residual(gridFunction(space));
    expect(residual({ source: ([x]: Vec<2>) => (x > 1 ? NaN : 0) })).toThrow(/source is NaN.*cell 1/);
    expect(residual({ flux: () => 1 })).toThrow(/flux is 1 .*a list of 2 numbers/);
    expect(residual({ source: 1 })).toThrow('source must be a function');
    expect(residual({ flux: { value: () => [0, 0] } })).toThrow('flux.derivative must be a function');
    expect(residual({ source: () => 1, isLinear: 'yes' })).toThrow('isLinear');
    expect(residual({})).toThrow('a flux, a source or both');
    expect(() => pointwise(functionSpace(strip(), discontinuous(1)) as never, {})).toThrow('not discontinuous(1)');
  });
});
