import { expect, it } from 'vitest';
import {
  composite,
  discontinuous,
  functionSpace,
  gridFunction,
  interpolate,
  l2Error,
  lagrange,
  nedelec,
  ordered,
  power,
  raviartThomas,
  refine,
  structuredGrid,
  transfer,
  type Grid,
  type SpaceTree,
} from 'barchan';
import { distorted, mixedSolid, random, someCells } from '../grid/refine/grids.js';

/** The largest difference between a random function and its transfer, at the fine cells' centres. */
function defect(coarse: Grid, fine: Grid, tree: SpaceTree, fineTree = tree) {
  const space = functionSpace(coarse, tree);
  const u = gridFunction(space, Array.from({ length: space.size }, random(7)));
  const v = transfer(functionSpace(fine, fineTree), u);
  const numbers = (f: typeof u, cell: number) => ([f.at(fine.cellCentre(cell))] as unknown[]).flat(3) as number[];
  const gaps = Array.from({ length: fine.cellCount }, (_, cell) => {
    const wanted = numbers(u, cell);
    return numbers(v, cell).map((value, k) => Math.abs(value - wanted[k]!));
  });
  return Math.max(...gaps.flat());
}

const everyElement = composite(power(lagrange(3), 2), discontinuous(0), discontinuous(2), nedelec(1), raviartThomas(1));

it.each([[[2, 2]], [[2, 1, 1]]])('keeps every element over mixed refinements of %j simplices', (cells) => {
  const next = random(1);
  const coarse = distorted(cells, 'simplex', next);
  let fine = refine(refine(coarse, [0]));
  fine = refine(fine, someCells(fine, next));
  expect(defect(coarse, fine, everyElement, ordered(everyElement, 'entityBlocked'))).toBeLessThan(1e-11);
});

it.each([[[2, 2]], [[2, 2, 1]]])('keeps every element on %j distorted cubes', (cells) => {
  const coarse = distorted(cells, 'cube', random(2));
  expect(defect(coarse, refine(coarse), everyElement)).toBeLessThan(1e-11);
});

it('raises the degree, on a finer grid or the same', () => {
  const coarse = distorted([4], 'simplex', random(3));
  expect(defect(coarse, refine(coarse, [1]), lagrange(2), discontinuous(3))).toBeLessThan(1e-13);
  expect(defect(coarse, coarse, lagrange(2), lagrange(4))).toBeLessThan(1e-13);
});

it('keeps linear functions on prisms and pyramids', () => {
  const coarse = mixedSolid();
  const f = ([x, y, z]: readonly [number, number, number]) => 1 + x - 2 * y + 3 * z;
  const u = interpolate(functionSpace(coarse, lagrange(1)), f);
  expect(l2Error(transfer(functionSpace(refine(coarse), lagrange(1)), u), f)).toBeLessThan(1e-13);
});

it('refuses an unrelated grid and another tree', () => {
  const coarse = structuredGrid({ cells: [1, 1] });
  const u = gridFunction(functionSpace(refine(coarse), lagrange(1)));
  expect(() => transfer(functionSpace(coarse, lagrange(1)), u)).toThrow(/use interpolate/);
  expect(() => transfer(functionSpace(u.space.grid, nedelec(1)), u)).toThrow(/cannot be transferred/);
});
