import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createGrid, integrate, markDorfler, parseGmsh, refine, structuredGrid, type Grid } from 'barchan';
import { distorted, mixedSolid, random, someCells } from './grids.js';

const surface = (grid: Grid) => integrate(grid, () => 1, { boundary: true });
const cellsOf = (grid: Grid) => Array.from({ length: grid.cellCount }, (_, cell) => cell);
const cellsAt = (grid: Grid, vertex: number) =>
  cellsOf(grid).filter((cell) => grid.cell(cell).vertices.includes(vertex));

/** The sorted edge lengths over the longest, which similar simplices share. */
function shapeOf(grid: Grid, cell: number) {
  const corners = grid.cell(cell).vertices.map((v) => grid.vertex(v));
  const lengths = corners.flatMap((p, i) => corners.slice(0, i).map((q) => Math.hypot(...p.map((x, d) => x - q[d]!))));
  return lengths
    .sort((a, b) => b - a)
    .map((length) => (length / lengths[0]!).toFixed(6))
    .join();
}

describe('bisection', () => {
  it.each([[[5]], [[3, 3]], [[2, 2, 2]]])('keeps a shuffled grid of %j conforming, with its groups', (cells) => {
    for (const seed of [1, 2, 3]) {
      const next = random(seed);
      let grid = distorted(cells, 'simplex', next);
      const part = integrate(grid, () => 1, { cells: 'part' });
      for (let level = 0; level < 6; level++) {
        const marked = someCells(grid, next);
        const fine = refine(grid, marked);
        const left = new Set(cellsOf(fine).map((cell) => fine.cell(cell).vertices.join()));
        expect(marked.filter((cell) => left.has(grid.cell(cell).vertices.join()))).toEqual([]);
        grid = fine;
      }
      expect(grid.measure()).toBeCloseTo(1, 12);
      // A hanging vertex would leave facets with one cell inside the box.
      expect(surface(grid)).toBeCloseTo(2 * cells.length, 11);
      expect(integrate(grid, () => 1, { cells: 'part' })).toBeCloseTo(part, 12);
    }
  });

  it.each([
    [
      [
        [0, 0],
        [1, 0.1],
        [0.3, 0.7],
      ],
      4,
    ],
    [
      [
        [0, 0, 0],
        [1, 0.1, 0],
        [0.3, 0.7, 0.1],
        [0.2, 0.3, 0.9],
      ],
      72,
    ],
    [
      [
        [0, 0, 0],
        [1.3, 0.1, 0],
        [0.6, 0.5, 0.4],
        [0.7, -0.5, 0.45],
      ],
      72,
    ],
  ])('makes a bounded number of shapes from %j', (vertices, bound) => {
    let grid = createGrid({ vertices, cells: [vertices.map((_, v) => v)] });
    const shapes = new Set();
    for (let level = 0; level < 24; level++) {
      grid = refine(grid, level < 8 ? cellsOf(grid) : cellsAt(grid, 5));
      for (const cell of cellsAt(grid, 5)) shapes.add(shapeOf(grid, cell));
    }
    for (const cell of cellsOf(grid)) shapes.add(shapeOf(grid, cell));
    expect(shapes.size).toBeLessThanOrEqual(bound);
  });

  it('stays local', () => {
    let grid = structuredGrid({ cells: [4, 4], shape: 'simplex' });
    for (let level = 0; level < 40; level++) grid = refine(grid, cellsAt(grid, 0));
    expect(grid.cellCount).toBeLessThanOrEqual(32 + 2 * 40);
  });

  it('stops where double precision ends', () => {
    let grid = structuredGrid({ cells: [1] });
    expect(() => {
      for (let level = 0; level < 60; level++) grid = refine(grid, cellsAt(grid, 1));
    }).toThrow(/too small to refine/);
  });

  it('refuses what it cannot bisect', () => {
    const grid = structuredGrid({ cells: [1, 1], shape: 'simplex' });
    expect(refine(grid, [])).toBe(grid);
    expect(refine(grid, [1, 1]).cellCount).toBe(4);
    expect(() => refine(grid, [2])).toThrow(/no cell 2/);
    expect(() => refine(grid, [true] as never)).toThrow(/no cell true/);
    expect(() => refine(grid, 2 as never)).toThrow(/list of cell indices/);
    expect(() => refine({} as never)).toThrow(/takes a grid/);
    expect(() => refine(structuredGrid({ cells: [1, 1] }), [0])).toThrow(/quadrilateral/);
  });
});

