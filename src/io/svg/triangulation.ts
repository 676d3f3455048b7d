import { allocate, checkFits } from '../../base/allocate.js';
import { MAX_DEGREE, nodalBasis } from '../../geometry/nodal-basis.js';
import type { CellShape } from '../../geometry/reference-cell.js';
import type { Grid } from '../../grid/grid.js';
import { numberNodes } from '../../spaces/numbering.js';
import type { SampledField } from '../../spaces/sampling.js';
import { byShapeOfCell, cellSampler } from '../fields.js';
import { latticeIndex, mirrorTest, pointPositions, type PointNumbers } from '../lattice.js';

/** Triangles of one orientation. Triangle t has the corners 3t to 3t + 2, and edge e runs from corner e to `next(e)`. */
export interface Triangles {
  /** x and y of each point. */
  readonly positions: Float64Array;
  /** The point at each corner. */
  readonly points: Int32Array;
  /** For each edge, the neighbour's edge that runs against it, or -1. */
  readonly twins: Int32Array;
}

/** A scalar field as a function that is linear on each triangle. */
export interface Triangulation extends Triangles {
  /** The value at each corner. */
  readonly values: Float64Array;
  /** The grid's cell of each triangle. */
  readonly cells: Int32Array;
}

/** Each point moves by `factor` times the field. */
export interface Displacement {
  readonly field: SampledField;
  readonly factor: number;
}

export function next(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

/** Cuts each cell into enough triangles to follow the field and the geometry. Several components give their norm. */
export function triangulate(field: SampledField, displacement?: Displacement): Triangulation {
  const { grid, components } = field;
  const cuts = Math.max(cutsPerEdge(field), displacement ? cutsPerEdge(displacement.field) : 1);
  const numbers = numberNodes(grid, cuts);
  const cornersOf = byShapeOfCell(grid, ({ shape }) => latticeTriangles(shape, cuts));
  const sample = cellSampler(field, ({ shape }) => nodalBasis(shape, cuts).nodes);
  const isMirrored = mirrorTest(grid);
  let count = 0;
  for (let cell = 0; cell < grid.cellCount; cell++) count += cornersOf(cell).length;
  // A corner has a point, a value, a twin and a link.
  checkFits(20 * count, `a picture of ${count / 3} triangles`, 'Interpolate the function to a coarser grid');
  const points = allocate(Int32Array, count, 'the picture');
  const values = allocate(Float64Array, count, 'the picture');
  const cells = allocate(Int32Array, count / 3, 'the picture');
  for (let cell = 0, first = 0; cell < grid.cellCount; cell++) {
    const corners = cornersOf(cell);
    const local = sample(cell);
    const mirrored = isMirrored(cell);
    for (let i = 0; i < corners.length; i++) {
      const node = corners[mirrored ? corners.length - 1 - i : i]!;
      points[first + i] = numbers.ofCell[numbers.offsets[cell]! + node]!;
      values[first + i] = components === 1 ? local[node]! : norm(local, node * components, components);
    }
    cells.fill(cell, first / 3, (first + corners.length) / 3);
    first += corners.length;
  }
  const positions = pointPositions(grid, cuts, numbers, 2);
  if (displacement) displace(positions, displacement, cuts, numbers);
  return { positions, points, twins: twinsOf(points, numbers.count), values, cells };
}

function displace(positions: Float64Array, { field, factor }: Displacement, cuts: number, numbers: PointNumbers): void {
  const sample = cellSampler(field, ({ shape }) => nodalBasis(shape, cuts).nodes);
  const start = positions.slice();
  for (let cell = 0; cell < field.grid.cellCount; cell++)
    sample(cell).forEach((shift, i) => {
      const at = 2 * numbers.ofCell[numbers.offsets[cell]! + (i >> 1)]! + (i & 1);
      positions[at] = start[at]! + factor * shift;
    });
}

/** So many pieces are a few pixels wide each. */
export const PIECES = 50_000;

function cutsPerEdge({ grid, degree, components }: SampledField): number {
  const isLinear = degree === 0 || (degree === 1 && components === 1 && hasOnlySimplices(grid));
  return isLinear && !grid.curved ? 1 : Math.min(MAX_DEGREE, Math.ceil(Math.sqrt(PIECES / grid.cellCount)));
}

function hasOnlySimplices(grid: Grid): boolean {
  return grid.cellTypes.every((type) => type.isSimplex);
}

/** The corners of the counter-clockwise triangles between the nodes of a nodal basis. */
export function latticeTriangles(shape: CellShape, cuts: number): number[] {
  const at = latticeIndex(shape, cuts);
  const reach = shape === 'triangle' ? cuts : Infinity;
  const corners: number[] = [];
  for (let j = 0; j < cuts; j++)
    for (let i = 0; i < cuts; i++) {
      if (i + j < reach) corners.push(at([i, j]), at([i + 1, j]), at([i, j + 1]));
      if (i + j + 1 < reach) corners.push(at([i + 1, j]), at([i + 1, j + 1]), at([i, j + 1]));
    }
  return corners;
}

/** The length of each vector in a list. */
export function norms(values: Float64Array, components: number): Float64Array {
  return new Float64Array(values.length / components).map((_, i) => norm(values, i * components, components));
}

function norm(values: Float64Array, first: number, count: number): number {
  let result = 0;
  for (let c = 0; c < count; c++) result = Math.hypot(result, values[first + c]!);
  return result;
}

function twinsOf(points: Int32Array, pointCount: number): Int32Array {
  // The edges that leave a point, as a linked list.
  const head = allocate(Int32Array, pointCount, 'the picture').fill(-1);
  const link = allocate(Int32Array, points.length, 'the picture');
  for (let edge = 0; edge < points.length; edge++) {
    link[edge] = head[points[edge]!]!;
    head[points[edge]!] = edge;
  }
  return points.map((start, edge) => {
    let other = head[points[next(edge)]!]!;
    while (other >= 0 && points[next(other)] !== start) other = link[other]!;
    return other;
  });
}
