import { atCellCentres, createGrid, diffusion, dirichlet, discontinuous, functionSpace, gridOperator } from 'barchan';
import { integrate, interpolate, l2Error, lagrange, solve, structuredGrid, type DiffusionOptions } from 'barchan';
import { describe, expect, test } from 'vitest';
import { bent, fan, rows } from '../grid/samples.js';
import { failure } from '../io/gmsh/files.js';
import { expectClose, solveDiffusion, strip } from '../spaces/samples.js';

const square = structuredGrid({ cells: [3, 3] });

test.each([1, 1e-9, 1e6])('clockwise cells give the exact discrete solution at scale %d', (s) => {
  const u = solveDiffusion(fan(s), 1, { f: 1, boundary: [{ dirichlet: 0 }] });
  expectClose([u.at([s / 2, s / 2]) / s ** 2, integrate(u) / s ** 4], [1 / 12, 1 / 36]);
});

test('a folded cell is named before anything is solved', () => {
  const folded = () => createGrid({ vertices: rows('0 0, 1 0, 0 1, 1 1'), cells: [[0, 1, 2, 3]] });
  expect(failure(folded)).toMatch(/^invalid-mesh.*cell 0/);
});

describe('coefficients', () => {
  const grid = strip();
  const step = ([x]: readonly [number, number]) => (x < 1 ? 1 : 3);
  const field = interpolate(functionSpace(grid, discontinuous(0)), step);
  const elsewhere = interpolate(functionSpace(strip(), discontinuous(0)), step);

  test.each<[string, DiffusionOptions<2>['K']]>([
    ['a function', step],
    ['a function at cell centres', atCellCentres(([x]) => (x < 0.6 ? 1 : 3))],
    ['a table by name', { steel: 1, copper: 3 }],
    ['a table by tag', { 1: 1, 2: 3 }],
    ['a table of other kinds', { steel: field, copper: () => rows('3 0, 0 7') as never }],
    ['a grid function', field],
    ['a function on another grid', elsewhere],
  ])('K as %s puts two conductors in series', (_, K) => {
    const boundary = [
      { on: 'left', dirichlet: 0 },
      { on: 'right', dirichlet: 4 },
    ];
    expect(l2Error(solveDiffusion(grid, 2, { K, boundary }), ([x]) => Math.min(3 * x, 2 + x))).toBeLessThan(1e-11);
  });

  test('a full matrix, a reaction and a source act together', () => {
    const exact = ([x, y]: readonly [number, number]) => x * x + x * y;
    const u = solveDiffusion(square, 2, {
      K: rows('2 1, 1 3') as never,
      a0: ([x]) => 1 + x,
      f: (x) => (1 + x[0]) * exact(x) - 6,
      boundary: [{ dirichlet: exact }],
    });
    expect(l2Error(u, exact)).toBeLessThan(1e-12);
  });

  test('a reaction needs no boundary entry', () => {
    const u = solveDiffusion(grid, 1, { a0: field, f: { steel: 2, copper: 6 } });
    expect(l2Error(u, 2)).toBeLessThan(1e-12);
  });

  test('quadratureOrder reaches the source', () => {
    const space = functionSpace(square, lagrange(1));
    const operator = gridOperator(space, diffusion(space, { f: ([x]) => x ** 9, quadratureOrder: 9 }));
    expect(operator.residual(new Float64Array(space.size)).reduce((a, b) => a + b)).toBeCloseTo(-0.1, 14);
  });
});

