import { composite, functionSpace, gridOperator, lagrange, named, pointwise, power, structuredGrid } from 'barchan';
import { diffusion, type Vec } from 'barchan';
import { afterEach, describe, expect, it } from 'vitest';
import { usePlainLoops } from '../../src/kernels/compile.js';
import { expectClose, wiggle } from '../spaces/samples.js';

const grid = structuredGrid({ cells: [2, 2], shape: 'simplex' });
const space = functionSpace(grid, lagrange(1));
const x = wiggle(space.size);

describe('the derivatives of a law', () => {
  it('are taken once in a cell where they are the same all over it', () => {
    const calls = { value: 0, derivative: 0 };
    const value = (_x: unknown, _u: number, [a, b]: Vec<2>) => (calls.value++, [-a * a, -a * b] as const);
    const derivative = (_x: unknown, _u: number, [a, b]: Vec<2>, _du: number, [da, db]: Vec<2>) => (
      calls.derivative++,
      [-2 * a * da, -da * b - a * db] as const
    );
    const differenced = gridOperator(space, pointwise(space, { flux: value, quadratureOrder: 2 })).jacobian(x);
    const given = gridOperator(space, pointwise(space, { flux: { value, derivative }, quadratureOrder: 2 })).jacobian(
      x,
    );
    expectClose(differenced.values, given.values, 1e-8);
    // Three points. At the first, one call for u and two for each entry of ∇u; at each, the result and one change.
    expect(calls.value).toBe(grid.cellCount * (1 + 4 + 3 * 2));
    expect(calls.derivative).toBe(grid.cellCount * (3 + 3));
  });

  it.each(['differenced', 'given'])('follow a coefficient within a cell though the law is zero there: %s', (way) => {
    const K = ([x, y]: Vec<2>) => 1 + x * x + 3 * y;
    const value = (x: Vec<2>, _u: number, [a, b]: Vec<2>) => [-K(x) * a, -K(x) * b] as const;
    const derivative = (x: Vec<2>, _u: number, _g: Vec<2>, du: number, gradDu: Vec<2>) => value(x, du, gradDu);
    const law = pointwise(space, { flux: way === 'given' ? { value, derivative } : value });
    const zero = new Float64Array(space.size);
    const expected = gridOperator(space, diffusion(space, { K })).jacobian(zero);
    expectClose(gridOperator(space, law).jacobian(zero).values, expected.values, 1e-9);
  });

  it('differ at two points where an even law has the same value', () => {
    const line = functionSpace(structuredGrid({ cells: [1] }), lagrange(1));
    const source = (_: unknown, u: number) => Number(u.toFixed(12)) ** 2;
    const J = gridOperator(line, pointwise(line, { source })).jacobian([-1, 1]);
    // −∫ 2u φᵢ φⱼ with u = 2x − 1.
    expectClose(J.values, [1 / 3, 0, 0, -1 / 3], 1e-6);
  });

  it('are those of a law that changes its arguments', () => {
    const pair = functionSpace(grid, power(lagrange(1), 2));
    const jacobianOf = (flux: (x: unknown, u: unknown, g: number[][]) => unknown) =>
      gridOperator(pair, pointwise(pair, { flux } as never)).jacobian(wiggle(pair.size)).values;
    const inPlace = jacobianOf((_x, _u, g) => ((g[0]![0] = (1 + g[0]![0]!) ** 2), g));
    const copying = jacobianOf((_x, _u, g) => [[(1 + g[0]![0]!) ** 2, g[0]![1]], [...g[1]!]]);
    expect(inPlace).toEqual(copying);
  });
});

describe.each([false, true])('the result of a law, with plain loops %s', (isPlain) => {
  afterEach(() => usePlainLoops(false));
  const mixed = functionSpace(grid, composite(named('v', power(lagrange(1), 2)), named('s', lagrange(1))));
  const residualOf = (result: unknown) => {
    usePlainLoops(isPlain);
    return gridOperator(mixed, pointwise(mixed, { source: () => result as never })).residual(wiggle(mixed.size));
  };

  it('may be lists, typed arrays or objects', () => {
    const expected = residualOf([[1, 2], 3]);
    expect(expected.reduce((sum, entry) => sum + entry)).toBeCloseTo(-6, 12);
    for (const result of [
      [Float64Array.of(1, 2), 3],
      { s: 3, v: [1, 2] },
      Object.assign(Object.create(null) as object, { v: [1, 2], s: 3 }),
    ])
      expect(residualOf(result)).toEqual(expected);
  });

  it('is refused in any other form', () => {
    const instance = new (class {
      v = [1, 2];
      s = 3;
    })();
    const lists = [[[1, 2]], [[1, 2, 3], 3], [[1, '2'], 3], [1, 3], [[1, 2], [3]], [null, 3]];
    const objects = [{ v: [1, 2] }, { v: [1, 2], s: 3, t: 4 }, { v: { 0: 1, 1: 2, length: 2 }, s: 3 }, instance];
    for (const result of [undefined, null, 3, 'ab', ...lists, ...objects])
      expect(() => residualOf(result)).toThrow(/source is .* it must be \[a list of 2 numbers, a number\]/);
    for (const result of [[[1, NaN], 3], { v: [1, 2], s: -Infinity }])
      expect(() => residualOf(result)).toThrow(/source is .* in cell 0; it must be finite/);
  });
});
