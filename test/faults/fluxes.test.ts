import { atCellCentres, composite, diffusion, dirichlet, discontinuous, elasticity, embedded } from 'barchan';
import { conjugateGradients, convectionDiffusion, functionSpace, gridOperator, integrate, lagrange } from 'barchan';
import { load, mass, periodic, power, restricted, scaled, secondOrderSteps, solve, stokes } from 'barchan';
import { directSolver, structuredGrid, subspace, sum, taylorHood, timeSteps } from 'barchan';
import { describe, expect, test } from 'vitest';
import { warned } from '../support/warnings.js';
import { expectNear, last } from './problems.js';

const SIDES = ['x0', 'x1', 'y0', 'y1'];
const near = (values: number[], digits = 7) => values.map((value): unknown => expect.closeTo(value, digits));
const exactCalls = [/time step/, /\bsum/, /\(step, on\)/, /\(\{ problem, u \}, on\)/];
const grid = structuredGrid({ cells: [4, 3] });
const quadratic = functionSpace(grid, lagrange(2));

describe('in a time step', () => {
  test('a bare function is told that it lacks the storage, once', () => {
    const space = functionSpace(structuredGrid({ cells: [4] }), lagrange(2));
    const rod = diffusion(space, { boundary: [{ dirichlet: ([x], t) => t + (x * x) / 2 }] });
    const problem = { spatial: gridOperator(space, rod), temporal: gridOperator(space, mass(space)) };
    const step = last(timeSteps(problem, { initial: ([x]) => (x * x) / 2, dt: 0.1, end: 0.2 }));
    warned('not-balanced', exactCalls, () => [step.u.coefficients.slice(), step.u].map((u) => rod.outwardFlux(u)));
    expect([rod.outwardFlux(step), step.reaction()]).toEqual(near([-1, 1]));
  });

  test('so is one that is given to the spatial grid operator, or with it', () => {
    const space = functionSpace(structuredGrid({ cells: [2, 2, 2], shape: 'simplex' }), lagrange(2));
    const wall = diffusion(space, { K: 2, boundary: [{ on: ['x0', 'x1'], dirichlet: ([x], t) => t + x * x }] });
    const [spatial, temporal] = [gridOperator(space, wall), gridOperator(space, mass(space, { rho: 4 }))];
    const step = last(timeSteps({ spatial, temporal }, { initial: ([x]) => x * x, dt: 0.1, end: 0.2 }));
    const { u } = step;
    warned('not-balanced', [/"x1"/, /step\.reaction\(on\)/], () => ['x1', 'x0'].map((on) => spatial.reaction(u, on)));
    warned('not-balanced', [/"x1"/, /outwardFlux\(step, on\)/], () => wall.outwardFlux({ problem: spatial, u }, 'x1'));
    // A mass holds nothing, and its sum is the stored heat.
    expect([step.reaction('x1'), temporal.reaction(u)]).toEqual(near([4, 4 * (0.2 + 1 / 3)]));
  });

  test.each(['implicitEuler', 'crankNicolson', 'alexander2', 'fractionalStep', 'rk4'] as const)(
    'each side has its flux under %s, also in a step that was kept',
    (scheme) => {
      // u = t (1 + x) + y²/2, with a density of 3.
      const heat = diffusion(quadratic, {
        f: ([x]) => 2 + 3 * x,
        boundary: [{ dirichlet: ([x, y], t) => t * (1 + x) + (y * y) / 2 }, { on: 'x1', neumann: (_, t) => -t }],
      });
      const operators = {
        spatial: gridOperator(quadratic, heat),
        temporal: gridOperator(quadratic, mass(quadratic, { rho: 3 })),
      };
      const steps = [
        ...timeSteps(operators, { initial: ([x, y]) => 1 + x + (y * y) / 2, start: 1, dt: 1e-3, end: 1.003, scheme }),
      ];
      for (const step of steps) {
        expect(SIDES.map((side) => heat.outwardFlux(step, side))).toEqual(near([step.time, -step.time, 0, -1]));
        expect(step.reaction()).toBeCloseTo(1 - step.time, 7);
      }
      expect(heat.getTime()).toBe(1.003);
    },
  );

  test('the inflow of implicit Euler adds up to the heat that is stored', () => {
    const heat = diffusion(quadratic, { boundary: [{ on: 'x0', dirichlet: (_, t) => Math.cos(9 * t) }] });
    const operators = { spatial: gridOperator(quadratic, heat), temporal: gridOperator(quadratic, mass(quadratic)) };
    const steps = [...timeSteps(operators, { dt: 0.03, end: 0.1, scheme: 'implicitEuler' })];
    const inflow = steps.reduce((total, step) => total + step.dt * step.reaction('x0'), 0);
    expectNear(inflow, integrate(last(steps).u), 1e-8);
    // The laws of the other sides hold for any function.
    expect(SIDES.slice(1).map((side) => heat.outwardFlux(last(steps).u, side))).toEqual(near([0, 0, 0]));
  });

  test.each(['newmark', 'centralDifferences'] as const)('a support bears inertia under %s', (scheme) => {
    // The body moves as a whole by t²/2. The load meets the damping, and the support bears the mass of 2.
    const damping = scheme === 'newmark' ? 5 : 0;
    const space = functionSpace(grid, power(lagrange(2), 2));
    const boundary = [
      { on: 'x0', dirichlet: (_: unknown, t: number) => [(t * t) / 2, 0] as const },
      { on: 'y0', roller: true },
    ] as const;
    const body = elasticity(space, { E: 1, nu: 0, f: (_, t) => [damping * t, 0], boundary });
    const [R0, R1, R2] = [
      gridOperator(space, body),
      ...[damping, 2].map((rho) => gridOperator(space, mass(space, { rho }))),
    ];
    // Inertia is met by the strain of ux = x² − 2x.
    const initial = ([x]: readonly [number, number]) => [x * x - 2 * x, 0] as const;
    const steps = [...secondOrderSteps({ R0, R1, R2: R2! }, { initial, dt: 0.01, end: 0.03, scheme })];
    for (const step of steps)
      for (const force of [body.reaction(step, 'x0'), body.reaction(step), step.reaction()])
        expect(force).toEqual(near([2, 0], 6));
    warned('not-balanced', exactCalls, () => body.reaction(last(steps).u, 'x0'));
  });

  test('a wall feels the pressure that accelerates a fluid', () => {
    const space = functionSpace(grid, taylorHood(2));
    const flow = stokes(space, { boundary: [{ dirichlet: (_, t) => [t, 0] }] });
    const temporal = gridOperator(
      space,
      embedded(space, ['velocity'], (velocity) => mass(velocity, { rho: 4 })),
    );
    const step = last(timeSteps({ spatial: gridOperator(space, flow), temporal }, { dt: 0.1, end: 0.2 }));
    // p = 2 − 4x
    expect([flow.force(step, 'x0'), flow.force(step)]).toEqual([near([-2, 0]), near([-4, 0])]);
    warned('not-balanced', exactCalls, () => flow.force(step.u, 'x0'));
  });
});

