import { composite, convectionDiffusion, createGrid, diffusion, discontinuous, eigenpairs, extrema } from 'barchan';
import { functionSpace, gridOperator, l2Error, lagrange, mass, nedelec, power, raviartThomas } from 'barchan';
import { secondOrderSteps, structuredGrid, timeSteps, type Grid, type SpaceTree, type Vec } from 'barchan';
import { describe, expect, it } from 'vitest';
import { expectNear, last } from './problems.js';

const { PI, cos, exp, log2, sin } = Math;

/** The diagonal, which must be all that the matrix holds, and what the residual multiplies by. */
function weightsOf(grid: Grid, tree: SpaceTree, options: Parameters<typeof mass>[1] = {}): number[] {
  const space = functionSpace(grid, tree);
  const problem = gridOperator(space, mass(space, { ...options, lumped: true }));
  const x = Float64Array.from({ length: space.size }, (_, i) => i + 1);
  const { values } = problem.jacobian(x);
  expect(values.length).toBe(space.size);
  problem.residual(x).forEach((entry, i) => expectNear(entry, values[i]! * x[i]!, 1e-12));
  return [...values];
}

const total = (weights: readonly number[]) => weights.reduce((sum, weight) => sum + weight);

describe('a lumped mass', () => {
  it.each([
    ['a rod', structuredGrid({ cells: [10], upper: [0.1] })],
    ['triangles', structuredGrid({ cells: [10, 3], upper: [0.1, 0.03], shape: 'simplex' })],
  ])('keeps %s above the initial temperature in a thermal shock', (_, grid: Grid) => {
    const space = functionSpace(grid, lagrange(1));
    const spatial = gridOperator(space, diffusion(space, { K: 50, boundary: [{ on: 'x0', dirichlet: 1000 }] }));
    const temporal = gridOperator(space, mass(space, { rho: 3.9e6, lumped: true }));
    const { u } = last(timeSteps({ spatial, temporal }, { dt: 0.1, end: 0.1, initial: 20 }));
    expect(extrema(u).min.value).toBeGreaterThan(19);
  });

  it("has the weights of the trapezoidal rule and of Simpson's", () => {
    const cell = structuredGrid({ cells: [1] });
    weightsOf(cell, lagrange(1)).forEach((weight) => expectNear(weight, 1 / 2, 1e-12));
    weightsOf(cell, lagrange(2))
      .sort()
      .forEach((weight, i) => expectNear(weight, [1, 1, 4][i]! / 6, 1e-12));
  });

  const base = [
    [0, 0, 0],
    [1, 0, 0],
    [1, 1, 0],
    [0, 1, 0],
  ] as const;
  const prism = createGrid({
    vertices: [base[0], base[1], base[3], [0, 0, 1], [1, 0, 1], [0, 1, 1]],
    cells: [[0, 1, 2, 3, 4, 5]],
  });
  const pyramid = createGrid({ vertices: [...base, [0, 0, 1]], cells: [[0, 1, 2, 3, 4]] });
  // The last figure is the integral of x.
  it.each([
    ['lines', structuredGrid({ cells: [2] }), 10, 1 / 2],
    ['triangles', structuredGrid({ cells: [1, 1], shape: 'simplex' }), 10, 1 / 2],
    [
      'a trapezium',
      createGrid({
        vertices: [
          [0, 0],
          [2, 0],
          [1, 1],
          [0, 1],
        ],
        cells: [[0, 1, 2, 3]],
      }),
      10,
      7 / 6,
    ],
    ['tetrahedra', structuredGrid({ cells: [1, 1, 1], shape: 'simplex' }), 5, 1 / 2],
    ['a cube', structuredGrid({ cells: [1, 1, 1] }), 4, 1 / 2],
    ['a prism', prism, 4, 1 / 6],
    ['a pyramid', pyramid, 3, 1 / 8],
  ])('is positive and keeps the mass of a varying density on %s', (_, grid: Grid, highest, moment) => {
    for (let degree = 1; degree <= highest; degree++) {
      const weights = weightsOf(grid, lagrange(degree), {
        rho: (x) => x[0]!,
        quadratureOrder: degree % 2 ? 0 : undefined,
      });
      expect(Math.min(...weights)).toBeGreaterThan(0);
      expectNear(total(weights), moment, 1e-9);
    }
  });

  it('serves any tree of nodal leaves, and cells with no density', () => {
    const grid = structuredGrid({ cells: [2, 2], shape: 'simplex' });
    const tree = composite(power(lagrange(2), 2), discontinuous(0), discontinuous(1));
    expectNear(total(weightsOf(grid, tree, { rho: (x) => (x[0]! < 0.5 ? 3 : 0) })), 4 * 1.5, 1e-12);
  });

  it('refuses edge and flux elements', () => {
    for (const tree of [nedelec(1), composite(raviartThomas(1), discontinuous(0))])
      expect(() => weightsOf(structuredGrid({ cells: [1, 1] }), tree)).toThrow(/needs values at nodes/);
  });

  it('refuses discontinuous quadratic triangles', () => {
    const triangles = structuredGrid({ cells: [1, 1], shape: 'simplex' });
    expect(() => weightsOf(triangles, discontinuous(2))).toThrow(/leave lumped out/);
  });

  describe.each([
    ['simplex', 1],
    ['simplex', 2],
    ['cube', 2],
  ] as const)('on a %s grid of degree %i', (shape, degree) => {
    const mode = ([x, y]: Vec<2>) => sin(PI * x) * sin(PI * y);
    function membrane(n: number) {
      const space = functionSpace(structuredGrid({ cells: [n, n], shape }), lagrange(degree));
      const stiffness = gridOperator(space, diffusion(space, { boundary: [{ dirichlet: 0 }] }));
      return [stiffness, gridOperator(space, mass(space, { lumped: true }))] as const;
    }
    const orderOf = (error: (n: number) => number) => log2(Math.abs(error(4) / error(8)));

    it('converges in eigenvalues', () => {
      const error = (n: number) => {
        const [stiffness, inertia] = membrane(n);
        return eigenpairs({ stiffness, mass: inertia }, { count: 1 })[0]!.value - 2 * PI ** 2;
      };
      expect(orderOf(error)).toBeGreaterThan(1.8);
    });

    it('converges in explicit steps', () => {
      const error = (n: number) => {
        const [spatial, temporal] = membrane(n);
        const { u } = last(timeSteps({ spatial, temporal }, { initial: mode, dt: 2e-4, end: 0.01, scheme: 'heun' }));
        return l2Error(u, (x) => exp(-0.02 * PI ** 2) * mode(x));
      };
      expect(orderOf(error)).toBeGreaterThan(1.8);
    });

    it('converges in central differences', () => {
      const error = (n: number) => {
        const [R0, R2] = membrane(n);
        const { u } = last(
          secondOrderSteps({ R0, R2 }, { initial: mode, dt: 0.01 / n, end: 0.1, scheme: 'centralDifferences' }),
        );
        return l2Error(u, (x) => cos(0.1 * Math.SQRT2 * PI) * mode(x));
      };
      expect(orderOf(error)).toBeGreaterThan(1.7);
    });
  });

  it('converges in transport on discontinuous quadratic squares', () => {
    const wave = ([x, y]: Vec<2>, t: number) => sin(2 * (x + y - 1.5 * t));
    const [coarse, fine] = [4, 8].map((n) => {
      const space = functionSpace(structuredGrid({ cells: [n, n] }), discontinuous(2));
      const spatial = gridOperator(
        space,
        convectionDiffusion(space, { K: 0, b: [1, 0.5], boundary: [{ dirichlet: wave }] }),
      );
      const temporal = gridOperator(space, mass(space, { lumped: true }));
      const { u } = last(timeSteps({ spatial, temporal }, { initial: wave, dt: 0.04 / n, end: 0.2, scheme: 'shu3' }));
      return l2Error(u, wave, { time: 0.2 });
    });
    expect(log2(coarse! / fine!)).toBeGreaterThan(1.8);
  });
});
