import { allocate } from '../../base/allocate.js';
import { referenceCells } from '../../geometry/reference-cell.js';
import { cellBulges, ROUNDING } from '../cell-box.js';
import type { Grid } from '../grid.js';
import { scaleOf, TOUCH } from './finding.js';
import { tiedVertices } from './ties.js';

/** Each facet has room for this many corners. */
export const STRIDE = 4;

/** The axes weigh unequally, or else rounding would scatter the facets of a plane at 45° over two headings. */
export const AXIS_WEIGHTS = [1, 1.07, 1.13] as const;

const WHAT = 'the boundary of the grid';

/** The boundary facets of a grid, numbered from 0, but for those that a periodic link ties to a facet in their place. */
export class Skin {
  readonly count: number;
  /** The grid's number of each. */
  readonly facets: Int32Array;
  readonly cells: Int32Array;
  readonly cornerCounts: Uint8Array;
  readonly corners: Int32Array;
  /** Three numbers each: outward and of length 1. On a curve or a surface it lies along the cell. */
  readonly normals: Float64Array;
  /** How far a point that touches a facet can be from the flat one through its corners. */
  readonly slacks: Float64Array;
  /** One of six bits, for the half-axis that is nearest to the normal. */
  readonly headings: Uint8Array;
  /** For each vertex, the headings of its facets. */
  readonly headingsAt: Uint8Array;

  /** Six numbers each: a box that holds every point which touches the facet. */
  readonly boxes: Float64Array;
  /** The grid's vertices with three coordinates each, whatever its world. */
  readonly points: Float64Array;

  private readonly ties: ReadonlyMap<number, number>;

  /** `boundary` may be a part of the boundary. */
  constructor(
    readonly grid: Grid,
    boundary = grid.facets.boundary,
  ) {
    const { length } = boundary;
    this.ties = tiedVertices(grid);
    this.facets = allocate(Int32Array, length, WHAT);
    this.cells = allocate(Int32Array, length, WHAT);
    this.cornerCounts = allocate(Uint8Array, length, WHAT);
    this.corners = allocate(Int32Array, STRIDE * length, WHAT);
    this.normals = allocate(Float64Array, 3 * length, WHAT);
    this.slacks = allocate(Float64Array, length, WHAT);
    this.headings = allocate(Uint8Array, length, WHAT);
    this.headingsAt = allocate(Uint8Array, grid.vertexCount, WHAT);
    this.boxes = allocate(Float64Array, 6 * length, WHAT);
    this.points = inSpace(grid);

    const bulgeOf = grid.curved && cellBulges((cell) => grid.cellMap(cell));
    let count = 0;
    for (let k = 0; k < length; k++) {
      if (!this.readCorners(count, boundary[k]!)) continue;
      this.findNormal(count);
      this.findBox(count, bulgeOf ? bulgeOf(this.cells[count]!) : 0);
      count++;
    }
    this.count = count;
  }

  /** The vertex that stands for all that are tied to this one. */
  joined(vertex: number): number {
    return this.ties.size === 0 ? vertex : (this.ties.get(vertex) ?? vertex);
  }

  boxOf(f: number, box: Float64Array): void {
    for (let k = 0; k < 6; k++) box[k] = this.boxes[6 * f + k]!;
  }

  /** Returns false for a facet that is tied. */
  private readCorners(f: number, facet: number): boolean {
    const { facets, cells } = this.grid;
    const cell = facets.cells[2 * facet]!;
    const own = referenceCells[cells.shapes[cell]!]!.facets[facets.local[2 * facet]!]!;
    let isTied = this.ties.size > 0;
    for (let i = 0; i < own.length; i++) {
      const vertex = cells.vertices[cells.offsets[cell]! + own[i]!]!;
      isTied &&= this.ties.has(vertex);
      this.corners[STRIDE * f + i] = this.joined(vertex);
    }
    this.facets[f] = facet;
    this.cells[f] = cell;
    this.cornerCounts[f] = own.length;
    return !isTied;
  }

