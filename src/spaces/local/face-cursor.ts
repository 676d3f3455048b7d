import { facetStretch } from '../../elements/vector-bases.js';
import { MAX_QUADRATURE_ORDER } from '../../geometry/quadrature.js';
import type { ReferenceCell } from '../../geometry/reference-cell.js';
import { facetPoints } from '../../kernels/tables.js';
import { byShape } from '../dof-table.js';
import { checkQuadratureOrder, type CellCursor } from './cell-cursor.js';
import { CellView } from './cell-view.js';
import { PointSet, totalWeight, type Point } from './point-set.js';

/** One facet of a reference cell, with the point sets that have been placed on it. */
class Facet {
  readonly corners: Int32Array;
  /** The outward normal, as long as the facet is large. */
  readonly areaVector: Float64Array;
  readonly sets = new Map<number, PointSet>();
  /** On a regular mesh the next face is like the last, which spares the look-up. */
  lastKey = -1;
  lastSet: PointSet | undefined = undefined;

  constructor(cell: ReferenceCell, local: number) {
    const area = facetStretch(cell, local) * (cell.facetShapes[local] === 'triangle' ? 0.5 : 1);
    this.corners = Int32Array.from(cell.facets[local]!);
    this.areaVector = Float64Array.from(cell.facetNormals[local]!, (entry) => entry * area);
  }
}

/** One face of the inside cell after another. */
export class FaceCursor {
  index = -1;
  outside: CellCursor | undefined = undefined;
  /** The face's place among the facets of the inside cell. */
  local = 0;
  /** By the id of the inside cell's shape, and then by `local`. */
  private readonly facets: readonly (readonly Facet[])[];
  private readonly offsets: Int32Array;
  private readonly vertices: Int32Array;
  /** The order that was last asked for on this face, and its points. */
  private order = -1;
  private set: PointSet | undefined = undefined;

  constructor(readonly inside: CellCursor) {
    const { grid } = inside.scope;
    this.facets = byShape(grid, (cell) => cell.facets.map((_, local) => new Facet(cell, local)));
    this.offsets = grid.cells.offsets;
    this.vertices = grid.cells.vertices;
  }

  /** Both cells have been moved already. */
  moveTo(index: number, local: number, outside: CellCursor | undefined): void {
    this.index = index;
    this.local = local;
    this.outside = outside;
    this.set = undefined;
  }

  get time(): number {
    return this.inside.time;
  }

  get quadratureOrder(): number {
    const { inside, outside } = this;
    return outside === undefined ? inside.quadratureOrder : Math.max(inside.quadratureOrder, outside.quadratureOrder);
  }

  quadrature(asked?: number): readonly Point[] {
    if (asked !== undefined) checkQuadratureOrder(asked);
    const order = asked ?? this.quadratureOrder;
    if (this.set === undefined || order !== this.order) {
      this.set = this.setOf(order);
      this.order = order;
    }
    const { set } = this;
    if (!set.isActive) set.activate();
    return set.points;
  }

  get measure(): number {
    const { inside } = this;
    if (!inside.isAffine()) return totalWeight(this.quadrature(Math.max(4, this.quadratureOrder)));
    // Nanson's formula: |det J|·|J⁻ᵀn̂|·Â
    const { record } = inside;
    const { areaVector } = this.facet;
    let square = 0;
    for (let w = 0, at = 1; w < inside.scope.grid.dimWorld; w++) {
      let entry = 0;
      for (let d = 0; d < areaVector.length; d++) entry += record[at++]! * areaVector[d]!;
      square += entry * entry;
    }
    return Math.abs(record[0]!) * Math.sqrt(square);
  }

  get centre(): readonly number[] {
    return this.quadrature(0)[0]!.position;
  }

  get normal(): readonly number[] {
    return this.quadrature(0)[0]!.normal;
  }

  private get facet(): Facet {
    return this.facets[this.inside.shapeId]![this.local]!;
  }

  private setOf(order: number): PointSet {
    const { facet } = this;
    const key = this.likeness(facet) * (MAX_QUADRATURE_ORDER + 1) + order;
    if (key !== facet.lastKey) {
      facet.lastSet = facet.sets.get(key) ?? this.addSet(facet, key, order);
      facet.lastKey = key;
    }
    return facet.lastSet!;
  }

  /**
   * Equal for two faces on one facet that can share their point sets. It has an octal digit for each corner as the
   * outside cell numbers it, one for that cell's shape, and one for which of the two cells are affine.
   */
  private likeness({ corners }: Facet): number {
    const { inside, outside } = this;
    const affine = inside.isAffine() ? 1 : 0;
    if (outside === undefined) return affine;
    let digits = 0;
    for (let k = 0; k < corners.length; k++) digits = digits * 8 + this.across(corners[k]!, outside);
    return (digits * 8 + outside.shapeId) * 8 + affine + (outside.isAffine() ? 2 : 0);
  }

  /** The number that a corner of the inside cell has in the outside one. */
  private across(corner: number, outside: CellCursor): number {
    const { offsets, vertices } = this;
    const vertex = vertices[offsets[this.inside.index]! + corner]!;
    const start = offsets[outside.index]!;
    let other = 0;
    while (vertices[start + other] !== vertex) other++;
    return other;
  }

  private addSet(facet: Facet, key: number, order: number): PointSet {
    const { inside, outside, local } = this;
    const view = (cell: CellCursor, corners: readonly number[]): CellView =>
      new CellView(cell, facetPoints(cell.reference, corners, order), cell.isAffine());
    const corners = [...facet.corners];
    const other =
      outside &&
      view(
        outside,
        corners.map((corner) => this.across(corner, outside)),
      );
    const set = new PointSet(inside.scope, view(inside, corners), other, local);
    facet.sets.set(key, set);
    return set;
  }
}
