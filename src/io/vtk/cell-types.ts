import { nodalBasis } from '../../geometry/nodal-basis.js';
import type { ReferenceCell, CellShape } from '../../geometry/reference-cell.js';
import { latticeIndex } from '../lattice.js';

/** A cell as a VTK file of version 1.0 lists it. */
export interface VtkCell {
  readonly type: number;
  /** For each of VTK's nodes, its index in our nodal basis. */
  readonly nodes: readonly number[];
  /** The same for a cell of negative orientation, whose volume VTK would count as negative. */
  readonly mirroredNodes: readonly number[];
}

/** Local coordinates times the degree. */
type Point = readonly number[];

export function vtkCell(cell: ReferenceCell, degree: number): VtkCell {
  const [linear, lagrange] = TYPES[cell.shape];
  const type = degree === 1 ? linear : lagrange;
  const points = lagrangePoints(cell, degree);
  const indexOf = latticeIndex(cell.shape, degree);
  const nodes = points.map(indexOf);
  const mirroredNodes = points.map((x) => indexOf(x.length < 2 ? x : [x[1]!, x[0]!, ...x.slice(2)]));
  // The base of VTK's linear wedge faces away from its top.
  return type === WEDGE ? { type, nodes: mirroredNodes, mirroredNodes: nodes } : { type, nodes, mirroredNodes };
}

export const TETRAHEDRON = 10;
export const PYRAMID = 14;
const WEDGE = 13;
const TYPES: Record<CellShape, readonly [linear: number, lagrange: number]> = {
  point: [1, 1],
  line: [3, 68],
  triangle: [5, 69],
  quadrilateral: [9, 70],
  tetrahedron: [TETRAHEDRON, 71],
  hexahedron: [12, 72],
  prism: [WEDGE, 73],
  pyramid: [PYRAMID, PYRAMID],
};

/** Corners, then the inner nodes of edges, of faces and of the cell. Each word lists the corners that span one part. */
function lagrangePoints(cell: ReferenceCell, k: number): Point[] {
  const scaled = (x: Point): Point => x.map((t) => Math.round(t * k));
  const corners = cell.vertices.map(scaled);
  if (k === 1) return corners;
  const boxes = (words: string): Point[] => parts(corners, words).flatMap((part) => insideBox(part, k));
  switch (cell.shape) {
    case 'line':
      return [...corners, ...boxes('01')];
    case 'quadrilateral':
      return [...corners, ...boxes('01 12 32 03 013')];
    case 'hexahedron':
      // Before file version 2.1 the edge 37 precedes 26. VTK 9 converts such files, and meshio reads no later ones.
      return [...corners, ...boxes('01 12 32 03 45 56 76 47 04 15 37 26 034 125 014 327 013 457 0134')];
    case 'prism': {
      const base = boxes('012').filter(([i, j]) => i! + j! < k);
      const layer = (height: number): Point[] => base.map(([i, j]) => [i!, j!, height]);
      const inside = boxes('03').flatMap((x) => layer(x[2]!));
      return [
        ...corners,
        ...boxes('01 12 20 34 45 53 03 14 25'),
        ...base,
        ...layer(k),
        ...boxes('013 124 205'),
        ...inside,
      ];
    }
    case 'pyramid':
      // VTK has no order for these, so they keep ours until pyramids.ts splits the cell.
      return nodalBasis('pyramid', k).nodes.map(scaled);
    default:
      return simplexPoints(corners, k);
  }
}

function parts(corners: readonly Point[], words: string): Point[][] {
  return words.split(' ').map((word) => Array.from(word, (digit) => corners[Number(digit)]!));
}

/** `point` moved by `steps` of the `k` steps that lead from `from` to `to`. */
function moved(point: Point, from: Point, to: Point, steps: number, k: number): Point {
  return point.map((x, d) => x + ((to[d]! - from[d]!) * steps) / k);
}

/** The inner nodes of the box spanned from the first corner to the others, the first direction running fastest. */
function insideBox([origin, ...ends]: readonly Point[], k: number): Point[] {
  const steps = Array.from({ length: k - 1 }, (_, i) => i + 1);
  return ends.reduce(
    (points, end) => steps.flatMap((step) => points.map((point) => moved(point, origin!, end, step, k))),
    [origin!],
  );
}

function simplexPoints(corners: readonly Point[], k: number): Point[] {
  if (k <= 0) return k === 0 ? [corners[0]!] : [];
  const solid = corners.length === 4;
  return [
    ...corners,
    ...parts(corners, solid ? '01 12 20 03 13 23' : '01 12 20').flatMap((edge) => insideBox(edge, k)),
    ...(solid ? parts(corners, '013 231 032 021').flatMap((face) => insideSimplex(face, k)) : []),
    ...insideSimplex(corners, k),
  ];
}

/** The inner nodes of a simplex form a smaller simplex, which is ordered like a whole one. */
function insideSimplex(corners: readonly Point[], k: number): Point[] {
  const inner = corners.map((corner) => corners.reduce((point, other) => moved(point, corner, other, 1, k), corner));
  return simplexPoints(inner, k - corners.length);
}
