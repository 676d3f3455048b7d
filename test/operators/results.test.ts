import { convectionDiffusion, diffusion, dirichlet, discontinuous, elasticity, functionSpace } from 'barchan';
import { composite, createGrid, gridFunction, gridOperator, integrate, interpolate, l2Error, lagrange } from 'barchan';
import { directSolver, load, nedelec, ordered, parseGmsh, power, solve, structuredGrid, withGroups } from 'barchan';
import { embedded, subspace, sum } from 'barchan';
import type { ElasticityOptions } from 'barchan';
import { describe, expect, test } from 'vitest';

const SIDES = ['x0', 'x1', 'y0', 'y1'];
const exactly = { solver: directSolver() };
const near = (values: number[]) => values.map((value): unknown => expect.closeTo(value, 9));
const total = (values: number[]) => values.reduce((a, b) => a + b);
const grid = structuredGrid({ cells: [4, 3], shape: 'cube' });

/** The rectangle 4 × 1 in two cells, with its lower corners as groups. */
const beam = parseGmsh(
  `$MeshFormat|2.2 0 8|$EndMeshFormat|$PhysicalNames|5|0 1 "left"|0 2 "right"|1 3 "top"|1 4 "end"|2 5 "body"
$EndPhysicalNames|$Nodes|6|1 0 0 0|2 2 0 0|3 4 0 0|4 0 1 0|5 2 1 0|6 4 1 0|$EndNodes|$Elements|7|1 15 2 1 1 1
2 15 2 2 2 3|3 1 2 3 1 4 5|4 1 2 3 1 5 6|5 1 2 4 2 1 4|6 3 2 5 1 1 2 5 4|7 3 2 5 1 2 3 6 5|$EndElements
`.replaceAll('|', '\n'),
  { dim: 2 },
);

describe.each([lagrange(1), lagrange(2), discontinuous(0), discontinuous(1)])('the flux on $data', (element) => {
  const space = functionSpace(grid, element);

  test('is exact for a linear solution, whichever conditions share a corner', () => {
    // u = t (x + 2y) at t = 3, so the flux is (−6, −30).
    const heat = convectionDiffusion(space, {
      K: [
        [2, 0],
        [0, 5],
      ],
      boundary: [
        { on: ['x0', 'y0'], dirichlet: ([x, y], t) => t * (x + 2 * y) },
        { on: 'x1', neumann: (_, t) => -2 * t },
        { on: 'y1', robin: { coefficient: 10, ambient: ([x], t) => t * (x + 3) } },
      ],
    });
    heat.setTime(3);
    const u = solve(gridOperator(space, heat), exactly);
    expect(SIDES.map((side) => heat.outwardFlux(u, side))).toEqual(near([6, -6, 30, -30]));
    expect(heat.outwardFlux(u, ([x, y]) => y < 1e-9 && x < 0.5)).toBeCloseTo(15, 9);
    expect(l2Error(heat.flux(u), [-6, -30])).toBeLessThan(1e-9);
  });

  test('balances the source on a coarse grid', () => {
    const plume = convectionDiffusion(space, {
      K: ([x]) => 1 + x,
      b: [2, 1],
      a0: 3,
      f: 7,
      boundary: [{ dirichlet: ([x, y]) => Math.sin(3 * x) + y }, { on: 'x1', outflow: 1 }, { on: 'y1', neumann: 4 }],
    });
    const u = solve(gridOperator(space, plume), exactly);
    const parts = SIDES.map((side) => plume.outwardFlux(u, side));
    const source = 7 - 3 * integrate(u);
    expect([total(parts), plume.outwardFlux(u), parts[3]]).toEqual(near([source, source, 4]));
  });

  test('includes what the velocity carries', () => {
    const plume = convectionDiffusion(space, { b: [2, 1], boundary: [{ dirichlet: 3 }, { on: 'x1', outflow: 0 }] });
    const u = solve(gridOperator(space, plume), exactly);
    expect(SIDES.map((side) => plume.outwardFlux(u, side))).toEqual(near([-6, 6, -3, 3]));
    expect(l2Error(plume.flux(u), [6, 3])).toBeLessThan(1e-9);
  });
});

