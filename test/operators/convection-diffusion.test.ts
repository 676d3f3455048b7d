import { atCellCentres, checkJacobian, convectionDiffusion, createGrid, discontinuous, functionSpace } from 'barchan';
import { gridFunction, gridOperator, integrate, interpolate, l2Error, lagrange, nedelec, solve } from 'barchan';
import { structuredGrid, type ConvectionDiffusionOptions, type Dim, type Grid, type ScalarLeaf } from 'barchan';
import { describe, expect, it } from 'vitest';

const METHODS = ['SIPG', 'NIPG', 'IIPG'] as const;

function problem(grid: Grid<Dim>, leaf: ScalarLeaf, options: ConvectionDiffusionOptions) {
  const space = functionSpace(grid, leaf);
  return gridOperator(space, convectionDiffusion(space, options));
}

const grids: [string, Grid<Dim>][] = [
  ['lines', structuredGrid({ cells: [3] })],
  ['triangles', structuredGrid({ cells: [2, 2], shape: 'simplex' })],
  ['squares', structuredGrid({ cells: [2, 2], shape: 'cube' })],
  ['tetrahedra', structuredGrid({ cells: [2, 1, 1], shape: 'simplex' })],
  ['cubes', structuredGrid({ cells: [2, 2, 1], shape: 'cube' })],
];

describe.each(grids)('convectionDiffusion on %s', (_, grid) => {
  // u = 1 + x², K = 2, b = (3, 0, 0) and a0 = 1. At x = 1, −K∇u·n = −4 = 4 (u − 3).
  const exact = ([x]: readonly number[]) => 1 + x! ** 2;
  const options: ConvectionDiffusionOptions = {
    K: 2,
    b: [3, 0, 0].slice(0, grid.dim),
    a0: 1,
    f: (x) => 6 * x[0]! - 4 + exact(x),
    boundary: [
      { on: 'x0', dirichlet: exact },
      { on: 'x1', robin: { coefficient: 4, ambient: 3 } },
    ],
  };

  it('finds a solution that lies in the space, with every Galerkin method', () => {
    expect(l2Error(solve(problem(grid, lagrange(2), options)), exact)).toBeLessThan(1e-9);
    for (const method of METHODS)
      expect(l2Error(solve(problem(grid, discontinuous(2), { ...options, method })), exact)).toBeLessThan(1e-9);
  });

  it('has exact Jacobians', () => {
    for (const leaf of [lagrange(1), discontinuous(0), discontinuous(1)])
      expect(checkJacobian(problem(grid, leaf, options))).toContain('jacobianBoundary');
  });
});

describe('convectionDiffusion', () => {
  const strip = structuredGrid({ cells: [4, 2], shape: 'cube' });

  it.each([0, 1])('puts layers and a heat transfer in series on discontinuous(%i)', (k) => {
    const layers = atCellCentres(([x]) => (x! < 0.5 ? 1 : 100));
    const boundary = [
      { on: 'x0', dirichlet: 1 },
      { on: 'x1', robin: { coefficient: 2, ambient: 0 } },
    ];
    const flux = 1 / (0.5 / 1 + 0.5 / 100 + 1 / 2);
    for (const K of [layers, interpolate(functionSpace<Dim, ScalarLeaf, Dim>(strip, discontinuous(0)), layers)]) {
      const u = solve(problem(strip, discontinuous(k), { K, boundary }));
      expect(u.at([0.875, 0.25])).toBeCloseTo(flux * (1 / 2 + 0.125 / 100), 9);
    }
  });

  it.each([0, 1])('carries the inflow through with no diffusion on discontinuous(%i)', (k) => {
    const boundary = [{ dirichlet: 7 }, { on: 'x1', dirichlet: 5 }];
    expect(l2Error(solve(problem(strip, discontinuous(k), { K: 0, b: [-1, 0], boundary })), 5)).toBeLessThan(1e-9);
  });

  it('takes the source of a finite volume at the mean of its corners, or by a rule that is asked for', () => {
    const vertices = [
      [0, 0],
      [2, 0],
      [1, 1],
      [0, 1],
    ] as const;
    const trapezium = createGrid({ vertices, cells: [[0, 1, 2, 3]] });
    const source = (quadratureOrder?: number) => {
      const operator = problem(trapezium, discontinuous(0), { f: ([, y]) => y!, quadratureOrder });
      return -operator.residual(gridFunction(operator.space))[0]!;
    };
    expect(source()).toBeCloseTo(1.5 * 0.5, 12);
    expect(source(2)).toBeCloseTo(2 / 3, 12);
  });

  it('conserves what a closed domain holds', () => {
    const u = solve(problem(strip, discontinuous(1), { b: ([x, y]) => [y!, -x!], a0: 2, f: ([x]) => x! }));
    expect(integrate(u)).toBeCloseTo(1 / 4, 9);
  });

  it('refuses what it cannot use', () => {
    expect(() => problem(strip, lagrange(1), { method: 'NIPG' })).toThrow(/leave them out on lagrange\(1\)/);
    expect(() => problem(strip, discontinuous(0), { penalty: 2 })).toThrow(/leave them out/);
    expect(() => problem(strip, discontinuous(1), { penalty: -1 })).toThrow(/penalty must be a positive/);
    expect(() => problem(strip, discontinuous(1), { method: 'sipg' as never })).toThrow(/"SIPG", "NIPG" or "IIPG"/);
    expect(() => problem(strip, nedelec(1) as never, {})).toThrow(/lagrange or discontinuous/);
  });
});
