/* eslint-disable
  @typescript-eslint/no-explicit-any,
  @typescript-eslint/no-unsafe-argument,
  @typescript-eslint/no-unsafe-call,
  @typescript-eslint/no-unsafe-member-access,
  @typescript-eslint/no-unsafe-return
  -- one method body serves the signatures of all places */
import {
  checkJacobian,
  diffusion,
  discontinuous,
  functionSpace,
  gridOperator,
  lagrange,
  structuredGrid,
  sum,
} from 'barchan';
import { expect, test } from 'vitest';
import { define, PLACES, type AnyOperator } from './recording.js';

const grid = structuredGrid({ cells: [3, 3] });
const space = functionSpace(grid, discontinuous(0));

/** r = f(u) on the inside cell at every place; the method `wrong` is off by 0.01 % in cell 4 or on the boundary. */
function operatorOf(f: (u: number) => number, df: (u: number) => number, wrong?: string, more = {}) {
  const spec: Record<string, unknown> = { isLinear: false };
  for (const place of PLACES) {
    const sides = place === 'Skeleton' ? 2 : 1;
    const slope = (name: string, g: any, u: number) =>
      df(u) * (name === wrong && ((g.inside ?? g).index === 4 || place === 'Boundary') ? 1.0001 : 1);
    spec[`doAlpha${place}`] = true;
    spec[`alpha${place}`] = (_: any, u: any, x: any, v: any, ...rest: any[]) =>
      rest.at(-sides).accumulate(v, 0, f(x.get(u, 0)));
    spec[`jacobian${place}`] = (g: any, u: any, x: any, v: any, ...rest: any[]) =>
      rest.at(-sides * sides).accumulate(v, 0, u, 0, slope(`jacobian${place}`, g, x.get(u, 0)));
    spec[`jacobianApply${place}`] = (g: any, u: any, x: any, z: any, v: any, ...rest: any[]) =>
      rest.at(-sides).accumulate(v, 0, slope(`jacobianApply${place}`, g, x.get(u, 0)) * z.get(u, 0));
  }
  return define(space, { ...spec, ...more });
}

const METHODS = PLACES.flatMap((place) => [`jacobian${place}`, `jacobianApply${place}`]);
const check = (operator: AnyOperator, options = {}) => checkJacobian(gridOperator(space, operator), options);

test('right methods pass, and are listed', () => {
  expect(check(operatorOf(Math.exp, Math.exp)).sort()).toEqual([...METHODS].sort());
});

test.each(METHODS)('a small fault in %s is laid at that method alone', (name) => {
  const cell = name.endsWith('Boundary') ? 0 : 4;
  const faulty = operatorOf(Math.exp, Math.exp, name);
  expect(() => check(faulty)).toThrow(new RegExp(`^${name} disagrees [^\\n]* in cell ${cell} [^\\n]*$`));
  expect(check(faulty, { tolerance: 1e-3 })).toContain(name);
});

test.each([1e-12, 1e12])('the verdict does not depend on a unit of %d', (unit) => {
  const f = (u: number) => unit * Math.exp(u);
  expect(check(operatorOf(f, f))).toHaveLength(8);
  expect(() => check(operatorOf(f, f, 'jacobianVolume'))).toThrow(/^jacobianVolume/);
});

test.each<[string, (u: number) => number, (u: number) => number, number]>([
  ['a slope of zero', (u) => u ** 3, (u) => 3 * u * u, 0],
  ['a large constant part', (u) => 1e9 + u, () => 1, 1],
  ['a kink nearby', (u) => Math.abs(u - 1), (u) => Math.sign(u - 1), 1 + 3e-7],
])('%s raises no false alarm', (_, f, df, at) => {
  expect(check(operatorOf(f, df), { at: new Float64Array(space.size).fill(at) })).toHaveLength(8);
});

test('a quadratic operator that claims to be linear is found out', () => {
  const quadratic = define(space, {
    doAlphaVolume: true,
    alphaVolume: (_: any, u: any, x: any, v: any, r: any) => r.accumulate(v, 0, x.get(u, 0) ** 2),
  });
  expect(() => check(quadratic)).toThrow(/^alphaVolume is not linear, so set isLinear to false/);
});

test('in a sum the summand is named', () => {
  const operators = [undefined, 'jacobianSkeleton'].map((wrong) => operatorOf(Math.exp, Math.exp, wrong));
  expect(() => check(sum(...operators))).toThrow(/^jacobianSkeleton of summand 2 disagrees/);
});

test('NaN never passes', () => {
  expect(() => check(operatorOf(Math.exp, () => NaN))).toThrow(/jacobianVolume is not finite in cell 0/);
});

test('diffusion passes at a solution that is flat', () => {
  const quadratic = functionSpace(grid, lagrange(2));
  const at = new Float64Array(quadratic.size).fill(300);
  expect(checkJacobian(gridOperator(quadratic, diffusion(quadratic, { K: 52 })), { at })).toContain('jacobianVolume');
});
