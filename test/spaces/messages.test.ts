import { functionSpace, interpolate, lagrange, structuredGrid } from 'barchan';
import { expect, test } from 'vitest';
import { compile } from '../support/compile.js';

const messages = compile(
  {
    long: 'u.at([1, 2, 3]);',
    short: 'u.gradientAt([1]);',
    longer: 'u.at([1, 2, 3, 4]);',
    empty: 'u.at([]);',
    tuple: 'const p = [1, 2, 3] as const; u.at(p);',
    constant: 'interpolate(mixed, { velocity: [1, 0], pressure: 0 });',
    misspelt: 'interpolate(mixed, () => ({ velocty: [1, 0], pressure: 0 }));',
    region: "integrate(u, { on: 'chip' });",
    vector: 'extrema(gridFunction(mixed));',
    entry: "boundaryConditions(grid, [{ neuman: 1 }], { neumann: 'scalar' });",
  },
  `import { boundaryConditions, composite, functionSpace, gridFunction, interpolate } from 'barchan';
  import { extrema, integrate, lagrange, named, power, structuredGrid } from 'barchan';
  const grid = structuredGrid({ cells: [2, 2] });
  const u = gridFunction(functionSpace(grid, lagrange(1)));
  const mixed = functionSpace(grid, composite(named('velocity', power(lagrange(2), 2)), named('pressure', lagrange(1))));
  void [extrema, integrate, u, mixed, interpolate, boundaryConditions];`,
);

test.each([
  ['long', 'a point of this grid is [x, y]'],
  ['short', 'a point of this grid is [x, y]'],
  ['longer', 'a point of this grid is [x, y]'],
  ['empty', 'a point of this grid is [x, y]'],
  ['tuple', 'a point of this grid is [x, y]'],
  ['constant', 'to give children by name, write () => ({ … })'],
  ['misspelt', "Property 'velocity' is missing"],
  ['region', 'write integrate(u, { cells, boundary or facets })'],
  ['vector', 'extrema needs a scalar function'],
  ['entry', "Did you mean to write 'neumann'"],
] as const)('the error for %s says what to write', (name, words) => {
  expect(messages[name][0]).toContain(words);
});

test('the length of a number[] is checked at run time', () => {
  const u = interpolate(functionSpace(structuredGrid({ cells: [2, 2] }), lagrange(1)), ([x, y]) => x + 2 * y);
  const point = [0.1, 0.2];
  expect(u.at(point)).toBeCloseTo(0.5, 14);
  expect(() => u.at([...point, 0])).toThrow('a list of 2 finite numbers');
  expect(() => u.gradientAt(point.slice(1))).toThrow('a list of 2 finite numbers');
});
