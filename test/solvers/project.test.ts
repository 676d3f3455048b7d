import { composite, createGrid, discontinuous, functionSpace, gridFunction, integrate, l2Error } from 'barchan';
import { lagrange, nedelec, ordered, power, project, raviartThomas, structuredGrid } from 'barchan';
import { describe, expect, it } from 'vitest';
import { box, distorted, expectClose, SHAPES, strip, wiggle } from '../spaces/samples.js';

describe('project', () => {
  it.each(SHAPES.slice(1))('leaves a function of a deep tree as it is, on distorted $name', (shape) => {
    const tree = composite(power(lagrange(2), 2), power(composite(nedelec(1), discontinuous(1)), 2), raviartThomas(1));
    const space = functionSpace(distorted(box(shape, 2)), ordered(tree, 'entityBlocked'));
    const u = gridFunction(space, wiggle(space.size));
    expectClose(project(space, u).coefficients, u.coefficients, 1e-10);
  });

  it('takes t·x² to t·(x − 1/6), its best line on [0, 1]', () => {
    const space = functionSpace(structuredGrid({ cells: [1] }), lagrange(1));
    expectClose(project(space, ([x], t) => t * x * x, { time: 6 }).coefficients, [-1, 5]);
  });

  it('keeps the integral of data that jump', () => {
    expect(integrate(project(functionSpace(strip(), lagrange(1)), { steel: 2, copper: 5 }))).toBeCloseTo(7, 11);
  });

  it('is exact in tiny cells and in a small field beside a large one', () => {
    const vertices = Array.from({ length: 31 }, (_, i): [number] => [2 ** -i]);
    const grid = createGrid({ vertices, cells: vertices.slice(1).map((_, i) => [i + 1, i]) });
    const u = project(functionSpace(grid, power(lagrange(1), 2)), [1e12, 1e-12]);
    expectClose(u.child(1).coefficients, Array(31).fill(1e-12), 1e-8);
  });

  it.each([0, 1, 2])('converges with order k + 1 for discontinuous(%i)', (k) => {
    const f = ([x, y]: readonly [number, number]) => Math.sin(2 * x + y);
    const error = (n: number) =>
      l2Error(project(functionSpace(structuredGrid({ cells: [n, n] }), discontinuous(k)), f), f);
    expect(Math.log2(error(4) / error(8))).toBeCloseTo(k + 1, 1);
  });

  it('copes with the highest degree, and with zero', () => {
    const space = functionSpace(structuredGrid({ cells: [2, 2], shape: 'cube' }), lagrange(10));
    expect(project(space, ([x, y]) => x * y).at([0.3, 0.1])).toBeCloseTo(0.03, 9);
    expect(project(space, 0).at([0.3, 0.1])).toBe(0);
  });

  it('refuses NaN, a rule too coarse for the mass matrix, and a misspelt option', () => {
    const space = functionSpace(strip(), lagrange(2));
    expect(() => project(space, () => NaN)).toThrow(/f is NaN.*cell 0/);
    expect(() => project(space, undefined as never)).toThrow('needs the function f');
    expect(() => project(space, 1, { tolerance: 1 })).toThrow('below 1');
    expect(() => project(space, 1, { quadratureOrder: 3 })).toThrow('from 4 up');
    expect(() => project(space, 1, { order: 3 } as never)).toThrow('no option "order"');
  });
});
