import {
  atCellCentres,
  composite,
  createGrid,
  defineLocalOperator,
  diffusion,
  directSolver,
  eigenpairs,
} from 'barchan';
import { elasticity, embedded, fromJacobian, functionSpace, gridOperator, integrate, l2Error, lagrange } from 'barchan';
import { load, mass, nedelec, pointwise, power, scaled, solve, stokes, structuredGrid, sum } from 'barchan';
import { fullPattern, restricted, taylorHood, timeSteps, withGroups, vectorWave, zeroMean, type Grid } from 'barchan';
import { describe, expect, test } from 'vitest';
import { failure } from '../io/gmsh/files.js';
import { warned, warningsOf } from '../support/warnings.js';
import { atX, expectNear, last, squares } from './problems.js';

function expectCause(work: () => unknown, cause: RegExp): void {
  const message = failure(work);
  expect(message).toMatch(/^singular/);
  expect(message).toMatch(cause);
  expect(message).not.toMatch(/may be missing|such as K/);
}

describe('a slender strip', () => {
  const E = 2e11;
  const strip = (t: number, tip: { force: [number, number] } | { uy: number }) => {
    const space = functionSpace(structuredGrid({ cells: [100, 2], upper: [1, t] }), power(lagrange(2), 2));
    const body = elasticity(space, {
      E,
      nu: 0,
      boundary: [
        { on: 'x0', dirichlet: 0 },
        { on: 'x1', ...tip },
      ],
    });
    return { body, problem: gridOperator(space, body) };
  };

  test.each([100, 1000, 2000, 3000])('of 1 : %d bends as beam theory says', (ratio) => {
    const { problem } = strip(1 / ratio, { force: [0, 1] });
    const u = solve(problem);
    expectNear(u.at([1, 0])[1], (4 * ratio ** 3) / E, 2e-4);
    expectNear(problem.reaction(u, 'x0')[1], -1, 1e-3);
  });

  test('does so after a time step that is too long for the mass to help', () => {
    const { problem } = strip(1 / 2500, { force: [0, 1] });
    const temporal = gridOperator(problem.space, mass(problem.space));
    const { u } = last(timeSteps({ spatial: problem, temporal }, { dt: 1e6, end: 1e6, scheme: 'implicitEuler' }));
    expectNear(u.at([1, 0])[1], (4 * 2500 ** 3) / E, 2e-4);
  });

  test('does so when its tip is moved, with any solver', () => {
    for (const options of [{}, { solver: directSolver() }])
      expectNear(solve(strip(1 / 2000, { uy: 1 }).problem, options).at([0.5, 0])[1], 5 / 16, 1e-4);
  });

  test.each([5000, 30_000])('of 1 : %d is too much, which is not blamed on its supports', (ratio) => {
    expectCause(() => solve(strip(1 / ratio, { force: [0, 1] }).problem), /rounding.*slender/);
  });

  test('has the lowest frequency of beam theory, or a warning', () => {
    const lowest = (t: number) => {
      const { problem } = strip(t, { force: [0, 1] });
      const inertia = gridOperator(problem.space, mass(problem.space));
      return eigenpairs({ stiffness: problem, mass: inertia }, { count: 1 })[0]!.value / ((E * t * t) / 12);
    };
    expectNear(lowest(1 / 1000), 1.875104 ** 4, 2e-4);
    warned('rounding', /eigenvalue.*slender/, () => lowest(1 / 5000));
  });

  test('has six rigid modes and no warning if it is free', () => {
    const [L, t] = [1e-6, 5e-8];
    const space = functionSpace(structuredGrid({ cells: [10, 1, 1], upper: [L, t, t] }), power(lagrange(2), 3));
    const stiffness = gridOperator(space, elasticity(space, { E, nu: 0 }));
    const pairs = eigenpairs({ stiffness, mass: gridOperator(space, mass(space, { rho: 7800 })) }, { count: 8 });
    const values = pairs.map(({ value }) => value / ((4.730041 ** 4 * E * t * t) / 12 / 7800 / L ** 4));
    expect(Math.max(...values.slice(0, 6).map(Math.abs))).toBeLessThan(1e-8);
    expectNear(values[6]!, 1, 0.02);
    expectNear(values[7]!, values[6]!, 1e-8);
  });
});

