import { diffusion, dirichlet, functionSpace, gridFunction, gridOperator, lagrange, structuredGrid } from 'barchan';
import { expect, it } from 'vitest';
import { rounded } from '../../src/base/describe.js';

const grid = structuredGrid({ cells: [1] });
const space = functionSpace(grid, lagrange(1));
const problem = gridOperator(space, diffusion(space));

it.each([
  ['a function space', space],
  ['a grid function', gridFunction(space)],
  ['a constraint', dirichlet(space, { value: 0 })],
  ['a local operator', diffusion(space)],
  ['a grid operator', problem],
  ['a matrix', problem.jacobian([0, 0])],
  ['a typed array (Float64Array)', new Float64Array(2)],
  ['a promise', Promise.resolve(grid)],
])('says that it got %s in place of a grid', (what, value) => {
  expect(() => functionSpace(value as never, lagrange(1))).toThrow(what);
});

it('says that it got a grid in place of a space', () => {
  expect(() => diffusion(grid as never)).toThrow('not a grid');
});

it('leaves the digits of rounding out of a message', () => {
  expect([rounded(0.1 + 0.2), rounded(1e-9 / 3, 2), rounded(Infinity)]).toEqual([0.3, 3.3e-10, Infinity]);
});
