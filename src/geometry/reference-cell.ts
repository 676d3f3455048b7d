import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';

/** The shape of a cell, or of one of its faces, edges or corners. */
export type CellShape =
  'point' | 'line' | 'triangle' | 'quadrilateral' | 'tetrahedron' | 'hexahedron' | 'prism' | 'pyramid';

type Rows = readonly (readonly number[])[];

/** The model of all cells of one shape. It lies in [0,1]^dim and has its corners in Gmsh's order. */
export interface ReferenceCell {
  readonly shape: CellShape;
  /** Its place in `referenceCells`. */
  readonly id: number;
  readonly dim: number;
  readonly volume: number;
  readonly isSimplex: boolean;
  readonly vertices: Rows;
  /** The centre of mass. */
  readonly centre: readonly number[];
  /** `entities[d][i]` lists the corners of entity `i` of dimension `d`. */
  readonly entities: readonly Rows[];
  /** Edges of a polygon run anticlockwise, and so do the corners of a solid's face, seen from outside. */
  readonly facets: Rows;
  readonly facetShapes: readonly CellShape[];
  /** Outward, of length 1. */
  readonly facetNormals: Rows;
}

/** Indexed by `id`. Each word is a corner's coordinates, or the corners of an edge or a face. */
export const referenceCells: readonly ReferenceCell[] = /* @__PURE__ */ defineCells([
  ['point', 1, ''],
  ['line', 1, '0 1'],
  ['triangle', 1 / 2, '00 10 01', '01 12 20'],
  ['quadrilateral', 1, '00 10 11 01', '01 12 23 30'],
  ['tetrahedron', 1 / 6, '000 100 010 001', '01 12 20 30 32 31', '021 013 032 312'],
  [
    'hexahedron',
    1,
    '000 100 110 010 001 101 111 011',
    '01 03 04 12 15 23 26 37 45 47 56 67',
    '0321 0154 0473 1265 2376 4567',
  ],
  ['prism', 1 / 2, '000 100 010 001 101 011', '01 02 03 12 14 25 34 35 45', '021 345 0143 0352 1254'],
  ['pyramid', 1 / 3, '000 100 110 010 001', '01 03 04 12 14 23 24 34', '014 304 124 234 0321'],
]);

export function referenceCell(shape: CellShape): ReferenceCell {
  const cell = referenceCells.find((candidate) => candidate.shape === shape);
  if (cell !== undefined) return cell;
  const known = referenceCells.map((candidate) => candidate.shape).join(', ');
  throw new BarchanError('invalid-argument', `${describe(shape)} is no shape; the shapes are ${known}`);
}

/** The shape that has this dimension and this many corners, if there is one. */
export function cellWithCorners(dim: number, corners: number): ReferenceCell | undefined {
  return referenceCells.find((cell) => cell.dim === dim && cell.vertices.length === corners);
}

/** Maps a point of a facet's own reference cell, whose corner `i` is `corners[i]` of `cell`, into `cell`. */
export function facetPoint(cell: ReferenceCell, corners: readonly number[], facetLocal: ArrayLike<number>): number[] {
  const axes = axisCorners(corners).map((corner) => cell.vertices[corner]!);
  return cell.vertices[corners[0]!]!.map((origin, d) =>
    axes.reduce((x, end, a) => x + facetLocal[a]! * (end[d]! - origin), origin),
  );
}

/** The corners at which a facet's own axes end. */
function axisCorners(corners: readonly number[]): number[] {
  return corners.length < 3 ? corners.slice(1) : [corners[1]!, corners.at(-1)!];
}

function defineCells(table: readonly (readonly [CellShape, number, ...string[]])[]): ReferenceCell[] {
  return table.map(([shape, volume, ...lists], id) => {
    const [vertices = [], ...between] = lists.map((list) => list.split(' ').map((word) => Array.from(word, Number)));
    const dim = vertices[0]!.length;
    const corners = vertices.map((_, corner) => corner);
    const entities = dim === 0 ? [[corners]] : [corners.map((corner) => [corner]), ...between, [corners]];
    const facets = entities[dim - 1] ?? [];
    const mean = (d: number): number => vertices.reduce((sum, x) => sum + x[d]!, 0) / vertices.length;
    return {
      shape,
      id,
      dim,
      volume,
      isSimplex: vertices.length === dim + 1,
      vertices,
      centre: shape === 'pyramid' ? [3 / 8, 3 / 8, 1 / 4] : vertices[0]!.map((_, d) => mean(d)),
      entities,
      facets,
      facetShapes: facets.map((facet) => table[facet.length - 1]![0]),
      facetNormals: facets.map((facet) => outwardNormal(vertices, facet)),
    };
  });
}

function outwardNormal(vertices: Rows, facet: readonly number[]): number[] {
  const origin = vertices[facet[0]!]!;
  const [a, b = [0, 0, 1]] = axisCorners(facet).map((corner) => vertices[corner]!.map((x, d) => x - origin[d]!));
  if (a === undefined) return [2 * origin[0]! - 1];
  const term = (i: number, j: number): number => (a[i % 3] ?? 0) * b[j % 3]!;
  const normal = origin.map((_, d) => term(d + 1, d + 2) - term(d + 2, d + 1));
  // Adding zero turns −0 into 0.
  return normal.map((entry) => entry / Math.hypot(...normal) + 0);
}
