import { functionSpace, leaf, structuredGrid } from 'barchan';
import { expect, test } from 'vitest';

test.each([
  ['nedelec', 2],
  ['lagrange', 0],
  ['hermite', 1],
])('an element that does not exist is refused, though written by hand: %s %d', (family, degree) => {
  const tree = leaf({ family, degree });
  expect(() => functionSpace(structuredGrid({ cells: [1, 1] }), tree as never)).toThrow(/finite elements/);
});
