import { diffusion, dirichlet, functionSpace, gridOperator, integrate, l2Error, lagrange, nedelec } from 'barchan';
import { affine, convectionDiffusion, createGrid, discontinuous, stokes, taylorHood } from 'barchan';
import { pointwise, power, solve, structuredGrid, subspace, zeroMean } from 'barchan';
import type { DiffusionOptions, Dim, FunctionSpace, Vec, ZeroMeanOptions } from 'barchan';
import { describe, expect, test } from 'vitest';
import { rows } from '../../grid/samples.js';

const line = functionSpace(structuredGrid({ cells: [4] }), lagrange(2));
const neumann = <D extends Dim>(
  space: FunctionSpace<D, ReturnType<typeof lagrange<number>>>,
  options: DiffusionOptions<NoInfer<D>>,
  mean?: ZeroMeanOptions,
) => gridOperator(space, diffusion(space, options), { constraints: [zeroMean(space, mean)] });

test.each([1e-12, 1, 1e12])('a pure Neumann problem has its solution of zero mean, with K = %d', (K) => {
  const u = solve(neumann(line, { K, f: ([x]) => K * (x - 0.5) }));
  expect(u.at([0])).toBeCloseTo(-1 / 24, 11);
  expect(u.at([1])).toBeCloseTo(1 / 24, 11);
  expect(() => solve(neumann(line, { K, f: K }))).toThrow(/no solution.*must balance/);
});

test('boundary fluxes count in the balance, and no data give zero', () => {
  const u = solve(neumann(line, { f: 2, boundary: [{ on: 'x1', neumann: 2 }] }));
  expect(l2Error(u, ([x]) => 1 / 3 - x * x)).toBeLessThan(1e-10);
  expect(l2Error(solve(neumann(line, {})), 0)).toBe(0);
});

test('an excess within the tolerance is taken off as a uniform source', () => {
  const options = { f: ([x]: Vec<1>) => x - 0.49 };
  expect(() => solve(neumann(line, options))).toThrow(/must balance/);
  expect(solve(neumann(line, options, { tolerance: 0.1 })).at([1])).toBeCloseTo(1 / 24, 11);
});

test('the pattern stays sparse, and multigrid converges at second order', () => {
  const exact = ([x, y]: Vec<2>) => Math.cos(Math.PI * x) * Math.cos(2 * Math.PI * y);
  const [coarse, fine] = [24, 48].map((n) => {
    const space = functionSpace(structuredGrid({ cells: [n, n], shape: 'cube' }), lagrange(1));
    const operator = neumann(space, { f: (x) => 5 * Math.PI ** 2 * exact(x) });
    expect(operator.pattern().columnIndex).toHaveLength((3 * n + 1) ** 2);
    const u = solve(operator);
    expect(integrate(u)).toBeCloseTo(0, 13);
    return l2Error(u, exact);
  });
  expect(Math.log2(coarse! / fine!)).toBeCloseTo(2, 1);
});

test('one component may float while another is held', () => {
  const space = functionSpace(line.grid, power(lagrange(2), 2));
  const local = pointwise(space, {
    flux: (x, u, [[a], [b]]) => [[-a], [-b]],
    source: ([x]) => [2, x - 0.5],
    isLinear: true,
  });
  const constraints = [dirichlet(subspace(space, [0]), { value: 1 }), zeroMean(subspace(space, [1]))];
  const u = solve(gridOperator(space, local, { constraints }));
  expect(u.at([0.5])[0]).toBeCloseTo(1.25, 9);
  expect(u.at([1])[1]).toBeCloseTo(1 / 24, 9);
});

test('a level that is fixed already, and a leaf without constants, are refused', () => {
  expect(() => solve(neumann(line, { boundary: [{ on: 'x0', dirichlet: 0 }] }))).toThrow(/another constraint/);
  expect(() => solve(neumann(line, { a0: 1e-6 }))).toThrow(/the operator.*fixes its level/);
  expect(() => zeroMean(functionSpace(structuredGrid({ cells: [1, 1] }), nedelec(1)))).toThrow(/needs lagrange/);
});

describe('a grid in pieces', () => {
  const rods = createGrid({ vertices: [[0], [1], [2], [3]], cells: rows('0 1, 2 3') });
  const space = functionSpace(rods, lagrange(2));

  test('has a mean on each piece, and each must balance', () => {
    expect(solve(neumann(space, {}), { initial: ([x]) => x }).at([2.5])).toBeCloseTo(0, 9);
    expect(() => solve(neumann(space, { f: ([x]) => (x < 1.5 ? 2 : -2) }))).toThrow(/must balance/);
  });

  test('counts as one where ties join the pieces', () => {
    const constraints = [zeroMean(space), affine(space, [{ dof: 2, terms: [[1, 1]] }])];
    const u = solve(gridOperator(space, diffusion(space, { f: ([x]) => (x < 1.5 ? 2 : -2) }), { constraints }));
    expect(l2Error(u, ([x]) => (x < 1.5 ? 1 - x * x : (3 - x) ** 2 - 1))).toBeLessThan(1e-10);
  });

  test('is joined at a vertex for continuous functions alone', () => {
    const bow = createGrid({
      vertices: rows('0 0, 1 0, 1 1, -1 0, -1 -1') as [number, number][],
      cells: rows('0 1 2, 0 3 4'),
    });
    expect(solve(neumann(functionSpace(bow, lagrange(1)), {})).at([0, 0])).toBe(0);
    const withMean = (grid: typeof bow) => {
      const broken = functionSpace(grid, discontinuous(1));
      return gridOperator(broken, convectionDiffusion(broken, {}), { constraints: [zeroMean(broken)] });
    };
    expect(withMean(bow).problem.constraints.means).toHaveLength(2);
    expect(withMean(structuredGrid({ cells: [2, 2] })).problem.constraints.means).toHaveLength(1);
  });

  test('has means for an enclosed flow, but not for an open one', () => {
    const vertices = rows('0 0, 1 0, 0 1, 2 0, 3 0, 2 1') as [number, number][];
    const grid = createGrid({ vertices, cells: rows('0 1 2, 3 4 5') });
    const flow = functionSpace(grid, taylorHood(grid.dim));
    expect(gridOperator(flow, stokes(flow, { boundary: [{ dirichlet: 0 }] })).problem.constraints.means).toHaveLength(
      2,
    );
    expect(gridOperator(flow, stokes(flow)).problem.constraints.means).toHaveLength(0);
  });
});
