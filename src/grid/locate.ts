import { describe, rounded } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import type { CellMap } from '../geometry/cell-map.js';
import { nearestPoint } from '../geometry/nearest-point.js';
import { referenceCells } from '../geometry/reference-cell.js';
import { BoxTree } from './box-tree.js';
import { cellBoxes, NEAR, NEAR_SURFACE, ROUNDING } from './cell-box.js';
import { cellMaps, type MapOfCell } from './cell-maps.js';
import { neighbour } from './facets.js';
import type { Grid } from './grid.js';

/** A point, as a cell and a point of its reference cell. */
export interface Location {
  readonly cell: number;
  readonly local: number[];
}

const GREATEST_BLUR = 1e-4;

interface CellIndex {
  readonly tree: BoxTree;
  readonly mapOf: MapOfCell;
}

const indices = new WeakMap<object, CellIndex>();

function indexOf(grid: Grid): CellIndex {
  return memo(indices, grid.meshKey, () => {
    const mapOf = cellMaps(grid.data);
    return { tree: new BoxTree(grid.cellCount, grid.dimWorld, cellBoxes(mapOf)), mapOf };
  });
}

/**
 * A cell that holds `point`. On a curve or a surface the point may lie off the cells by as much as they cut the
 * corner of the smooth shape, and the nearest point on them is taken.
 */
export function locate(grid: Grid, point: ArrayLike<number>): Location {
  const location = tryLocate(grid, point);
  if (location !== undefined) return location;
  throw new BarchanError(
    'point-outside',
    `the point (${Array.from(point).join(', ')}) is outside the grid: ${describeNearest(grid, point)}; ` +
      'choose a point in a cell (on a curved boundary, the mesh may fall short of the true shape)',
  );
}

/** As `locate`, but a point outside gives `undefined`. */
export function tryLocate(grid: Grid, point: ArrayLike<number>): Location | undefined {
  checkPoint(grid, point);
  const { tree, mapOf } = indexOf(grid);
  let rounding = 0;
  for (let w = 0; w < grid.dimWorld; w++) rounding += ROUNDING * Math.abs(point[w]!);

  let best: Location | undefined;
  let nearest = Infinity;
  let isClose = false;
  const attempt = (cell: number, map: CellMap, start: readonly number[]): boolean => {
    const local = map.locate(point, start);
    const distance = map.distanceTo(point);
    if (!(distance < nearest)) return false;
    const size = sizeOf(map);
    const close = distance <= (NEAR + blurOf(map, point)) * size + rounding;
    if (!close && !(grid.dim < grid.dimWorld && distance <= sagOf(grid, cell, map, size))) return false;
    best = { cell, local };
    nearest = distance;
    isClose = close;
    return distance <= ROUNDING * size;
  };
  const fromCentre = (cell: number): boolean => {
    const map = mapOf(cell);
    return attempt(cell, map, map.cell.centre);
  };
  // In a strongly bent cell, Newton's method can run from the centre into the wrong side.
  const fromCorners = (cell: number): boolean => {
    const map = mapOf(cell);
    const { isSimplex, vertices, centre } = map.cell;
    if (isSimplex && map.order === 1) return false;
    const starts = vertices.map((corner) => corner.map((x, d) => 0.9 * x + 0.1 * centre[d]!));
    return starts.some((start) => attempt(cell, map, start));
  };
  const isFound = (): boolean => isClose;
  tree.some(point, fromCentre);
  if (!isFound()) tree.some(point, fromCorners);
  return best;
}

/** A point of the grid, and its distance from another. */
export interface NearestLocation extends Location {
  readonly distance: number;
}

/** The point of the grid that is nearest to `point`, which is that itself if a cell holds it. The grid must have a cell. */
export function locateNearest(grid: Grid, point: ArrayLike<number>): NearestLocation {
  checkPoint(grid, point);
  const inside = grid.dim === grid.dimWorld ? tryLocate(grid, point) : undefined;
  return inside ? { ...inside, distance: 0 } : nearestFromOutside(grid, point);
}