describe('in a sum', () => {
  test('a bare function is told that it lacks the other summand', () => {
    const space = functionSpace(structuredGrid({ cells: [4] }), lagrange(1));
    const rod = diffusion(space, { boundary: [{ dirichlet: 0 }] });
    const problem = gridOperator(space, sum(rod, load(space, { f: 1 })));
    const u = solve(problem);
    warned('not-balanced', exactCalls, () => rod.outwardFlux(u));
    expect([rod.outwardFlux({ problem, u }), problem.reaction(u)]).toEqual(near([1, -1]));
  });

  test('a scaled part of a system shares its corners with a constraint of the grid operator', () => {
    // u = x² + 2y + x, and K = 3.
    const both = functionSpace(grid, composite(lagrange(1), lagrange(2)));
    const part = subspace(both, [1]);
    const exact = ([x, y]: readonly [number, number]) => x * x + 2 * y + x;
    const heat = diffusion(part, { boundary: [{ on: ['x0', 'y0'], dirichlet: exact }] });
    const others = sum(load(part, { f: -6 }), diffusion(part, { K: 0, boundary: [{ on: 'y1', neumann: -6 }] }));
    const system = sum(
      embedded(both, [0], mass),
      embedded(both, [1], () => sum(scaled(heat, 3), others)),
    );
    const problem = gridOperator(both, system, { constraints: [dirichlet(part, { on: 'x1', value: exact })] });
    const u = solve(problem);
    expect(SIDES.map((side) => heat.outwardFlux({ problem, u }, side))).toEqual(near([3, -9, 6, -6]));
    expect(() => diffusion(part).outwardFlux({ problem, u })).toThrow('no part of');
  });

  test('periodic sides have their flux', () => {
    const heat = diffusion(quadratic, { f: ([x]) => (x < 0.5 ? 8 : 0), boundary: [] });
    const constraints = [periodic(quadratic, { from: 'x0', to: 'x1' })];
    const problem = gridOperator(quadratic, sum(heat, load(quadratic, { f: -4 }), scaled(mass(quadratic), 1e-6)), {
      constraints,
    });
    const u = solve(problem, { solver: directSolver(), tolerance: 1e-6 });
    expect(SIDES.map((side) => heat.outwardFlux({ problem, u }, side))).toEqual(near([1, -1, 0, 0], 5));
  });

  test('a wall bears a weight that another summand gives the fluid', () => {
    const space = functionSpace(grid, taylorHood(2));
    const flow = stokes(space, { boundary: [{ on: ['x0', 'x1', 'y0'], dirichlet: 0 }] });
    const problem = gridOperator(space, sum(flow, load(space, { f: [[0, -2], 0] })));
    const u = solve(problem);
    expect([flow.force({ problem, u }, 'y0'), flow.force({ problem, u }, 'x1')]).toEqual([near([0, -2]), near([1, 0])]);
    warned('not-balanced', exactCalls, () => flow.force(u, 'y0'));
  });

  test('nothing is said where the answer is right', () => {
    const fine = structuredGrid({ cells: [16, 16] });
    const boundary = [
      { on: 'x0', dirichlet: 300 },
      { on: 'x1', neumann: -2 },
    ];
    const space = functionSpace(fine, lagrange(1));
    const heat = diffusion(space, { boundary });
    const far = solve(
      gridOperator(
        space,
        sum(
          heat,
          restricted(load(space, { f: 2 }), ([x]) => x > 0.5),
        ),
      ),
    );
    expect([...SIDES, undefined].map((side) => heat.outwardFlux(far, side))).toEqual(near([3, -2, 0, 0, 1], 4));
    const cells = functionSpace(fine, discontinuous(1));
    const broken = convectionDiffusion(cells, { boundary });
    expectNear(broken.outwardFlux(solve(gridOperator(cells, sum(broken, load(cells, { f: 1 }))))), 1, 1e-3);
    const source = diffusion(space, {
      f: 1,
      boundary: [
        { on: 'x0', dirichlet: 0 },
        { on: 'y1', dirichlet: ([x]) => x },
      ],
    });
    for (const options of [{}, { solver: conjugateGradients() }]) {
      const loose = solve(gridOperator(space, source), { ...options, tolerance: 1e-4 });
      expectNear(
        SIDES.reduce((total, side) => total + source.outwardFlux(loose, side), 0),
        1,
        1e-2,
      );
    }
  });
});

