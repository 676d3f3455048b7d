import { BarchanError } from '../base/errors.js';
import type { CellMap } from '../geometry/cell-map.js';
import { determinantOf, directionOf } from '../geometry/jacobian.js';
import { latticePoints } from '../geometry/nodal-basis.js';
import { referenceCells } from '../geometry/reference-cell.js';
import { cellMaps, gradientsAt } from './cell-maps.js';
import type { GridData } from './grid-data.js';

type Verdict = 'upright' | 'mirrored' | 'degenerate' | 'folded';

const ROUNDING = 4 * Number.EPSILON;

/**
 * A determinant that varies is sampled on ever finer lattices, until its least value is this share of its greatest.
 * On the last lattice it may touch zero, as it does at a straight angle or the tip of a quarter-point cell.
 */
const SAFE_RATIOS = [0.5, 0.05, -Infinity];

/** Refuses a cell that has no volume or folds over itself. Returns 1 for each cell with a negative determinant. */
export function checkCells(data: GridData, describeCell: (cell: number) => string): Uint8Array {
  const { cells, curved } = data;
  const refuse = (cell: number, fault: string): BarchanError =>
    new BarchanError('invalid-mesh', `${describeCell(cell)} ${fault}`);
  const mapOf = cellMaps(data);
  const judge = new Judge(data);
  const isMirrored = new Uint8Array(cells.shapes.length);
  for (let cell = 0; cell < isMirrored.length; cell++) {
    const at = cells.offsets[cell]!;
    const isAffine = curved === undefined && referenceCells[cells.shapes[cell]!]!.isSimplex;
    if (!isAffine && hasRepeat(cells.vertices, at, cells.offsets[cell + 1]!))
      throw refuse(cell, 'is degenerate: it has one vertex twice; give it the shape that has fewer corners');
    const verdict = isAffine ? judge.simplex(at) : judge.general(mapOf(cell));
    if (verdict === 'mirrored') isMirrored[cell] = 1;
    else if (verdict === 'degenerate') throw refuse(cell, degenerateFault(data, cell));
    else if (verdict === 'folded') throw refuse(cell, foldedFault(data));
  }
  return isMirrored;
}

class Judge {
  private readonly data: GridData;
  private readonly jacobian: Float64Array;
  /** Along each axis of the world: the size of the cell, and how far it reaches from the origin. */
  private readonly extent = Float64Array.of(1, 1, 1);
  private readonly reach = new Float64Array(3);
  /** The tangent or normal at the centre, on a curve or a surface. */
  private readonly direction = new Float64Array(3);
  /** By shape and level; the centre comes first. */
  private readonly samples: Float64Array[][][] = referenceCells.map(() => []);

  constructor(data: GridData) {
    this.data = data;
    this.jacobian = new Float64Array(data.dim * data.dimWorld);
  }

  /** Judges the straight simplex whose corners start at `at`. */
  simplex(at: number): Verdict {
    const { dim, dimWorld, coordinates } = this.data;
    const { vertices } = this.data.cells;
    for (let w = 0; w < dimWorld; w++) {
      const origin = coordinates[vertices[at]! * dimWorld + w]!;
      let extent = 0;
      for (let d = 0; d < dim; d++) {
        const entry = coordinates[vertices[at + d + 1]! * dimWorld + w]! - origin;
        this.jacobian[w * dim + d] = entry;
        extent += Math.abs(entry);
      }
      this.extent[w] = extent;
      this.reach[w] = Math.abs(origin) + extent;
    }
    const determinant = determinantOf(this.jacobian, dim, dimWorld);
    if (!(Math.abs(determinant) > this.noise() && Number.isFinite(determinant))) return 'degenerate';
    return determinant < 0 ? 'mirrored' : 'upright';
  }

