import {
  checkJacobian,
  dirichlet,
  functionSpace,
  gridOperator,
  integrate,
  interpolate,
  l2Error,
  lagrange,
} from 'barchan';
import { navierStokes, periodic, solve, stokes, structuredGrid, subspace, taylorHood, zeroMean } from 'barchan';
import { load, sum } from 'barchan';
import { describe, expect, it } from 'vitest';

const square = functionSpace(structuredGrid({ cells: [3, 3], shape: 'simplex' }), taylorHood(2));
const box = functionSpace(structuredGrid({ cells: [2, 2, 2], shape: 'cube' }), taylorHood(3));
const close = (values: number[]) => values.map((value) => expect.closeTo(value, 9) as number);
const walls = { on: ['y0', 'y1'], dirichlet: 0 } as const;

describe.each(['gradient', 'symmetric'] as const)('the %s form', (viscousForm) => {
  it('has exact Jacobians in 2D and 3D', () => {
    const options = { mu: ([x]: readonly number[]) => 1 + x!, viscousForm };
    const methods = ['jacobianVolume', 'jacobianApplyVolume'];
    expect(checkJacobian(gridOperator(square, stokes(square, options)))).toEqual(methods);
    expect(checkJacobian(gridOperator(square, navierStokes(square, { ...options, rho: 3 })))).toEqual(methods);
    expect(checkJacobian(gridOperator(box, navierStokes(box, { ...options, rho: 3 })))).toEqual(methods);
  });

  it('solves an enclosed flow in 3D, with a pressure of zero mean', () => {
    // u = (y², z², x²) and p = x − ½, with μ = ½ and ρ = 2
    const exact = ([x, y, z]: readonly [number, number, number]) => [y * y, z * z, x * x] as const;
    const flow = navierStokes(box, {
      mu: 0.5,
      rho: 2,
      viscousForm,
      f: ([x, y, z]) => [4 * y * z * z, 4 * z * x * x - 1, 4 * x * y * y - 1],
      boundary: [{ dirichlet: exact }],
    });
    const solution = solve(gridOperator(box, flow));
    expect(l2Error(solution.child('velocity'), exact)).toBeLessThan(1e-9);
    expect(l2Error(solution.child('pressure'), ([x]) => x - 0.5)).toBeLessThan(1e-8);
  });

  it.each([{ traction: [6, 0] }, { neumann: [-6, 0] }] as const)('shears under %j', (pull) => {
    // Couette flow: σn = (μu′, 0) on top, so u = 3y for μ = 2
    const couette = ([, y]: readonly [number, number]) => [3 * y, 0] as const;
    const flow = stokes(square, { mu: 2, viscousForm, boundary: [{ dirichlet: couette }, { on: 'y1', ...pull }] });
    expect(l2Error(solve(gridOperator(square, flow)).child('velocity'), couette)).toBeLessThan(1e-10);
  });

  it('gives the force of the true stress on each side, whatever its neighbours are', () => {
    // Poiseuille flow: σ = [[−p, μu′], [μu′, −p]] with u = y² and p = 4x, for μ = 2
    const flow = stokes(square, { mu: 2, viscousForm, boundary: [{ on: 'x1', neumann: [7, 7] }] });
    const solution = interpolate(square, ([x, y]) => [[y * y, 0], 4 * x]);
    expect(flow.force(solution, 'y1')).toEqual(close([-4, 2]));
    expect(flow.force(solution, 'x1')).toEqual(close([4, -2]));
    expect(flow.force(solution, ['x0', 'y0'])).toEqual(close([0, 0]));
    expect(flow.force(solution, ([x]) => x < 1e-9)).toEqual(close([0, 2]));
  });
});

describe('forces', () => {
  it('carry the weight of a fluid at rest, at the time of the operator', () => {
    const flow = stokes(box, { f: (_, t) => [0, 0, -t], boundary: [{ dirichlet: 0 }] });
    flow.setTime(3);
    expect(flow.force(solve(gridOperator(box, flow)))).toEqual(close([0, 0, -3]));
  });
});

