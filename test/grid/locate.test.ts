import { expect, test } from 'vitest';
import { latticePoints } from '../../src/geometry/nodal-basis.js';
import { BoxTree } from '../../src/grid/box-tree.js';
import { createGrid } from '../../src/grid/create.js';
import type { Grid } from '../../src/grid/grid.js';
import { locate } from '../../src/grid/locate.js';
import { structuredGrid } from '../../src/grid/structured.js';
import { bent, fan, house, listsOf, rows } from './samples.js';

function missOf(grid: Grid, point: readonly number[]) {
  const { cell, local } = locate(grid, point);
  return Math.hypot(
    ...grid
      .cellMap(cell)
      .evaluate(local)
      .position.map((x, w) => x - point[w]!),
  );
}

/** Over points on the corners, edges and faces of every cell, and inside it. */
function worstMiss(grid: Grid) {
  let worst = 0;
  for (let c = 0; c < grid.cellCount; c++)
    for (const local of latticePoints(grid.cellMap(c).cell, 5))
      worst = Math.max(worst, missOf(grid, [...grid.cellMap(c).evaluate(local).position]));
  return worst;
}

test('every vertex and edge midpoint of the unit square is found, and nothing outside', () => {
  for (let n = 1; n <= 50; n++) {
    const grid = structuredGrid({ cells: [n, n], shape: 'simplex' });
    let worst = missOf(grid, [0.5, 0.35]);
    for (let i = 0; i <= 2 * n; i++)
      for (let j = 0; j <= 2 * n; j++) worst = Math.max(worst, missOf(grid, [i / (2 * n), j / (2 * n)]));
    expect(worst).toBeLessThan(1e-15);
    expect(() => locate(grid, [1.001, 0.5])).toThrow(
      '(1.001, 0.5) is outside the grid: the nearest cell is 0.001 away, at (1, 0.5)',
    );
  }
});

test('a point outside is told the nearest point of the grid: on a face, an edge or a corner', () => {
  const { vertices, cells } = listsOf(structuredGrid({ cells: [9, 9], upper: [9, 9] }));
  const holed = createGrid({ vertices, cells: cells.filter((_, cell) => cell !== 40) });
  expect(() => locate(holed, [4.3, 4.6])).toThrow('is 0.3 away, at (4, 4.6)');
  expect(() => locate(holed, [1e200, 0])).toThrow('is 1e+200 away');
  for (const shape of ['cube', 'simplex'] as const) {
    const cube = structuredGrid({ cells: [3, 3, 3], shape });
    expect(() => locate(cube, [0.4, 0.7, 1.5])).toThrow('is 0.5 away, at (0.4, 0.7, 1)');
    expect(() => locate(cube, [-3, 0.7, 5])).toThrow('is 5 away, at (0, 0.7, 1)');
    expect(() => locate(cube, [-1, -2, 3])).toThrow('is 3 away, at (0, 0, 1)');
  }
  expect(() => locate(structuredGrid({ cells: [4] }), [-2])).toThrow('is 2 away, at (0)');
  const surface = createGrid({ vertices: rows('0 0 0, 4 0 0, 0 4 0'), cells: [[0, 1, 2]], dim: 2 });
  expect(() => locate(surface, [1, 2, 7])).toThrow('is 7 away, at (1, 2, 0)');
  const arch = bent(structuredGrid({ cells: [1, 1] }), 2, ([x, y]) => [x!, y! + x! * (1 - x!)]);
  expect(() => locate(arch, [0.5, 0.15])).toThrow('is 0.1 away, at (0.5, 0.25)');
});

test.each(rows('1e-9 0, 1e6 0, 1 1e9'))('tolerances follow the scale %d and the offset %d', (scale, shift) => {
  const grid = fan(scale, shift);
  expect(worstMiss(grid)).toBeLessThan(1e-15 * (scale + shift));
  expect(() => locate(grid, [1.001 * scale + shift, 0.5 * scale + shift])).toThrow(/outside/);
});

test('points are found in all solids, but not in the gaps between them', () => {
  expect(worstMiss(house())).toBeLessThan(1e-14);
  expect(() => locate(house(), [1.9, 0.9, 0.5])).toThrow(/outside/);
});

test.each([
  ['simplex', 2],
  ['simplex', 3],
  ['cube', 2],
  ['cube', 3],
] as const)('points are found in a curved %s of order %i', (shape, order) => {
  const ring = ([r, t, ...rest]: readonly number[]) => [
    (1 + r!) * Math.cos(3 * t!),
    (1 + r!) * Math.sin(3 * t!),
    ...rest,
  ];
  expect(worstMiss(bent(structuredGrid({ cells: [1, 3], shape }), order, ring))).toBeLessThan(1e-13);
  expect(worstMiss(bent(structuredGrid({ cells: [1, 3, 1], shape }), order, ring))).toBeLessThan(1e-13);
  const saddle = bent(structuredGrid({ cells: [2, 2], shape }), order, ([x, y]) => [x!, y!, x! * x! - y! * y!]);
  expect(worstMiss(saddle)).toBeLessThan(1e-13);
});

test('points on the faces of a thin, slanted cell are found', () => {
  const slant = ([x = 0, y = 0, z = 0]: number[]) => [5 + 0.6 * x - 0.8e-8 * y, 0.8 * x + 0.6e-8 * y - 3, z];
  const vertices = rows('0 0 0, 1 .1 .2, .3 1 .1, .2 .4 1').map(slant);
  expect(worstMiss(createGrid({ vertices, cells: [[0, 1, 2, 3]] }))).toBeLessThan(1e-6);
});

test('the tip of a quarter-point cell is found', () => {
  expect(worstMiss(bent(structuredGrid({ cells: [1, 1] }), 2, ([x, y]) => [x! * x!, y!]))).toBeLessThan(1e-14);
});

test('a point of a smooth shape is found on its mesh, and a point off a flat surface is not', () => {
  const onCircle = (t: number) => [Math.cos(t), Math.sin(t)];
  const steps = [...Array(12).keys()];
  const vertices = steps.map((i) => onCircle((i * Math.PI) / 6));
  const circle = createGrid({ vertices, cells: steps.map((i) => [i, (i + 1) % 12]), dim: 1 });
  expect(missOf(circle, onCircle(Math.PI / 12))).toBeCloseTo(1 - Math.cos(Math.PI / 12), 14);
  expect(() => locate(circle, [1.2, 0])).toThrow(/outside/);

  const flat = listsOf(fan());
  const tilted = createGrid({ ...flat, vertices: flat.vertices.map(([x, y]) => [x!, y!, x!]), dim: 2 });
  expect(missOf(tilted, [0.3, 0.6, 0.3])).toBeLessThan(1e-15);
  expect(() => locate(tilted, [0.3, 0.6, 0.301])).toThrow(/outside/);
});

test('a search looks at few boxes, however graded they are', () => {
  let looks = 0;
  const tree = new BoxTree(5000, 1, (item, box) => {
    looks++;
    box.set([0.99 ** (item + 1), 0.99 ** item]);
  });
  for (let item = 0; item < 5000; item += 37) {
    looks = 0;
    expect(tree.some([0.99 ** (item + 0.5)], (found) => found === item)).toBe(true);
    expect(looks).toBeLessThanOrEqual(8);
  }
});

test.each([[[0.5]], [[0.5, NaN]], ['ab'], [undefined]])('%j is no point', (point) => {
  expect(() => locate(fan(), point as never)).toThrow(/list of 2 finite numbers/);
});
