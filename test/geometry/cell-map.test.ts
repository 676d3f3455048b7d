import { expect, test } from 'vitest';
import { CellMap } from '../../src/geometry/cell-map.js';
import { nodalBasis } from '../../src/geometry/nodal-basis.js';
import { referenceCell, referenceCells } from '../../src/geometry/reference-cell.js';

const cases = referenceCells
  .slice(1)
  .flatMap((cell) => [1, 2, 3].filter((w) => w >= cell.dim).map((dimWorld) => ({ cell, shape: cell.shape, dimWorld })));

test.each(cases)('the map of a bent $shape in $dimWorld dimensions is inverted', ({ cell, dimWorld }) => {
  const order = 3;
  const bend = ([x = 0, y = 0, z = 0]: readonly number[]) =>
    [2 * x + 0.3 * x * y + 0.1 * z, y + 0.4 * x * x, z - 0.2 * x * y + 0.3 * x].slice(0, dimWorld);
  const map = new CellMap(cell, order, dimWorld);
  map.nodes.set(nodalBasis(cell.shape, order).nodes.flatMap(bend));
  for (const local of [[0.2, 0.3, 0.1].slice(0, cell.dim), ...cell.vertices]) {
    const world = [...map.evaluate(local).position];
    if (order === 3) world.forEach((x, w) => expect(x).toBeCloseTo(bend(local)[w]!, 13));
    for (let a = 0; a < cell.dim; a++)
      for (let b = 0; b < cell.dim; b++) {
        const terms = world.map((_, w) => map.inverseTransposed[w * cell.dim + a]! * map.jacobian[w * cell.dim + b]!);
        expect(terms.reduce((sum, term) => sum + term)).toBeCloseTo(Number(a === b), 13);
      }
    map.locate(world).forEach((x, d) => expect(x).toBeCloseTo(local[d]!, 12));
  }
});

test('the determinant is signed in the plane, and an area on a surface', () => {
  const flat = new CellMap(referenceCell('triangle'), 1, 2);
  flat.nodes.set([0, 0, 0, 2, 3, 0]);
  expect(flat.evaluate([0.1, 0.1]).determinant).toBe(-6);
  const tilted = new CellMap(referenceCell('triangle'), 1, 3);
  tilted.nodes.set([0, 0, 0, 0, 2, 0, 3, 0, 4]);
  expect(tilted.evaluate([0.1, 0.1]).determinant).toBe(10);
});
