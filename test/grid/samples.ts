import { nodalBasis } from '../../src/geometry/nodal-basis.js';
import { createGrid } from '../../src/grid/create.js';
import { Grid } from '../../src/grid/grid.js';

/** Rows of numbers, written as "0 0, 1 0". */
export const rows = (text: string) => text.split(',').map((row) => row.trim().split(' ').map(Number));

export const listsOf = (grid: Grid) => ({
  vertices: Array.from({ length: grid.vertexCount }, (_, v) => [...grid.vertex(v)]),
  cells: Array.from({ length: grid.cellCount }, (_, c) => grid.cell(c).vertices),
});

/** The unit square as four triangles around its centre, two of them clockwise. */
export const fan = (scale = 1, shift = 0) =>
  createGrid({
    vertices: rows('0 0, 1 0, 1 1, 0 1, .5 .5').map((x) => x.map((entry) => entry * scale + shift)),
    cells: rows('0 1 4, 2 1 4, 2 3 4, 0 3 4'),
  });

/** A unit cube with a pyramid on top, a prism at its side and a tetrahedron on that: volume 1 + 1/3 + 1/2 + 1/6. */
export const house = () =>
  createGrid({
    vertices: rows('0 0 0, 1 0 0, 1 1 0, 0 1 0, 0 0 1, 1 0 1, 1 1 1, 0 1 1, .5 .5 2, 2 0 0, 2 0 1, 1.3 .3 2'),
    cells: rows('0 1 2 3 4 5 6 7, 4 5 6 7 8, 1 9 2 5 10 6, 5 10 6 11'),
  });

/** The image of a grid under `f`, with cells of the given order. */
export function bent(grid: Grid, order: number, f: (x: readonly number[]) => number[]) {
  const nodes = Array.from({ length: grid.cellCount }, (_, c) =>
    nodalBasis(grid.cell(c).shape, order).nodes.map((local) => f([...grid.cellMap(c).evaluate(local).position])),
  );
  const offsets = [0];
  for (const own of nodes) offsets.push(offsets.at(-1)! + own.length);
  return new Grid({
    ...grid.data,
    isSound: false,
    dimWorld: nodes[0]![0]!.length as 1 | 2 | 3,
    coordinates: Float64Array.from(listsOf(grid).vertices.flatMap(f)),
    curved: { order, offsets: Int32Array.from(offsets), coordinates: Float64Array.from(nodes.flat(2)) },
  });
}
