import { composite, conjugateGradients, convectionDiffusion, createGrid, diffusion, directSolver } from 'barchan';
import { discontinuous, elasticity, embedded, functionSpace, gridOperator, lagrange, power, solve } from 'barchan';
import { structuredGrid, sum, zeroMean, type ElasticityOptions } from 'barchan';
import { expect, test } from 'vitest';

const material = { E: 210e9, nu: 0.3 };
const singular = (words: string): unknown =>
  expect.objectContaining({ code: 'singular', message: expect.stringContaining(words) as unknown });
const grid = structuredGrid({ cells: [4, 3] });

test.each([1e-6, 1, 1e4])('a free motion is named, by every solver, on a plate of size %d', (size) => {
  const plate = structuredGrid({ cells: [4, 3], lower: [9 * size, 0], upper: [13 * size, size] });
  const space = functionSpace(plate, power(lagrange(2), 2));
  const cases: [ElasticityOptions<2>['boundary'], string][] = [
    [
      [
        { on: 'x0', ux: 0 },
        { on: 'x1', traction: [1, 0] },
      ],
      'free to move in y, so',
    ],
    [[{ on: 'y0', roller: true }], 'free to move in x, so'],
    [[{ pressure: 1 }], 'free to move in x and y, and to rotate'],
    [
      [
        { on: 'y0', ux: 0 },
        { on: 'x0', uy: 0 },
      ],
      'free to rotate, so',
    ],
  ];
  for (const [boundary, words] of cases)
    for (const options of [{}, { solver: directSolver() }, { solver: conjugateGradients() }, { matrixFree: true }])
      expect(() => solve(gridOperator(space, elasticity(space, { ...material, boundary })), options)).toThrow(
        singular(words),
      );
});

test('a slope leaves its own direction free, and a block on a plane three motions', () => {
  const wedge = createGrid({
    vertices: [
      [0, 0],
      [4, 3],
      [0, 3],
    ],
    cells: [[0, 1, 2]],
    groups: { slope: { facets: [[0, 1]] } },
  });
  const plane = functionSpace(wedge, power(lagrange(2), 2));
  const sliding = elasticity(plane, { ...material, boundary: [{ on: 'slope', roller: true }] });
  expect(() => solve(gridOperator(plane, sliding))).toThrow(/move along \[-?0.8, -?0.6\]/);
  const space = functionSpace(structuredGrid({ cells: [2, 2, 2] }), power(lagrange(1), 3));
  const block = elasticity(space, { ...material, boundary: [{ on: 'z0', uz: 0 }] });
  expect(() => solve(gridOperator(space, block))).toThrow(singular('move in x and y, and to rotate'));
});

test('zero means leave the rotation, and a part of a system is named', () => {
  const space = functionSpace(grid, power(lagrange(1), 2));
  const centred = gridOperator(space, elasticity(space, material), { constraints: [zeroMean(space)] });
  expect(() => solve(centred)).toThrow(singular('free to rotate'));
  const both = functionSpace(grid, composite(lagrange(1), power(lagrange(1), 2)));
  const parts = sum(
    embedded(both, [0], (part) => diffusion(part, { a0: 1 })),
    embedded(both, [1], (part) => elasticity(part, { ...material, boundary: [{ on: 'x0', ux: 0 }] })),
  );
  expect(() => solve(gridOperator(both, parts))).toThrow(/child \[1\].*move in y/);
});

test.each([lagrange(1), lagrange(3), discontinuous(0), discontinuous(2)])(
  'balanced fluxes leave a level on $data',
  (element) => {
    const space = functionSpace(grid, element);
    const heat = convectionDiffusion(space, { f: 1, boundary: [{ on: 'x1', neumann: 1 }] });
    expect(() => solve(gridOperator(space, heat))).toThrow(singular('zeroMean'));
  },
);

test('a loose piece is found', () => {
  const space = functionSpace(
    createGrid({
      vertices: [[0], [1], [2], [3]],
      cells: [
        [0, 1],
        [2, 3],
      ],
    }),
    lagrange(2),
  );
  const heat = diffusion(space, { boundary: [{ on: ([x]) => x === 0, dirichlet: 1 }] });
  expect(() => solve(gridOperator(space, heat))).toThrow(singular('2 separate pieces'));
});

test('a weak hold is a hold', () => {
  const space = functionSpace(grid, lagrange(1));
  const u = solve(gridOperator(space, diffusion(space, { a0: 1e-8, f: 3e-8 })), { solver: directSolver() });
  expect(u.at([0.5, 0.5])).toBeCloseTo(3, 4);
});