describe('the level of the pressure', () => {
  const pressure = subspace(square, ['pressure']);

  it('comes from an open boundary', () => {
    const flow = stokes(square, { boundary: [walls, { on: 'x0', pressure: 2 }] });
    expect(solve(gridOperator(square, flow)).at([0.25, 0.5])).toEqual([close([0.25, 0]), ...close([1.5])]);
  });

  it('has zero mean between slip walls', () => {
    const constraints = [
      dirichlet(subspace(square, ['velocity', 0]), { on: ['x0', 'x1'], value: 0 }),
      dirichlet(subspace(square, ['velocity', 1]), { on: ['y0', 'y1'], value: 0 }),
    ];
    const solution = solve(gridOperator(square, stokes(square, { f: [0, -1] }), { constraints }));
    expect(l2Error(solution.child('pressure'), ([, y]) => 0.5 - y)).toBeLessThan(1e-9);
  });

  it('has zero mean in a periodic channel', () => {
    const constraints = [periodic(square, { from: 'x0', to: 'x1' })];
    const solution = solve(gridOperator(square, stokes(square, { f: [2, -1], boundary: [walls] }), { constraints }));
    expect(solution.at([0.3, 0.25])).toEqual([close([0.1875, 0]), ...close([0.25])]);
  });

  it("yields to the user's own value or mean", () => {
    const flow = stokes(square, { f: [0, -1], boundary: [{ dirichlet: 0 }] });
    const meanWith = (constraint: ReturnType<typeof zeroMean>) =>
      integrate(solve(gridOperator(square, flow, { constraints: [constraint] })).child('pressure'));
    expect(meanWith(dirichlet(pressure, { on: 'y1', value: 5 }))).toBeCloseTo(5.5, 9);
    expect(meanWith(zeroMean(pressure))).toBeCloseTo(0, 9);
  });

  it.each([
    [1, 'inflow'],
    [-1, 'outflow'],
  ])('cannot absorb a net flow of %d', (sign, word) => {
    const flow = stokes(square, { boundary: [{ dirichlet: ([x]) => [sign * 3 * (1 - x), 0] }] });
    expect(() => solve(gridOperator(square, flow))).toThrow(new RegExp(`inflow and outflow.* net ${word} of 3\\.`));
  });

  it('blames a source of volume where the boundary values balance', () => {
    const cavity = stokes(square, { boundary: [{ dirichlet: 0 }, { on: 'y1', dirichlet: ([x]) => [x * (1 - x), 0] }] });
    const swelling = sum(cavity, load(square, { f: [[0, 0], 1] }));
    expect(() => solve(gridOperator(square, swelling))).toThrow('sources and boundary fluxes must balance');
  });
});

describe('bad input', () => {
  it('is refused with its cause', () => {
    const residualOf = (options: object) =>
      gridOperator(square, navierStokes(square, options)).residual(new Float64Array(square.size));
    expect(() => stokes(functionSpace(square.grid, lagrange(2)) as never)).toThrow(/taylorHood\(2\)/);
    expect(() => stokes(square, { rho: 1 } as never)).toThrow(/no option "rho"/);
    expect(() => taylorHood(2, 1)).toThrow(/from 2 up/);
    expect(() => residualOf({ mu: 0 })).toThrow('mu is 0; it must be positive');
    expect(() => residualOf({ mu: () => -1 })).toThrow(/mu is -1 at .*; it must be positive/);
    expect(() => residualOf({ rho: -1 })).toThrow('rho is -1; it must not be negative');
    expect(() => residualOf({ viscousForm: 'strain' })).toThrow(/'gradient' or 'symmetric'/);
    expect(() => zeroMean(square, { ifEnclosed: square })).toThrow(/velocity of 2 lagrange components/);
  });
});
