import { dot, zeroMatrix, zeroVector } from 'barchan';
import { expect, test } from 'vitest';

test('dot sums products, and leaves a NaN among numbers to the caller', () => {
  expect(dot([1, 2, 3], [4, 5, 6])).toBe(32);
  expect(dot([NaN], [1])).toBeNaN();
});

test.each([
  [[1, 2], [3]],
  [[1], [2, 3]],
  [2, 3],
  [[1], undefined],
  [zeroMatrix(2, 2), [1, 2]],
])('dot refuses %j and %j', (a, b) => {
  expect(() => dot(a as never, b as never)).toThrow('dot takes two lists of numbers of one length');
});

test('a buffer needs whole sizes', () => {
  expect(() => zeroVector(1.5)).toThrow('the length of zeroVector');
  expect(() => zeroMatrix(2, undefined as never)).toThrow('the columns of zeroMatrix');
});
