import { conjugateGradients, defineLocalOperator, diffusion, functionSpace, gridOperator, l2Error } from 'barchan';
import { lagrange, power, runTask, scaled, solve, structuredGrid, zeroMean, type LinearSolver } from 'barchan';
import { describe, expect, test } from 'vitest';
import { spaceHints } from '../../src/solvers/space-hints.js';
import { StationarySolver } from '../../src/solvers/stationary-solver.js';
import { GridFunction } from '../../src/spaces/grid-function.js';
import { failure } from '../io/gmsh/files.js';

const space = functionSpace(structuredGrid({ cells: [8, 8] }), lagrange(2));
const parabola = ([x]: readonly [number, number]) => x * (1 - x);
const heat = diffusion(space, { f: 2, boundary: [{ dirichlet: parabola }] });

/** −Δu − k²u = f, which is indefinite from k² = 2π². */
const helmholtz = gridOperator(
  space,
  diffusion(space, { a0: -60, f: (x) => 2 - 60 * parabola(x), boundary: [{ dirichlet: parabola }] }),
);

function counting() {
  const solver = {
    name: 'mine',
    preparations: 0,
    *prepare(A, hints) {
      solver.preparations++;
      return yield* conjugateGradients().prepare(A, hints);
    },
  } satisfies LinearSolver & { preparations: number };
  return solver;
}

describe('the choice of solver', () => {
  test.each([
    [false, /conjugate gradients.*giving up.*sparse LU/],
    [true, /conjugate gradients.*giving up.*minres/i],
  ])('falls back on an indefinite problem and says so, matrixFree: %s', (matrixFree, story) => {
    let messages = '';
    const u = solve(helmholtz, { matrixFree, onProgress: ({ message }) => (messages += message) });
    expect(l2Error(u, parabola)).toBeLessThan(1e-9);
    expect(messages).toMatch(story);
  });

  test('does not fall back from a solver that was asked for', () => {
    expect(failure(() => solve(helmholtz, { solver: conjugateGradients() }))).toMatch(/not positive definite/);
  });

  test('notices a solver that does not solve', () => {
    const idle = {
      name: 'idle',
      *prepare() {
        yield;
        return {
          *solve() {
            yield;
            return { iterations: 0, history: [] };
          },
        };
      },
    };
    expect(failure(() => solve(gridOperator(space, heat), { solver: idle }))).toMatch(/^not-converged.*your own/);
  });

  test.each([
    [{ solver: conjugateGradients }, /solver must be an object/],
    [{ solver: { prepare: () => ({}) } }, /must be a generator/],
    [{ matrixFree: 1 }, /true or false/],
    [{ initial: [1] }, /initial has 1 entries/],
    [{ tolerance: 1e10 }, /below 1/],
  ])('refuses %o', (options, says) => {
    expect(failure(() => solve(gridOperator(space, heat), options as never))).toMatch(says);
  });
});

describe('without a matrix', () => {
  test('an operator needs jacobianApply alone', () => {
    const shift = defineLocalOperator(space, {
      doAlphaVolume: true,
      alphaVolume(eg, lfsu, x, lfsv, r) {
        for (const q of eg.quadrature()) r.addSource(lfsv, q, lfsu.value(q, x) - 3);
      },
      jacobianApplyVolume(eg, lfsu, z, lfsv, r) {
        for (const q of eg.quadrature()) r.addSource(lfsv, q, lfsu.value(q, z));
      },
    });
    expect(l2Error(solve(gridOperator(space, shift), { matrixFree: true }), 3)).toBeLessThan(1e-8);
  });

  test('a zero mean is met, also from a start at the solution', () => {
    const insulated = diffusion(space, { f: 2.0001, boundary: [{ on: ['x0', 'x1'], neumann: 1 }] });
    const operator = gridOperator(space, insulated, { constraints: [zeroMean(space)] });
    const initial = solve(operator, { matrixFree: true });
    for (const u of [initial, solve(operator, { initial })])
      expect(l2Error(u, (x) => parabola(x) - 1 / 6)).toBeLessThan(1e-9);
  });
});

test('repeated solves keep their factors until the Jacobian changes', () => {
  const operator = scaled(diffusion(space, { boundary: [{ dirichlet: (_x, t) => t }] }), 1);
  const solver = counting();
  const stationary = new StationarySolver(gridOperator(space, operator).problem, { solver });
  const u = new GridFunction(space, new Float64Array(space.size));
  const preparations = [1, 1, 2, 2].map((factor, step) => {
    operator.setFactor(factor);
    operator.setTime(step + 1);
    runTask(stationary.solve(u.coefficients));
    expect(l2Error(u, step + 1)).toBeLessThan(1e-8);
    return solver.preparations;
  });
  expect(preparations).toEqual([1, 1, 2, 2]);
});

test('the six rigid-body modes keep all distances, to first order', () => {
  const body = functionSpace(structuredGrid({ cells: [1, 2, 1] }), power(lagrange(2), 3));
  const { nodes, nearNullSpace } = spaceHints(body, true);
  expect(new Set(nodes).size).toBe(body.size / 3);
  expect(nearNullSpace).toHaveLength(6);
  for (const mode of nearNullSpace!) {
    const u = new GridFunction(body, mode);
    const [p, q] = [u.at([0.1, 0.2, 0.3]), u.at([0.2, 0.5, 1])];
    expect(Math.hypot(...p)).toBeGreaterThan(0.1);
    expect(0.1 * (q[0] - p[0]) + 0.3 * (q[1] - p[1]) + 0.7 * (q[2] - p[2])).toBeCloseTo(0, 12);
  }
});
