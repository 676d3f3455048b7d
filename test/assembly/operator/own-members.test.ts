import { defineLocalOperator, functionSpace, gridOperator, lagrange, scaled, structuredGrid, sum } from 'barchan';
import { expect, test } from 'vitest';
import { define } from '../recording.js';

const space = functionSpace(structuredGrid({ cells: [4] }), lagrange(1));
const x = new Float64Array(space.size);
const total = (values: Float64Array) => values.reduce((a, b) => a + b);

test('a member is the one that the methods see, in both directions', () => {
  const source = defineLocalOperator(space, {
    alpha: 2,
    cells: 0,
    doLambdaVolume: true,
    lambdaVolume(eg, lfsv, r) {
      this.cells++;
      for (const q of eg.quadrature()) r.addSource(lfsv, q, this.alpha);
    },
  });
  const problem = gridOperator(space, source);
  expect(total(problem.residual(x))).toBeCloseTo(2, 14);
  expect(source.cells).toBe(4);
  source.alpha = 5;
  expect(total(problem.residual(x))).toBeCloseTo(5, 14);
  expect(['alpha' in source, 'beta' in source]).toEqual([true, false]);
});

test('a class keeps its private fields, and a member may come late', () => {
  class Clock {
    #steps = 0;
    declare last?: number;
    get steps() {
      return this.#steps;
    }
    reset() {
      this.#steps = 0;
    }
    preStep(time: number) {
      this.#steps++;
      this.last = time;
    }
  }
  const clock = defineLocalOperator(space, new Clock());
  scaled(clock, 2).preStep(3, 1, 1);
  expect([clock.steps, clock.last]).toEqual([1, 3]);
  clock.reset();
  expect(clock.steps).toBe(0);
});

test('no name disturbs the operator, and its public members hide those of the user', () => {
  const names = ['time', 'stage', 'parts', 'inputs', 'definition', 'sources', 'contains', 'describedAs'];
  let seen: unknown;
  const operator = define(space, {
    ...Object.fromEntries(names.map((name) => [name, name])),
    flags: 'mine',
    doLambdaVolume: true,
    lambdaVolume(this: { flags: string }) {
      seen = this.flags;
    },
  });
  operator.setTime(2);
  gridOperator(space, sum(operator, scaled(operator, 1))).residual(x);
  expect(operator.getTime()).toBe(2);
  expect(names.map((name): unknown => Reflect.get(operator, name))).toEqual(names);
  expect([seen, operator.flags.doLambdaVolume]).toEqual(['mine', true]);
});

test.each(['flags', 'setTime', 'doAlphaVolume', 'alphaVolume', 'isLinear', 'quadratureOrder', 'constraints'])(
  'a write to %s, which would have no effect, is refused',
  (name) => expect(() => Reflect.set(define(space, {}), name, 1)).toThrow(`${name} is fixed`),
);

test('what a definition cannot mean is refused', () => {
  expect(() => define(space, { hints: { symmetric: 'no' } })).toThrow('symmetric must be true or false, not "no"');
  expect(() => define(space, { isLinear: null })).toThrow('isLinear must be true or false, not null');
  expect(() => define(space, { setTime: 1 })).toThrow('setTime must be a function');
  expect(() => define(space, { doLambdaVolume: true, async lambdaVolume() {} })).toThrow('not async');
  expect(() => define(space, Promise.resolve({}))).toThrow('await');
  expect(() => define(space, define(space, {}))).toThrow('a local operator already');
});
