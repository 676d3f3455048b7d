import { convectionDiffusion, createGrid, diffusion, discontinuous, dot, elasticity, embedded } from 'barchan';
import { composite, extrema, functionSpace, gridOperator, integrate, interpolate, l2Error, lagrange } from 'barchan';
import { load, pointwise, power, restricted, scaled, solve, structuredGrid, sum, type Grid, type Vec } from 'barchan';
import { eigenpairs, mass, navierStokes, taylorHood, timeSteps } from 'barchan';
import { describe, expect, it } from 'vitest';
import { StepReview } from '../../src/assembly/grid/review-solution.js';
import { warned } from '../support/warnings.js';
import { expectNear } from './problems.js';

const { PI, cos, sin } = Math;

function mapped(grid: Grid<2>, map: (x: Vec<2>) => Vec<2>): Grid<2> {
  return createGrid({
    vertices: Array.from({ length: grid.vertexCount }, (_, i) => map(grid.vertex(i))),
    cells: Array.from({ length: grid.cellCount }, (_, i) => grid.cell(i).vertices),
  });
}

describe('Galerkin at a high cell Péclet number', () => {
  const rod = structuredGrid({ cells: [10] });
  const boundary = [
    { on: 'x0', dirichlet: 0 },
    { on: 'x1', dirichlet: 1 },
  ];

  it('warns of an oscillating layer, once for a problem', () => {
    const space = functionSpace(rod, lagrange(1));
    const problem = gridOperator(space, convectionDiffusion(space, { K: 1e-4, b: [1], boundary }));
    warned('high-peclet', [/Péclet number .* is 500/, /discontinuous/], () => [solve(problem), solve(problem)]);
  });

  it.each([1, 2, 3])('warns at degree %i on a micrometre of triangles, in one field of a scaled sum', (degree) => {
    const grid = structuredGrid({ cells: [8, 8], lower: [1, 1], upper: [1 + 1e-6, 1 + 1e-6], shape: 'simplex' });
    const space = functionSpace(grid, composite(lagrange(1), lagrange(degree)));
    const heat = embedded(space, [0], (part) => diffusion(part, { f: 1e15, boundary: [{ dirichlet: 300 }] }));
    const trace = embedded(space, [1], (part) =>
      sum(convectionDiffusion(part, { K: 2e-9, b: [0.6, 0.8], boundary: [{ dirichlet: 0 }] }), load(part, { f: 1 })),
    );
    warned('high-peclet', /oscillates/, () => solve(gridOperator(space, sum(heat, scaled(trace, 1e9)))));
  });

  it('warns of convection in the flux or the source of pointwise, unless that has enough diffusion', () => {
    const space = functionSpace(rod, lagrange(1));
    const inFlux = (K: number) => pointwise(space, { flux: (_, u, [ux]) => [u - K * ux], boundary });
    const inSource = pointwise(space, { flux: (_, _u, [ux]) => [-0.01 * ux], source: (_, _u, [ux]) => -ux, boundary });
    warned('high-peclet', /pointwise oscillates.* is 5\./, () => solve(gridOperator(space, inFlux(0.01))));
    warned('high-peclet', /pointwise oscillates.* is 5\./, () => solve(gridOperator(space, inSource)));
    // At a Péclet number of 1 the scheme is upwinding, and nothing passes upstream.
    expect(solve(gridOperator(space, inFlux(0.05))).at([0.9])).toBeCloseTo(0, 8);
    const added = pointwise(space, { flux: (_, _u, [ux]) => [-0.03 * ux] });
    expect(solve(gridOperator(space, sum(inFlux(0.01), added))).at([0.9])).toBeCloseTo(-1 / 9, 6);
  });

  it('names the leaf of pointwise that oscillates', () => {
    const space = functionSpace(rod, power(lagrange(1), 2));
    const pair = pointwise(space, {
      flux: (_, [a, b], [[ax], [bx]]) => [[a - ax], [b - 0.01 * bx]],
      boundary: [
        { on: 'x0', dirichlet: 0 },
        { on: 'x1', dirichlet: [1, 1] },
      ],
    });
    warned('high-peclet', /child \[1\]/, () => solve(gridOperator(space, pair)));
  });

  it('warns of a flow against a layer that the grid does not resolve', () => {
    const space = functionSpace(structuredGrid({ cells: [6, 6] }), taylorHood(2));
    // The suction layer u = (1, exp((x − 1)/μ)) solves the equations.
    const layer = (mu: number) =>
      gridOperator(space, navierStokes(space, { mu, boundary: [{ dirichlet: ([x]) => [1, Math.exp((x - 1) / mu)] }] }));
    warned('high-peclet', /velocity of navierStokes.*oscillates/, () => solve(layer(0.01)));
    expectNear(solve(layer(0.2)).child('velocity').at([0.75, 0.5])[1], Math.exp(-1.25), 1e-2);
  });

  it('does not blame convection for the corners of a driven cavity', () => {
    const space = functionSpace(structuredGrid({ cells: [16, 16], shape: 'cube' }), taylorHood(2));
    const cavity = navierStokes(space, {
      mu: 1 / 400,
      boundary: [
        { on: 'y1', dirichlet: [1, 0] },
        { on: ['x0', 'x1', 'y0'], dirichlet: 0 },
      ],
    });
    // Ghia, Ghia and Shin (1982), table I.
    expect(solve(gridOperator(space, cavity)).child('velocity').at([0.5, 0.5])[0]).toBeCloseTo(-0.11477, 1);
  });

  it('takes neither a mass nor a source for a stabilisation', () => {
    const space = functionSpace(rod, lagrange(1));
    const flow = convectionDiffusion(space, { K: 0.02, b: [1], boundary });
    const [decay, reaction] = [scaled(mass(space), 0.1), pointwise(space, { source: (_, u) => -0.1 * u * u })];
    warned('high-peclet', /is 2.5/, () => solve(gridOperator(space, sum(flow, decay))));
    warned('high-peclet', /is 2.5/, () => solve(gridOperator(space, sum(flow, reaction))));
  });

  it('is silent where the grid resolves the solution', () => {
    const space = functionSpace(structuredGrid({ cells: [16, 16], shape: 'simplex' }), lagrange(2));
    const exact = ([x, y]: Vec<2>) => sin(PI * x) * sin(PI * y);
    const f = ([x, y]: Vec<2>) => 2e-4 * PI ** 2 * exact([x, y]) + PI * cos(PI * x) * sin(PI * y);
    const flow = convectionDiffusion(space, { K: 1e-4, b: [1, 0], f, boundary: [{ dirichlet: 0 }] });
    expect(l2Error(solve(gridOperator(space, flow)), exact)).toBeLessThan(0.01);
  });

  it('is silent at a Péclet number of 1', () => {
    const space = functionSpace(rod, lagrange(1));
    const u = solve(gridOperator(space, convectionDiffusion(space, { K: 0.05, b: [1], boundary })));
    expect(extrema(u).min.value).toBeGreaterThan(-1e-9);
  });

  it("is silent beside the user's streamline diffusion", () => {
    const space = functionSpace(structuredGrid({ cells: [16, 16] }), lagrange(1));
    const b = [0.6, 0.8] as const;
    const dirichlet = ([x, y]: Vec<2>) => Number(x === 0 && y > 0.2);
    const streamline = pointwise(space, {
      isLinear: true,
      flux: (_, _u, gradient) => [(-b[0] * dot(b, gradient)) / 32, (-b[1] * dot(b, gradient)) / 32],
    });
    const flow = convectionDiffusion(space, { K: 1e-5, b, boundary: [{ dirichlet }] });
    expectNear(solve(gridOperator(space, sum(flow, streamline))).at([0.1, 0.7]), 1, 0.05);
  });

  describe('in time steps', () => {
    const space = functionSpace(rod, lagrange(1));
    const zigzag = interpolate(space, ([x]) => cos(10 * PI * x)).coefficients;
    const reviewOf = (b: () => Vec<1>) =>
      new StepReview(gridOperator(space, convectionDiffusion(space, { K: 1e-4, b })).problem);

    it('warns once in a run, and not if the layer is resolved', () => {
      const run = (K: number) => {
        const spatial = gridOperator(space, convectionDiffusion(space, { K, b: [1], boundary }));
        return [...timeSteps({ spatial, temporal: gridOperator(space, mass(space)) }, { dt: 0.1, end: 2 })];
      };
      warned('high-peclet', /oscillates/, () => run(1e-3));
      expect(run(0.1)).toHaveLength(20);
    });

    it('looks at a few steps of many', () => {
      const looks = new Set<number>();
      let step = 0;
      const review = reviewOf(() => (looks.add(step), [1e-9]));
      for (step = 1; step <= 1000; step++) review.afterStep(zigzag, step / 1000);
      expect([...looks]).toEqual([250, 500, 750, 1000]);
    });

    it('judges what a pulse leaves behind against the pulse', () => {
      const ripple = zigzag.map((value) => 1e-3 * value);
      const review = reviewOf(() => [1]);
      review.afterStep(interpolate(space, ([x]) => sin(PI * x)).coefficients, 0.1);
      review.afterStep(ripple, 1);
      warned('high-peclet', /oscillates/, () => reviewOf(() => [1]).afterStep(ripple, 1));
    });
  });
});

