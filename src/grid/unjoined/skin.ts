import { allocate } from '../../base/allocate.js';
import { referenceCells } from '../../geometry/reference-cell.js';
import { cellBulges, ROUNDING } from '../cell-box.js';
import type { Grid } from '../grid.js';
import { TOUCH } from './finding.js';
import { tiedVertices } from './ties.js';

/** Each facet has room for this many corners. */
export const STRIDE = 4;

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

  private readonly ties: ReadonlyMap<number, number>;
  private readonly boxes: Float64Array;

  constructor(readonly grid: Grid) {
    const { boundary } = grid.facets;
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
    this.boxes = allocate(Float64Array, 2 * grid.dimWorld * length, WHAT);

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

  /** Writes a box that holds every point which touches facet `f`. */
  boxOf(f: number, box: Float64Array): void {
    for (let k = 0; k < box.length; k++) box[k] = this.boxes[f * box.length + k]!;
  }

  /** Coordinate `w` of a vertex, which is 0 past the world's dimension. */
  coordinate(vertex: number, w: number): number {
    const { coordinates, dimWorld } = this.grid;
    return w < dimWorld ? coordinates[vertex * dimWorld + w]! : 0;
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
    const { corners, normals } = this;
    const { coordinates, dimWorld, cells } = this.grid;
    const count = this.cornerCounts[f]!;
    const first = corners[STRIDE * f]! * dimWorld;
    // From the rest of the cell towards the facet.
    let x = 0;
    let y = 0;
    let z = 0;
    const start = cells.offsets[this.cells[f]!]!;
    const end = cells.offsets[this.cells[f]! + 1]!;
    for (let i = 0; i < count + end - start; i++) {
      const at = (i < count ? corners[STRIDE * f + i]! : cells.vertices[start + i - count]!) * dimWorld;
      const weight = i < count ? end - start : -count;
      x += weight * (coordinates[at]! - coordinates[first]!);
      if (dimWorld > 1) y += weight * (coordinates[at + 1]! - coordinates[first + 1]!);
      if (dimWorld > 2) z += weight * (coordinates[at + 2]! - coordinates[first + 2]!);
    }
    if (count > 1) {
      // The edge itself, or a diagonal of the face.
      const opposite = corners[STRIDE * f + (count > 2 ? 2 : 1)]! * dimWorld;
      const ax = coordinates[opposite]! - coordinates[first]!;
      const ay = coordinates[opposite + 1]! - coordinates[first + 1]!;
      const az = dimWorld > 2 ? coordinates[opposite + 2]! - coordinates[first + 2]! : 0;
      if (count === 2) {
        const along = (x * ax + y * ay + z * az) / (ax * ax + ay * ay + az * az);
        x -= along * ax;
        y -= along * ay;
        z -= along * az;
      } else {
        const second = corners[STRIDE * f + 1]! * 3;
        const last = corners[STRIDE * f + count - 1]! * 3;
        const bx = coordinates[last]! - coordinates[second]!;
        const by = coordinates[last + 1]! - coordinates[second + 1]!;
        const bz = coordinates[last + 2]! - coordinates[second + 2]!;
        const nx = ay * bz - az * by;
        const ny = az * bx - ax * bz;
        const nz = ax * by - ay * bx;
        const sign = x * nx + y * ny + z * nz < 0 ? -1 : 1;
        x = sign * nx;
        y = sign * ny;
        z = sign * nz;
      }
    }
    const length = Math.sqrt(x * x + y * y + z * z);
    normals[3 * f] = x / length;
    normals[3 * f + 1] = y / length;
    normals[3 * f + 2] = z / length;
    const heading = headingOf(x, y, z);
    this.headings[f] = heading;
    for (let i = 0; i < count; i++) this.headingsAt[corners[STRIDE * f + i]!]! |= heading;
  }

  private findBox(f: number, bulge: number): void {
    const { corners, boxes } = this;
    const { coordinates, dimWorld, cells } = this.grid;
    const count = this.cornerCounts[f]!;
    const at = 2 * dimWorld * f;
    const ofCell = cells.offsets[this.cells[f]!]!;
    let size = 0;
    let reach = 0;
    let warp = 0;
    for (let w = 0; w < dimWorld; w++) {
      const first = coordinates[corners[STRIDE * f]! * dimWorld + w]!;
      let low = first;
      let high = first;
      for (let i = 1; i < count; i++) {
        const x = coordinates[corners[STRIDE * f + i]! * dimWorld + w]!;
        low = Math.min(low, x);
        high = Math.max(high, x);
      }
      boxes[at + w] = low;
      boxes[at + dimWorld + w] = high;
      // A point has no size, and takes that of its cell.
      size +=
        count > 1
          ? high - low
          : Math.abs(this.coordinate(cells.vertices[ofCell]!, w) - this.coordinate(cells.vertices[ofCell + 1]!, w));
      reach += Math.abs(first);
      if (count === 4) warp += this.normals[3 * f + w]! * (coordinates[corners[STRIDE * f + 1]! * 3 + w]! - first);
    }
    const margin = TOUCH * size + ROUNDING * reach + bulge;
    this.slacks[f] = margin + Math.abs(warp);
    for (let w = 0; w < dimWorld; w++) {
      boxes[at + w]! -= margin;
      boxes[at + dimWorld + w]! += margin;
    }
  }
}

/** The axes weigh unequally, or else rounding would scatter the facets of a plane at 45° over two headings. */
function headingOf(x: number, y: number, z: number): number {
  const alongX = Math.abs(x);
  const alongY = 1.07 * Math.abs(y);
  const alongZ = 1.13 * Math.abs(z);
  if (alongX >= alongY && alongX >= alongZ) return x > 0 ? 1 : 2;
  if (alongY >= alongZ) return y > 0 ? 4 : 8;
  return z > 0 ? 16 : 32;
}
