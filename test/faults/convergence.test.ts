import { atCellCentres, bicgstab, composite, conjugateGradients, diffusion, directSolver, embedded } from 'barchan';
import { functionSpace, gmres, gridOperator, ilu0, jacobi, l2Error, lagrange, mass, minres, multigrid } from 'barchan';
import { navierStokes, pointwise, power, solve, solveLinear, stokes, structuredGrid, sum, taylorHood } from 'barchan';
import { timeSteps, type SolveOptions } from 'barchan';
import { describe, expect, test } from 'vitest';
import { atX, expectNear, last, squares } from './problems.js';

const METHODS: [string, Pick<SolveOptions, 'solver' | 'matrixFree'>][] = [
  ['the default', {}],
  ['factors', { solver: directSolver() }],
  ['no matrix', { matrixFree: true }],
  ['plain CG', { solver: conjugateGradients() }],
  ['CG with Jacobi', { solver: conjugateGradients({ preconditioner: jacobi() }) }],
  ['MINRES with multigrid', { solver: minres({ preconditioner: multigrid() }) }],
  ['GMRES with ILU', { solver: gmres({ preconditioner: ilu0() }) }],
  ['plain BiCGStab', { solver: bicgstab() }],
];

describe.each(METHODS)('with %s', (_, options) => {
  test.each([1e3, 1e15, 1e20, 1e30])('a Robin coefficient of %d acts as it should', (coefficient) => {
    const space = functionSpace(structuredGrid({ cells: [16, 12] }), lagrange(2));
    const heat = diffusion(space, { f: 8, boundary: [{ on: ['x0', 'x1'], robin: { coefficient, ambient: 300 } }] });
    expectNear(solve(gridOperator(space, heat), options).at([0.5, 0.5]), 301 + 4 / coefficient, 1e-7);
  });

  test.each([1, 1e6, 1e12])('layers with a contrast of %d conduct in series', (contrast) => {
    // The stiff layer in the middle floats between two soft ones.
    const space = functionSpace(structuredGrid({ cells: [20, 10] }), lagrange(1));
    const K = atCellCentres<number, 2>(([x]) => (Math.floor(5 * x) % 2 === 0 ? contrast : 1));
    const boundary = [
      { on: 'x0', dirichlet: 1 },
      { on: 'x1', dirichlet: 0 },
    ];
    const u = solve(gridOperator(space, diffusion(space, { K, boundary })), options);
    const current = 5 / (2 + 3 / contrast);
    expectNear(u.at([0.5, 0.3]), 0.5, 1e-6);
    expectNear(u.at([0.7, 0.3]), current * (0.1 + 0.2 / contrast), 1e-6);
    expectNear(u.at([0.9, 0.3]), (current * 0.1) / contrast, 1e-5);
  });

  test.each([
    [1e11, 8.85e-12, 1],
    [1, 1, 1e-14],
  ])('two fields of stiffness %d and %d, the second of size %d, are both solved', (first, second, size) => {
    const space = functionSpace(structuredGrid({ cells: [16, 16] }), composite(lagrange(2), lagrange(2)));
    const boundary = [{ on: ['x0', 'x1'], dirichlet: 0 }];
    const both = sum(
      embedded(space, [0], (part) => diffusion(part, { K: first, f: 8 * first, boundary })),
      embedded(space, [1], (part) => diffusion(part, { K: second, f: ([x]) => 16 * x * second * size, boundary })),
    );
    const [a, b] = solve(gridOperator(space, both), options).at([0.5, 0.5]);
    expectNear(a, 1, 1e-8);
    expectNear(b, size, 1e-6);
  });

  test('a separate piece with tiny values is solved as well as the other', () => {
    const space = functionSpace(
      squares(
        [
          [0, 0, 1],
          [2, 0, 1],
        ],
        12,
      ),
      lagrange(2),
    );
    const boundary = [0, 1, 2, 3].map((x) => ({ on: atX(x), dirichlet: 0 }));
    const heat = diffusion(space, { f: ([x]) => (x < 1.5 ? 8 : 16e-15 * (x - 2)), boundary });
    expectNear(solve(gridOperator(space, heat), options).at([2.5, 0.5]), 1e-15, 1e-6);
  });
});

test('solveLinear tests each equation too', () => {
  const space = functionSpace(structuredGrid({ cells: [32, 32] }), lagrange(1));
  const robin = { coefficient: 1e20, ambient: 300 };
  const problem = gridOperator(space, diffusion(space, { f: 8, boundary: [{ on: ['x0', 'x1'], robin }] }));
  const zero = new Float64Array(space.size);
  const solver = conjugateGradients({ preconditioner: multigrid() });
  const x = solveLinear(problem.jacobian(zero), problem.residual(zero), { solver });
  expectNear(Math.min(...x), -301, 1e-8);
});

