/* eslint-disable
  @typescript-eslint/no-explicit-any,
  @typescript-eslint/no-unsafe-assignment,
  @typescript-eslint/no-unsafe-call,
  @typescript-eslint/no-unsafe-member-access,
  @typescript-eslint/no-unsafe-return
  -- one method body serves the signatures of all places */
import { diffusion, dirichlet, functionSpace, gridOperator, interpolate, lagrange, structuredGrid } from 'barchan';
import { describe, expect, test } from 'vitest';
import { define, PLACES } from './recording.js';

const spaceOf = () => functionSpace(structuredGrid({ cells: [10] }), lagrange(1));
const space = spaceOf();
const x = new Float64Array(space.size).fill(1);
const failure = (code: string, message: RegExp) =>
  expect.objectContaining({ name: 'BarchanError', code, message: expect.stringMatching(message) });

describe.each([NaN, Infinity, undefined])('%s', (bad) => {
  test.each(PLACES)('from an operator at %s names the cell, and leaves the grid operator usable', (place) => {
    const sides = place === 'Skeleton' ? 2 : 1;
    const cell = place === 'Boundary' ? 9 : 6;
    let isBroken = true;
    const valueAt = (g: any) => (isBroken && (g.inside ?? g).index === cell ? bad : 1);
    const addVector = (g: any, _u: any, _x: any, v: any, ...rest: any[]) => {
      for (const q of g.quadrature()) rest.at(-sides).addSource(v, q, 1 * valueAt(g)!);
    };
    const operator = define(space, {
      [`doAlpha${place}`]: true,
      [`alpha${place}`]: addVector,
      [`jacobianApply${place}`]: addVector,
      [`jacobian${place}`](g: any, u: any, _x: any, v: any, ...rest: any[]) {
        for (const q of g.quadrature()) rest.at(-sides * sides).addMass(v, u, q, 1 * valueAt(g)!);
      },
    });
    const assembled = gridOperator(space, operator);
    const expected = failure('not-finite', new RegExp(`in cell ${cell} `));
    expect(() => assembled.residual(x)).toThrow(expected);
    expect(() => assembled.jacobian(x)).toThrow(expected);
    expect(() => assembled.jacobianApply(x, x)).toThrow(expected);
    isBroken = false;
    const fresh = gridOperator(space, operator);
    expect(assembled.residual(x)).toEqual(fresh.residual(x));
    expect(assembled.jacobian(x).values).toEqual(fresh.jacobian(x).values);
  });

  test('from a coefficient names the cell', () => {
    const K = ([p]: readonly [number]) => (p > 0.6 && p < 0.7 ? bad! : 1);
    const assembled = gridOperator(space, diffusion(space, { K }));
    expect(() => assembled.residual(x)).toThrow(/cell 6 /);
    expect(() => assembled.jacobian(x)).toThrow(/cell 6 /);
  });
});

test('a vector of the wrong length is refused in every place', () => {
  const assembled = gridOperator(space, diffusion(space, { K: 1 }));
  for (const wrong of [new Float64Array(10), new Float64Array(12)])
    for (const call of [
      () => assembled.residual(wrong),
      () => assembled.residual(x, wrong),
      () => assembled.unconstrainedResidual(wrong),
      () => assembled.jacobian(wrong),
      () => assembled.jacobianApply(wrong, x),
      () => assembled.jacobianApply(x, wrong),
      () => assembled.jacobianApply(x, x, wrong),
    ])
      expect(call).toThrow(failure('space-mismatch', new RegExp(`${wrong.length}.*11`)));
});

test('whatever lies on another grid is refused, though its size fits', () => {
  const [other, operator] = [spaceOf(), diffusion(space, { K: 1 })];
  for (const call of [
    () => gridOperator(other, operator),
    () => gridOperator({ trial: space, test: other }, operator),
    () => gridOperator(space, operator, { constraints: [dirichlet(other, { value: 0 })] }),
    () => gridOperator(space, operator).residual(interpolate(other, () => 1)),
  ])
    expect(call).toThrow(failure('space-mismatch', /grid|space/));
});
