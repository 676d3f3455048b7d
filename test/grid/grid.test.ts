import fc from 'fast-check';
import { describe, expect, expectTypeOf, test } from 'vitest';
import { referenceCells } from '../../src/geometry/reference-cell.js';
import { createGrid } from '../../src/grid/create.js';
import type { Grid } from '../../src/grid/grid.js';
import { structuredGrid } from '../../src/grid/structured.js';
import { bent, fan, house, listsOf, rows } from './samples.js';

const square = rows('0 0, 1 0, 1 1, 0 1');

describe('structuredGrid', () => {
  test.each([
    [[5], 'simplex', [6, 5], 2],
    [[3, 2], 'cube', [12, 17, 6], 10],
    [[3, 2], 'simplex', [12, 23, 12], 10],
    [[2, 2, 2], 'cube', [27, 54, 36, 8], 24],
    [[2, 2, 2], 'simplex', [27, 98, 120, 48], 48],
  ] as const)('%j of shape %s has the right entities and positive cells', (cells, shape, counts, boundary) => {
    const grid: Grid = structuredGrid({ cells, shape });
    expect(counts.map((_, d) => grid.entities(d).count)).toEqual(counts);
    expect(grid.boundaryFacetCount).toBe(boundary);
    expect(grid.groups.reduce((sum, group) => sum + group.count, 0)).toBe(boundary);
    expect(createGrid(listsOf(grid)).measure()).toBeCloseTo(1, 14);
    for (let c = 0; c < grid.cellCount; c++) expect(grid.cellMap(c).evaluate([0, 0, 0]).determinant).toBeGreaterThan(0);
  });

  test('ends exactly at its corners, and has a literal dimension', () => {
    const grid = structuredGrid({ cells: [3, 7], lower: [0.1, -0.7], upper: [0.3, 0.2] });
    expect([grid.vertex(0), grid.vertex(31)]).toEqual(rows('0.1 -0.7, 0.3 0.2'));
    expectTypeOf(grid).toEqualTypeOf<Grid<2>>();
    expectTypeOf(structuredGrid({ cells: [1, 2].map(Number) })).toEqualTypeOf<Grid>();
  });

  test.each([
    [{ cells: [1e5, 1e5] }, /past the limit/],
    [{ cells: [2, 0] }, /cells\[1\] must be an integer/],
    [{ cells: 4 }, /such as \[8, 8\]/],
    [{ cells: [2], shape: 'triangle' }, /"simplex" or "cube"/],
    [{ cells: [2], lower: [1] }, /is empty/],
    [{ cells: [2], upper: [1, 1] }, /each of the 1 axes/],
    [{ cells: [99], lower: [1e15], upper: [1e15 + 1] }, /rounding/],
    [{ cells: [2], uper: [1] }, /no option "uper"/],
  ])('refuses %j', (options, message) => {
    expect(() => structuredGrid(options as never)).toThrow(message);
  });
});

describe('createGrid', () => {
  test.each(rows('1 0, 1e-9 0, 1e6 0, 1 1e9'))('takes clockwise cells at scale %d and offset %d', (scale, shift) => {
    const grid = fan(scale, shift);
    expect(grid.measure() / scale ** 2).toBeCloseTo(1, 14);
    expect(grid.boundaryFacetCount).toBe(4);
  });

  test('joins all four solids', () => {
    const grid = house();
    expect(grid.cellTypes.map(({ shape }) => shape)).toEqual(['tetrahedron', 'hexahedron', 'prism', 'pyramid']);
    expect(grid.measure()).toBeCloseTo(2, 14);
    expect(grid.boundaryFacetCount).toBe(6 + 5 + 5 + 4 - 2 * 3);
    expect(grid.cellCentre(1)).toEqual([0.5, 0.5, 1.25]);
  });

  test('tells a surface from a solid by dim', () => {
    const surface = createGrid({
      vertices: [
        [0, 0, 0],
        [3, 0, 4],
        [3, 1, 4],
        [0, 1, 0],
      ],
      cells: [[0, 1, 2, 3]],
      dim: 2,
    });
    expect(surface.measure()).toBeCloseTo(5, 13);
    expectTypeOf(surface).toEqualTypeOf<Grid<2, 3>>();
    expectTypeOf(createGrid({ vertices: [[0], [1]], cells: [[0, 1]] })).toEqualTypeOf<Grid<1>>();
    expect(() => createGrid(listsOf(surface))).toThrow(/state dim: 2/);
  });

  test('drops unused vertices, and counts a member of a group once', () => {
    const groups = { side: { facets: rows('1 2, 2 1') }, all: { cells: [0, 0] } };
    const grid = createGrid({ vertices: [[9, 9], ...square], cells: [[1, 2, 3, 4]], groups });
    expect(listsOf(grid)).toEqual({ vertices: square, cells: [[0, 1, 2, 3]] });
    expect(grid.groups).toEqual([
      { dim: 1, tag: 1, name: 'side', count: 1 },
      { dim: 2, tag: 2, name: 'all', count: 1 },
    ]);
  });

  test('takes very thin cells and straight angles', () => {
    expect(createGrid({ vertices: rows('0 0, 1 0, 1 1e-20'), cells: [[0, 1, 2]] }).measure()).toBe(5e-21);
    expect(createGrid({ vertices: rows('0 0, 1 0, 2 0, 1 1'), cells: [[0, 1, 2, 3]] }).measure()).toBe(1);
  });

  test.each([
    ['0 0, 1 0, 0 1, 1 1', '0 1 2 3', /cell 0 .* is folded/],
    ['0 0, 1 0, .2 .2, 0 1', '0 1 2 3', /cell 0 .* is folded/],
    ['0 0 0, 1 0 0, 1 1 0, 0 1 0, 1 1 1, 0 1 1, 0 0 1, 1 0 1', '0 1 2 3 4 5 6 7', /is folded/],
    ['1e6 .1, 1000000.1 .2, 1000000.3 .4', '0 1 2', /is degenerate/],
    ['0 0, 1 0, 1 1', '0 1 2 2', /one vertex twice/],
    ['0 0, 1 0, 1 1', '0 1 2, 2 1 0', /cell 1 .* repeats cell 0/],
    ['0 0, 1 0, 1 1, .5 2', '0 1 2, 1 0 3', /overlap/],
    ['0, 2, 1', '0 1, 1 2', /overlap/],
    ['0 0, 1 0, 1 1, 0 -1, 0 2', '0 1 2, 0 1 3, 0 1 4', /three cells/],
    ['0 0, 1 0, NaN 1', '0 1 2', /vertex 2 is \[NaN, 1\]/],
    ['0 0, 1 0, 1 1 1', '0 1 2', /vertex 2/],
    ['0 0, 1 0, 1 1', '1 2 3', /corner 3/],
    ['0 0, 1 0, 1 1', '0 1 1.5', /corner 1.5/],
    ['0 0 0, 1 0 0, 1 1 1', '0 1 2', /needs dim/],
  ])('refuses the vertices %s with the cells %s', (vertices, cells, message) => {
    expect(() => createGrid({ vertices: rows(vertices), cells: rows(cells) })).toThrow(message);
  });

  test.each([
    [{ a: { facets: [[0, 2]] } }, /\[0, 2\], which is no facet/],
    [{ a: { cells: [1] } }, /the cell 1/],
    [{ a: {} }, /either cells or facets/],
    [{ a: { faces: [] } }, /no option "faces"/],
    [new Map(), /plain object/],
  ])('refuses the groups %j', (groups, message) => {
    expect(() => createGrid({ vertices: square, cells: [[0, 1, 2, 3]], groups: groups as never })).toThrow(message);
  });
});