describe('flow without a matrix', () => {
  const space = functionSpace(structuredGrid({ cells: [4, 4] }), taylorHood(2));
  const boundary = [
    { on: 'x0', dirichlet: ([, y]: readonly number[]) => [4 * y! * (1 - y!), 0] as const },
    { on: ['y0', 'y1'], dirichlet: 0 as const },
  ];

  test.each([1e-13, 1, 1e13])('is Poiseuille flow at a viscosity of %d', (mu) => {
    const ice = solve(gridOperator(space, stokes(space, { mu, boundary })), { matrixFree: true });
    const moving = solve(gridOperator(space, navierStokes(space, { mu, rho: mu, boundary })), { matrixFree: true });
    for (const u of [ice, moving]) {
      expectNear(u.at([1, 0.5])[0][0], 1, 1e-6);
      expectNear(u.at([0, 0.5])[1], 8 * mu, 1e-6);
    }
  });

  test.each([false, true])('has no trouble with a field that is zero, matrixFree: %s', (matrixFree) => {
    const shear = [{ dirichlet: ([, y]: readonly number[]) => [y!, 0] as const }];
    const [couette, atRest] = [{ boundary: shear }, { f: [0, -1] as const, boundary: [{ dirichlet: 0 as const }] }].map(
      (data) => [
        solve(gridOperator(space, stokes(space, data)), { matrixFree }),
        solve(gridOperator(space, navierStokes(space, data)), { matrixFree }),
      ],
    );
    for (const u of couette!) expect(l2Error(u, ([, y]) => [[y, 0], 0])).toBeLessThan(1e-8);
    for (const u of atRest!) expect(l2Error(u, ([, y]) => [[0, 0], 0.5 - y])).toBeLessThan(1e-8);
  });
});

describe('a trace species beside a temperature', () => {
  const line = structuredGrid({ cells: [4] });
  const space = functionSpace(line, composite(lagrange(1), lagrange(1)));

  test.each([1, 1e-9, 1e-20])('decays as it should from %d', (c0) => {
    // One implicit Euler step of T' = 100, c' = −10 c²/c0.
    const law = pointwise(space, { scale: c0, source: (_x, [, c]) => [100, (-10 * c * c) / c0] });
    const problem = { spatial: gridOperator(space, law), temporal: gridOperator(space, mass(space)) };
    const { u } = last(timeSteps(problem, { dt: 1, end: 1, scheme: 'implicitEuler', initial: [300, c0] }));
    expectNear(u.at([0.5])[1] / c0, (Math.sqrt(41) - 1) / 20, 1e-8);
  });

  test.each([
    [1e-12, 1],
    [1e18, 1e-40],
  ])('of size %d, in equations of weight %d, gets its line search', (c0, weight) => {
    const law = pointwise(space, {
      source: {
        value: (_x, [T, c]) => [400 - T, -weight * c0 * Math.atan(c / c0 - 2)],
        derivative: (_x, [, c], _gradient, [dT, dc]) => [-dT, (-weight * dc) / (1 + (c / c0 - 2) ** 2)],
      },
    });
    expectNear(solve(gridOperator(space, law), { initial: [300, 7 * c0] }).at([0.5])[1], 2 * c0, 1e-8);
  });

  test('that has no solution is named', () => {
    const c0 = 1e-14;
    const law = pointwise(space, { scale: c0, source: (_x, [T, c]) => [400 - T, c0 + (c * c) / c0] });
    expect(() => solve(gridOperator(space, law), { initial: [300, 0.7 * c0] })).toThrow(/child \[1\].*no solution/);
  });

  test('is not mistaken for a body at rest, whose residual is noise', () => {
    const both = functionSpace(line, power(lagrange(1), 2));
    const law = pointwise(both, {
      flux: (_x, [T], [[dT], [strain]]) => [[-(1 + T) * dT], [0.3 / (1 + strain) - (0.1 + 0.2) * (1 + strain)]],
      source: () => [1, 0],
      boundary: [{ on: 'x0', dirichlet: 0 }],
    });
    const [T, displacement] = solve(gridOperator(both, law)).at([1]);
    expectNear(T, Math.SQRT2 - 1, 1e-8);
    expect(Math.abs(displacement)).toBeLessThan(1e-14);
  });
});

describe("Newton's first step", () => {
  /** The stress is ln(1 + u′), which a cell that is squeezed to nothing does not have. */
  const bar = (cells: number, shift: (t: number) => number) => {
    const space = functionSpace(structuredGrid({ cells: [cells] }), lagrange(1));
    const boundary = [
      { on: 'x0', dirichlet: 0 },
      { on: 'x1', dirichlet: (_x: unknown, t: number) => shift(t) },
    ];
    return gridOperator(space, pointwise(space, { flux: (_x, _u, [strain]) => [-Math.log(1 + strain)], boundary }));
  };

  test.each([10, 40, 4000])('squeezes a bar of %d cells evenly', (cells) => {
    for (const shift of [-0.04, -0.6]) expectNear(solve(bar(cells, () => shift)).at([0.5]), shift / 2, 1e-9);
  });

  test('does so in each time step', () => {
    const spatial = bar(200, (t) => -0.1 * t);
    const temporal = gridOperator(spatial.space, mass(spatial.space, { rho: 1e-9 }));
    expectNear(last(timeSteps({ spatial, temporal }, { dt: 1, end: 3 })).u.at([0.5]), -0.15, 1e-7);
  });

  test('sets the values where the law is not defined without them', () => {
    // (√u)″ = 0 on one cell, from a start that is negative near both ends.
    const space = functionSpace(structuredGrid({ cells: [1] }), lagrange(2));
    const law = pointwise(space, { flux: (_x, u, [ux]) => [-ux / Math.sqrt(u)], boundary: [{ dirichlet: 4 }] });
    expectNear(solve(gridOperator(space, law), { initial: ([x]) => 16 * x * (1 - x) - 1 }).at([0.5]), 4, 1e-9);
  });
});
