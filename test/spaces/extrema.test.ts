import { discontinuous, dot, extrema, functionSpace, gridFunction, integrate, interpolate, lagrange } from 'barchan';
import { power, structuredGrid, withGroups, type FacePoint } from 'barchan';
import { expect, test } from 'vitest';
import { box, SHAPES } from './samples.js';

const grid = structuredGrid({ cells: [2, 2], shape: 'cube' });
const u = interpolate(functionSpace(grid, lagrange(2)), ([x, y]) => (x - 0.25) ** 2 + y);

test.each(SHAPES)('a linear function has its extrema in the corners, on $shape in $dim D', (shape) => {
  for (const element of [lagrange(1), discontinuous(2)]) {
    const slope = interpolate(functionSpace(box(shape, 2), element), (x) => x.reduce((a, b) => a + b));
    const ones = Array<unknown>(shape.dim).fill(expect.closeTo(1, 12));
    expect(extrema(slope).max).toEqual({ value: expect.closeTo(shape.dim, 12) as unknown, position: ones });
    expect(extrema(slope, { boundary: 'x1' }).min.value).toBeCloseTo(1, 12);
    expect(extrema(slope, { boundary: 'x0' }).max.value).toBeCloseTo(shape.dim - 1, 12);
  }
});

test('every node of the region counts, and no other', () => {
  expect(extrema(u).min).toEqual({ value: 0, position: [0.25, 0] });
  expect(extrema(u, { cells: ([x]) => x > 0.5 }).min).toEqual({ value: 1 / 16, position: [0.5, 0] });
  expect(extrema(u, { facets: ([, y]) => y === 0.5 }).min).toEqual({ value: 0.5, position: [0.25, 0.5] });
});

test('a constant on each cell has its value at the centre of the cell or face', () => {
  const steps = interpolate(functionSpace(grid, discontinuous(0)), ([x, y]) => x + y);
  expect(extrema(steps).max).toEqual({ value: 1.5, position: [0.75, 0.75] });
  expect(extrema(steps, { boundary: 'x0' }).max).toEqual({ value: 1, position: [0, 0.75] });
});

test.each(SHAPES)('a jump counts from both sides of a facet, on $shape in $dim D', (shape) => {
  const halves = withGroups(box(shape, 2), { left: { cells: ([x]) => x! < 0.5 }, right: { cells: ([x]) => x! > 0.5 } });
  const facets = ([x]: readonly number[]) => Math.abs(x! - 0.5) < 1e-9;
  for (const degree of [0, 2]) {
    const slope = Math.sign(degree);
    const jump = interpolate(functionSpace(halves, discontinuous(degree)), {
      left: ([x]) => 1 + slope * (x! - 0.5),
      right: ([x]) => 2 + slope * (x! - 0.5),
    });
    const values = [{ facets }, { facets, cells: 'left' }].flatMap((region) => {
      const { min, max } = extrema(jump, region);
      return [min.value, max.value];
    });
    expect(values).toEqual([1, 2, 1, 1].map((value): unknown => expect.closeTo(value, 12)));
  }
});

test('a vector has the extrema of its length', () => {
  const v = interpolate(functionSpace(grid, power(lagrange(2), 2)), ([x, y]) => [-3 * x, 4 * y]);
  expect(extrema(v)).toEqual({ min: { value: 0, position: [0, 0] }, max: { value: 5, position: [1, 1] } });
  expect(extrema(v, { boundary: 'x1' }).min).toEqual({ value: 3, position: [1, 0] });
});

test('mistakes say what to write', () => {
  expect(() => extrema(gridFunction(functionSpace(grid, power(power(lagrange(1), 2), 2))) as never)).toThrow('u.child');
  expect(() => extrema(u, { on: 'x0' } as never)).toThrow('{ cells: … }');
  expect(() => integrate(u, { on: 'x0' } as never)).toThrow('{ cells: … }');
  expect(() => integrate(grid, (([x]: number[]) => x) as never)).toThrow('q.position[0]');
  expect(() => integrate(grid, (q) => dot(u.gradientAt(q), (q as FacePoint<2>).normal))).toThrow('{ boundary: … }');
});
