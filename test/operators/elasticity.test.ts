import { checkJacobian, discontinuous, elasticity, functionSpace, gridOperator, interpolate, l2Error } from 'barchan';
import { createGrid, lagrange, power, solve, structuredGrid, toVtu, type ElasticityOptions } from 'barchan';
import { describe, expect, test } from 'vitest';
import { warned } from '../support/warnings.js';

const [E, nu] = [200, 0.3];
const lame = { lambda: (E * nu) / ((1 + nu) * (1 - 2 * nu)), mu: E / (2 * (1 + nu)) };
const plate = functionSpace(structuredGrid({ cells: [4, 2], shape: 'simplex' }), power(lagrange(2), 2));
const block = functionSpace(structuredGrid({ cells: [2, 2, 2] }), power(lagrange(1), 3));
const rollers = [
  { on: 'x0', ux: 0 },
  { on: 'y0', uy: 0 },
] as const;
const pulled = [...rollers, { on: 'x1', traction: [10, 0] }] as const;
const near = (rows: number[][]) => rows.map((row) => row.map((entry): unknown => expect.closeTo(entry, 6)));

describe.each([{ E, nu }, lame])('the material %o', (material) => {
  test.each([
    ['stress', 10 / E, (-10 * nu) / E, 0],
    ['strain', (10 * (1 - nu * nu)) / E, (-10 * nu * (1 + nu)) / E, 10 * nu],
  ] as const)('stretches in plane %s', (plane, exx, eyy, szz) => {
    const body = elasticity(plate, { ...material, plane, boundary: pulled });
    const u = solve(gridOperator(plate, body));
    expect(l2Error(u, ([x, y]) => [exx * x, eyy * y])).toBeLessThan(1e-9);
    expect(body.stress(u).at([0.3, 0.6])).toEqual(
      near([
        [10, 0, 0],
        [0, 0, 0],
        [0, 0, szz],
      ]),
    );
    expect(body.vonMises(u).at([0.3, 0.6])).toBeCloseTo(Math.sqrt(100 - 10 * szz + szz ** 2), 6);
  });

  test('shrinks under pressure by its bulk modulus', () => {
    const body = elasticity(block, { ...material, boundary: [{ pressure: 5 }, ...rollers, { on: 'z0', uz: 0 }] });
    const u = solve(gridOperator(block, body));
    const strain = (-5 * (1 - 2 * nu)) / E;
    expect(l2Error(u, ([x, y, z]) => [strain * x, strain * y, strain * z])).toBeLessThan(1e-10);
    expect(body.vonMises(u).at([0.3, 0.6, 0.1])).toBeCloseTo(0, 6);
  });

  test('hangs as a bar under its weight', () => {
    const bar = functionSpace(structuredGrid({ cells: [3] }), power(lagrange(2), 1));
    const body = elasticity(bar, { ...material, plane: 'stress', f: [4], boundary: [{ on: 'x0', ux: 0 }] });
    expect(solve(gridOperator(bar, body)).at([1])[0]).toBeCloseTo(2 / E, 10);
  });
});

test.each([2, 3] as const)('rollers hold a turned body in %iD, also along the edges between them', (dim) => {
  const box = structuredGrid({ cells: dim === 2 ? [2, 2] : [2, 2, 2], shape: 'simplex' });
  const turn = ([x, y, ...z]: readonly number[], sin = 0.6) => [0.8 * x! - sin * y!, sin * x! + 0.8 * y!, ...z];
  const grid = createGrid({
    vertices: Array.from({ length: box.vertexCount }, (_, i) => turn(box.vertex(i))),
    cells: Array.from({ length: box.cellCount }, (_, i) => box.cell(i).vertices),
  });
  const space = functionSpace(grid, power(lagrange(2), grid.dim));
  const boundary = [
    { roller: true },
    { on: (x: readonly number[]) => turn(x, -0.6)[0]! > 0.999, pressure: 5 },
  ] as const;
  const u = solve(gridOperator(space, elasticity(space, { lambda: 1, mu: 2, boundary })));
  // The strain along the turned x axis is −p / (λ + 2μ) = −1.
  expect(l2Error(u, (x) => turn(turn(x, -0.6).map((s, d) => (d === 0 ? -s : 0))))).toBeLessThan(1e-8);
});

