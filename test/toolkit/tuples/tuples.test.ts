import {
  applyPartial,
  forwardAsStaticIndex,
  hybridIndexAccess,
  hybridMultiIndexAccess,
  polyFn,
  range,
  Ref,
} from 'barchan/toolkit';
import { resolveDynamicMultiIndex, resolveRef, resolveStaticMultiIndex, staticFindInRange } from 'barchan/toolkit';
import { concept, transformEach, transformTuple, treePath, type TypeFn } from 'barchan/toolkit';
import { describe, expect, it } from 'vitest';

interface Twice extends TypeFn {
  readonly result: [this['arg'], this['arg']];
}

describe('transforms', () => {
  it('map one tuple or two, with the index', () => {
    expect(
      transformTuple(
        [1, 'a'],
        polyFn<Twice>((x) => [x, x]),
      ),
    ).toEqual([
      [1, 1],
      ['a', 'a'],
    ]);
    expect(transformTuple([1, 2], [3, 4], (a, b, i) => a * b + i)).toEqual([3, 9]);
    expect(transformTuple([], String)).toEqual([]);
    expect(transformEach(['ab', 1.5], [(s) => s.length, (x, i) => x + i])).toEqual([2, 2.5]);
  });

  it('pick, reorder and repeat arguments', () => {
    expect(applyPartial((a, b, c) => a ** b + c, ['unused', 3, 2], [2, 1, 1])).toBe(11);
    expect(() => applyPartial(String, [1], [Number('1')])).toThrow('index 1 is out of range for size 1');
  });

  it('refuse unequal lengths, and what is no tuple or function', () => {
    expect(() => transformTuple([1], [1, 2] as number[], Math.max)).toThrow('lengths 1 and 2');
    expect(() => transformEach([1] as number[], [])).toThrow('lengths 1 and 0');
    expect(() => transformTuple('ab' as never, String)).toThrow('expected a tuple');
    expect(() => polyFn(1 as never)).toThrow('must be a function');
  });
});

it('resolves a Ref by one level, and nothing else', () => {
  const cell = new Ref(1);
  cell.value++;
  expect([resolveRef(cell), resolveRef({ value: 1 })]).toEqual([2, { value: 1 }]);
  expect(resolveRef(new Ref(cell))).toBe(cell);
});

describe('access', () => {
  const blocks = [[new Float64Array([1, 2]), new Float64Array([3, 4])], range(5, 8), 'text'] as const;

  it('reads tuples, typed arrays and ranges alike', () => {
    expect(hybridIndexAccess(blocks[1], 2, (x) => x * 2)).toBe(14);
    expect(resolveStaticMultiIndex(blocks, treePath(0, 1, 0))).toBe(3);
    expect(resolveStaticMultiIndex(blocks, [])).toBe(blocks);
    expect(() => resolveStaticMultiIndex(blocks, [0, 1, 2])).toThrow('index 2 is out of range for size 2');
    expect(() => resolveStaticMultiIndex(blocks as unknown, [2, 0])).toThrow('"text" is not a container');
  });

  it('pads a dynamic multi-index with zeros, and stops at a final value', () => {
    const found = [[], [0, 1], [1], [1, 2, 9], [2]].map((index) => resolveDynamicMultiIndex(blocks, index));
    expect(found).toEqual([1, 3, 5, 7, 'text']);
    expect(resolveDynamicMultiIndex(blocks, [0], (x) => x instanceof Float64Array)).toBe(blocks[0][0]);
    expect(() => resolveDynamicMultiIndex(blocks, [2], () => false)).toThrow('not a container');
  });

  it('does not follow a cycle for ever', () => {
    const cycle: unknown[] = [];
    cycle.push(cycle);
    expect(() => resolveDynamicMultiIndex(cycle, [])).toThrow('contains itself');
  });

  it('stops at the first value of the wanted kind', () => {
    expect(hybridMultiIndexAccess(blocks, [0, 1, 1], 'number')).toBe(4);
    expect(hybridMultiIndexAccess(blocks, [1, 1], concept({ size: 'number' }))).toBe(blocks[1]);
    expect(() => hybridMultiIndexAccess(blocks, [0], 'number')).toThrow('ends before');
  });
});

describe('static indices', () => {
  it('stop at the first hit', () => {
    const seen: number[] = [];
    expect(staticFindInRange(1, 5, (i, limit) => seen.push(i) > limit, 1)).toBe(2);
    expect(seen).toEqual([1, 2]);
    expect(staticFindInRange(2, 4, () => false)).toBeUndefined();
  });

  it('fall back on the last index', () => {
    expect([-1, 0, 1, 2, 3].map((n) => forwardAsStaticIndex(3, n, (i, k) => i * k, 10))).toEqual([20, 0, 10, 20, 20]);
    expect(() => forwardAsStaticIndex(3, NaN, String)).toThrow('NaN is not an index');
    expect(() => forwardAsStaticIndex(Number('0'), 0, String)).toThrow('from 1 up');
  });
});

it('ends a multi-index at a value that merely has a length', () => {
  const rod = { length: 3, unit: 'm' };
  expect(resolveDynamicMultiIndex([[rod]], [0])).toBe(rod);
});

it('refuses a third tuple', () => {
  const loose = transformTuple as (...args: unknown[]) => unknown;
  expect(() => loose([1], [2], [3], Math.max)).toThrow('takes one or two tuples, not 3');
});
