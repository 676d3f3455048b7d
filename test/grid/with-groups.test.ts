import { readFileSync } from 'node:fs';
import { createGrid, diffusion, functionSpace, gridOperator, integrate, interpolate, lagrange } from 'barchan';
import { parseGmsh, periodic, refine, solve, structuredGrid, toVtu, transfer, withGroups, type Grid } from 'barchan';
import { expect, test } from 'vitest';
import { house, listsOf } from './samples.js';

const square = structuredGrid({ cells: [4, 4], shape: 'simplex' });
const halves = withGroups(square, {
  copper: { cells: ([x]) => x < 0.5 },
  steel: { cells: ([x]) => x > 0.5 },
  joint: { facets: ([x]) => x === 0.5 },
  rim: { boundary: ([x]) => x < 0.5 },
  ends: { facets: ['x0', 2] },
});
const one = () => 1;

test('the new groups follow the old, and the given grid stays as it is', () => {
  expect(halves.groups.slice(4)).toEqual([
    { dim: 2, tag: 5, name: 'copper', count: 16 },
    { dim: 2, tag: 6, name: 'steel', count: 16 },
    { dim: 1, tag: 7, name: 'joint', count: 4 },
    { dim: 1, tag: 8, name: 'rim', count: 8 },
    { dim: 1, tag: 9, name: 'ends', count: 8 },
  ]);
  expect(square.groups).toEqual(halves.groups.slice(0, 4));
  expect(halves.facets).toBe(square.facets);
});

test('two materials in series divide a temperature by their resistances', () => {
  const space = functionSpace(halves, lagrange(1));
  const boundary = [
    { on: 'x0', dirichlet: 0 },
    { on: 'x1', dirichlet: 1 },
  ];
  const u = solve(gridOperator(space, diffusion(space, { K: { copper: 3, steel: 1 }, boundary })));
  expect(u.at([0.5, 0.3])).toBeCloseTo(1 / 4, 9);
});

test('refinement keeps the groups, and functions are transferred past withGroups', () => {
  const fine = withGroups(refine(refine(halves), [0, 9, 40]), { all: { boundary: true } });
  expect(integrate(fine, one, { cells: 'copper' })).toBeCloseTo(0.5, 13);
  expect(integrate(fine, one, { facets: 'joint' })).toBeCloseTo(1, 13);
  expect(integrate(fine, one, { boundary: 'rim' })).toBeCloseTo(2, 13);
  expect(integrate(fine, one, { boundary: 'all' })).toBeCloseTo(4, 13);
  const u = interpolate(functionSpace(square, lagrange(2)), ([x, y]) => x * y);
  for (const grid of [halves, fine])
    expect(transfer(functionSpace(grid, lagrange(2)), u).at([0.3, 0.7])).toBeCloseTo(0.21, 13);
});

test('bisection goes on where it stopped', () => {
  const once = refine(structuredGrid({ cells: [1, 1], shape: 'simplex', upper: [9, 1] }), [0]);
  expect(listsOf(refine(withGroups(once, {}), [0, 1, 2, 3]))).toEqual(listsOf(refine(once, [0, 1, 2, 3])));
});

test('facets may be points, or of mixed shapes', () => {
  const line = withGroups(structuredGrid({ cells: [4] }), { middle: { facets: ([x]) => x === 0.5 } });
  expect(integrate(refine(line), (q) => q.position[0], { facets: 'middle' })).toBe(0.5);
  const mixed = refine(withGroups(house(), { skin: { boundary: true } }));
  expect(mixed.groups.at(-1)!.count).toBe(mixed.boundaryFacetCount);
});

test('a VTU file is that of a grid which had the groups from the start', () => {
  const lists = listsOf(structuredGrid({ cells: [2, 1] }));
  const named = withGroups(createGrid(lists), { right: { cells: ([x]) => x! > 0.5 } });
  expect(toVtu(named)).toEqual(toVtu(createGrid({ ...lists, groups: { right: { cells: [1] } } })));
});

test('periodic links are kept', () => {
  const torus = parseGmsh(readFileSync(new URL('../io/gmsh/periodic/cube-41.msh', import.meta.url)));
  const tied = (grid: Grid) => {
    const space = functionSpace(grid, lagrange(1));
    return gridOperator(space, diffusion(space), { constraints: [periodic(space)] }).constrainedDofs;
  };
  expect(tied(withGroups(torus, { skin: { boundary: true } }))).toEqual(tied(torus));
});

test.each([
  [{ x0: { cells: () => true } }, 'the name "x0" is taken'],
  [{ a: { cells: () => false } }, 'for the cells of "a", the selecting function is true at the centre of no cell'],
  [{ a: { cells: [0, 1] } }, 'tags of groups, not indices'],
  [{ a: { cells: 'x0' } }, 'holds facets, and cells are needed'],
  [{ a: { boundary: 'joint' } }, 'are interior'],
  [{ a: { cells: true } }, 'a selection is'],
  [{ a: { cell: 'x0' } }, 'has no option "cell"'],
  [{ a: {} }, 'needs either cells or facets or boundary'],
  [{ a: { cells: 'copper', facets: 'x0' } }, 'needs either'],
  [{ a: () => true }, 'takes an object'],
  [undefined, 'must be a plain object'],
])('%j is refused', (groups, message) => {
  expect(() => withGroups(halves, groups as never)).toThrow(message);
});
