import {
  defineLocalOperator,
  discontinuous,
  fromJacobian,
  functionSpace,
  gridOperator,
  interpolate,
  lagrange,
  restricted,
  structuredGrid,
  sum,
  withNumericalJacobian,
  type SparsityPattern,
} from 'barchan';
import { expect, test } from 'vitest';
import { recording } from './recording.js';

const grid = structuredGrid({ cells: [3] });
const space = functionSpace(grid, discontinuous(1));
const x = Float64Array.of(1, 2, 3, 4, 5, 6);

const rowsOf = ({ rows, rowStart, columnIndex }: SparsityPattern) =>
  Array.from({ length: rows }, (_, i) => columnIndex.subarray(rowStart[i], rowStart[i + 1]).join('')).join(' ');

/** Row i gets the square of entry i + shift; the pattern is the diagonal. */
const lumped = (shift: number) =>
  withNumericalJacobian(
    defineLocalOperator(space, {
      isLinear: false,
      doPatternVolume: true,
      doAlphaVolume: true,
      patternVolume(lfsu, lfsv, pattern) {
        for (const i of [0, 1]) pattern.addLink(lfsv, i, lfsu, i);
      },
      alphaVolume(_eg, lfsu, x, lfsv, r) {
        for (const i of [0, 1]) r.accumulate(lfsv, i, x.get(lfsu, (i + shift) % 2) ** 2);
      },
    }),
  );

test.each([
  ['doAlphaVolume', '01 01 23 23 45 45'],
  ['doAlphaVolumePostSkeleton', '01 01 23 23 45 45'],
  ['doAlphaBoundary', '01 01 2 3 45 45'],
  ['doAlphaSkeleton', '0123 0123 012345 012345 2345 2345'],
])('%s without a pattern flag gets the full pattern of its place', (flag, expected) => {
  expect(rowsOf(gridOperator(space, recording(space, [flag]).operator).pattern())).toBe(expected);
});

test("an operator's own pattern is kept, and a sum's is the union", () => {
  const jacobian = gridOperator(space, lumped(0)).jacobian(x);
  expect(rowsOf(jacobian)).toBe('0 1 2 3 4 5');
  x.forEach((value, i) => expect(jacobian.get(i, i)).toBeCloseTo(2 * value, 8));
  const first = restricted(recording(space, ['doAlphaVolume']).operator, ([centre]) => centre! < 0.3);
  expect(rowsOf(gridOperator(space, sum(lumped(0), first)).pattern())).toBe('01 01 2 3 4 5');
});

test('a write outside it is an error that names the method', () => {
  expect(() => gridOperator(space, lumped(1)).jacobian(x)).toThrow(
    /jacobianVolume.*outside the pattern.*patternVolume/,
  );
});

test('with another test space the matrix is a rectangle', () => {
  const spaces = { trial: functionSpace(grid, lagrange(2)), test: functionSpace(grid, discontinuous(0)) };
  const derivative = defineLocalOperator(spaces, {
    doAlphaVolume: true,
    alphaVolume: fromJacobian,
    jacobianVolume(eg, lfsu, _x, lfsv, mat) {
      for (const q of eg.quadrature()) mat.addAdvection(lfsv, lfsu, q, [1]);
    },
  });
  const assembled = gridOperator(spaces, derivative);
  const u = interpolate(spaces.trial, ([p]) => 9 * p * p);
  expect(assembled.pattern()).toMatchObject({ rows: 3, columns: 7 });
  for (const result of [
    assembled.residual(u),
    assembled.jacobian(u).apply(u.coefficients),
    assembled.jacobianApply(u, u),
  ])
    [1, 3, 5].forEach((rise, cell) => expect(result[cell]).toBeCloseTo(rise, 12));
});