describe('boundary entries', () => {
  test('of all three kinds hold together, with data that vary', () => {
    const exact = ([x, y]: readonly [number, number]) => 1 + x * y + y;
    const u = solveDiffusion(square, 2, {
      K: 2,
      boundary: [
        { on: 'x0', dirichlet: exact },
        { on: 2, neumann: ([, y]) => -2 * y },
        { on: ([, y]) => y === 0, neumann: ([x]) => 2 * (x + 1) },
        { on: ['y1'], robin: { coefficient: ([x]) => x + 1, ambient: (x) => exact(x) + 2 } },
      ],
    });
    expect(l2Error(u, exact)).toBeLessThan(1e-12);
  });

  // Each of these, at x = 1 with u(0) = 0, gives the slope beside it.
  const entries = [
    [{ dirichlet: 5 }, 5],
    [{ neumann: 2 }, -2],
    [{ robin: { coefficient: 3, ambient: 4 } }, 3],
  ] as const;
  test.each(entries)('%j wins over any earlier entry', (last, slope) => {
    for (const [first] of [...entries, [{ dirichlet: -1 }], [{ neumann: 7 }]]) {
      const boundary = [first, { on: 'x0', dirichlet: 0 }, { on: 'x1', ...last }];
      expect(solveDiffusion(structuredGrid({ cells: [3] }), 1, { boundary }).at([1])).toBeCloseTo(slope, 11);
    }
  });

  test.each([1, 3])('the later of two Dirichlet values holds at their corner, at degree %d', (k) => {
    const pair = [
      { on: 'x0', dirichlet: 0 },
      { on: 'y1', dirichlet: 1 },
    ];
    const space = functionSpace(square, lagrange(k));
    for (const boundary of [pair, pair.toReversed()]) {
      const constraints = boundary.map(({ on, dirichlet: value }) => dirichlet(space, { on, value }));
      const solutions = [
        solveDiffusion(square, k, { boundary }),
        solve(gridOperator(space, diffusion(space), { constraints })),
        solve(gridOperator(space, diffusion(space, { boundary: [boundary[0]!] }), { constraints: [constraints[1]!] })),
      ];
      for (const u of solutions) expect(u.at([0, 1])).toBeCloseTo(boundary[1]!.dirichlet, 13);
      const cube = solveDiffusion(structuredGrid({ cells: [1, 1, 1] }), k, { boundary });
      expect(cube.at([0, 1, 0.4])).toBeCloseTo(boundary[1]!.dirichlet, 13);
    }
  });

  test('a Dirichlet value may lie on an interior line', () => {
    const u = solveDiffusion(strip(), 2, { f: 2, boundary: [{ on: 'joint', dirichlet: 0 }] });
    expect(l2Error(u, ([x]) => Math.abs(x - 1) * (2 - Math.abs(x - 1)))).toBeLessThan(1e-12);
  });
});

test('on a curved surface it is the Laplace-Beltrami operator', () => {
  // Half a cylinder of radius 1, where −u″ = 1 along the arc gives ∫u = π³/12.
  const arc = ([s, z]: readonly number[]) => [Math.cos(Math.PI * s!), Math.sin(Math.PI * s!), z!];
  const grid = bent(structuredGrid({ cells: [16, 1] }), 3, arc);
  const u = solveDiffusion(grid, 3, { f: 1, boundary: [{ on: ['x0', 'x1'], dirichlet: 0 }] });
  expect(integrate(u)).toBeCloseTo(Math.PI ** 3 / 12, 4);
});

describe('errors', () => {
  test.each<[unknown, RegExp]>([
    [{ k: 1 }, /^invalid-argument.*K/],
    [{ K: NaN }, /^not-finite: K is NaN/],
    [{ K: [1, 2] }, /K is .*a number or a 2 × 2 matrix/],
    [{ K: null }, /K is null/],
    [{ f: '1' }, /f is .*must be a number/],
    [{ f: null }, /f is null/],
    [{ f: () => undefined }, /f is undefined at .* in cell 0/],
    [{ a0: () => Infinity }, /^not-finite: a0 is Infinity at/],
    [{ K: { steel: 1 } }, /table for K has no value for the cell group "copper"; add one/],
    [{ K: { stel: 1 } }, /^empty-selection.*steel/],
    [{ quadratureOrder: -1 }, /quadratureOrder/],
    [{ boundary: { dirichlet: 0 } }, /boundary must be a list/],
    [{ boundary: [{ on: 'left' }] }, /entry 0 needs exactly one.*has none/],
    [{ boundary: [{ dirichlet: 0, neumann: 1 }] }, /has dirichlet and neumann/],
    [{ boundary: [{ dirichlett: 0 }] }, /dirichlett/],
    [{ boundary: [{ dirichlet: NaN }, { dirichlet: 0 }] }, /^not-finite: dirichlet is NaN/],
    [{ boundary: [{ robin: { coefficient: 1 } }] }, /ambient value is undefined/],
    [{ boundary: [{ robin: 1 }] }, /^invalid-argument.*robin/],
    [{ boundary: [{ on: 'lft', dirichlet: 0 }] }, /^empty-selection.*lft.*left.*right/],
    [{ boundary: [{ on: 'joint', neumann: 1 }] }, /interior/],
    [{ boundary: [{ on: 'steel', neumann: 1 }] }, /holds cells/],
  ])('%o is refused', (options, message) => {
    expect(failure(() => solveDiffusion(strip(), 1, options as never))).toMatch(message);
  });

  test.each(['dirichlet', 'neumann'])('a %s entry that rounding leaves empty lists the groups', (kind) => {
    const grid = structuredGrid({ cells: [3], upper: [3 * 0.1] });
    const boundary = [{ on: ([x]: [number]) => x === 0.3, [kind]: 0 }] as never;
    expect(failure(() => solveDiffusion(grid, 1, { boundary }))).toMatch(/^empty-selection.*x0.*x1/);
  });

  test('a space that is not continuous is refused', () => {
    const space = functionSpace(square, discontinuous(1));
    expect(failure(() => diffusion(space as never))).toMatch(/^space-mismatch.*needs a lagrange space/);
  });
});
