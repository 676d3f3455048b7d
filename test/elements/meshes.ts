import { createGrid, structuredGrid, type Grid } from 'barchan';
import { referenceCell, type CellShape } from '../../src/geometry/reference-cell.js';
import { bent, listsOf } from '../grid/samples.js';

export type Point = readonly number[];

const unit = (dim: number, shape: 'simplex' | 'cube', n: number): Grid =>
  structuredGrid({ cells: Array<number>(dim).fill(n), shape });
const pick = (cell: Point, corners: Point) => corners.map((corner) => cell[corner]!);
const cut = (cell: Point, pieces: string) => pieces.split(' ').map((piece) => pick(cell, Array.from(piece, Number)));

/** Replaces each square or cube by pieces, given by its corners and by its centre, which comes last. */
function split(dim: number, n: number, piecesOf: (i: number, j: number, k: number) => string): Grid {
  const grid = unit(dim, 'cube', n);
  const { vertices, cells } = listsOf(grid);
  const pieces = cells.flatMap((cell, c) => {
    vertices.push(vertices[cell[0]!]!.map((x) => x + 0.5 / n));
    return cut([...cell, vertices.length - 1], piecesOf(c % n, Math.floor(c / n) % n, Math.floor(c / n / n)));
  });
  return createGrid({ vertices, cells: pieces });
}

const PRISMS = '012456 023467';
const UPPER_PYRAMIDS = '01548 04738 12658 23768 45678';

/** The unit interval, square or cube, from `n` boxes along each axis. */
export const MESHES = {
  lines: (n: number) => unit(1, 'cube', n),
  triangles: (n: number) => unit(2, 'simplex', n),
  quadrilaterals: (n: number) => unit(2, 'cube', n),
  tetrahedra: (n: number) => unit(3, 'simplex', n),
  hexahedra: (n: number) => unit(3, 'cube', n),
  prisms: (n: number) => split(3, n, () => PRISMS),
  pyramids: (n: number) => split(3, n, () => `03218 ${UPPER_PYRAMIDS}`),
  'mixed polygons': (n: number) => split(2, n, (i, j) => ((i + j) % 2 ? '012 023' : '0123')),
  'hexahedra and prisms': (n: number) => split(3, n, (i, j) => ((i + j) % 2 ? PRISMS : '01234567')),
  'all four solids': (n: number) =>
    split(3, n, (i, j, k) => {
      if ((i + j) % 2) return PRISMS;
      return i % 2 ? '01234567' : `${k === 0 ? '0128 0238' : '03218'} ${UPPER_PYRAMIDS}`;
    }),
};
export type MeshName = keyof typeof MESHES;

/** Every order in which a cell's corners can be listed, mirror images too: those that keep its edges. */
export function symmetries(shape: CellShape): number[][] {
  const { vertices, entities } = referenceCell(shape);
  const joined = (a: number, b: number) => entities[1]!.some((edge) => edge.includes(a) && edge.includes(b));
  const extend = (start: number[]): number[][] =>
    start.length === vertices.length
      ? [start]
      : [...vertices.keys()]
          .filter((next) => start.every((old, i) => old !== next && joined(old, next) === joined(i, start.length)))
          .flatMap((next) => extend([...start, next]));
  return extend([]);
}

/** The same cells, each listed in an order of its own, on renumbered vertices. */
export function shuffled(grid: Grid, seed = 1): Grid {
  const random = () => (seed = (seed * 48271 + 11) % 2147483647);
  const { vertices, cells } = listsOf(grid);
  const order = vertices.map((_, v) => ({ v, key: random() })).sort((a, b) => a.key - b.key);
  const numbers = new Map(order.map(({ v }, number) => [v, number]));
  const orders = new Map(grid.cellTypes.map(({ shape }) => [shape, symmetries(shape)]));
  return createGrid({
    dim: grid.dim,
    vertices: order.map(({ v }) => vertices[v]!),
    cells: cells.map((cell, c) => {
      const own = orders.get(grid.cell(c).shape)!;
      return pick(cell, own[random() % own.length]!).map((v) => numbers.get(v)!);
    }),
  });
}

/** A smooth map that bends every side of the unit box. */
export const warp = (x: Point) =>
  x.map((entry, w) => entry + 0.1 * Math.sin(1 + w + 2 * x[(w + 1) % x.length]! + entry * x.at(w - 1)!));

/** The image under `f` of a shuffled grid; straight cells for order 1. */
export function mapped(grid: Grid, order: number, f: (x: Point) => number[] = warp): Grid {
  if (order > 1) return bent(shuffled(grid), order, f);
  const { vertices, cells } = listsOf(grid);
  return shuffled(createGrid({ dim: grid.dim, vertices: vertices.map(f), cells }));
}

/** The unit circle or sphere, as the projected boundary of a mesh of a square or cube. */
export function sphere(solid: Grid, order: number): Grid {
  const { vertices, cells } = listsOf(solid);
  const faces = cells.flatMap((cell, c) => referenceCell(solid.cell(c).shape).facets.map((face) => pick(cell, face)));
  const isOuter = (face: Point) =>
    vertices[0]!.some((_, w) => [0, 1].some((side) => face.every((v) => vertices[v]![w] === side)));
  const hull = createGrid({ dim: (solid.dim - 1) as 1 | 2, vertices, cells: faces.filter(isOuter) });
  return mapped(hull, order, (x) => {
    const ray = x.map((entry) => Math.tan(((entry - 0.5) * Math.PI) / 2));
    return ray.map((entry) => entry / Math.hypot(...ray));
  });
}

/** The order of convergence that the errors at two mesh sizes show. */
export const rateOf = (error: (n: number) => number, coarse: number, fine: number) =>
  Math.log(error(coarse) / error(fine)) / Math.log(fine / coarse);

/** u = sin(1/2 + a·x), for which −Δu = |a|²u. */
export function wave(dim: number) {
  const a = [1.3, 0.9, 0.7].slice(0, dim);
  const phase = (x: Point) => a.reduce((sum, entry, w) => sum + entry * x[w]!, 0.5);
  const value = (x: Point) => Math.sin(phase(x));
  return {
    value,
    gradient: (x: Point) => a.map((entry) => entry * Math.cos(phase(x))) as never,
    source: (x: Point) => Math.hypot(...a) ** 2 * value(x),
  };
}

export const SLOPE = [2, -3, 0.5];
export const linear = (x: Point) => x.reduce((sum, entry, w) => sum + SLOPE[w]! * entry, 1);
