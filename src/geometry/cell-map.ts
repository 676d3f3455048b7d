import { invertTransposed } from './jacobian.js';
import { nodalBasis, type NodalBasis } from './nodal-basis.js';
import type { ReferenceCell } from './reference-cell.js';
import { doubles } from './vector.js';

const MAX_NEWTON_STEPS = 60;
/** In reference coordinates. */
const LONGEST_STEP = 0.5;
const SHORTEST_STEP = 1e-14;
const CLEARLY_OUTSIDE = 1e-3;

/** The polynomial map from a reference cell into the world. Fill `nodes`, and use it for one cell after another. */
export class CellMap {
  readonly cell: ReferenceCell;
  readonly order: number;
  readonly dimWorld: number;
  /** The images of the nodes of `nodalBasis(shape, order)`, at `[i * dimWorld + w]`. */
  readonly nodes: Float64Array;
  readonly position: number[];
  /** At `[w * dim + d]`. */
  readonly jacobian: Float64Array;
  /** At `[w * dim + d]`; J(JᵀJ)⁻¹ on a curve or a surface. */
  readonly inverseTransposed: Float64Array;
  /** Signed; √det(JᵀJ) on a curve or a surface. */
  determinant = NaN;

  private readonly basis: NodalBasis;
  private readonly values: Float64Array;
  private readonly gradients: Float64Array;
  /** The position less the first node, which keeps its digits far from the origin. */
  private readonly offset: Float64Array;

  constructor(cell: ReferenceCell, order: number, dimWorld: number) {
    this.cell = cell;
    this.order = order;
    this.dimWorld = dimWorld;
    this.basis = nodalBasis(cell.shape, order);
    this.nodes = new Float64Array(this.basis.size * dimWorld);
    this.position = doubles(dimWorld);
    this.jacobian = new Float64Array(dimWorld * cell.dim);
    this.inverseTransposed = new Float64Array(dimWorld * cell.dim);
    this.values = new Float64Array(this.basis.size);
    this.gradients = new Float64Array(this.basis.size * cell.dim);
    this.offset = new Float64Array(dimWorld);
  }

  /** Fills `position`, `jacobian`, `inverseTransposed` and `determinant`. */
  evaluate(local: ArrayLike<number>): this {
    const { nodes, values, dimWorld } = this;
    this.basis.evaluate(local, values, this.gradients);
    for (let w = 0; w < dimWorld; w++) {
      let offset = 0;
      for (let i = 1; i < values.length; i++) offset += values[i]! * (nodes[i * dimWorld + w]! - nodes[w]!);
      this.offset[w] = offset;
      this.position[w] = nodes[w]! + offset;
    }
    this.differentiate(this.gradients);
    this.determinant = invertTransposed(this.jacobian, this.cell.dim, dimWorld, this.inverseTransposed);
    return this;
  }

  /** Fills `jacobian` alone, from the gradients of the nodal basis at a point. */
  differentiate(gradients: Float64Array): Float64Array {
    const { nodes, jacobian, dimWorld } = this;
    const { dim } = this.cell;
    const { size } = this.basis;
    for (let d = 0; d < dim; d++) {
      let x = 0;
      let y = 0;
      let z = 0;
      for (let i = 1, at = dimWorld; i < size; i++, at += dimWorld) {
        const slope = gradients[i * dim + d]!;
        if (slope === 0) continue;
        x += slope * (nodes[at]! - nodes[0]!);
        if (dimWorld > 1) y += slope * (nodes[at + 1]! - nodes[1]!);
        if (dimWorld > 2) z += slope * (nodes[at + 2]! - nodes[2]!);
      }
      jacobian[d] = x;
      if (dimWorld > 1) jacobian[dim + d] = y;
      if (dimWorld > 2) jacobian[2 * dim + d] = z;
    }
    return jacobian;
  }

  /**
   * The point of the reference cell that maps to `world`, by Newton's method. Where there is none, the result is on
   * the way there: on the cell's boundary, or at the foot of the perpendicular. `distanceTo` tells the cases apart.
   */
  locate(world: ArrayLike<number>, start: readonly number[] = this.cell.centre): number[] {
    const local = [...start];
    const before = [...start];
    const step = doubles(local.length);
    const isAffine = this.order === 1 && this.cell.isSimplex;
    for (let iteration = 0; iteration < MAX_NEWTON_STEPS; iteration++) {
      const length = this.evaluate(local).newtonStep(world, step);
      // Where the map is singular, as at the tip of a quarter-point cell, retreat towards the last point.
      const isSingular = !Number.isFinite(length);
      if (isSingular && this.distanceTo(world) === 0) break;
      const damping = isAffine ? 1 : Math.min(1, LONGEST_STEP / length);
      let moved = 0;
      for (let d = 0; d < local.length; d++) {
        const current = local[d]!;
        local[d] = isSingular ? (current + before[d]!) / 2 : current + damping * step[d]!;
        if (!isSingular) before[d] = current;
      }
      // One step inverts an affine map but for rounding, which matters only to a point of the cell.
      if (clampInto(this.cell, local) > CLEARLY_OUTSIDE && isAffine) break;
      for (let d = 0; d < local.length; d++) moved += Math.abs(local[d]! - before[d]!);
      if (moved < SHORTEST_STEP) break;
    }
    this.evaluate(local);
    return local;
  }

  /** How far `world` is from the point last evaluated or located. */
  distanceTo(world: ArrayLike<number>): number {
    let square = 0;
    for (let w = 0; w < this.dimWorld; w++) square += this.miss(world, w) ** 2;
    return Math.sqrt(square);
  }

  private miss(world: ArrayLike<number>, w: number): number {
    return world[w]! - this.nodes[w]! - this.offset[w]!;
  }

  /** Writes J⁻¹(world − position) and returns its largest entry. */
  private newtonStep(world: ArrayLike<number>, step: number[]): number {
    let length = 0;
    for (let d = 0; d < step.length; d++) {
      let entry = 0;
      for (let w = 0; w < this.dimWorld; w++)
        entry += this.inverseTransposed[w * step.length + d]! * this.miss(world, w);
      step[d] = entry;
      length = Math.max(length, Math.abs(entry));
    }
    return length;
  }
}

/** Moves a point that is outside the reference cell onto its boundary. Returns how far it was out. */
function clampInto(cell: ReferenceCell, local: number[]): number {
  let excess = 0;
  for (let d = local.length - 1; d >= 0; d--) {
    const limit = cell.shape === 'pyramid' && d < 2 ? 1 - local[2]! : 1;
    excess = Math.max(excess, -local[d]!, local[d]! - limit);
    local[d] = Math.min(limit, Math.max(0, local[d]!));
  }
  const simplexAxes = cell.isSimplex ? cell.dim : cell.shape === 'prism' ? 2 : 0;
  let sum = 0;
  for (let d = 0; d < simplexAxes; d++) sum += local[d]!;
  if (sum > 1) for (let d = 0; d < simplexAxes; d++) local[d]! /= sum;
  return Math.max(excess, sum - 1);
}
