import { checkJacobian, composite, discontinuous, functionSpace, gridFunction, gridOperator } from 'barchan';
import { interpolate, l2Error, lagrange, load, mass, named, nedelec, power, raviartThomas } from 'barchan';
import { embedded, solve, structuredGrid, sum } from 'barchan';
import { describe, expect, it } from 'vitest';

const grid = structuredGrid({ cells: [3, 2], shape: 'simplex' });
const fields = composite(nedelec(1), raviartThomas(1), discontinuous(0));
const space = functionSpace(grid, composite(named('velocity', power(lagrange(2), 2)), fields));
const f = ([x, y]: readonly [number, number]) =>
  [
    [x * y, 1],
    [[-y, x], [x, y], 2],
  ] as const;
const u = interpolate(space, f);
const timesU = (residual: Float64Array) => residual.reduce((total, r, i) => total + r * u.coefficients[i]!, 0);

describe('mass', () => {
  it('integrates ρ |u|² over every kind of leaf', () => {
    const operator = gridOperator(space, mass(space, { rho: 3 }));
    expect(timesU(operator.residual(u))).toBeCloseTo(3 * (1 / 9 + 1 + 2 / 3 + 2 / 3 + 4), 12);
    expect(checkJacobian(operator)).toEqual(['jacobianVolume']);
  });

  it('can be kept to a part of the tree', () => {
    const operator = gridOperator(
      space,
      embedded(space, ['velocity', 1], (part) => mass(part, { rho: ([x]) => x })),
    );
    expect(timesU(operator.residual(u))).toBeCloseTo(1 / 2, 12);
    expect(checkJacobian(operator)).toEqual(['jacobianVolume']);
  });

  it('refuses a wrong path at once', () => {
    // @ts-expect-error -- there is no such child
    expect(() => embedded(space, ['pressure'], mass)).toThrow(/pressure/);
  });
});

describe('load', () => {
  it('is the right-hand side of a projection', () => {
    expect(l2Error(solve(gridOperator(space, sum(mass(space), load(space, { f })))), f)).toBeLessThan(1e-8);
  });

  it('adds an outward flux with the opposite sign to a source', () => {
    const pair = functionSpace(grid, power(lagrange(1), 2));
    const operator = load(pair, { f: [1, 0], boundary: [{ on: 'x1', neumann: ([, y]) => [0, 8 * y] as const }] });
    const residual = gridOperator(pair, operator).residual(gridFunction(pair));
    expect(residual.reduce((a, b) => a + b)).toBeCloseTo(-1 + 4, 12);
  });
});
