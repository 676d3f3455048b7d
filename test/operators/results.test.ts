import { convectionDiffusion, diffusion, dirichlet, discontinuous, elasticity, functionSpace } from 'barchan';
import { composite, createGrid, gridFunction, gridOperator, integrate, interpolate, l2Error, lagrange } from 'barchan';
import { directSolver, load, nedelec, ordered, parseGmsh, power, solve, structuredGrid, withGroups } from 'barchan';
import { embedded, mass, periodic, secondOrderSteps, stokes, subspace, sum, taylorHood, timeSteps } from 'barchan';
import type { ElasticityOptions } from 'barchan';
import { describe, expect, test } from 'vitest';
import { warned, warningsOf } from '../support/warnings.js';

const SIDES = ['x0', 'x1', 'y0', 'y1'];
const exactly = { solver: directSolver() };
const near = (values: number[]) => values.map((value): unknown => expect.closeTo(value, 9));
const total = (values: number[]) => values.reduce((a, b) => a + b);
const grid = structuredGrid({ cells: [4, 3], shape: 'cube' });

/** The rectangle 4 × 1 in two cells, with its lower corners as groups, and marks at (2, 1) and (4, 1). */
const beam = parseGmsh(
  `$MeshFormat|2.2 0 8|$EndMeshFormat|$PhysicalNames|6|0 6 "marks"|0 1 "left"|0 2 "right"|1 3 "top"|1 4 "end"|2 5 "body"
$EndPhysicalNames|$Nodes|6|1 0 0 0|2 2 0 0|3 4 0 0|4 0 1 0|5 2 1 0|6 4 1 0|$EndNodes|$Elements|9|8 15 2 6 3 5|9 15 2 6 4 6|1 15 2 1 1 1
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

  test('leaves through a fixed point, and warns of a side that the grid operator fixes', () => {
    const space = functionSpace(beam, lagrange(2));
    const heat = diffusion(space, { f: 1, boundary: [{ on: 'right', dirichlet: 0 }] });
    expect(heat.outwardFlux(solve(gridOperator(space, heat), exactly), 'right')).toBeCloseTo(4, 9);
    const free = diffusion(space, { f: 1 });
    const problem = gridOperator(space, free, { constraints: [dirichlet(space, { on: 'end', value: 0 })] });
    const u = solve(problem, exactly);
    for (const on of ['end', undefined]) {
      expect(() => free.outwardFlux(u, on)).toThrow('outwardFlux({ problem, u }, on)');
      expect(free.outwardFlux({ problem, u }, on)).toBeCloseTo(4, 9);
    }
    expect(problem.reaction(u, 'end')).toBeCloseTo(-4, 9);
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

describe('the flux in a transient', () => {
  test.each([1, 2])('is that of its law on each side, and adds up, at degree %i', (k) => {
    const space = functionSpace(grid, lagrange(k));
    const heat = diffusion(space, {
      boundary: [
        { on: 'x0', dirichlet: 20 },
        { on: 'x1', robin: { coefficient: 5, ambient: 25 } },
        { on: 'y0', neumann: -10 },
      ],
    });
    const problem = { spatial: gridOperator(space, heat), temporal: gridOperator(space, mass(space)) };
    const states = [1e-7, 0.01].flatMap((dt) => [...timeSteps(problem, { initial: 20, dt, end: 2 * dt })]);
    for (const step of states) {
      const parts = SIDES.map((side) => heat.outwardFlux(step, side));
      const laws = near([5 * (integrate(step.u, { boundary: 'x1' }) - 25), -10, 0]);
      expect(parts.slice(1)).toEqual(laws);
      expect(['x1', 'y0'].map((side) => heat.outwardFlux(step.u, side))).toEqual(laws.slice(0, 2));
      expect(heat.outwardFlux(step)).toBeCloseTo(total(parts), 9);
    }
  });

  test('of a bare function lacks the storage next to a Dirichlet side', () => {
    // u = t + x²/2 + x has the outward flux 1 at x = 0, and stores h/2 in the half cell there.
    for (const n of [4, 8, 16]) {
      const space = functionSpace(structuredGrid({ cells: [n, 2] }), lagrange(1));
      const heat = diffusion(space, {
        boundary: [
          { on: 'x0', dirichlet: (_, t) => t },
          { on: 'x1', neumann: -2 },
        ],
      });
      const u = interpolate(space, ([x]) => (x * x) / 2 + x);
      expect(warned('not-balanced', /"x0"/, () => heat.outwardFlux(u, 'x0'))).toBeCloseTo(1 + 0.5 / n, 9);
    }
  });
});

describe('what only looks like another support', () => {
  test('a body just let go still pulls at its clamp', () => {
    const space = functionSpace(structuredGrid({ cells: [8, 2] }), power(lagrange(1), 2));
    const body = elasticity(space, { E: 1, nu: 0, boundary: [{ on: 'x0', dirichlet: 0 }] });
    const terms = { R0: gridOperator(space, body), R2: gridOperator(space, mass(space)) };
    const steps = [...secondOrderSteps(terms, { initial: ([x]) => [x, 0], dt: 1e-5, end: 2e-5 })];
    expect(steps.map(({ u }) => body.reaction(u, 'x0'))).toEqual([near([-1, 0]), near([-1, 0])]);
  });

  test.each([1e-5, 1e3])('a strip with no inner node has a flux in a step of %d, also as a child', (dt) => {
    const both = functionSpace(structuredGrid({ cells: [4, 1] }), composite(lagrange(1), lagrange(1)));
    const heat = diffusion(subspace(both, [0]), { f: 1, boundary: [{ on: 'x0', dirichlet: 0 }] });
    const spatial = gridOperator(
      both,
      embedded(both, [0], () => heat),
    );
    const [step] = timeSteps({ spatial, temporal: gridOperator(both, mass(both)) }, { initial: 0, dt, end: dt });
    expect(heat.outwardFlux(step!, 'y0')).toBeCloseTo(0, 9);
    expect(heat.outwardFlux(step!)).toBeCloseTo(heat.outwardFlux(step!, 'x0'), 9);
  });

  test('steps that settle under a constraint of the grid operator are told apart', () => {
    const space = functionSpace(grid, lagrange(1));
    const heat = diffusion(space, { f: 1 });
    const spatial = gridOperator(space, heat, { constraints: [dirichlet(space, { on: 'x0', value: 0 })] });
    const [step] = timeSteps(
      { spatial, temporal: gridOperator(space, mass(space)) },
      { initial: 0, dt: 1e6, end: 1e6 },
    );
    warned('not-balanced', /grid operator/, () => heat.outwardFlux(step!.u, 'x0'));
    expect(heat.outwardFlux(step!, 'x0')).toBeCloseTo(1, 5);
  });

  test('periodic sides cancel', () => {
    const space = functionSpace(grid, lagrange(2));
    const heat = diffusion(space, { f: ([x]) => x, boundary: [{ on: 'y0', dirichlet: 0 }] });
    const constraints = [periodic(space, { from: 'x0', to: 'x1' })];
    const u = solve(gridOperator(space, heat, { constraints }), exactly);
    expect([heat.outwardFlux(u), heat.outwardFlux(u, 'y1')]).toEqual(near([0.5, 0]));
    expect(['y0', 'y1'].map(heat.outwardFlux.bind(heat, u))).toEqual(near([0.5, 0]));
    warned('not-balanced', /grid operator/, () => heat.outwardFlux(u, 'x0'));
  });
});

test('a force follows the time, in 1D and 3D', () => {
  const line = functionSpace(
    withGroups(structuredGrid({ cells: [4] }), { mid: { facets: ([x]) => x === 0.5 } }),
    power(lagrange(1), 1),
  );
  const bar = elasticity(line, {
    E: 1,
    nu: 0,
    boundary: [
      { on: 'x0', ux: 0 },
      { on: 'mid', force: (t) => [t] },
      { on: 'x1', force: [1] },
    ],
  });
  bar.setTime(4);
  expect(solve(gridOperator(line, bar), exactly).at([1])).toEqual(near([3]));
  const box = functionSpace(structuredGrid({ cells: [2, 1, 1], upper: [1, 2, 3] }), power(lagrange(1), 3));
  const block = elasticity(box, {
    E: 1,
    nu: 0,
    boundary: [
      { on: 'x0', dirichlet: 0 },
      { on: 'x1', force: (t) => [6 * t, 0, 0] },
    ],
  });
  block.setTime(2);
  expect(solve(gridOperator(box, block), exactly).at([1, 1, 1])).toEqual(near([2, 0, 0]));
});

test('a wrong force is named', () => {
  const space = functionSpace(beam, power(lagrange(1), 2));
  const body = (entry: unknown) => () =>
    gridOperator(space, elasticity(space, { E: 1, nu: 0, boundary: [entry as never] })).residual(gridFunction(space));
  expect(body({ on: 'left', traction: [0, 1] })).toThrow('use force');
  expect(body({ on: 'body', force: [0, 1] })).toThrow('cells, whose load is f');
  expect(body({ on: ['left', 'top'], force: [0, 1] })).toThrow('several dimensions');
  expect(body({ on: 'top', force: (_: unknown, t: number) => [0, t] })).toThrow('time alone');
  for (const force of [1, [1, 2, 3], () => [NaN, 0]]) expect(body({ on: 'left', force })).toThrow(/force/);
});

test('a surplus selection is refused', () => {
  const [scalars, vectors] = [functionSpace(grid, lagrange(1)), functionSpace(grid, power(lagrange(1), 2))];
  const [heat, body] = [diffusion(scalars), elasticity(vectors, { E: 1, nu: 0 })];
  const problem = gridOperator(scalars, heat);
  const { force } = stokes(functionSpace(grid, taylorHood(2)));
  const methods = [heat.outwardFlux, heat.flux, body.reaction, body.stress, body.vonMises, force];
  for (const method of [...methods, problem.reaction.bind(problem)])
    expect(() => Reflect.apply(method, undefined, [gridFunction(scalars), 'x1', 'x0']) as unknown).toThrow('a list');
  expect([gridFunction(scalars)].map(heat.flux)).toHaveLength(1);
});

test('a grid operator on a subspace with constraints names embedded', () => {
  const part = subspace(functionSpace(grid, power(lagrange(1), 2)), [0]);
  expect(() => gridOperator(part, diffusion(part, { boundary: [{ dirichlet: 0 }] }))).toThrow('embedded(');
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
    expect([at('left'), at('end'), at()]).toEqual([near([0, 8]), near([-4, 0]), near([-4, 8])]);
  });

  test('balances a total force, on the facets that it keeps', () => {
    const boundary = [{ force: [3, -8] }, { on: 'end', dirichlet: 0 }] as const;
    expect(reactions(beam, { boundary })('end')).toEqual(near([-3, 8]));
  });

  test('follows the lever rule under point loads and an even load', () => {
    const supports = [
      { on: 'left', dirichlet: 0 },
      { on: 'right', uy: 0 },
    ] as const;
    const even = reactions(beam, { boundary: [...supports, { on: 'top', force: [4, -6] }] });
    expect([even('left'), even('right')]).toEqual([near([-4, 2]), near([0, 4])]);
    const points = reactions(beam, {
      boundary: [...supports, { on: 'marks', force: [0, -8] }, { on: 'left', force: [1, 0] }],
    });
    expect([points('left'), points('right')]).toEqual([near([-1, 2]), near([0, 6])]);
  });

  test('is zero on free and loaded sides of a body in motion, and adds up', () => {
    const space = functionSpace(grid, power(lagrange(2), 2));
    const boundary = [
      { on: 'x0', dirichlet: 0 },
      { on: 'y0', roller: true },
      { on: 'x1', force: [1, 2] },
    ] as const;
    const body = elasticity(space, { ...material, boundary });
    for (const size of [0, 1]) {
      const u = interpolate(space, ([x, y]) => [size * x * x, size * x * y * y]);
      const [clamp, loaded, roller, free] = warningsOf(() => SIDES.map((side) => body.reaction(u, side))).result;
      expect([...loaded!, ...free!, roller![0]]).toEqual(near([0, 0, 0, 0, 0]));
      expect(body.reaction(u)).toEqual(near([clamp![0], clamp![1] + roller![1]]));
    }
  });

  test('warns where the grid operator holds the body', () => {
    const space = functionSpace(grid, power(lagrange(1), 2));
    const body = elasticity(space, { ...material, f: [0, -1], boundary: [{ pressure: 1 }] });
    const problem = gridOperator(space, body, { constraints: [dirichlet(space, { on: 'x0', value: 0 })] });
    const u = solve(problem, exactly);
    warned('not-balanced', /grid operator/, () => body.reaction(u, 'x0'));
    expect(body.reaction({ problem, u }, 'x0')).toEqual(near([0, 1]));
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
