import { Hybrid, transformedRangeView, treePath } from 'barchan/toolkit';
import { describe, expect, it, vi } from 'vitest';

const { accumulate, elementAt, forEach, ifElse, integralRange, size, switchCases } = Hybrid;

describe.each([
  ['an array', [5, 6, 7]],
  ['a typed array', new Int32Array([5, 6, 7])],
  ['an array-like', { length: 3, 0: 5, 1: 6, 2: 7 }],
  ['a path', treePath(5, 6, 7)],
  ['a range', integralRange(5, 8)],
  ['a view', transformedRangeView([0, 1, 2], (x) => x + 5)],
  ['an object with size and at', { size: 3, at: (i) => i + 5 }],
] as [string, number[]][])('%s', (_, container) => {
  it('has a size and elements', () => {
    expect([size(container), elementAt(container, 0), elementAt(container, 2)]).toEqual([3, 5, 7]);
  });

  it('refuses a bad index', () => {
    expect(() => elementAt(container, 3)).toThrow('index 3 is out of range for size 3');
    for (const index of [-1, 0.5, NaN]) expect(() => elementAt(container, index)).toThrow('is not an index');
  });

  it('is walked in order', () => {
    const seen: string[] = [];
    forEach(container, (value, i) => seen.push(`${i}:${value}`));
    expect(seen).toEqual(['0:5', '1:6', '2:7']);
    expect(accumulate(container, '>', (text, value, i) => `${text} ${i}:${value}`)).toBe('> 0:5 1:6 2:7');
  });

  it('serves as a list of cases', () => {
    const pick = (value: number) => switchCases(container, value, String, () => 'else');
    expect([4, 5, 5.5, 7, 8].map(pick)).toEqual(['else', '5', 'else', '7', 'else']);
  });
});

it('walks and counts a set', () => {
  const set = new Set([2, 3]);
  expect([size(set), accumulate(set, 1, (product, x) => product * x)]).toEqual([2, 6]);
});

it('computes', () => {
  const { plus, minus, max, min, equalTo, equals, hybridFunctor } = Hybrid;
  expect([plus(0.5, 1), minus(3, 1000), max(2, 10, 7), min(-2, -10), max(4)]).toEqual([1.5, -997, 10, -10, 4]);
  expect([equalTo(1, 1), equalTo(1, '1'), equals('a', 'a'), equalTo([], [])]).toEqual([true, false, true, false]);
  expect(hybridFunctor((...values) => values.length)(7, 8)).toBe(2);
});

it('runs one branch, and gives it the identity', () => {
  const skipped = vi.fn();
  expect(ifElse(true, (id) => id('if'), skipped)).toBe('if');
  expect(ifElse(false, skipped, (id) => id('else'))).toBe('else');
  const never: boolean = Math.abs(0) > 0;
  expect(ifElse(never, () => 1)).toBeUndefined();
  expect(switchCases([1, 1], 1, (i) => i, skipped)).toBe(1);
  expect(skipped).not.toHaveBeenCalled();
});

it('finds a case in a range too long to walk', () => {
  expect(switchCases(integralRange(2 ** 52), 2 ** 52 - 1, (i) => i)).toBe(2 ** 52 - 1);
});

it.each([
  ['plus', ['1', 2], 'plus takes numbers, not "1"'],
  ['minus', [Infinity, Infinity], 'Infinity - Infinity has no value'],
  ['max', [], 'max needs at least one number'],
  ['min', [1, NaN], 'min takes numbers, not NaN'],
  ['hybridFunctor', [1], 'must be a function'],
  ['size', [null], 'size takes an iterable'],
  ['size', [[1].values()], 'does not know its size'],
  ['elementAt', [new Set([1]), 0], 'no random access'],
  ['forEach', [[], 1], 'must be a function'],
  ['accumulate', [[], 0], 'must be a function'],
  ['ifElse', [1, String], 'must be true or false'],
  ['ifElse', [true, String, 2], 'the else branch must be a function'],
  ['switchCases', [integralRange(2), 2, String], 'case 2 is not handled'],
] as const)('%s refuses %j', (name, args, sentence) => {
  const untyped = Hybrid[name] as (...args: unknown[]) => unknown;
  expect(() => untyped(...args)).toThrow(sentence);
});