  general(map: CellMap): Verdict {
    const { dim, dimWorld } = this.data;
    this.measureExtent(map.nodes);
    const noise = this.noise();
    const centre = determinantOf(map.differentiate(this.samplesOf(map, 0)[0]!), dim, dimWorld);
    if (dim < dimWorld) for (let w = 0; w < dimWorld; w++) this.direction[w] = directionOf(map.jacobian, dim, w);

    for (let level = 0; level < SAFE_RATIOS.length; level++) {
      const samples = this.samplesOf(map, level);
      let least = Math.abs(centre);
      let greatest = least;
      for (let q = 1; q < samples.length; q++) {
        const value = this.alongCentre(map.differentiate(samples[q]!), centre);
        least = Math.min(least, value);
        greatest = Math.max(greatest, value);
      }
      // The gradients of higher orders are larger, and magnify rounding.
      if (least < -noise * map.order ** 4) return 'folded';
      if (!(Math.abs(centre) > noise && greatest < Infinity)) return greatest > 4 * noise ? 'folded' : 'degenerate';
      // A bilinear map has a linear determinant, so its corners decide.
      if (least >= SAFE_RATIOS[level]! * greatest || (dim < 3 && map.order === 1)) break;
    }
    return centre < 0 ? 'mirrored' : 'upright';
  }

  /** The determinant, negative where the cell is turned against its centre. */
  private alongCentre(jacobian: Float64Array, centre: number): number {
    const { dim, dimWorld } = this.data;
    const determinant = determinantOf(jacobian, dim, dimWorld);
    if (dim === dimWorld) return centre < 0 ? -determinant : determinant;
    let product = 0;
    for (let w = 0; w < dimWorld; w++) product += this.direction[w]! * directionOf(jacobian, dim, w);
    return product < 0 ? -determinant : determinant;
  }

  /** How much the rounding of the coordinates can change a determinant. A thin cell along an axis has little. */
  private noise(): number {
    const { dim, dimWorld } = this.data;
    const { extent, reach } = this;
    let noise = 0;
    for (let w = 0; w < dimWorld; w++) {
      // Along an axis in which the cell is flat, all its nodes are rounded alike.
      if (extent[w] === 0) continue;
      const a = extent[w === 0 ? 1 : 0]!;
      const b = extent[w === 2 ? 1 : 2]!;
      noise += reach[w]! * (dim === dimWorld ? a * b : dim === 1 ? 1 : a + b);
    }
    return ROUNDING * noise;
  }

  private measureExtent(nodes: Float64Array): void {
    const { dimWorld } = this.data;
    for (let w = 0; w < dimWorld; w++) {
      let extent = 0;
      for (let k = dimWorld + w; k < nodes.length; k += dimWorld)
        extent = Math.max(extent, Math.abs(nodes[k]! - nodes[w]!));
      this.extent[w] = extent;
      this.reach[w] = Math.abs(nodes[w]!) + extent;
    }
  }

  private samplesOf(map: CellMap, level: number): Float64Array[] {
    const { cell, order } = map;
    const divisions = level < 2 ? order << level : 6 + 2 * order;
    return (this.samples[cell.id]![level] ??= gradientsAt(map, [cell.centre, ...latticePoints(cell, divisions)]));
  }
}

function hasRepeat(vertices: Int32Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) for (let j = start; j < i; j++) if (vertices[i] === vertices[j]) return true;
  return false;
}

function degenerateFault({ dim, cells }: GridData, cell: number): string {
  const size = ['length', 'area', 'volume'][dim - 1]!;
  const isTetrahedron = referenceCells[cells.shapes[cell]!]!.shape === 'tetrahedron';
  const hint = isTetrahedron ? ' (if it is a quadrilateral of a surface, state dim: 2)' : '';
  return `is degenerate: it has no ${size} within the precision of its coordinates; remove it or mesh again${hint}`;
}

function foldedFault({ curved }: GridData): string {
  const cure =
    curved === undefined
      ? "it must be convex, with its corners in Gmsh's order (around a quadrilateral, not across it)"
      : "refine the mesh where it bends, or run Gmsh's high-order optimisation";
  return `is folded: the determinant of its map changes sign; ${cure}`;
}
