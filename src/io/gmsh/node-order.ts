import type { CellShape, ReferenceCell } from '../../geometry/reference-cell.js';

export type Point = readonly number[];

/** What decides where the nodes of an element lie. */
export interface NodeLayout {
  readonly cell: ReferenceCell;
  readonly order: number;
  /** Whether it lacks the nodes inside faces and inside the cell. */
  readonly serendipity: boolean;
}

/**
 * Gmsh lists the corners, then the nodes inside each edge, each face and the cell. These are its edges and faces in
 * its order and direction, one digit for each corner. A line is its own edge, and a polygon its own face.
 */
const PARTS: Partial<Record<CellShape, string>> = {
  line: '01',
  triangle: '01 12 20 012',
  quadrilateral: '01 12 23 30 0123',
  tetrahedron: '01 12 20 30 32 31 021 013 032 312',
  hexahedron: '01 03 04 12 15 23 26 37 45 47 56 67 0321 0154 0473 1265 2376 4567 01234567',
  prism: '01 02 03 12 14 25 34 35 45 021 345 0143 0352 1254 012345',
  pyramid: '01 03 04 12 14 23 24 34 014 304 124 234 0321 01234',
};

function partsOf(shape: CellShape): number[][] {
  return PARTS[shape]?.split(' ').map((digits) => Array.from(digits, Number)) ?? [];
}

/** The corners of each edge, in the order and direction in which Gmsh lists the nodes on them. */
export function gmshEdges(shape: CellShape): number[][] {
  return partsOf(shape).filter((part) => part.length === 2);
}

/** Where the nodes of an element lie in its reference cell, in the file's order. */
export function gmshNodes({ cell, order, serendipity }: NodeLayout): Point[] {
  const parts = serendipity ? gmshEdges(cell.shape) : partsOf(cell.shape);
  const cornersOf = (part: number[]): Point[] => part.map((corner) => cell.vertices[corner]!);
  return [...cell.vertices, ...parts.flatMap((part) => innerNodes(cornersOf(part), order))];
}

/** The nodes strictly inside an edge, a face or a cell, up to order 3. */
function innerNodes(corners: Point[], order: number): Point[] {
  if (order === 1) return [];
  const centre = mean(corners);
  const isTriangle = corners.length === 3;
  const isPrism = corners.length === 6;
  if (isTriangle) return order === 3 ? [centre] : [];
  if (corners.length === 5) {
    const base = mean(corners.slice(0, 4));
    return order === 3 ? [mean([corners[4]!, base, base])] : [];
  }
  if (order === 2) return isPrism ? [] : [centre];
  const ends = isPrism ? [mean(corners.slice(0, 3)), mean(corners.slice(3))] : corners;
  return ends.map((end) => mean([end, centre, centre]));
}

function mean(points: Point[]): Point {
  return points[0]!.map((_, d) => points.reduce((sum, point) => sum + point[d]!, 0) / points.length);
}
