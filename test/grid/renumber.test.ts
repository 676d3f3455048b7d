import { readdirSync, readFileSync } from 'node:fs';
import { createGrid, diffusion, functionSpace, gridOperator, l2Error, lagrange, parseGmsh, periodic } from 'barchan';
import { renumber, solve, structuredGrid, type Grid } from 'barchan';
import { describe, expect, it } from 'vitest';
import { noise } from '../../src/linalg/vectors.js';
import { hasShared, projectPath, sharedPath } from '../support/environment.js';
import { mixedSolid } from './refine/grids.js';

const read = (...path: string[]) => parseGmsh(readFileSync(projectPath(...path)));
const upTo = (length: number) => Array.from({ length }, (_, i) => i);

/** All that a grid holds, by positions in place of numbers. */
function contentOf(grid: Grid) {
  const places = (vertices: Iterable<number>) => Array.from(vertices, (v) => (v < 0 ? 'none' : grid.vertex(v).join()));
  const cell = (index: number) => `${places(grid.cell(index).vertices).join(' ')} ${grid.cellCentre(index).join()}`;
  return {
    groups: grid.groups,
    boundaryFacetCount: grid.boundaryFacetCount,
    cells: upTo(grid.cellCount).map(cell).sort(),
    members: grid.data.groups.map(({ members }) =>
      'shapes' in members ? places(members.vertices) : Array.from(members, cell).sort(),
    ),
    links: grid.data.periodic?.map(({ from, to }) => [places(from), places(to)]),
  };
}

it.each([
  ['a line', structuredGrid({ cells: [20] })],
  ['mixed solids', mixedSolid()],
  ['curved cells', read('docs', 'examples', 'meshes', 'cylinder.msh')],
  ['a periodic cube', read('test', 'io', 'gmsh', 'periodic', 'cube-41.msh')],
])('keeps the content of %s', (_, grid) => {
  const before = contentOf(grid);
  expect(contentOf(renumber(grid))).toEqual(before);
  expect(contentOf(grid)).toEqual(before);
});

describe.skipIf(!hasShared)('meshes from other projects', () => {
  it('keep their content', () => {
    const names = readdirSync(sharedPath('meshes')).filter((name) => name.endsWith('.msh'));
    expect(names).not.toHaveLength(0);
    for (const name of names) {
      const grid = parseGmsh(readFileSync(sharedPath('meshes', name)));
      expect(contentOf(renumber(grid)), name).toEqual(contentOf(grid));
    }
  });
});

it('changes no solution', () => {
  const solution = (grid: Grid) => {
    const space = functionSpace(grid, lagrange(3));
    return solve(gridOperator(space, diffusion(space, { f: (x) => x[0]!, a0: 1 }), { constraints: [periodic(space)] }));
  };
  const sector = read('test', 'io', 'gmsh', 'periodic', 'sector-41.msh');
  expect(l2Error(solution(renumber(sector)), solution(sector))).toBeLessThan(1e-9);
});

it('still calls a cell by its element in the file', () => {
  const grid = read('docs', 'examples', 'meshes', 'plate.msh');
  const centres = (of: Grid) => new Map(upTo(of.cellCount).map((c) => [of.describeCell(c), of.cellCentre(c)]));
  expect(centres(renumber(grid))).toEqual(centres(grid));
});

it.each([1, 6])('brings the neighbours of a shuffled square together, under a grading of power %i', (grading) => {
  const square = structuredGrid({ cells: [63, 63] });
  const shuffled = (length: number) => upTo(length).sort((a, b) => noise(a) - noise(b));
  const order = shuffled(square.vertexCount);
  const placeOf = new Map(order.map((vertex, place) => [vertex, place]));
  const grid = createGrid({
    vertices: order.map((vertex) => square.vertex(vertex).map((x) => x ** grading)),
    cells: shuffled(square.cellCount).map((cell) => square.cell(cell).vertices.map((vertex) => placeOf.get(vertex)!)),
  });
  // A patch of 256 cells touches at least 17² vertices, and 256 cells far apart touch four each.
  const touched = (of: Grid) => new Set(upTo(256).flatMap((k) => of.cell(2000 + k).vertices)).size;
  expect(touched(grid)).toBeGreaterThan(3 * 256);
  expect(touched(renumber(grid))).toBeLessThan(2 * 256);
});

it('refuses what is no grid', () => {
  expect(() => renumber(Promise.resolve() as never)).toThrow(/renumber takes a grid, not a promise/);
});
