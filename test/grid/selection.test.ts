import { expect, test } from 'vitest';
import { createGrid } from '../../src/grid/create.js';
import { Grid } from '../../src/grid/grid.js';
import { selectCells, selectEntities, selectFacets } from '../../src/grid/selection.js';
import { structuredGrid } from '../../src/grid/structured.js';
import { bent, rows } from './samples.js';

const list = (shape: number, text: string) => {
  const elements = rows(text);
  return {
    shapes: new Uint8Array(elements.length).fill(shape),
    offsets: Int32Array.from({ length: elements.length + 1 }, (_, e) => e * elements[0]!.length),
    vertices: Int32Array.from(elements.flat()),
  };
};

/** [0,2] × [0,1] as two squares. */
const grid = new Grid({
  ...structuredGrid({ cells: [2, 1], upper: [2, 1] }).data,
  groups: [
    { dim: 2, tag: 1, name: 'left', members: Int32Array.of(0) },
    { dim: 1, tag: 1, name: 'left', members: list(1, '3 0, 0 -1') },
    { dim: 1, tag: 2, name: 'middle', members: list(1, '1 4') },
    { dim: 1, tag: 3, name: 'stray', members: list(1, '0 4') },
    { dim: 0, tag: 4, name: undefined, members: list(0, '5') },
    { dim: 2, tag: 5, name: 'right', members: Int32Array.of(1) },
    { dim: 0, tag: 5, name: 'pin', members: list(0, '2') },
  ],
});
const centres = (facets: Int32Array) => Array.from(facets, (facet) => grid.facetCentre(facet));

test('a name or tag that two dimensions share means the one that is asked for', () => {
  expect([...selectCells(grid, 1)]).toEqual([0]);
  expect(centres(selectFacets(grid, [1, 'left'], 'boundary'))).toEqual([[0, 0.5]]);
  for (const key of [1, 'left']) expect(selectEntities(grid, key).map(({ dim }) => dim)).toEqual([1]);
  expect(() => selectEntities(grid, 5)).toThrow(/may mean/);
});

test('groups of any dimension are selected together', () => {
  expect(selectEntities(grid, ['right', 4, 'pin'])).toEqual([
    { dim: 0, indices: Int32Array.of(2, 5) },
    { dim: 2, indices: Int32Array.of(1) },
  ]);
});

test('a predicate sees the centres of the kind that is asked for', () => {
  expect(centres(selectFacets(grid, ([x]) => x! >= 1, 'interior'))).toEqual([[1, 0.5]]);
  expect(selectFacets(grid, ([x]) => x! >= 1, 'boundary')).toHaveLength(3);
  expect(selectFacets(grid, undefined, 'any')).toHaveLength(7);
  expect([...selectCells(grid, ([x]) => x! > 1)]).toEqual([1]);
});

test('each side of a box is its group, and keeps its coordinate exactly', () => {
  const box = structuredGrid({ cells: [2, 3, 4], shape: 'simplex', lower: [0.1, 0.1, 0.1], upper: [0.7, 0.7, 0.7] });
  for (const each of [box as Grid, bent(box, 3, (x) => [...x])])
    for (const { name, tag } of box.groups) {
      const isOnSide = (x: readonly number[]) => x[(tag - 1) >> 1] === (tag % 2 === 1 ? 0.1 : 0.7);
      expect(selectFacets(each, name, 'boundary')).toEqual(selectFacets(each, isOnSide, 'boundary'));
    }
});

test('a selection of nothing says why and lists the groups', () => {
  expect(() => selectFacets(grid, ['left', 'midle'], 'any')).toThrow(/name "midle".*"middle" \(tag 2\).*points: tag 4/);
  expect(() => selectFacets(grid, 'middle', 'boundary')).toThrow(/are interior/);
  expect(() => selectFacets(grid, 'left', 'interior')).toThrow(/on the boundary/);
  expect(() => selectFacets(grid, 'right', 'any')).toThrow(/holds cells/);
  expect(() => selectFacets(grid, 'stray', 'any')).toThrow(/no element that is part of a cell/);
  expect(() => selectCells(grid, [])).toThrow(/empty list/);
  expect(() => selectCells(grid, (() => 1) as never)).toThrow(/true or false/);
  const line = createGrid({ vertices: [0, 1, 2, 3].map((i) => [i * 0.1]), cells: rows('0 1, 1 2, 2 3') });
  expect(() => selectFacets(line, ([x]) => x === 0.3, 'boundary')).toThrow(/tolerance.*no groups/);
});
