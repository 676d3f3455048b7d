import { memo } from '../../base/memo.js';
import { geometryBasis } from '../../elements/basis-of.js';
import type { Jet } from '../../elements/basis.js';
import { mapPointsKernel, placePointsKernel, type MapPoints, type PlacePoints } from '../../kernels/cell-geometry.js';
import { call, type Call } from '../../kernels/routine.js';
import { tabulate, type ReferencePoints, type Table } from '../../kernels/tables.js';
import { recordSize, transformOf, type Transform } from '../../kernels/transform.js';
import type { Site } from '../evaluation.js';
import type { CellCursor } from './cell-cursor.js';

/** A jet at a set of points, and how it gets from the reference cell to the world. */
export interface Shapes {
  readonly table: Table;
  readonly transform: Transform;
}

/** A set of points as one cell sees it. A cell's points have one view, and an interior face's two. */
export class CellView implements Site {
  /** One record for an affine cell, else one for each point. */
  readonly geometry: Float64Array;
  /** The distance between the records of two points. */
  readonly step: number;
  private readonly mapValues: Table;
  private readonly mapGradients: Table;
  private readonly mapPoints: MapPoints;
  private readonly placePoints: PlacePoints;
  private readonly known = new Map<Jet, Shapes>();

  constructor(
    readonly cell: CellCursor,
    readonly at: ReferencePoints,
    readonly affine: boolean,
  ) {
    const { dim, dimWorld, curved } = cell.scope.grid;
    const map = geometryBasis(at.cell, curved?.order ?? 1);
    this.step = affine ? 0 : recordSize(dim, dimWorld);
    this.geometry = affine ? cell.record : new Float64Array(at.points.length * this.step);
    this.mapValues = tabulate(map.value, at);
    this.mapGradients = tabulate(map.derivative, at);
    this.mapPoints = mapPointsKernel(this.mapGradients, dimWorld);
    this.placePoints = placePointsKernel(this.mapValues, dimWorld);
  }

  /** Brings the geometry up to date; for an affine cell, loading it has done that. */
  update(): Call[] {
    return this.affine
      ? []
      : [call(this.mapPoints, this.cell.nodes, this.mapGradients.data, this.at.points.length, this.geometry)];
  }

  place(positions: readonly number[][]): Call {
    return call(this.placePoints, this.cell.nodes, this.mapValues.data, positions);
  }

  shapes(jet: Jet): Shapes {
    const { dim, dimWorld } = this.cell.scope.grid;
    return (
      this.known.get(jet) ??
      memo(this.known, jet, () => ({
        table: tabulate(jet, this.at),
        transform: transformOf(jet, dim, dimWorld, this.affine),
      }))
    );
  }
}
