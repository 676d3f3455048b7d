import type { Grid } from '../../grid/grid.js';
import type { PointSet } from './point-set.js';

/** What the cursors of one traversal share. */
export class Scope {
  time = 0;
  /** How many nodes of local spaces there are. It is final before the first point set is made. */
  nodeCount = 0;
  /** The head of the list of point sets in use at the current place. */
  active: PointSet | undefined = undefined;
  /** The default quadrature order on affine cells. */
  readonly affineOrder: number;
  /** The same inside an affine simplex. */
  readonly simplexOrder: number;
  /** The same on other cells, where the map raises the degree of every integrand. */
  readonly generalOrder: number;

  constructor(
    readonly grid: Grid,
    degree: number,
    order: number | undefined,
    simplexDegree?: number,
  ) {
    this.affineOrder = order ?? 2 * degree;
    this.simplexOrder = order ?? simplexDegree ?? this.affineOrder;
    this.generalOrder = order ?? 2 * degree + Math.max(2, grid.dim * ((grid.curved?.order ?? 1) - 1));
  }

  /** Ends a place: the terms that were recorded at quadrature points go to the local vectors and matrices. */
  finish(): void {
    for (let set = this.active; set !== undefined; set = set.next) set.finish();
    this.active = undefined;
  }
}
