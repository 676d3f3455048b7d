import { allocate } from '../base/allocate.js';
import type { CellShape } from '../geometry/reference-cell.js';
import { nodalBasis } from '../geometry/nodal-basis.js';
import type { Grid } from '../grid/grid.js';
import { byShapeOfCell } from './fields.js';

/** The numbers of the points that each cell has at the nodes of one nodal basis. */
export interface PointNumbers {
  readonly count: number;
  readonly offsets: Int32Array;
  readonly ofCell: Int32Array;
}

/** Finds a node of `nodalBasis(shape, degree)` by its local coordinates times the degree. */
export function latticeIndex(shape: CellShape, degree: number): (point: readonly number[]) => number {
  const key = (point: readonly number[]): number => point.reduceRight((sum, x) => sum * (degree + 1) + x, 0);
  const indices = new Map(
    nodalBasis(shape, degree).nodes.map((x, i) => [key(x.map((t) => Math.round(t * degree))), i]),
  );
  return (point) => indices.get(key(point))!;
}

/** Where the points lie, `stride` numbers for each, with zeros past the world's dimension. */
export function pointPositions(grid: Grid, degree: number, points: PointNumbers, stride: number): Float64Array {
  const { dimWorld, coordinates, cells } = grid;
  const nodesOf = byShapeOfCell(grid, ({ shape }) => nodalBasis(shape, degree).nodes);
  const positions = allocate(Float64Array, points.count * stride, 'the points of the output');
  const placed = allocate(Uint8Array, points.count, 'the points of the output');
  for (let cell = 0; cell < grid.cellCount; cell++) {
    const nodes = nodesOf(cell);
    const firstCorner = cells.offsets[cell]!;
    const corners = cells.offsets[cell + 1]! - firstCorner;
    const map = nodes.length > corners ? grid.cellMap(cell) : undefined;
    for (let i = 0; i < nodes.length; i++) {
      const point = points.ofCell[points.offsets[cell]! + i]!;
      if (placed[point]) continue;
      placed[point] = 1;
      if (map && i >= corners) {
        map.evaluate(nodes[i]!);
        for (let w = 0; w < dimWorld; w++) positions[point * stride + w] = map.position[w]!;
      } else {
        const vertex = cells.vertices[firstCorner + i]!;
        for (let w = 0; w < dimWorld; w++) positions[point * stride + w] = coordinates[vertex * dimWorld + w]!;
      }
    }
  }
  return positions;
}

/** Whether a cell is the mirror image of its reference cell. Swapping the first two local coordinates undoes that. */
export function mirrorTest(grid: Grid): (cell: number) => boolean {
  if (grid.dim === 1 || grid.dim < grid.dimWorld) return () => false;
  const centreOf = byShapeOfCell(grid, (type) => type.centre);
  return (cell) => {
    const map = grid.cellMap(cell);
    map.evaluate(centreOf(cell));
    return map.determinant < 0;
  };
}
