import {
  conjugateGradients,
  convectionDiffusion,
  diffusion,
  discontinuous,
  elasticity,
  functionSpace,
  gridOperator,
  l2Error,
  lagrange,
  multigrid,
  periodic,
  power,
  setThreads,
  solve,
  structuredGrid,
  zeroMean,
  type GridOperator,
} from 'barchan';
import { availableParallelism } from 'node:os';
import { afterAll, describe, expect, test } from 'vitest';
import { withoutWebAssembly } from '../../src/linalg/engine/heap.js';
import { MESHES, shuffled } from '../elements/meshes.js';
import { counting, listening } from './iterations.js';

afterAll(() => setThreads(availableParallelism()));

function cycled(operator: object) {
  const solver = counting(conjugateGradients({ preconditioner: multigrid() }));
  const { messages, onProgress } = listening('preconditioner');
  const u = solve(operator as GridOperator, { solver, onProgress });
  return { u, iterations: solver.counts[0]!, sizes: messages.map((text) => Number(/(\d+) unknowns/.exec(text)![1])) };
}

const parabola = ([x]: readonly number[]) => x! * (2 - x!);
const wall = [{ on: ([x]: readonly number[]) => x! < 1e-9, dirichlet: 0 }] as const;

describe('multigrid coarsens the degree first', () => {
  test.each([
    ['triangles', 20, lagrange(3)],
    ['quadrilaterals', 20, discontinuous(2)],
    ['tetrahedra', 8, lagrange(2)],
    ['hexahedra', 6, lagrange(3)],
    ['prisms', 6, lagrange(2)],
    ['mixed polygons', 20, lagrange(2)],
  ] as const)('on %s', (name, n, element) => {
    const grid = shuffled(MESHES[name](n));
    const space = functionSpace(grid, element);
    const { u, iterations, sizes } = cycled(gridOperator(space, convectionDiffusion(space, { f: 2, boundary: wall })));
    expect(l2Error(u, parabola)).toBeLessThan(1e-9);
    const onWall = name !== 'quadrilaterals' ? (n + 1) ** (grid.dim - 1) : 0;
    expect(sizes[1]).toBe(grid.vertexCount - onWall);
    expect(iterations).toBeLessThan(35);
  });

  test('across periodic sides', () => {
    const space = functionSpace(structuredGrid({ cells: [40, 40] }), lagrange(2));
    const constraints = [
      periodic(space, { from: 'x0', to: 'x1' }),
      periodic(space, { from: 'y0', to: 'y1' }),
      zeroMean(space),
    ];
    const wave = ([x]: readonly number[]) => Math.sin(2 * Math.PI * x!);
    const poisson = diffusion(space, { f: (x) => 4 * Math.PI ** 2 * wave(x) });
    const { u, iterations, sizes } = cycled(gridOperator(space, poisson, { constraints }));
    expect(l2Error(u, wave)).toBeLessThan(1e-4);
    expect(sizes[1]).toBe(40 ** 2);
    expect(iterations).toBeLessThan(20);
  });

  test('but not in stretched cells, where smoothing would not do the rest', () => {
    const space = functionSpace(structuredGrid({ cells: [40, 40], upper: [1, 0.01] }), lagrange(2));
    const { u, sizes } = cycled(gridOperator(space, diffusion(space, { f: 2, boundary: wall })));
    expect(u.at([0.5, 0.005])).toBeCloseTo(0.75, 7);
    expect(sizes[1]).not.toBe(40 * 41);
  });
});

describe.each([
  [
    'a bar of degree 1',
    () => {
      const space = functionSpace(
        shuffled(structuredGrid({ cells: [20, 16, 16], shape: 'cube' })),
        power(lagrange(1), 3),
      );
      return gridOperator(space, elasticity(space, { E: 1, nu: 0, f: [2, 0, 0], boundary: wall }));
    },
  ],
  [
    'heat',
    () => {
      const space = functionSpace(shuffled(MESHES.tetrahedra(13)), lagrange(2));
      return gridOperator(space, diffusion(space, { f: 2, boundary: wall }));
    },
  ],
  ...(
    [
      [2, 40],
      [3, 6],
    ] as const
  ).map(
    ([dim, n]) =>
      [
        `a bar in ${dim}D`,
        () => {
          const space = functionSpace(
            shuffled(dim === 2 ? MESHES.triangles(n) : MESHES.tetrahedra(n)),
            power(lagrange(2), dim),
          );
          return gridOperator(
            space,
            elasticity(space as never, { E: 1, nu: 0, f: [2, 0, 0].slice(0, dim), boundary: wall }),
          );
        },
      ] as const,
  ),
] as const)('packed levels, for %s', (_, problem) => {
  test('give the same digits on any number of threads, and without WebAssembly', () => {
    const operator = problem();
    setThreads(1);
    const { u } = cycled(operator);
    expect([u.at([0.5, 0.4, 0.3].slice(0, u.space.dim))].flat()[0]).toBeCloseTo(0.75, 8);
    setThreads(3);
    expect(cycled(operator).u.coefficients).toEqual(u.coefficients);
    expect(withoutWebAssembly(() => cycled(operator)).u.coefficients).toEqual(u.coefficients);
  });
});