describe('heat', () => {
  test('has one flux in two materials in series', () => {
    const wall = withGroups(grid, { a: { cells: ([x]) => x < 0.5 }, b: { cells: ([x]) => x > 0.5 } });
    const space = functionSpace(wall, lagrange(1));
    const boundary = [
      { on: 'x0', dirichlet: 2 },
      { on: 'x1', dirichlet: 0 },
    ];
    const heat = diffusion(space, { K: { a: 1, b: 3 }, boundary });
    expect(l2Error(heat.flux(solve(gridOperator(space, heat), exactly)), [3, 0])).toBeLessThan(1e-9);
  });

  test('leaves through a fixed point, and through a side that the grid operator fixes', () => {
    const space = functionSpace(beam, lagrange(2));
    const heat = diffusion(space, { f: 1, boundary: [{ on: 'right', dirichlet: 0 }] });
    expect(heat.outwardFlux(solve(gridOperator(space, heat), exactly), 'right')).toBeCloseTo(4, 9);
    const free = diffusion(space, { f: 1 });
    const problem = gridOperator(space, free, { constraints: [dirichlet(space, { on: 'end', value: 0 })] });
    const u = solve(problem, exactly);
    expect([free.outwardFlux(u, 'end'), problem.reaction(u, 'end')]).toEqual(near([4, -4]));
  });

  test('leaves through an inner line only if that is fixed', () => {
    const parts = withGroups(grid, { middle: { facets: ([x]) => x === 0.5 }, left: { cells: ([x]) => x < 0.5 } });
    const space = functionSpace(parts, lagrange(1));
    const cooled = diffusion(space, { f: 3, boundary: [{ on: 'middle', dirichlet: 0 }] });
    expect(cooled.outwardFlux(solve(gridOperator(space, cooled), exactly), 'middle')).toBeCloseTo(3, 9);
    const wall = diffusion(space, { boundary: [{ on: ['x0', 'x1'], dirichlet: ([x]) => x }] });
    const u = solve(gridOperator(space, wall), exactly);
    for (const on of ['middle', 'left', ['x0', 'middle']])
      expect(() => wall.outwardFlux(u, on)).toThrow('needs a part of the boundary');
  });

  test('flows along a surface', () => {
    const vertices = [
      [0, 0, 0],
      [1, 0, 0],
      [0, 3, 4],
    ] as const;
    const space = functionSpace(createGrid({ vertices, cells: [[0, 1, 2]], dim: 2 }), lagrange(1));
    const u = interpolate(space, ([, y, z]) => 3 * y + 4 * z);
    expect(diffusion(space).flux(u).at([0.25, 0.75, 1])).toEqual(near([0, -3, -4]));
  });
});

test('operators on subspaces give the fluxes and reactions of their parts', () => {
  const space = functionSpace(grid, composite(power(lagrange(2), 2), lagrange(1)));
  const boundary = [{ on: ['x0', 'x1'], dirichlet: 0 }] as const;
  const body = elasticity(subspace(space, [0]), { E: 1, nu: 0, f: [0, -4], boundary });
  const heat = diffusion(subspace(space, [1]), { f: 6, boundary });
  const parts = [embedded(space, [0], () => body), embedded(space, [1], () => heat)] as const;
  const u = solve(gridOperator(space, sum(...parts)), exactly);
  expect([body.reaction(u.child(0)), body.reaction(u.child(0), 'x0')]).toEqual([near([0, 4]), near([0, 2])]);
  expect([undefined, 'x0', 'y0'].map((on) => heat.outwardFlux(u.child(1), on))).toEqual(near([6, 3, 0]));
});