  private findNormal(f: number): void {
    const { corners, normals, points } = this;
    const { offsets, vertices } = this.grid.cells;
    const count = this.cornerCounts[f]!;
    const first = 3 * corners[STRIDE * f]!;
    // From the cell's centre towards the facet.
    let x = 0;
    let y = 0;
    let z = 0;
    const start = offsets[this.cells[f]!]!;
    const end = offsets[this.cells[f]! + 1]!;
    for (let at = start; at < end; at++) {
      const corner = 3 * vertices[at]!;
      x += points[first]! - points[corner]!;
      y += points[first + 1]! - points[corner + 1]!;
      z += points[first + 2]! - points[corner + 2]!;
    }
    // The edge itself, or a diagonal of the face.
    const opposite = 3 * corners[STRIDE * f + Math.min(count - 1, 2)]!;
    const ax = points[opposite]! - points[first]!;
    const ay = points[opposite + 1]! - points[first + 1]!;
    const az = points[opposite + 2]! - points[first + 2]!;
    if (count === 2) {
      const along = (x * ax + y * ay + z * az) / (ax * ax + ay * ay + az * az);
      x -= along * ax;
      y -= along * ay;
      z -= along * az;
    } else if (count > 2) {
      const second = 3 * corners[STRIDE * f + 1]!;
      const last = 3 * corners[STRIDE * f + count - 1]!;
      const bx = points[last]! - points[second]!;
      const by = points[last + 1]! - points[second + 1]!;
      const bz = points[last + 2]! - points[second + 2]!;
      const nx = ay * bz - az * by;
      const ny = az * bx - ax * bz;
      const nz = ax * by - ay * bx;
      // The middle of a warped face is halfway between its diagonals.
      const lift = count === 4 ? ((end - start) / 2) * heightOf(points, second, first, nx, ny, nz) : 0;
      const sign = x * nx + y * ny + z * nz + lift < 0 ? -1 : 1;
      x = sign * nx;
      y = sign * ny;
      z = sign * nz;
    }
    const scale = 1 / Math.sqrt(x * x + y * y + z * z);
    normals[3 * f] = scale * x;
    normals[3 * f + 1] = scale * y;
    normals[3 * f + 2] = scale * z;
    const heading = headingOf(x, y, z);
    this.headings[f] = heading;
    for (let i = 0; i < count; i++) this.headingsAt[corners[STRIDE * f + i]!]! |= heading;
  }

  private findBox(f: number, bulge: number): void {
    const { corners, boxes, normals, points } = this;
    const count = this.cornerCounts[f]!;
    const a = 3 * corners[STRIDE * f]!;
    const b = 3 * corners[STRIDE * f + Math.min(count - 1, 1)]!;
    const c = 3 * corners[STRIDE * f + Math.min(count - 1, 2)]!;
    const d = 3 * corners[STRIDE * f + count - 1]!;
    // A point has no size, and takes the tolerance of its cell.
    let margin = count === 1 ? bulge + scaleOf(this.grid, [this.cells[f]!]).tolerance : bulge;
    for (let w = 0; w < 3; w++) {
      const low = Math.min(points[a + w]!, points[b + w]!, points[c + w]!, points[d + w]!);
      const high = Math.max(points[a + w]!, points[b + w]!, points[c + w]!, points[d + w]!);
      boxes[6 * f + w] = low;
      boxes[6 * f + 3 + w] = high;
      margin += TOUCH * (high - low) + ROUNDING * Math.abs(low);
    }
    for (let w = 0; w < 3; w++) {
      boxes[6 * f + w]! -= margin;
      boxes[6 * f + 3 + w]! += margin;
    }
    const warp = count === 4 ? heightOf(points, b, a, normals[3 * f]!, normals[3 * f + 1]!, normals[3 * f + 2]!) : 0;
    this.slacks[f] = margin + Math.abs(warp);
  }
}

/** The scalar product of (x, y, z) with the way to the point that starts at `points[to]` from that at `points[from]`. */
export function heightOf(points: Float64Array, to: number, from: number, x: number, y: number, z: number): number {
  return (
    x * (points[to]! - points[from]!) +
    y * (points[to + 1]! - points[from + 1]!) +
    z * (points[to + 2]! - points[from + 2]!)
  );
}

function inSpace({ coordinates, dimWorld, vertexCount }: Grid): Float64Array {
  if (dimWorld === 3) return coordinates;
  const points = allocate(Float64Array, 3 * vertexCount, WHAT);
  for (let v = 0; v < vertexCount; v++)
    for (let w = 0; w < dimWorld; w++) points[3 * v + w] = coordinates[v * dimWorld + w]!;
  return points;
}

function headingOf(x: number, y: number, z: number): number {
  const alongX = Math.abs(x);
  const alongY = AXIS_WEIGHTS[1] * Math.abs(y);
  const alongZ = AXIS_WEIGHTS[2] * Math.abs(z);
  if (alongX >= alongY && alongX >= alongZ) return x > 0 ? 1 : 2;
  if (alongY >= alongZ) return y > 0 ? 4 : 8;
  return z > 0 ? 16 : 32;
}
