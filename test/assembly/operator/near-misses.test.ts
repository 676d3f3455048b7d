import { defineLocalOperator, dirichlet, functionSpace, gridFunction, lagrange, structuredGrid } from 'barchan';
import { describe, expect, it } from 'vitest';

const space = functionSpace(structuredGrid({ cells: [2, 2] }), lagrange(1));
const define = (spec: object): unknown => defineLocalOperator(space, spec as Record<string, unknown>);
const declaring = (length: number): unknown => Object.defineProperty(() => undefined, 'length', { value: length });

describe('a name in the singular', () => {
  it('is refused where it holds constraints or hints', () => {
    const fixed = dirichlet(space, { value: 0 });
    expect(() => define({ constraint: [fixed] })).toThrow('did you mean constraints?');
    expect(() => define({ constraint: fixed })).toThrow('did you mean constraints?');
    expect(() => define({ hint: { symmetric: true } })).toThrow('did you mean hints?');
  });

  it("is otherwise the user's own", () => {
    const own = { constraint: gridFunction(space), hint: 'coarse', maxSpeed: 1, alpha: 2, lambda: 3, _hints: 4 };
    expect(define({ ...own, hints: {} })).toHaveProperty('hint', 'coarse');
  });
});

it("a name with a leading underscore is the user's own", () => {
  expect(() => define({ _quadratureOrder: 4, _constraints: [], _setTime: declaring(2) })).not.toThrow();
});

describe('a method that declares more parameters than it gets', () => {
  it('is refused with a list of them', () => {
    expect(() => define({ doLambdaVolume: true, lambdaVolume: declaring(5) })).toThrow(
      'lambdaVolume declares 5 parameters, but gets 3: write lambdaVolume(eg, lfsv, r)',
    );
    expect(() => define({ preStage: declaring(3) })).toThrow('write preStage(time, stage)');
  });

  it.each([
    ['Volume', [3, 5, 3, 5, 5, 6]],
    ['VolumePostSkeleton', [3, 5, 3, 5, 5, 6]],
    ['Boundary', [3, 5, 3, 5, 5, 6]],
    ['Skeleton', [6, 9, 5, 11, 9, 11]],
  ])('is told from one that declares all, at %s', (place, counts) => {
    ['pattern', 'alpha', 'lambda', 'jacobian', 'jacobianApply', 'jacobianApply'].forEach((kind, row) => {
      const flag = { pattern: 'doPattern', lambda: 'doLambda' }[kind] ?? 'doAlpha';
      const spec = (count: number) => ({ [flag + place]: false, isLinear: row < 5, [kind + place]: declaring(count) });
      expect(() => define(spec(counts[row]!))).not.toThrow();
      expect(() => define(spec(counts[row]! + 1))).toThrow(`but gets ${counts[row]!}: write ${kind}${place}(`);
    });
  });
});
