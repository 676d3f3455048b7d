import { functionSpace, gridOperator, interpolate, l2Error, lagrange, pointwise, solve, solveAsync } from 'barchan';
import { SolverError, structuredGrid, type Progress } from 'barchan';
import { describe, expect, test } from 'vitest';
import { failure } from '../io/gmsh/files.js';

const line = functionSpace(structuredGrid({ cells: [32] }), lagrange(3));

/** −u″ = λ·eᵘ with u = 0 at both ends, which has no solution past λ = 3.5138. */
function bratu(lambda: number) {
  const source = (_x: unknown, u: number) => lambda * Math.exp(u);
  return gridOperator(line, pointwise(line, { flux: (_x, _u, [ux]) => [-ux], source, boundary: [{ dirichlet: 0 }] }));
}

/** The root of θ = √(2λ)·cosh(θ/4) near `theta` gives u(½) = 2·ln cosh(θ/4). */
function bratuPeak(lambda: number, theta: number) {
  const c = Math.sqrt(2 * lambda);
  for (let i = 0; i < 50; i++) theta -= (theta - c * Math.cosh(theta / 4)) / (1 - (c * Math.sinh(theta / 4)) / 4);
  return 2 * Math.log(Math.cosh(theta / 4));
}

/** f(u) = 0 at every point. */
function algebraic(f: (u: number) => number, slope: (u: number) => number) {
  const space = functionSpace(structuredGrid({ cells: [2] }), lagrange(1));
  return gridOperator(
    space,
    pointwise(space, { source: { value: (_x, u) => -f(u), derivative: (_x, u, _gradU, du) => -slope(u) * du } }),
  );
}

describe("Newton's method", () => {
  test("reaches Bratu's solution in a few steps, and reports each", () => {
    const steps: Progress[] = [];
    const u = solve(bratu(2), { onProgress: (report) => report.stage === 'newton' && steps.push(report) });
    expect(u.at([0.5])).toBeCloseTo(bratuPeak(2, 1), 9);
    expect(steps.length).toBeLessThanOrEqual(5);
    expect(steps.at(-1)!.residual).toBeLessThan(1e-10);
  });

  test('finds the upper branch from a start near it, and leaves the start alone', () => {
    const initial = interpolate(line, ([x]) => 3 * Math.sin(Math.PI * x));
    expect(solve(bratu(2), { initial }).at([0.5])).toBeCloseTo(bratuPeak(2, 10), 7);
    expect(initial.at([0.5])).toBeCloseTo(3, 12);
  });

  test('accepts a start that is the solution, and a tolerance below rounding', () => {
    const initial = solve(bratu(2), { tolerance: 1e-30 });
    expect(solve(bratu(2), { initial }).at([0.5])).toBeCloseTo(bratuPeak(2, 1), 9);
  });

  test.each([false, true])('solves with an unsymmetric Jacobian, matrixFree: %s', (matrixFree) => {
    const space = functionSpace(structuredGrid({ cells: [3, 3] }), lagrange(1));
    const exact = ([x, y]: readonly [number, number]) => x + 2 * y;
    const heat = pointwise(space, {
      flux: (_x, u, [ux, uy]) => [-(1 + u) * ux, -(1 + u) * uy],
      source: () => -5,
      boundary: [{ dirichlet: exact }],
    });
    expect(l2Error(solve(gridOperator(space, heat), { matrixFree }), exact)).toBeLessThan(1e-9);
  });

  test('needs its line search for the arc tangent', () => {
    const operator = algebraic(Math.atan, (u) => 1 / (1 + u * u));
    expect(solve(operator, { initial: [5, 5, 5] }).at([0.5])).toBeCloseTo(0, 9);
    expect(() => solve(operator, { initial: [5, 5, 5], lineSearch: false })).toThrow(SolverError);
  });

  test('steps back from where the operator is not defined', () => {
    const operator = algebraic(Math.log, (u) => 1 / u);
    expect(solve(operator, { initial: [20, 20, 20] }).at([0.5])).toBeCloseTo(1, 9);
  });

  test('does not take a great fall of the residual for convergence', () => {
    const operator = algebraic((u) => Math.exp(u) - 2, Math.exp);
    expect(solve(operator, { initial: [30, 30, 30] }).at([0.5])).toBeCloseTo(Math.LN2, 9);
  });

  test('says so where there is no solution', () => {
    expect(failure(() => solve(bratu(5)))).toMatch(/^(not-converged|singular).*Newton.*initial.*Residuals/);
  });

  test('gives the history at its limit of iterations', async () => {
    const error = await solveAsync(bratu(3), { maxIterations: 2 }).catch((error: unknown) => error);
    expect(error).toMatchObject({ reason: 'iteration-limit', history: { length: 3 } });
  });
});