test('entities are the distinct sets of corners, however the grid is numbered', () => {
  const permutation = (n: number) => fc.shuffledSubarray([...Array(n).keys()], { minLength: n });
  const grids: Grid[] = [house(), structuredGrid({ cells: [2, 2, 2], shape: 'simplex' }), fan()];
  for (const original of grids) {
    const { vertices, cells } = listsOf(original);
    const property = fc.property(permutation(vertices.length), permutation(cells.length), (order, cellOrder) => {
      const shuffled = cellOrder.map((c) => cells[c]!.map((v) => order.indexOf(v)));
      const grid = createGrid({ vertices: order.map((v) => vertices[v]!), cells: shuffled });
      for (let d = 1; d < grid.dim; d++) {
        const keys = shuffled.flatMap((corners, c) =>
          referenceCells[grid.cells.shapes[c]!]!.entities[d]!.map((own) => String(own.map((k) => corners[k]).sort())),
        );
        const distinct = [...new Set(keys)];
        expect([...grid.entities(d).ofCell]).toEqual(keys.map((key) => distinct.indexOf(key)));
      }
      const { cells: sides, local, offsets, ofCell } = grid.facets;
      expect(sides.every((cell, at) => cell < 0 || ofCell[offsets[cell]! + local[at]!] === at >> 1)).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  }
});

describe('curved cells', () => {
  test.each(['simplex', 'cube'] as const)('of shape %s have their exact size', (shape) => {
    const solid = bent(structuredGrid({ cells: [2, 1, 1], shape }), 3, ([x, y, z]) => [x!, y!, z! * (1 + x! * x!)]);
    expect(solid.measure()).toBeCloseTo(4 / 3, 13);
    const surface = bent(structuredGrid({ cells: [4, 1], shape }), 2, ([x, y]) => [x!, y!, (x! * x!) / 2]);
    expect(surface.measure()).toBeCloseTo((Math.SQRT2 + Math.asinh(1)) / 2, 13);
  });

  test('may be singular at a corner, but not folded', () => {
    const line = structuredGrid({ cells: [1] });
    expect(bent(line, 2, ([x]) => [x! ** 2]).measure()).toBeCloseTo(1, 14);
    expect(() => bent(line, 2, ([x]) => [(x! - 0.1) ** 2])).toThrow(/folded/);
    // The slope is negative only between 0.07 and 0.27, where no node lies.
    expect(() => bent(line, 3, ([x]) => [(x! - 0.17) ** 3 - 0.03 * x!])).toThrow(/folded/);
  });
});

test('an index past the end is an error', () => {
  expect(() => fan().vertex(5)).toThrow(/no vertex 5/);
  expect(() => fan().cell(-1)).toThrow(/no cell -1/);
});

test('measure does not pass off the whole as a part', () => {
  // @ts-expect-error: it takes no argument
  expect(() => structuredGrid({ cells: [2] }).measure('x0')).toThrow('measure a part with integrate');
});

test('a quadrilateral of a group runs around its face, in whatever order it was listed', () => {
  const cube = listsOf(structuredGrid({ cells: [1, 1, 1] }));
  const { members } = createGrid({ ...cube, groups: { floor: { facets: [[0, 1, 2, 3]] } } }).data.groups[0]!;
  expect(members).toMatchObject({ vertices: Int32Array.of(0, 2, 3, 1) });
});
