import * as toolkit from 'barchan/toolkit';
import { anyTrue, child, composite, Hybrid, leaf, maxValue, minValue, named, pushBack, range } from 'barchan/toolkit';
import { ReservedDeque, transformEach, transformTree, transformTuple, TreeData } from 'barchan/toolkit';
import { describe, expect, it } from 'vitest';

const call = (f: unknown, ...args: unknown[]): unknown => (f as (...args: unknown[]) => unknown)(...args);
const tree = composite(named('a', leaf(2)), named('b', leaf(4)));
const lists = [
  [1, 5],
  [7, 3],
];

describe('an argument too many', () => {
  it.each([
    ['maxValue', maxValue, [1, 5, 3]],
    ['minValue', minValue, [4, 2]],
    ['minValue', minValue, [[4], [2]]],
    ['plus', Hybrid.plus, [1, 2, 3]],
    ['anyTrue', anyTrue, [[1, 2], (x: number) => x > 5]],
    ['pushBack', pushBack, [[0], 1, 2]],
    ['pushBack', pushBack, [[0], 0, [2]]],
    ['child', child, [tree, ['b'], 0]],
  ])('is refused by %s', (name, f, args) => {
    expect(() => call(f, ...args)).toThrow(new RegExp(`^${name} takes at most . arguments?, not ${args.length}`));
  });

  it('is refused by every function that takes a fixed number', () => {
    const variadic = `treePath hybridTreePath makeTreePath join composite max min range integralRange transformTuple
      models isCallable staticFindInRange forwardAsStaticIndex`.split(/\s+/);
    const fixed = Object.entries({ ...toolkit, ...Hybrid }).filter(
      ([name, f]) => typeof f === 'function' && /^[a-z]/.test(name) && !variadic.includes(name),
    );
    expect(fixed.length).toBeGreaterThan(50);
    for (const [name, f] of fixed)
      expect(() => call(f, 1, 2, 3, 4, 5), name).toThrow(/takes at most . arguments?, not 5/);
  });

  it('is refused by methods, which then change nothing', () => {
    const deque = new ReservedDeque(3, [7]);
    expect(() => call(deque.pushBack.bind(deque), 1, 2)).toThrow('pushBack takes at most 1 argument, not 2');
    expect(() => call(deque.popFront.bind(deque), 2)).toThrow('popFront takes no arguments, not 1');
    expect([...deque]).toEqual([7]);
  });

  it('is refused inside a callback, and after one that threw', () => {
    expect(() => Hybrid.accumulate([1], 0, (a, b) => call(Hybrid.plus, a, b, 7) as number)).toThrow('at most 2');
    expect(() => Hybrid.accumulate([NaN], 0, Hybrid.plus)).toThrow('takes numbers');
    expect(() => call(Hybrid.plus, 1, 2, 3)).toThrow('at most 2');
  });
});

describe('a function of the toolkit is a callback', () => {
  it('of arrays, typed arrays, sets and maps', () => {
    expect(lists.map(maxValue)).toEqual([5, 7]);
    expect(Array.from(lists, minValue)).toEqual([1, 3]);
    expect([1, 2, 3].reduce(Hybrid.plus)).toBe(6);
    expect(Float64Array.of(1, 2, 3).reduceRight(Hybrid.minus)).toBe(0);
    const deque = new ReservedDeque<number>(3);
    new Set([4, 5]).forEach(deque.pushBack.bind(deque));
    new Map([['a', 6]]).forEach(deque.pushBack.bind(deque));
    expect([...deque]).toEqual([4, 5, 6]);
  });

  it('also when it is bound or wrapped', () => {
    const deque = new ReservedDeque<number>(2);
    Hybrid.forEach([4, 5], deque.pushBack.bind(deque));
    expect([...deque]).toEqual([4, 5]);
    expect(transformTuple([1, 2], Hybrid.plus.bind(undefined, 10))).toEqual([11, 12]);
    expect(Hybrid.accumulate(range(5), 0, (...args) => call(Hybrid.plus, ...args) as number)).toBe(10);
  });

  it("of the toolkit's own loops", () => {
    expect(Hybrid.accumulate(range(5), 0, Hybrid.plus)).toBe(10);
    expect(transformTuple([1, 2], [10, 20], Hybrid.plus)).toEqual([11, 22]);
    expect(transformTuple([1, 2], leaf)).toEqual([leaf(1), leaf(2)]);
    expect(transformEach([1, 2], [maxValue, leaf])).toEqual([1, leaf(2)]);
    expect(transformTree(tree, { leaf: ({ data }) => data, power: maxValue, composite: maxValue })).toBe(4);
    expect(new TreeData(tree, () => [1, 5]).map(maxValue).get(['a'])).toBe(5);
  });
});
