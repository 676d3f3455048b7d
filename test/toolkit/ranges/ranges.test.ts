import { allTrue, anyTrue, iteratorTransformedRangeView, maxValue, minValue, range } from 'barchan/toolkit';
import { IteratorTransformationTag, sparseRange, transformedRangeView, ValueTransformationTag } from 'barchan/toolkit';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';

const seeded = { seed: 3 };
const dynamic = (n: number) => n;
const double = (x: number) => 2 * x;
const list = { [Symbol.iterator]: () => [1, 2, 3].values(), reversed: () => [3, 2, 1] };

describe('range', () => {
  it('holds the integers of a half-open interval', () => {
    const holds = fc.property(fc.integer(), fc.nat(20), (from, size) => {
      const integers = range(from, from + size);
      const expected = Array.from({ length: size }, (_, i) => from + i);
      expect([...integers]).toEqual(expected);
      expect(expected.map((_, i) => integers.at(i))).toEqual(expected);
      expect([...integers.reversed()]).toEqual(expected.toReversed());
      expect([integers.size, integers.empty]).toEqual([size, size === 0]);
      expect([from - 1, ...expected, from + 0.5, from + size].filter((x) => integers.contains(x))).toEqual(expected);
    });
    fc.assert(holds, seeded);
  });

  it('starts at 0 and stores no elements', () => expect(range(1e15).at(1e14)).toBe(1e14));

  it('refuses bad bounds and indices', () => {
    for (const bound of [0.5, NaN, Infinity, 2 ** 53, '1', undefined])
      expect(() => range(0, bound as number)).toThrow('integer bounds');
    expect(() => range(3, dynamic(2))).toThrow('the range ends at 2, before its start 3');
    expect(() => range(-(2 ** 52), 2 ** 52)).toThrow('more than 2^53 - 1 elements');
    expect(() => range(3).at(dynamic(3))).toThrow('index 3 is out of range for size 3');
  });
});

describe('a view', () => {
  it('is lazy and live', () => {
    const data: number[] = [];
    const f = vi.fn(double);
    const view = transformedRangeView(data, f);
    expect(view.empty).toBe(true);
    data.push(1, 2);
    expect([view.size, view.empty, view.tag]).toEqual([2, false, ValueTransformationTag]);
    expect(view.rawRange).toBe(data);
    expect(f).not.toHaveBeenCalled();
    expect(view.at(1)).toBe(4);
    expect(f.mock.calls).toEqual([[2]]);
    expect(() => view.at(2)).toThrow('out of range for size 2');
  });

  it.each([
    ['randomAccess', ['at', 'reversed', 'size'], new Float64Array([1, 2, 3])],
    ['randomAccess', ['at', 'reversed', 'size'], range(1, 4)],
    ['bidirectional', ['reversed'], list],
    ['forward', ['size'], new Set([1, 2, 3])],
    ['forward', [], { length: 3, [Symbol.iterator]: list[Symbol.iterator] }],
    ['forward', [], [1, 2, 3].values()],
  ])('of a view stays %s, with %j', (category, members, source: Iterable<number>) => {
    const view = transformedRangeView(transformedRangeView(source, double), double);
    expect(view.category).toBe(category);
    expect(['at', 'reversed', 'size'].filter((name) => name in view)).toEqual(members);
    expect([view.empty, view.empty]).toEqual([false, false]);
    expect([...view]).toEqual([4, 8, 12]);
  });

  it('closes a generator that is left early', () => {
    const endless = (function* () {
      for (;;) yield 1;
    })();
    const [first] = transformedRangeView(endless, double);
    expect([first, endless.next().done]).toEqual([2, true]);
  });

  it('sorts a subset of an array and leaves the rest', () => {
    const data = [30, 9, 100, 8, 4];
    const subset = transformedRangeView([0, 2, 4], (i) => data[i]!, { set: (i, x) => (data[i] = x) });
    subset.sort();
    expect(data).toEqual([4, 9, 30, 8, 100]);
    subset.set(1, 0);
    subset.sort((a, b) => b - a);
    expect(data).toEqual([100, 9, 4, 8, 0]);
    subset.set(1, NaN);
    expect(() => subset.sort()).toThrow('NaN');
    expect(data).toEqual([100, 9, NaN, 8, 0]);
  });

  it('hands out cursors, in both directions and for writing', () => {
    const labels = iteratorTransformedRangeView(list, ({ value, position }) => `${position}:${value}`);
    expect([...labels.reversed()]).toEqual(['2:3', '1:2', '0:1']);
    expect(labels.tag).toBe(IteratorTransformationTag);
    const data = [3, 1, 2];
    iteratorTransformedRangeView(data, ({ value }) => value, { set: ({ index }, x) => (data[index] = x) }).sort();
    expect(data).toEqual([1, 2, 3]);
  });

  it('pairs sparse entries with their indices', () => {
    const row = { size: 2, at: (k: number) => k + 0.5, indexAt: (k: number) => 10 * k };
    expect(sparseRange(row).at(1)).toEqual([1.5, 10]);
    expect([...sparseRange(new Map([[7, 'a']]))]).toEqual([['a', 7]]);
    expect([...sparseRange(new Set(['a']))]).toEqual([['a', 0]]);
  });

  it('refuses bad arguments', () => {
    const unchecked = transformedRangeView as (...args: unknown[]) => unknown;
    expect(() => unchecked(null, double)).toThrow('takes an iterable');
    expect(() => unchecked([], 1)).toThrow('must be a function');
    expect(() => unchecked([], double, { sett: double })).toThrow('no option "sett"');
    expect(() => unchecked(new Set(), double, { set: double })).toThrow('only through a random-access source');
  });
});

