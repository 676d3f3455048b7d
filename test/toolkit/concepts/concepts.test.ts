import { callableCheck, concept, Hybrid, isCallable, models, negatePredicate, refines } from 'barchan/toolkit';
import { expect, it } from 'vitest';

const Sized = concept({ size: 'number' });

it('checks own, inherited, nested and symbol members', () => {
  expect([new Set(), { size: 1 }, { size: 'xl' }, {}, null, 3].map(Sized.is)).toEqual([
    true,
    true,
    false,
    false,
    false,
    false,
  ]);
  expect([[], 'a', {}].map(concept({ [Symbol.iterator]: 'function' }).is)).toEqual([true, true, false]);
  expect([{ inner: new Map() }, { inner: [] }].map(concept({ inner: Sized }).is)).toEqual([true, false]);
  expect([null, [], String].map((value) => models('object', value))).toEqual([false, true, true]);
});

it('keeps every requirement of every base', () => {
  const Both = refines([Sized, concept({ has: 'function' })], { get: 'function' });
  expect([new Map(), new Set(), new WeakMap()].map(Both.is)).toEqual([true, false, false]);
  expect(models(refines(Sized, { size: 'string' }), { size: 'xl' })).toBe(false);
});

it('runs a relation only on a list that meets the requirements', () => {
  const SameSize = concept([Sized, Sized], (a, b) => a.size === b.size);
  const [none, one] = [new Set(), new Set([1])];
  expect([models(SameSize, none, none), models(SameSize, none, one)]).toEqual([true, false]);
  expect([models(SameSize, none, null), models(SameSize, none)]).toEqual([false, false]);
  const Filled = refines(SameSize, (a) => a.size > 0);
  expect([models(Filled, one, one), models(Filled, none, none), models(Filled, one, none)]).toEqual([
    true,
    false,
    false,
  ]);
});

it('selects a branch of ifElse', () => {
  expect(
    Hybrid.ifElse(
      models(Sized, new Set()),
      () => 1,
      () => 'no',
    ),
  ).toBe(1);
});

it('tells whether a call fits without making it', () => {
  const never = (_: number) => expect.unreachable();
  expect([[1], ['1'], [], [1, 2]].map((args) => isCallable(never, ['number'], ...args))).toEqual([
    true,
    false,
    false,
    false,
  ]);
  expect([
    isCallable(3, []),
    isCallable(
      class {
        x = 1;
      },
      [],
    ),
  ]).toEqual([false, false]);
  const fits = callableCheck(never, ['number']);
  expect([fits(1), fits('1'), negatePredicate(fits)(1), negatePredicate(() => 0)()]).toEqual([
    true,
    false,
    false,
    true,
  ]);
});

it('refuses what is no requirement', () => {
  expect(() => concept({ size: 'numbr' } as never)).toThrow('the member size must be a concept');
  expect(() => refines({} as never)).toThrow('refines takes a concept');
  expect(() => models(undefined as never, 1)).toThrow('must be a concept');
});

it('says how to join two concepts', () => {
  expect(() => refines(Sized, Sized as never)).toThrow('refines([A, B])');
});