function nearestFromOutside(grid: Grid, point: ArrayLike<number>): NearestLocation {
  const { tree, mapOf } = indexOf(grid);
  const { offsets, ofCell } = grid.facets;
  let nearest: NearestLocation | undefined;
  const attempt = (cell: number, corners: readonly number[]): void => {
    const found = nearestPoint(mapOf(cell), corners, point);
    if (nearest === undefined || found.distance < nearest.distance) nearest = { cell, ...found };
  };
  tree.approach(point, (cell) => {
    const { dim, entities, facets } = referenceCells[grid.cells.shapes[cell]!]!;
    if (dim < grid.dimWorld) attempt(cell, entities[dim]![0]!);
    else
      facets.forEach((corners, i) => {
        if (neighbour(grid.facets, ofCell[offsets[cell]! + i]!, cell) < 0) attempt(cell, corners);
      });
    return nearest?.distance ?? Infinity;
  });
  return nearest!;
}

function sizeOf({ nodes, dimWorld }: CellMap): number {
  let size = 0;
  for (let k = dimWorld; k < nodes.length; k++) size = Math.max(size, Math.abs(nodes[k]! - nodes[k % dimWorld]!));
  return size;
}

/** How far the rounding of a point can move its reference coordinates, which is far in a thin, slanted cell. */
function blurOf({ cell, inverseTransposed }: CellMap, point: ArrayLike<number>): number {
  let blur = 0;
  for (let k = 0; k < inverseTransposed.length; k++)
    blur += ROUNDING * Math.abs(inverseTransposed[k]! * point[Math.floor(k / cell.dim)]!);
  return Number.isFinite(blur) ? Math.min(blur, GREATEST_BLUR) : 0;
}

/** A bound on the gap between a cell and the smooth shape, from how far its neighbours rise out of its plane. */
function sagOf(grid: Grid, cell: number, map: CellMap, size: number): number {
  const { facets, dim } = grid;
  const { position, jacobian, inverseTransposed } = map.evaluate(map.cell.centre);
  let rise = 0;
  for (let place = facets.offsets[cell]!; place < facets.offsets[cell + 1]!; place++) {
    const other = neighbour(facets, facets.ofCell[place]!, cell);
    if (other < 0) continue;
    const offset = grid.cellCentre(other).map((x, w) => x - position[w]!);
    const along = map.cell.centre.map((_, d) =>
      offset.reduce((sum, x, w) => sum + x * inverseTransposed[w * dim + d]!, 0),
    );
    const across = offset.map((x, w) => along.reduce((rest, t, d) => rest - t * jacobian[w * dim + d]!, x));
    rise = Math.max(rise, Math.hypot(...across));
  }
  return Math.min(2 * rise, NEAR_SURFACE * size);
}

function checkPoint({ dimWorld }: Grid, point: unknown): void {
  const entries = (Array.isArray(point) || ArrayBuffer.isView(point) ? point : []) as ArrayLike<unknown>;
  let isPoint = entries.length === dimWorld;
  for (let w = 0; w < dimWorld; w++) isPoint &&= Number.isFinite(entries[w]);
  if (!isPoint)
    throw new BarchanError(
      'invalid-argument',
      `a point of this grid is a list of ${dimWorld} finite number${dimWorld > 1 ? 's' : ''}, not ${describe(point)}`,
    );
}

/** Where the grid is, as seen from a point outside it. */
function describeNearest(grid: Grid, point: ArrayLike<number>): string {
  const { cell, local } = nearestFromOutside(grid, point);
  const map = indexOf(grid).mapOf(cell).evaluate(local);
  const distance = Math.hypot(...map.position.map((x, w) => x - point[w]!));
  const position = map.position.map((x) => (Math.abs(x) < ROUNDING * sizeOf(map) ? 0 : rounded(x)));
  return `the nearest cell is ${rounded(distance, 3)} away, at (${position.join(', ')})`;
}