describe('a reduction', () => {
  it('agrees with Math and Array', () => {
    const agrees = fc.property(fc.array(fc.integer({ min: -2, max: 11 }), { minLength: 1 }), (xs) => {
      expect([maxValue(xs), minValue(new Set(xs))]).toEqual([Math.max(...xs), Math.min(...xs)]);
      expect([anyTrue(xs), allTrue(xs)]).toEqual([xs.some(Boolean), xs.every(Boolean)]);
    });
    fc.assert(agrees, seeded);
  });

  it('takes scalars, empty lists and long ranges', () => {
    expect([maxValue(3), minValue('ba'), anyTrue(false), allTrue(1n)]).toEqual([3, 'ba', false, true]);
    expect([anyTrue([]), allTrue([]), anyTrue(range(1e15)), maxValue(range(2e5))]).toEqual([false, true, true, 199999]);
  });

  it('refuses what has no answer', () => {
    expect(() => maxValue([])).toThrow('at least one element');
    expect(() => minValue([1, NaN])).toThrow('NaN');
    expect(() => maxValue([1, 'a'])).toThrow('have no order');
    expect(() => anyTrue(NaN)).toThrow('NaN');
    expect(() => allTrue([[false]] as never)).toThrow('takes booleans or numbers');
  });
});

describe('what JavaScript would misread', () => {
  const sorted = (data: number[], compare: (a: number, b: number) => unknown) => {
    transformedRangeView(range(data.length), (i) => data[i]!, { set: (i, x) => (data[i] = x) }).sort(compare as never);
    return data;
  };

  it('refuses a step for a range', () => {
    expect(() => (range as (...bounds: number[]) => unknown)(0, 10, 2)).toThrow('a range has no step');
  });

  it('refuses a comparison that gives no order', () => {
    expect(() => sorted([3, 1, 2], (a, b) => a > b)).toThrow('a comparison must return a number');
    expect(() => sorted([3, NaN, 2], (a, b) => a - b)).toThrow('it returned NaN');
    expect(sorted([Infinity, 1, Infinity], (a, b) => a - b)).toEqual([1, Infinity, Infinity]);
  });

  it.each([{ length: 3 }, { length: 1.5, 0: 1 }, { size: NaN, at: () => 1 }])('takes %o for no source', (thing) => {
    expect(() => transformedRangeView(thing as never, String)).toThrow('takes an iterable');
  });
});