test('the Jacobian is exact, and a rotation has no energy', () => {
  const operator = gridOperator(block, elasticity(block, { E: ([x]) => 1 + x, nu }));
  expect(checkJacobian(operator)).toEqual(['jacobianVolume']);
  expect(Math.hypot(...operator.residual(interpolate(block, ([x, y, z]) => [z - y, x, -x])))).toBeLessThan(1e-13);
});

test('the stress takes the material of each side of an interface, at the time of the operator', () => {
  const body = elasticity(plate, { lambda: 0, mu: ([x], t) => (x < 0.5 ? 1 : t) });
  body.setTime(7);
  const u = interpolate(plate, ([, y]) => [y * y, 0]);
  expect(body.stress(u).at([0.49, 0.3])).toEqual(
    near([
      [0, 0.6, 0],
      [0.6, 0, 0],
      [0, 0, 0],
    ]),
  );
  expect(body.vonMises(u).at([0.51, 0.3])).toBeCloseTo(Math.sqrt(3) * 4.2, 9);
  expect(Buffer.from(toVtu({ stress: body.stress(u) })).toString()).toContain('NumberOfComponents="9"');
});

test('the later boundary entry wins for each component alone', () => {
  const fixed = (boundary: ElasticityOptions<2>['boundary']) =>
    gridOperator(plate, elasticity(plate, { E, nu, boundary })).constrainedDofs.length;
  expect(
    fixed([
      { on: 'x0', ux: 0 },
      { on: 'x0', uy: 0 },
    ]),
  ).toBe(10);
  expect(
    fixed([
      { on: 'x0', dirichlet: 0 },
      { on: 'x0', uy: 1 },
    ]),
  ).toBe(10);
  expect(
    warned('erased-entry', /entry 0/, () =>
      fixed([
        { on: 'x0', ux: 0 },
        { on: 'x0', pressure: 1 },
      ]),
    ),
  ).toBe(0);
  const boundary = [
    { on: 'x0', dirichlet: 0 },
    { on: 'x1', traction: [99, 1] },
    { on: ['x1', 'y0', 'y1'], ux: 0 },
  ] as const;
  const u = solve(
    gridOperator(
      plate,
      elasticity(plate, {
        lambda: 1,
        mu: 2,
        boundary: [...boundary, { on: 'y0', uy: ([x]) => x / 2 }, { on: 'y1', uy: ([x]) => x / 2 }],
      }),
    ),
  );
  expect(l2Error(u, ([x]) => [0, x / 2])).toBeLessThan(1e-8);
});

test.each([
  [{ E }, /needs E and nu, or lambda and mu, and has E$/],
  [{ E, nu, mu: 1 }, /has E, nu, mu/],
  [{ E, nu: 0.5 }, /nu is 0.5; a stable material/],
  [{ lambda: -1, mu: 1 }, /a stable material/],
  [{ E: () => -1, nu }, /E is -1 and nu is 0.3 at \[/],
  [{ E, nu, plane: 'thin' }, /plane must be/],
  [{ E, nu, boundary: [{ uz: 0 }] }, /no option "uz"/],
  [{ E, nu, boundary: [{ roller: false }] }, /roller must be true/],
  [{ E, nu, force: 1 }, /no option "force"/],
])('refuses %o', (options, message) => {
  const assemble = () =>
    gridOperator(plate, elasticity(plate, options as never)).residual(new Float64Array(plate.size));
  expect(assemble).toThrow(message);
});

test('refuses a wrong space, and plane in 3D', () => {
  for (const tree of [lagrange(1), power(lagrange(1), 3), power(discontinuous(1), 2)])
    expect(() => elasticity(functionSpace(plate.grid, tree) as never, { E, nu })).toThrow('power(lagrange(k), 2)');
  expect(() => elasticity(block, { E, nu, plane: 'stress' as never })).toThrow('no meaning in 3D');
});