describe('a flux whose digits rounding has taken', () => {
  const space = functionSpace(structuredGrid({ cells: [30, 30] }), lagrange(1));
  const ends = [
    { on: 'x0', dirichlet: 1 },
    { on: 'x1', dirichlet: 0 },
  ];

  test('is named at copper, and right at the glass in series', () => {
    const current = diffusion(space, { K: atCellCentres(([x]) => (x < 1 / 3 ? 6e7 : 1e-12)), boundary: ends });
    const problem = gridOperator(space, current);
    const u = solve(problem, { solver: directSolver() });
    expectNear(current.outwardFlux(u, 'x1'), 1.5e-12, 1e-6);
    expectNear(problem.reaction(u, 'x1'), -1.5e-12, 1e-6);
    expect(current.outwardFlux(u, 'y0')).toBe(0);
    warned('rounding', /outwardFlux on "x0"/, () => current.outwardFlux(u, 'x0'));
    warned('rounding', /reaction on "x0"/, () => problem.reaction(u, 'x0'));
  });

  test('is named between two good conductors, and under a huge Robin coefficient', () => {
    const K = atCellCentres<number, 2>(([x]) => (Math.abs(x - 0.5) < 0.2 ? 1e-12 : 6e7));
    const boundary = [
      { on: 'x0', dirichlet: 2 },
      { on: 'x1', dirichlet: 1 },
    ];
    const robin = [{ on: ['x0', 'x1'], robin: { coefficient: 1e20, ambient: 300 } }];
    for (const heat of [diffusion(space, { K, boundary }), diffusion(space, { f: 8, boundary: robin })]) {
      const u = solve(gridOperator(space, heat), { solver: directSolver() });
      warned('rounding', /digits/, () => heat.outwardFlux(u, 'x0'));
    }
  });

  test('is not one that is truly zero', () => {
    for (const boundary of [
      [{ dirichlet: 300 }],
      [{ dirichlet: ([x]: readonly number[]) => 300 + x! }],
      [{ robin: { coefficient: 5, ambient: 300 } }],
    ]) {
      const heat = diffusion(space, { boundary });
      const problem = gridOperator(space, heat);
      const u = solve(problem);
      expect([heat.outwardFlux(u), heat.outwardFlux(u, 'y0'), problem.reaction(u)]).toEqual(near([0, 0, 0], 4));
    }
    const solid = functionSpace(grid, power(lagrange(2), 2));
    const turned = elasticity(solid, {
      E: 2e11,
      nu: 0.3,
      boundary: [{ on: 'x0', dirichlet: ([x, y]) => [-1e-3 * y, 1e-3 * x] }],
    });
    expect(turned.reaction(solve(gridOperator(solid, turned)), 'x0')).toEqual(near([0, 0], 0));
  });
});
