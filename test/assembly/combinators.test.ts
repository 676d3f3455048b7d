import {
  createGrid,
  defineLocalOperator,
  diffusion,
  functionSpace,
  gridOperator,
  lagrange,
  restricted,
  scaled,
  solve,
  structuredGrid,
  sum,
  withNumericalJacobian,
  type Flags,
  type JacobianName,
  type LocalOperator,
  type SpaceShape,
} from 'barchan';
import { describe, expect, test } from 'vitest';
import { define, recording } from './recording.js';

const grid = createGrid({
  vertices: [[0], [1], [3], [7]],
  cells: [0, 1, 2].map((c) => [c, c + 1]),
  groups: { left: { cells: [0, 1] }, right: { cells: [1, 2] } },
});
const space = functionSpace(grid, lagrange(1));
const ones = new Float64Array(4).fill(1);
const total = (values: Float64Array) => values.reduce((a, b) => a + b);

/** ∫ c uᵖ v, without a Jacobian. */
const reaction = (c: number, p = 1) =>
  defineLocalOperator(space, {
    isLinear: p === 1,
    doAlphaVolume: true,
    alphaVolume(eg, lfsu, x, lfsv, r) {
      for (const q of eg.quadrature()) r.addSource(lfsv, q, c * lfsu.value(q, x) ** p);
    },
  });

describe('scaled', () => {
  test('takes a new factor and a new backend in a grid operator that exists', () => {
    const [first, second] = [withNumericalJacobian(reaction(1)), withNumericalJacobian(reaction(10))];
    const multiple = scaled(first, 2);
    const assembled = gridOperator(space, sum(multiple, first));
    const expectTotal = (expected: number) => {
      expect(total(assembled.residual(ones))).toBeCloseTo(expected, 11);
      expect(total(assembled.jacobian(ones).values)).toBeCloseTo(expected, 11);
    };
    expectTotal(3 * 7);
    multiple.setFactor(-3);
    expectTotal(-2 * 7);
    multiple.setBackend(second);
    expectTotal(-29 * 7);
    expect(multiple.getFactor()).toBe(-3);
    expect(multiple.getBackend()).toBe(second);
  });

  test('with a factor of 0, the default, evaluates nothing and keeps the pattern', () => {
    const { operator, log } = recording(space, ['doAlphaVolume', 'doLambdaBoundary']);
    const assembled = gridOperator(space, scaled(operator));
    assembled.residual(ones);
    assembled.jacobianApply(ones, ones);
    expect([...assembled.jacobian(ones).values]).toEqual(Array(10).fill(0));
    expect(log).toEqual([]);
  });

  test('refuses a factor that is no number, other flags, another space and itself', () => {
    const multiple = scaled(reaction(1), 1);
    expect(() => multiple.setFactor(NaN)).toThrow(/factor must be a finite number/);
    expect(() => multiple.setBackend(reaction(1, 2))).toThrow(/isLinear is false/);
    expect(() => multiple.setBackend(sum(multiple, reaction(1)))).toThrow(/its own backend/);
    const quadratic = recording(functionSpace(grid, lagrange(2)), ['doAlphaVolume']).operator;
    expect(() => multiple.setBackend(quadratic as never)).toThrow(/lagrange\(2\).*lagrange\(1\)/);
    expect(() => scaled({} as never, 1)).toThrow(/defineLocalOperator/);
  });
});

describe('sum', () => {
  test('has each flag that a summand has, and is linear only if all are', () => {
    const { flags } = sum(reaction(1), reaction(1, 2), recording(space, ['doLambdaBoundary']).operator);
    expect(Object.entries(flags).flatMap(([name, isOn]) => (isOn ? [name] : []))).toEqual([
      'doAlphaVolume',
      'doLambdaBoundary',
    ]);
    expect(sum(reaction(1), reaction(2)).flags.isLinear).toBe(true);
  });

  test('passes on constraints, also through the other combinators', () => {
    const boundary = [{ on: ([x]: readonly [number]) => x < 1, dirichlet: 5 }];
    const parts = sum(scaled(restricted(diffusion(space, { K: 1, boundary }), 'left'), 2), diffusion(space, { K: 1 }));
    expect(solve(gridOperator(space, withNumericalJacobian(parts))).at([7])).toBeCloseTo(5, 7);
  });

  test('passes on the time hooks, once to each operator, and suggests the shortest step', () => {
    const heard: unknown[] = [];
    const names = ['setTime', 'preStep', 'preStage', 'postStage', 'postStep'];
    const hooks = names.map((name) => [name, (...args: number[]) => heard.push([name, ...args])]);
    const listener = define(space, { ...Object.fromEntries(hooks), suggestTimestep: (dt: number) => dt / 4 });
    const silent = reaction(1);
    const all = sum(silent, listener, scaled(restricted(listener, 'left'), 0));
    expect([all.getTime(), all.getStage(), silent.suggestTimestep(2)]).toEqual([0, 0, 2]);
    all.preStep(1, 0.5, 2);
    all.preStage(1.25, 1);
    all.setTime(1.25);
    all.postStage();
    all.postStep();
    expect(heard).toEqual([
      ['preStep', 1, 0.5, 2],
      ['preStage', 1.25, 1],
      ['setTime', 1.25],
      ['postStage'],
      ['postStep'],
    ]);
    expect([all.getTime(), all.getStage(), silent.getTime(), all.suggestTimestep(2)]).toEqual([1.25, 1, 1.25, 0.5]);
  });

  test('refuses no summand, and one on another grid', () => {
    const elsewhere = functionSpace(structuredGrid({ cells: [3] }), lagrange(1));
    expect(() => sum()).toThrow(/at least one/);
    expect(() => sum(reaction(1), diffusion(elsewhere, { K: 1 }))).toThrow(/another grid/);
  });
});

describe('restricted', () => {
  const lengthOf = (operator: LocalOperator<SpaceShape<1, typeof space.tree>, Flags, JacobianName>) =>
    total(gridOperator(space, operator).residual(ones));

  test('keeps a group, a union of groups, and what two restrictions share', () => {
    expect(lengthOf(restricted(reaction(1), 'right'))).toBeCloseTo(6, 12);
    expect(lengthOf(restricted(reaction(1), ['left', 'right']))).toBeCloseTo(7, 12);
    expect(lengthOf(restricted(restricted(reaction(1), 'left'), 'right'))).toBeCloseTo(2, 12);
  });

  test('lists the groups when a name is wrong', () => {
    expect(() => gridOperator(space, restricted(reaction(1), 'rihgt'))).toThrow(/"rihgt".*right/s);
  });
});

describe('withNumericalJacobian', () => {
  test('supplies what was missing', () => {
    const cubic = sum(reaction(1, 3), reaction(1));
    expect(() => gridOperator(space, cubic).jacobian(ones as never)).toThrow(/jacobianVolume.*withNumericalJacobian/);
    const assembled = gridOperator(space, withNumericalJacobian(cubic));
    expect(total(assembled.jacobian(ones).values)).toBeCloseTo(4 * 7, 7);
    expect(total(assembled.jacobianApply(ones, ones))).toBeCloseTo(4 * 7, 7);
  });

  test('steps by the scale that it is given', () => {
    const assembled = gridOperator(space, withNumericalJacobian(reaction(1e18, 3), { scale: 1e-9 }));
    expect(total(assembled.jacobian(ones.map(() => 1e-9)).values)).toBeCloseTo(3 * 7, 7);
    expect(() => withNumericalJacobian(reaction(1), { scale: 0 })).toThrow(/positive/);
  });
});