test('digits that cannot be regained are warned of', () => {
  // A residual that comes from the matrix has the matrix's rounding. The stiff layer floats between soft ones.
  const space = functionSpace(structuredGrid({ cells: [9, 7] }), lagrange(2));
  const layered = (contrast: number) => {
    const stiffness = defineLocalOperator(space, {
      doPatternVolume: true,
      doAlphaVolume: true,
      patternVolume: fullPattern,
      alphaVolume: fromJacobian,
      jacobianVolume(eg, lfsu, _x, lfsv, mat) {
        const K = Math.abs(eg.centre[0] - 0.5) < 1 / 6 ? contrast : 0;
        for (const q of eg.quadrature()) mat.addLaplace(lfsv, lfsu, q, K);
      },
    });
    const soft = diffusion(space, { boundary: [{ on: ['x0', 'x1'], dirichlet: ([x]) => x }] });
    return solve(gridOperator(space, sum(stiffness, soft))).at([0.5, 0.5]);
  };
  expectNear(layered(1e6), 0.5, 1e-6);
  warned('rounding', /digits.*% or more near \[/, () => layered(1e12));
});

describe('a free nonlinear body', () => {
  const space = functionSpace(structuredGrid({ cells: [8, 8] }), power(lagrange(1), 2));
  const hardening = pointwise(space, {
    flux: (_x, _u, [[e]]) => [
      [-(e ** 3), 0],
      [0, 0],
    ],
  });
  const pulled = (support: { on: string; traction: [number, number] } | { on: string; dirichlet: 0 }) =>
    gridOperator(
      space,
      sum(elasticity(space, { E: 1, nu: 0, boundary: [support, { on: 'x1', traction: [0.625, 0] }] }), hardening),
    );

  test('is warned of, and a held one is not', () => {
    warned('free-body', /free to move in x and y/, () => solve(pulled({ on: 'x0', traction: [-0.625, 0] })));
    expectNear(solve(pulled({ on: 'x0', dirichlet: 0 })).at([1, 0.5])[0], 0.5, 1e-9);
  });

  test.each(['simplex', 'cube'] as const)('is not refused if it may slide, on few %s cells', (shape) => {
    const solid = functionSpace(structuredGrid({ cells: [2, 2, 2], shape }), power(lagrange(1), 3));
    const linear = elasticity(solid, {
      E: 1,
      nu: 0,
      boundary: [
        { on: 'x0', ux: 0 },
        { on: 'x1', traction: [0.1, 0, 0] },
      ],
    });
    const cubic = pointwise(solid, {
      flux: (_x, _u, [[a], [, b], [, , c]]) => [
        [-(a ** 3), 0, 0],
        [0, -(b ** 3), 0],
        [0, 0, -(c ** 3)],
      ],
    });
    const u = warned('free-body', /move in y and z/, () => solve(gridOperator(solid, sum(linear, cubic))));
    const [strain] = u.at([1, 0, 0]);
    expectNear(strain + strain ** 3, 0.1, 1e-9);
  });

  test.each([
    { cells: [1, 1], matrixFree: false },
    { cells: [1, 2], matrixFree: true },
  ] as const)(
    'is not refused on $cells boxes, where some equations hold nothing but noise',
    ({ cells, matrixFree }) => {
      const sheet = functionSpace(structuredGrid({ cells, shape: 'simplex' }), power(lagrange(1), 2));
      const boundary = [
        { on: 'x0', ux: 0 },
        { on: 'x1', traction: [0.1, 0] },
      ] as const;
      const cubic = pointwise(sheet, {
        flux: (_x, _u, [[a], [, b]]) => [
          [-(a ** 3), 0],
          [0, -(b ** 3)],
        ],
      });
      const problem = gridOperator(sheet, sum(elasticity(sheet, { E: 1, nu: 0, boundary }), cubic));
      const [strain] = warned('free-body', /move in y/, () => solve(problem, { matrixFree })).at([1, 0]);
      expectNear(strain + strain ** 3, 0.1, 1e-9);
    },
  );

  test('so is a free level, but not a singular Jacobian at the only solution', () => {
    const scalar = functionSpace(structuredGrid({ cells: [8] }), lagrange(1));
    const boundary = [
      { on: 'x0', neumann: 2 },
      { on: 'x1', neumann: -2 },
    ];
    const rod = pointwise(scalar, { flux: (_x, _u, [ux]) => [-ux - ux ** 3], boundary });
    warned('free-body', /level/, () => solve(gridOperator(scalar, rod)));
    const cubic = pointwise(scalar, {
      flux: (_x, _u, [ux]) => [-ux],
      source: { value: (_x, u) => -(u ** 3), derivative: (_x, u, _gradient, du) => -3 * u * u * du },
    });
    expect(solve(gridOperator(scalar, cubic)).at([0.5])).toBe(0);
  });
});

describe('a level that the grid seems to fix', () => {
  const space = functionSpace(structuredGrid({ cells: [6, 6] }), lagrange(1));
  const boundary = [{ on: 'x0', dirichlet: 0 }];

  test('is named behind cells that do not conduct, or not in that direction', () => {
    const K = atCellCentres<number, 2>(([x]) => Number(Math.abs(x - 0.4) > 0.1));
    expectCause(() => solve(gridOperator(space, diffusion(space, { K, f: 1, boundary }))), /near \[0.41.*cut off/);
    // prettier-ignore
    const layers = diffusion(space, { K: [[0, 0], [0, 1]], f: 1, boundary });
    expectCause(() => solve(gridOperator(space, layers)), /cut off/);
  });

  describe('on a part with no load', () => {
    const held = { on: 'x0', dirichlet: 1 };
    const gapAt = (at: number) => atCellCentres<number, 2>(([x]) => Number(Math.abs(x - at) > 0.05));

    test.each([1 / 12, 5 / 12])('is warned of behind cells at x = %f that do not conduct', (at) => {
      const problem = gridOperator(space, diffusion(space, { K: gapAt(at), boundary: [held] }));
      expect(warned('free-body', /cut off/, () => solve(problem)).at([0.9, 0.5])).toBe(0);
    });

    test('is warned of behind cells that a linear or nonlinear operator leaves out', () => {
      const grid = withGroups(space.grid, { kept: { cells: ([x]) => Math.abs(x - 5 / 12) > 0.05 } });
      const scalar = functionSpace(grid, lagrange(1));
      const law = pointwise(scalar, {
        flux: (_x, u, [a, b]) => [-(1 + u * u) * a, -(1 + u * u) * b],
        boundary: [held],
      });
      const linear = restricted(diffusion(scalar, { boundary: [held] }), 'kept');
      warned('free-body', /near \[0.41.*cut off/, () => solve(gridOperator(scalar, linear)));
      warned('free-body', /near \[0.41.*cut off/, () => solve(gridOperator(scalar, restricted(law, 'kept'))));
    });

    test('is not if the part is held by itself', () => {
      const cooled = { on: 'x1', robin: { coefficient: 1, ambient: 3 } };
      const u = solve(gridOperator(space, diffusion(space, { K: gapAt(5 / 12), boundary: [held, cooled] })));
      expectNear(u.at([0.9, 0.5]), 3, 1e-9);
    });
  });

  test('may be held by a Robin term that rounding takes', () => {
    const cooled = diffusion(space, { K: 1e15, f: 1, boundary: [{ robin: { coefficient: 1, ambient: 0 } }] });
    expectCause(() => solve(gridOperator(space, cooled)), /weaker .* rounding/);
  });
});

describe('a hinge', () => {
  const hanging = (grid: Grid<2>, f: [number, number], on: (x: readonly number[]) => boolean = atX(0)) => {
    const space = functionSpace(grid, power(lagrange(1), 2));
    return solve(gridOperator(space, elasticity(space, { E: 2e11, nu: 0.3, f, boundary: [{ on, dirichlet: 0 }] })));
  };
  const pair = squares(
    [
      [0, 0, 1],
      [1, 1, 1],
    ],
    4,
    true,
  );

  test('is named with its place', () => {
    expectCause(() => hanging(pair, [0, -7e4]), /at \[1, 1\].*hinge/);
    expectCause(
      () =>
        hanging(
          squares(
            [
              [0, 0, 1],
              [1, 1, 1],
              [2, 0, 1],
            ],
            2,
            true,
          ),
          [0, -1],
        ),
      /hinge/,
    );
  });

  test('is warned of under a load that does not turn it, and not if both parts are held', () => {
    warned('free-body', /hinge/, () => hanging(pair, [7e4, 7e4]));
    expect(hanging(pair, [0, -7e4], (x) => atX(0)(x) || atX(2)(x)).at([1, 1])[1]).toBeLessThan(0);
  });
});

describe('a pressure', () => {
  const atRest = <D extends 2 | 3>(grid: Grid<D>) => {
    const space = functionSpace(grid as Grid<3>, taylorHood(grid.dim as 3));
    const f = [0, -1, 0].slice(0, grid.dim) as [number, number, number];
    return solve(gridOperator(space, stokes(space, { f, boundary: [{ dirichlet: 0 }] }))).child('pressure');
  };

  test('that a corner cell leaves open is named', () => {
    const [vertices, cells] = [[] as [number, number, number][], [] as number[][]];
    for (let v = 0; v < 64; v++) vertices.push([(v & 3) / 3, ((v >> 2) & 3) / 3, (v >> 4) / 3]);
    for (let box = 0; box < 27; box++) {
      const [i, j, k] = [box % 3, Math.floor(box / 3) % 3, Math.floor(box / 9)];
      const corner = (c: number) =>
        i + ((c ^ i) & 1) + 4 * (j + (((c >> 1) ^ j) & 1)) + 16 * (k + (((c >> 2) ^ k) & 1));
      for (const cell of ['0124', '3127', '5147', '6247', '1247']) cells.push(Array.from(cell, Number).map(corner));
    }
    expectCause(() => atRest(createGrid({ vertices, cells })), /pressure.*corner/);
    expectCause(() => atRest(structuredGrid({ cells: [1, 1], shape: 'simplex' })), /pressure.*corner/);
    expect(l2Error(atRest(structuredGrid({ cells: [3, 3] })), ([, y]) => 0.5 - y)).toBeLessThan(1e-10);
  });

  test('has a zero mean in each enclosed tank, and none in an open one', () => {
    const space = functionSpace(
      squares(
        [
          [0, 0, 1],
          [2, 0, 1],
          [4, 0, 2],
        ],
        4,
      ),
      taylorHood(2),
    );
    const boundary = [{ on: ([x, y]: readonly number[]) => x! > 1.5 || y! < 1 - 1e-9, dirichlet: 0 as const }];
    const p = solve(gridOperator(space, stokes(space, { f: [0, -1], boundary }))).child('pressure');
    expect(l2Error(p, ([x, y]) => (x < 1.5 || x > 3.5 ? 1 : 0.5) - y)).toBeLessThan(1e-10);
    const unsettled = stokes(space, { f: [0, -1], boundary, zeroMeanPressure: false });
    expectCause(() => solve(gridOperator(space, unsettled)), /level.*child \[1\].*near \[2\./);
  });

  test('does not hinder the eigenvalues of an enclosed flow', () => {
    // The lowest of the unit square is published as 52.3447, and falls with the square of the side.
    for (const [grid, values] of [
      [structuredGrid({ cells: [8, 8] }), [52.3447]],
      [
        squares(
          [
            [0, 0, 1],
            [2, 0, 1.1],
          ],
          8,
        ),
        [52.3447 / 1.21, 52.3447],
      ],
    ] as const) {
      const space = functionSpace(grid, taylorHood(2));
      const stiffness = gridOperator(space, stokes(space, { boundary: [{ dirichlet: 0 }] }));
      const inertia = gridOperator(space, embedded(space, ['velocity'], mass));
      eigenpairs({ stiffness, mass: inertia }, { count: values.length }).forEach(({ value, mode }, k) => {
        expectNear(value, values[k]!, 1e-3);
        expect(integrate(mode.child('pressure'))).toBeCloseTo(0, 8);
      });
    }
  });
});

test('zeroMean holds on each piece that nothing else fixes', () => {
  const space = functionSpace(
    squares(
      [
        [0, 0, 1],
        [2, 0, 1],
        [4, 0, 1],
        [6, 0, 1],
      ],
      2,
    ),
    lagrange(1),
  );
  const boundary = [
    { on: (x: readonly number[]) => [1, 3, 5, 7].some((side) => atX(side)(x)), neumann: -1 },
    { on: (x: readonly number[]) => atX(0)(x) || atX(2)(x), neumann: 1 },
    { on: atX(4), dirichlet: 3 },
    { on: atX(6), robin: { coefficient: 1, ambient: 0 } },
  ];
  const u = solve(gridOperator(space, diffusion(space, { boundary }), { constraints: [zeroMean(space)] }));
  expect(l2Error(u, ([x]) => x - [0.5, 2.5, 1, 5][Math.floor(x / 2)]!)).toBeLessThan(1e-10);
});

describe('curl-curl', () => {
  const space = functionSpace(structuredGrid({ cells: [4, 4, 4], shape: 'simplex' }), nedelec(1));
  const potential = sum(vectorWave(space, { boundary: [{ dirichlet: 0 }] }).R0, load(space, { f: [0, 0, 1] }));

  test('without a gauge is named, also beside a conductor', () => {
    expectCause(() => solve(gridOperator(space, potential)), /gradient.*gauge/);
    const conductor = mass(space, { rho: atCellCentres(([x]) => Number(x < 0.25)) });
    expectCause(() => solve(gridOperator(space, sum(potential, conductor))), /gradient.*gauge/);
  });

  test('is solved with the gauge that the message names', () => {
    // The mean of the solution of −Δu = 1 on the unit square is 0.0351.
    const u = solve(gridOperator(space, sum(potential, scaled(mass(space), 1e-6))));
    expectNear(integrate(u)[2], 0.0351, 0.15);
  });
});

describe('parts that were meshed apart', () => {
  test('are named when one of them floats', () => {
    for (const list of [
      [
        [0, 0, 1],
        [1, 0, 1],
      ],
      [
        [0, 0, 1],
        [0.25, 0.25, 0.5],
      ],
    ] as const) {
      const space = functionSpace(warningsOf(() => squares(list, 2)).result, composite(lagrange(1)));
      const heat = embedded(space, [0], (part) => diffusion(part, { f: 1, boundary: [{ on: atX(0), dirichlet: 0 }] }));
      expectCause(() => solve(gridOperator(space, heat)), /separate pieces.*(touch|overlap|inside)/);
    }
  });

  test('are not, if they do not touch, however many there are', () => {
    const space = functionSpace(
      squares(
        Array.from({ length: 40 }, (_, k) => [2 * k, 0, 1] as const),
        1,
      ),
      lagrange(1),
    );
    const heat = diffusion(space, { boundary: [{ on: ([x]) => x < 77.5, dirichlet: 0 }] });
    expect(failure(() => solve(gridOperator(space, heat)))).toMatch(/40 separate pieces near \[78.5, 0.5\].*zeroMean$/);
  });
});
