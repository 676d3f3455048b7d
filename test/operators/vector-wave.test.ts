import { checkJacobian, functionSpace, gridOperator, interpolate, l2Error, lagrange, nedelec, solve } from 'barchan';
import { structuredGrid, sum, vectorWave } from 'barchan';
import { expect, test } from 'vitest';

const grid = structuredGrid({ cells: [3, 3], shape: 'simplex' });
const space = functionSpace(grid, nedelec(1));
const swirl = interpolate(space, ([x, y]) => [-y, x]);
const energy = (residual: Float64Array) => residual.reduce((total, r, i) => total + r * swirl.coefficients[i]!, 0);

test('R0 is the curl-curl part, R1 is empty and R2 is the mass', () => {
  const { R0, R1, R2 } = vectorWave(space, { epsilon: 3, mu: ([x]) => 1 / (1 + x) });
  expect(energy(gridOperator(space, R0).residual(swirl))).toBeCloseTo(6, 12);
  expect(energy(gridOperator(space, R2).residual(swirl))).toBeCloseTo(2, 12);
  expect(gridOperator(space, R1).residual(swirl)).toEqual(new Float64Array(space.size));
  expect(Object.entries(R1.flags).filter(([, isOn]) => isOn)).toEqual([['isLinear', true]]);
  expect(checkJacobian(gridOperator(space, sum(R0, R1, R2)))).toEqual(['jacobianVolume']);
});

test('a tangential field on the walls decays inwards', () => {
  // ∇×∇×E + E = 0
  const field = ([x]: readonly [number, number]) => [0, Math.exp(-x)] as const;
  const [coarse, fine] = [4, 8].map((n) => {
    const edges = functionSpace(structuredGrid({ cells: [n, n] }), nedelec(1));
    const { R0, R2 } = vectorWave(edges, { boundary: [{ dirichlet: field }] });
    return l2Error(solve(gridOperator(edges, sum(R0, R2))), field);
  });
  expect(coarse! / fine!).toBeCloseTo(4, 1);
});

test('refuses a wrong space and a medium that is not positive', () => {
  expect(() => vectorWave(functionSpace(grid, lagrange(1)) as never)).toThrow('needs a nedelec space');
  expect(() => vectorWave(space, { mu: 0 })).toThrow('mu is 0; it must be positive');
  expect(() => gridOperator(space, vectorWave(space, { epsilon: () => -1 }).R2).residual(swirl)).toThrow(
    'epsilon is -1 at',
  );
});