describe('uniform refinement', () => {
  it.each([[[3]], [[2, 3]], [[1, 2, 1]]])('gives the counts of the box of twice %j', (cells) => {
    for (const shape of ['cube', 'simplex'] as const) {
      const counts = (grid: Grid) => [grid.cellCount, grid.vertexCount, grid.boundaryFacetCount, grid.groups];
      const twice = structuredGrid({ cells: cells.map((n) => 2 * n), shape });
      expect(counts(refine(structuredGrid({ cells, shape })))).toEqual(counts(twice));
    }
  });

  it('keeps the one shape of structured tetrahedra', () => {
    const grid = refine(refine(structuredGrid({ cells: [1, 1, 1], shape: 'simplex' })));
    expect(new Set(cellsOf(grid).map((cell) => shapeOf(grid, cell))).size).toBe(1);
  });

  it('cuts all solids into cells that fit and are sound', () => {
    const coarse = mixedSolid();
    const grid = refine(refine(coarse));
    const vertices = Array.from({ length: grid.vertexCount }, (_, v) => grid.vertex(v));
    const checked = createGrid({ vertices, cells: cellsOf(grid).map((cell) => grid.cell(cell).vertices) });
    expect(checked.measure()).toBeCloseTo(coarse.measure(), 12);
    expect(checked.boundaryFacetCount).toBe(16 * coarse.boundaryFacetCount);
  });
});

it('keeps facet groups on their sides, to the last digit', () => {
  const next = random(4);
  let grid = refine(structuredGrid({ cells: [1, 1, 1], shape: 'simplex', lower: [0.1, 0, 0], upper: [0.7, 2, 3] }));
  for (let level = 0; level < 4; level++) grid = refine(grid, someCells(grid, next));
  expect(integrate(grid, (q) => q.position[0], { boundary: 'x1' })).toBeCloseTo(0.7 * 6, 12);
  expect(integrate(grid, () => 1, { boundary: ([x]) => x === 0.7 })).toBeCloseTo(6, 12);
});

it('keeps a curved boundary', () => {
  const coarse = parseGmsh(readFileSync('docs/examples/meshes/cylinder.msh'), { dim: 2 });
  const fine = refine(refine(coarse, cellsOf(coarse)));
  expect(fine.measure()).toBeCloseTo(coarse.measure(), 12);
  for (const { tag, dim } of coarse.groups) {
    const length = (grid: Grid) => integrate(grid, () => 1, { boundary: tag, quadratureOrder: 12 });
    if (dim === 1) expect(length(fine)).toBeCloseTo(length(coarse), 10);
  }
});

it('keeps groups of points and edges in a solid', () => {
  const text = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 2 0 0\n3 0 1 0\n4 0 0 1.5\n$EndNodes
$Elements\n4\n1 15 2 1 1 4\n2 1 2 2 1 2 4\n3 2 2 3 1 1 2 4\n4 4 2 4 1 1 2 3 4\n$EndElements\n`;
  const counts = (grid: Grid) => grid.groups.toSorted((a, b) => a.dim - b.dim).map(({ count }) => count);
  expect(counts(refine(refine(parseGmsh(text))))).toEqual([1, 4, 16, 64]);
  expect(counts(refine(parseGmsh(text), [0]))).toEqual([1, 2, 2, 2]);
});

describe('markDorfler', () => {
  it('takes the fewest cells that reach the fraction', () => {
    expect(markDorfler([1, 6, 3], 0.6)).toEqual([1]);
    expect(markDorfler([1, 6, 3], 0.61)).toEqual([1, 2]);
    expect(markDorfler([1, 1, 1, 1], 0.5)).toEqual([0, 1]);
    expect(markDorfler([1, 6, 3], 1e-30)).toEqual([1]);
    expect(markDorfler(Float64Array.of(1e-30, 0, 1), 1)).toEqual([0, 2]);
    expect(markDorfler([0, 0], 0.5)).toEqual([]);
  });

  it('refuses bad numbers', () => {
    expect(() => markDorfler([1, NaN], 0.5)).toThrow(/cell 1 is NaN/);
    expect(() => markDorfler([-1], 0.5)).toThrow(/cell 0 is -1/);
    expect(() => markDorfler([1], 50)).toThrow(/at most 1/);
  });
});
