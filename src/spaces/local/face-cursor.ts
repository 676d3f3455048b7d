import { facetPoints } from '../../kernels/tables.js';
import { checkQuadratureOrder, type CellCursor } from './cell-cursor.js';
import { CellView } from './cell-view.js';
import { PointSet, totalWeight, type Point } from './point-set.js';

/** A key is made of digits to this base: a shape, a facet, a corner, or whether two cells are affine. */
const BASE = 8;

/** One face of the inside cell after another. */
export class FaceCursor {
  index = -1;
  outside: CellCursor | undefined = undefined;
  /** The face's place among the facets of the inside cell. */
  local = 0;
  private readonly sets = new Map<number, PointSet>();
  private lastOrder = -1;
  private lastSet: PointSet | undefined = undefined;

  constructor(readonly inside: CellCursor) {}

  /** Both cells have been moved already. */
  moveTo(index: number, local: number, outside: CellCursor | undefined): void {
    this.index = index;
    this.local = local;
    this.outside = outside;
    this.lastOrder = -1;
  }

  get time(): number {
    return this.inside.time;
  }

  get quadratureOrder(): number {
    return Math.max(this.inside.quadratureOrder, this.outside?.quadratureOrder ?? 0);
  }

  quadrature(order: number = this.quadratureOrder): readonly Point[] {
    if (order !== this.lastOrder || order < 0) {
      checkQuadratureOrder(order);
      const key = this.keyOf(order);
      this.lastSet = this.sets.get(key) ?? this.addSet(key, order);
      this.lastOrder = order;
    }
    const set = this.lastSet!;
    if (!set.isActive) set.activate();
    return set.points;
  }

  get measure(): number {
    const { inside } = this;
    if (!inside.isAffine()) return totalWeight(this.quadrature(Math.max(4, this.quadratureOrder)));
    return totalWeight(this.lastSet?.isActive && this.lastOrder >= 0 ? this.lastSet.points : this.quadrature(0));
  }

  get centre(): readonly number[] {
    return this.quadrature(0)[0]!.position;
  }

  get normal(): readonly number[] {
    return this.quadrature(0)[0]!.normal;
  }

  /** Equal for two faces that can share a point set. */
  private keyOf(order: number): number {
    const { inside, outside, local } = this;
    const affine = Number(inside.isAffine()) + (outside?.isAffine() ? 2 : 0);
    const key = (((order * BASE + inside.shapeId) * BASE + local) * BASE + (outside?.shapeId ?? 0)) * BASE + affine;
    let corners = 0;
    if (outside) for (const corner of inside.reference.facets[local]!) corners = corners * BASE + this.across(corner);
    return key * BASE ** 4 + corners;
  }

  /** The number that a corner of the inside cell has in the outside one. */
  private across(corner: number): number {
    const { offsets, vertices } = this.inside.scope.grid.cells;
    const vertex = vertices[offsets[this.inside.index]! + corner]!;
    const start = offsets[this.outside!.index]!;
    let other = 0;
    while (vertices[start + other] !== vertex) other++;
    return other;
  }

  private addSet(key: number, order: number): PointSet {
    const { inside, outside, local } = this;
    const view = (cell: CellCursor, corners: readonly number[]): CellView =>
      new CellView(cell, facetPoints(cell.reference, corners, order), cell.isAffine());
    const corners = inside.reference.facets[local]!;
    const other =
      outside &&
      view(
        outside,
        corners.map((corner) => this.across(corner)),
      );
    const set = new PointSet(inside.scope, view(inside, corners), other, local);
    this.sets.set(key, set);
    return set;
  }
}