describe('the reaction of supports', () => {
  const material = { E: 200, nu: 0.3 };
  const reactions = (on: typeof grid, options: Pick<ElasticityOptions<2>, 'f' | 'boundary'>) => {
    const space = functionSpace(on, ordered(power(lagrange(2), 2), 'lexicographic'));
    const body = elasticity(space, { ...material, ...options });
    const u = solve(gridOperator(space, body), exactly);
    return (where?: string) => body.reaction(u, where);
  };

  test('bears the load on a clamped plate, also with two components in one entry', () => {
    const at = reactions(grid, {
      boundary: [
        { on: 'x0', ux: 0, uy: 0 },
        { on: 'y1', pressure: 100 },
      ],
    });
    expect([at('x0'), at()]).toEqual([near([0, 100]), near([0, 100])]);
    expect([at('y1'), at('y0')]).toEqual([near([0, 0]), near([0, 0])]);
  });

  test('leaves out a load on the supported face', () => {
    const at = reactions(grid, { boundary: [{ pressure: 5 }, { on: 'x0', ux: 0 }, { on: 'y0', uy: 0 }] });
    for (const side of ['x0', 'y1']) expect(at(side)).toEqual(near([0, 0]));
  });

  test('is σn on each of four fixed sides, and adds up where it is not exact', () => {
    const shear = 200 / 2.6;
    const at = reactions(grid, { boundary: [{ dirichlet: ([, y]) => [y, 0] }] });
    expect([at('x1'), at('y0')]).toEqual([near([0, shear]), near([-shear, 0])]);
    const heavy = reactions(grid, { f: [1, -9], boundary: [{ dirichlet: 0 }, { on: 'y0', roller: true }] });
    const parts = SIDES.map(heavy);
    expect([0, 1].map((i) => total(parts.map((part) => part[i]!)))).toEqual(near([-1, 9]));
    expect(parts[2]![0]).toBeCloseTo(0, 9);
  });

  test('is normal to each of two rollers that meet', () => {
    const vertices = [
      [0, 0],
      [2, 1],
      [-1, 1],
    ] as const;
    const groups = { right: { facets: [[0, 1]] }, left: { facets: [[0, 2]] } };
    const wedge = createGrid({ vertices, cells: [[0, 1, 2]], groups });
    // a (−1, 2) + b (1, 1) bears a weight of 3.
    const at = reactions(wedge, { f: [0, -2], boundary: [{ on: ['left', 'right'], roller: true }] });
    expect([at('right'), at('left')]).toEqual([near([-1, 2]), near([1, 1])]);
  });

  test('follows the lever rule at point supports', () => {
    const at = reactions(beam, {
      boundary: [
        { on: 'left', dirichlet: 0 },
        { on: 'right', uy: 0 },
        { on: 'top', traction: ([x]) => [1, -3 * x] },
      ],
    });
    expect([at('left'), at('right'), at()]).toEqual([near([-4, 7]), near([0, 17]), near([-4, 24])]);
  });

  test('gives a point on a sliding face what the face cannot bear', () => {
    const at = reactions(beam, {
      f: [1, -2],
      boundary: [
        { on: 'end', ux: 0 },
        { on: 'left', uy: 0 },
      ],
    });
    expect(at('left')).toEqual(near([0, 8]));
  });
});

describe('the reaction of a grid operator', () => {
  test('is nested as the tree', () => {
    const space = functionSpace(grid, composite(power(lagrange(1), 2), discontinuous(0)));
    const problem = gridOperator(space, load(space, { f: [[8, 16], 3] }));
    const zero = gridFunction(space);
    expect(problem.reaction(zero, 'x0')).toEqual([near([-1, -2]), 0]);
    expect(problem.reaction(zero).flat()).toEqual(near([-8, -16, -3]));
  });

  test('refuses what has none', () => {
    const [edges, cells] = [functionSpace(grid, nedelec(1)), functionSpace(grid, discontinuous(1))];
    expect(() => gridOperator(edges, load(edges, { f: 0 })).reaction(gridFunction(edges))).toThrow('scalar leaves');
    expect(() => gridOperator(cells, load(cells, { f: 0 })).reaction(gridFunction(cells), 'x0')).toThrow('no DOFs');
  });
});

test('mistakes are named', () => {
  const space = functionSpace(grid, power(lagrange(1), 2));
  const temperature = gridFunction(functionSpace(grid, lagrange(1)));
  const body = (boundary: unknown) => elasticity(space, { E: 1, nu: 0, boundary: boundary as never });
  expect(() => body([]).vonMises(temperature as never)).toThrow(
    'the function given to vonMises belongs to lagrange(1)',
  );
  expect(() =>
    body([
      { ux: 0, uy: 0 },
      { ux: 0, pressure: 1 },
    ]),
  ).toThrow(/entry 1 .* has pressure and ux/);
  expect(() => body([{ ux: 0, uz: 0 }])).toThrow('uz');
  expect(() => diffusion(temperature.space).outwardFlux(temperature, 'nowhere')).toThrow('no group');
});
