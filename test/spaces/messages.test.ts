import { expect, test } from 'vitest';
import { compile } from '../support/compile.js';

const messages = compile(
  {
    long: 'u.at([1, 2, 3]);',
    short: 'u.gradientAt([1]);',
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
  ['constant', 'to give children by name, write () => ({ … })'],
  ['misspelt', "Property 'velocity' is missing"],
  ['region', 'write integrate(u, { cells, boundary or facets })'],
  ['vector', 'extrema needs a scalar function'],
  ['entry', "Did you mean to write 'neumann'"],
] as const)('the error for %s says what to write', (name, words) => {
  expect(messages[name][0]).toContain(words);
});