describe('two-point fluxes', () => {
  const squares = structuredGrid({ cells: [16, 16] });
  const triangles = structuredGrid({ cells: [16, 16], shape: 'simplex' });
  const solveOn = (grid: Grid<2>, options: Parameters<typeof convectionDiffusion<2, never, 2>>[1]) => {
    const space = functionSpace(grid, discontinuous(0));
    return solve(gridOperator(space, convectionDiffusion(space, { boundary: [{ dirichlet: 0 }], ...options })));
  };

  it('warn of a full tensor', () => {
    const K = [
      [1, 0.9],
      [0.9, 1],
    ] as const;
    warned('two-point-flux', [/two-point/, /discontinuous\(1\)/], () =>
      solveOn(squares, { K, f: -1.8, boundary: [{ dirichlet: ([x, y]) => x * y }] }),
    );
  });

  it('warn on triangles, sheared cells and tetrahedra', () => {
    warned('two-point-flux', /near \[/, () => solveOn(triangles, { f: 1 }));
    warned('two-point-flux', /near \[/, () =>
      solveOn(
        mapped(squares, ([x, y]) => [1e4 * (x + y / 4), 1e4 * y]),
        { f: 1 },
      ),
    );
    const space = functionSpace(structuredGrid({ cells: [3, 3, 3], shape: 'simplex' }), discontinuous(0));
    const heat = convectionDiffusion(space, { f: 1, boundary: [{ dirichlet: 0 }] });
    warned('two-point-flux', /near \[/, () => solve(gridOperator(space, heat)));
  });

  it('are silent where a full tensor has the axes of the grid', () => {
    // diag(4, 1), turned by the angle whose cosine is 0.6.
    const turned = mapped(squares, ([x, y]) => [0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y]);
    const K = [
      [2.08, 1.44],
      [1.44, 2.92],
    ] as const;
    expectNear(integrate(solveOn(turned, { K, boundary: [{ dirichlet: ([, y]) => y }] })), 0.7, 1e-8);
  });

  it('are silent where convection or reaction decides, or the solution is constant', () => {
    expectNear(integrate(solveOn(triangles, { K: 0, b: [1, 0], f: 1 })), 0.5, 0.1);
    expectNear(integrate(solveOn(triangles, { K: 1e-6, b: [1, 0], f: 1 })), 0.5, 0.1);
    expectNear(integrate(solveOn(triangles, { K: 1e-8, a0: 1, f: 1 })), 1, 1e-3);
    expectNear(integrate(solveOn(triangles, { boundary: [{ dirichlet: 3 }] })), 3, 1e-8);
  });
});

describe('elasticity of degree 1', () => {
  const supports = [
    { on: 'x0', dirichlet: 0 },
    { on: 'x1', force: [0, 1] },
  ] as const;
  function tipOf(cells: Vec<2>, degree: number, nu: number, plane: 'strain' | 'stress' = 'strain'): number {
    const space = functionSpace(structuredGrid({ cells, upper: [10, 1] }), power(lagrange(degree), 2));
    return solve(gridOperator(space, elasticity(space, { E: 1, nu, plane, boundary: supports }))).at([10, 0.5])[1];
  }

  it.each([0.49, 0.4999, 0.4999999])('warns of rubber with nu = %f', (nu) => {
    warned('locking', [/\blocks/, /incompressible/, /degree 2/], () => tipOf([40, 4], 1, nu));
  });

  it('warns of a bonded pad of tetrahedra, given by Lamé constants', () => {
    const grid = structuredGrid({ cells: [4, 4, 4], upper: [1e-3, 1e-3, 1e-3], shape: 'simplex' });
    const space = functionSpace(grid, power(lagrange(1), 3));
    const boundary = [
      { on: 'z0', dirichlet: 0 },
      { on: 'z1', pressure: 1e4 },
    ] as const;
    const pad = elasticity(space, { lambda: 2e9, mu: 1e6, boundary });
    warned('locking', /incompressible/, () => solve(gridOperator(space, pad)));
  });

  it('warns of a thin body that bends with too few cells', () => {
    warned('locking', /thin body/, () => tipOf([10, 4], 1, 0.3));
    warned('locking', /thin body/, () => tipOf([10, 1], 1, 0, 'stress'));
  });

  it('warns of the lowest mode of a thin body, and of operators that are swapped', () => {
    const operatorsOf = (degree: number) => {
      const space = functionSpace(structuredGrid({ cells: [10, 1], upper: [40, 1] }), power(lagrange(degree), 2));
      const body = elasticity(space, { E: 1, nu: 0.3, plane: 'stress', boundary: [{ on: 'x0', dirichlet: 0 }] });
      return { stiffness: gridOperator(space, body), mass: gridOperator(space, mass(space)) };
    };
    warned('locking', /degree/, () => eigenpairs(operatorsOf(1), { count: 2 }));
    const sound = operatorsOf(2);
    expectNear(eigenpairs(sound, { count: 2 })[0]!.value, 1.8751 ** 4 / 12 / 40 ** 4, 0.02);
    const swapped = { stiffness: sound.mass, mass: sound.stiffness };
    warned('swapped-operators', /stiffness and mass/, () => eigenpairs(swapped, { count: 1 }));
  });

  it('is silent where beam theory is met', () => {
    expectNear(tipOf([40, 4], 2, 0.4999), 4000 * (1 - 0.4999 ** 2), 0.05);
    expectNear(tipOf([80, 8], 1, 0.3), 4000 * (1 - 0.3 ** 2), 0.05);
    expectNear(tipOf([80, 8], 1, 0.5, 'stress'), 4000, 0.05);
  });

  it.each(['cube', 'simplex'] as const)('is silent in a patch test of thin rubber, on a %s grid', (shape) => {
    const space = functionSpace(structuredGrid({ cells: [5, 2], upper: [50, 1], shape }), power(lagrange(1), 2));
    const boundary = [
      { on: 'x0', ux: 0 },
      { on: 'y0', uy: 0 },
      { on: 'x1', traction: [1, 0] },
    ] as const;
    const u = solve(gridOperator(space, elasticity(space, { E: 1, nu: 0.4999, boundary })));
    expectNear(u.at([50, 0])[0], 50 * (1 - 0.4999 ** 2), 1e-6);
  });

  it('looks only at the cells that a summand acts on', () => {
    const space = functionSpace(structuredGrid({ cells: [8, 8] }), power(lagrange(1), 2));
    const left = ([x]: Vec<2>) => x < 0.5;
    const bodyOf = (isRubber: (x: Vec<2>) => boolean) =>
      sum(
        restricted(elasticity(space, { E: 1, nu: (x) => (isRubber(x) ? 0.4999 : 0.3) }), left),
        restricted(elasticity(space, { E: 1, nu: 0.3, boundary: supports }), (x) => !left(x)),
      );
    solve(
      gridOperator(
        space,
        bodyOf((x) => !left(x)),
      ),
    );
    warned('locking', /near \[0\.[0-4]/, () => solve(gridOperator(space, bodyOf(left))));
  });
});
