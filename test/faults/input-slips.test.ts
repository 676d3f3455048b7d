import { atCellCentres, boundaryConditions, convectionDiffusion, diffusion, dirichlet } from 'barchan';
import { discontinuous, elasticity, extrema, functionSpace, gridOperator, integrate, interpolate } from 'barchan';
import {
  l2Error,
  lagrange,
  load,
  parseGmsh,
  power,
  solve,
  stokes,
  structuredGrid,
  taylorHood,
  withGroups,
} from 'barchan';
import type { ElasticityOptions } from 'barchan';
import { runInThisContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { warned } from '../support/warnings.js';
import { expectNear } from './problems.js';

const grid = structuredGrid({ cells: [4, 4] });
const space = functionSpace(grid, lagrange(1));
const body = (boundary: ElasticityOptions<2>['boundary'], on = grid) =>
  elasticity(functionSpace(on, power(lagrange(1), 2)), { E: 1, nu: 0.3, boundary });
const robin = { coefficient: 1, ambient: 0 };

describe('a boundary entry that later ones erase', () => {
  it('is named, with the default that belongs first', () => {
    warned('erased-entry', [/entry 0 \(dirichlet on "x0"\)/, /entry 1 \(robin/, /put it first/], () =>
      diffusion(space, { boundary: [{ on: 'x0', dirichlet: 100 }, { robin }] }),
    );
  });

  it('is named among the constraints of a grid operator, unless it is the default or keeps a node', () => {
    const [lid, walls] = [dirichlet(space, { on: 'y1', value: 1 }), dirichlet(space, { value: 0 })];
    const held = (...constraints: (typeof lid)[]) => solve(gridOperator(space, diffusion(space), { constraints }));
    warned('erased-entry', /entry 0 of constraints \(dirichlet on "y1"\)/, () => held(lid, walls));
    const sides = dirichlet(space, { on: ['x0', 'x1', 'y0'], value: 0 });
    for (const u of [held(walls, lid), held(lid, sides), held(lid, walls, lid)])
      expectNear(u.at([0.5, 0.5]), 0.25, 0.2);
  });

  it('is named where heating and cooling were to add up', () => {
    const boundary = [
      { on: 'x0', dirichlet: 0 },
      { on: 'x1', neumann: -100 },
      { on: 'x1', robin },
    ];
    warned('erased-entry', [/entry 1 \(neumann/, /entry 2/, /do not add up/], () => diffusion(space, { boundary }));
  });

  it('gives one warning for several, and where several share the erasing', () => {
    const [flow, cells] = [functionSpace(grid, taylorHood(2)), functionSpace(grid, discontinuous(1))];
    warned('erased-entry', /entry 0 .* same goes for entry 1/, () =>
      stokes(flow, { boundary: [{ on: 'x0', pressure: 1 }, { on: 'x1', pressure: 0 }, { dirichlet: 0 }] }),
    );
    const boundary = [
      { on: 'x0', dirichlet: 1 },
      { on: ([, y]: readonly number[]) => y! < 0.5, outflow: 0 },
      { on: ([, y]: readonly number[]) => y! > 0.5, neumann: 1 },
    ];
    warned('erased-entry', /entry 0/, () => convectionDiffusion(cells, { boundary }));
  });

  it('may be a default, or lose a part', () => {
    const boundary = [{ robin }, { on: ['x0', 'x1', 'y0', 'y1'], neumann: 0 }, { on: 'x0', dirichlet: 100 }];
    expectNear(solve(gridOperator(space, diffusion(space, { boundary }))).at([1, 0.5]), 100, 1e-9);
  });

  it("follows elasticity's rules for components, with the user's numbers", () => {
    const first = { on: 'y0', ux: 0, uy: 0 };
    warned('erased-entry', /entry 1 \(ux on "x1"\).* entry 2 \(force/, () =>
      body([first, { on: 'x1', ux: 0 }, { on: 'x1', force: [0, 1] }]),
    );
    warned('erased-entry', /entry 1 \(force/, () =>
      body([first, { on: 'x1', force: [0, 1] }, { on: 'x1', pressure: 1 }]),
    );
    warned('erased-entry', /entry 0 \(ux, uy/, () => body([first, { on: 'y0', uy: 1 }, { on: 'y0', ux: 1 }]));
    body([first, { on: 'y0', uy: 1 }, { on: 'x1', force: [0, 1] }, { on: 'x1', ux: 0 }]);
    body([
      { on: 'x0', ux: 0 },
      { on: 'x0', uy: 0 },
      { traction: 0, on: 'y1' },
    ]);
  });

  it('may be a point, which only a fixed value takes', () => {
    const pinned = parseGmsh(
      '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n0 1 "pin"\n$EndPhysicalNames\n' +
        '$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n$Elements\n2\n1 15 2 1 1 1\n2 2 2 2 1 1 2 3\n$EndElements\n',
      { dim: 2 },
    );
    warned('erased-entry', /entry 0 \(uy on "pin"\)/, () => body([{ on: 'pin', uy: 1 }, { dirichlet: 0 }], pinned));
    body([{ on: 'pin', uy: 1 }, { ux: 0 }], pinned);
    body(
      [{ on: 'pin', dirichlet: 0 }, { on: 'pin', force: [1, 0] }, { on: 'pin', force: [0, 1] }, { pressure: 1 }],
      pinned,
    );
  });
});

describe('a selection that is written out as undefined', () => {
  const on = undefined;

  it('gives one warning in a boundary list, though it erases an entry too', () => {
    const boundary = [
      { on: 'x0', dirichlet: 0 },
      { on, dirichlet: 1 },
    ];
    warned('undefined-selection', /entry 1 has on: undefined/, () => diffusion(space, { boundary }));
    warned('undefined-selection', /entry 1/, () =>
      body([
        { on: 'x0', ux: 0, uy: 0 },
        { on, force: [1, 0] },
      ]),
    );
    warned('undefined-selection', /entry 0/, () => load(space, { boundary: [{ on, neumann: 1 }] }));
    warned('undefined-selection', /entry 0/, () => boundaryConditions(grid, [{ on, own: 1 }], { own: 'scalar' }));
  });

  it('warns in constraints, integrals and extrema', () => {
    const u = interpolate(space, 1);
    warned('undefined-selection', /dirichlet has on/, () => dirichlet(space, { on, value: 0 }));
    warned('undefined-selection', /boundary: undefined.*all cells/, () => integrate(u, { boundary: on }));
    warned('undefined-selection', /extrema has cells/, () => extrema(u, { cells: on }));
  });

  it('is not one that is left out', () => {
    const heat = diffusion(space, { f: 1, boundary: [{ dirichlet: 0 }] });
    const u = solve(gridOperator(space, heat, { constraints: [dirichlet(space, { value: 0 })] }));
    expectNear(heat.outwardFlux(u), 1, 1e-8);
    expectNear(
      integrate(grid, () => 1, { cells: on, boundary: 'x0' }),
      1,
      1e-12,
    );
    body([{ force: [1, 0] }, { ux: 0 }]);
  });
});

describe('a function that takes the position for a number', () => {
  /** As JavaScript has it, untouched by the compiler. */
  const written = (text: string) => runInThisContext(`(${text})`) as never;
  const slip = written('(x, y) => 1 + y');

  it('is named, with the brackets that it needs', () => {
    warned('coefficient-arguments', [/^dirichlet is written \(x, y\) =>/, /y is the time/, /\(\[x, y\]\) =>/], () =>
      diffusion(space, { boundary: [{ dirichlet: slip }] }),
    );
  });

  it('warns once in data of every form', () => {
    const halves = functionSpace(withGroups(grid, { a: { cells: () => true }, b: { cells: () => true } }), lagrange(1));
    const vector = written('(x, y) => [y, 0]');
    for (const work of [
      () => diffusion(space, { K: atCellCentres<number, 2>(slip) }),
      () => diffusion(halves, { f: { a: slip, b: slip } }),
      () => interpolate(space, slip),
      () => l2Error(interpolate(space, 0), slip),
      () => solve(gridOperator(space, diffusion(space, { a0: 1 })), { initial: slip }),
      () =>
        body([
          { on: 'x0', dirichlet: vector },
          { on: 'x1', pressure: 1 },
        ]),
      () =>
        body([
          { on: 'x0', dirichlet: 0 },
          { on: 'x1', traction: vector },
        ]),
    ])
      warned('coefficient-arguments', /brackets/, (): unknown => work());
  });

  it.each([
    '(x,y,z)=>z',
    '(x, y, t) => t',
    '(r, z) => 2 * z',
    '(_, y) => y',
    'function source(x, /* up */ y) { return y; }',
    'x => (x < 0.5 ? 1 : 3)',
    '(x, t) => (0.5 >= x ? t : 0)',
    '(x, y) => Math.sin(x) || 0',
    '(p) => p * 2',
  ])('is found in %s', (text) => {
    warned('coefficient-arguments', /brackets/, () => load(space, { f: written(text) }));
  });

  it.each([
    '(x, t) => t',
    '([x], t) => x * t',
    '([x], y) => x * y',
    '(_, time) => 2 * time',
    '(e,n)=>e[0]*n',
    '(x,y)=>x[0]*y',
    '(x, y) => 1',
    '(x) => 2 * Math.hypot(...x)',
    '(x) => 2 * g(x) + point.x * 2',
    'x => x',
    '(x) => { /* x * 2 */ return g("x + 1", x); }',
    'e=>list.reduce((e,n)=>e+n)',
    '(x, t, scale = 1) => scale * t',
    'Math.random',
  ])('is not found in %s', (text) => {
    load(space, { f: written(text) });
  });

  it('is found in 1D only where a list of one does not act as its number', () => {
    const rod = functionSpace(structuredGrid({ cells: [2] }), lagrange(1));
    expectNear(interpolate(rod, written('(x) => 1 + x * (1 - x) + 2 * x + 1')).at([0.5]), 3.25, 1e-12);
    warned('coefficient-arguments', /\(\[x\]\) =>/, () => load(rod, { f: written('(x) => 2 * (1 + x)') }));
  });

  it('is named as the cause of an empty selection', () => {
    expect(() => dirichlet(space, { on: written('(x, y) => y > 0.9'), value: 0 })).toThrow(/brackets: \(\[x, y\]\)/);
  });
});
