import { BarchanError } from '../../base/errors.js';
import { checkInteger } from '../../base/options.js';
import { MAX_QUADRATURE_ORDER } from '../../geometry/quadrature.js';
import type { ReferenceCell, CellShape } from '../../geometry/reference-cell.js';
import { doubles } from '../../geometry/vector.js';
import { geometryBasis } from '../../elements/basis-of.js';
import type { Grid } from '../../grid/grid.js';
import { byStep } from '../../grid/local-order.js';
import { loadCellKernel, type LoadCell } from '../../kernels/cell-geometry.js';
import { atCell, atStep } from '../../kernels/cell-loop.js';
import { call, type Call } from '../../kernels/routine.js';
import { volumePoints } from '../../kernels/tables.js';
import { recordSize } from '../../kernels/transform.js';
import { byShape } from '../dof-table.js';
import { CellView } from './cell-view.js';
import { PointSet, totalWeight, type Point } from './point-set.js';
import type { Scope } from './scope.js';

export function checkQuadratureOrder(order: unknown): void {
  if (order !== undefined) checkInteger('quadratureOrder', order, 0, MAX_QUADRATURE_ORDER);
}

/** Refuses a cell of another grid, whose numbers would pick the wrong entries of a table for `grid`. */
export function checkOnGrid(what: string, cell: unknown, grid: Grid): void {
  if (cell instanceof CellCursor && cell.scope.grid !== grid)
    throw new BarchanError('space-mismatch', `${what} was made for another grid; make it anew for each grid`);
}

/** What the cells of one shape have in common. */
interface CellKind {
  readonly reference: ReferenceCell;
  readonly load: LoadCell;
  /** By quadrature order. */
  readonly affineSets: (PointSet | undefined)[];
  readonly generalSets: (PointSet | undefined)[];
}

/** One cell after another. Nothing is read or computed until it is asked for. */
export class CellCursor {
  index = -1;
  /** The id of the cell's shape. */
  shapeId = 0;
  /** As `loadCellKernel` leaves them. */
  readonly nodes: Float64Array;
  /** The geometry of an affine cell. */
  readonly record: Float64Array;
  /** The cell that `nodes` and `record` belong to. */
  loaded = -1;
  /** The points of the default order, while a cell loop keeps them active. */
  ready: readonly Point[] | undefined = undefined;
  affine = false;
  private readonly kinds: readonly CellKind[];
  private readonly shapes: Uint8Array;
  private readonly coordinates: Float64Array;
  private readonly vertices: Int32Array;
  private readonly firstNode: Int32Array;
  private readonly centreBuffer: number[];

  constructor(readonly scope: Scope) {
    const { grid } = scope;
    const { curved, cells, dim, dimWorld } = grid;
    const order = curved?.order ?? 1;
    const noSets = (): undefined[] => Array.from({ length: MAX_QUADRATURE_ORDER + 1 }, () => undefined);
    this.kinds = byShape(grid, (reference) => ({
      reference,
      load: loadCellKernel(reference, order, dimWorld, curved !== undefined),
      affineSets: noSets(),
      generalSets: noSets(),
    }));
    this.nodes = new Float64Array(
      dimWorld * Math.max(...grid.cellTypes.map((cell) => geometryBasis(cell, order).size)),
    );
    this.record = new Float64Array(recordSize(dim, dimWorld));
    this.shapes = cells.shapes;
    this.vertices = cells.vertices;
    this.coordinates = curved?.coordinates ?? grid.coordinates;
    this.firstNode = curved?.offsets ?? cells.offsets;
    this.centreBuffer = doubles(dimWorld);
  }

  moveTo(index: number): void {
    this.index = index;
    this.shapeId = this.shapes[index]!;
  }

  /** Loads the cell's geometry, if that is still to do. */
  isAffine(): boolean {
    const { index } = this;
    if (this.loaded !== index) {
      this.loaded = index;
      const { load } = this.kinds[this.shapeId]!;
      this.affine = load(this.coordinates, this.vertices, this.firstNode[index]!, this.nodes, this.record);
    }
    return this.affine;
  }

  get reference(): ReferenceCell {
    return this.kinds[this.shapeId]!.reference;
  }

  get shape(): CellShape {
    return this.reference.shape;
  }

  get time(): number {
    return this.scope.time;
  }

  get quadratureOrder(): number {
    return this.isAffine() ? this.scope.affineOrder : this.scope.generalOrder;
  }

  /** The order of `quadrature()`. Faces keep `quadratureOrder`. */
  get volumeOrder(): number {
    return this.isAffine() && this.reference.isSimplex ? this.scope.simplexOrder : this.quadratureOrder;
  }

  quadrature(order?: number): readonly Point[] {
    return order === undefined && this.ready !== undefined ? this.ready : this.activate(order);
  }

  /** Loads the geometry of the cell that a cell loop is at, which has the shape of the present one. */
  loading(order: Int32Array | undefined): Call {
    const { coordinates, vertices, firstNode, nodes, record } = this;
    const { load } = this.kinds[this.shapeId]!;
    if (this.scope.grid.curved) return call(load, coordinates, vertices, atCell(firstNode), nodes, record);
    const { offsets, ofCell } = byStep({ offsets: firstNode, ofCell: vertices }, order);
    return call(load, coordinates, ofCell, atStep(offsets), nodes, record);
  }

  /** The set of an order on cells like the present one, if it has been used. */
  knownSet(order: number): PointSet | undefined {
    return this.sets[order];
  }

  private get sets(): (PointSet | undefined)[] {
    const kind = this.kinds[this.shapeId]!;
    return this.isAffine() ? kind.affineSets : kind.generalSets;
  }

  private activate(order: number = this.volumeOrder): readonly Point[] {
    const set = this.knownSet(order) ?? this.addSet(order);
    if (!set.isActive) set.activate();
    return set.points;
  }

  private addSet(order: number): PointSet {
    checkQuadratureOrder(order);
    const view = new CellView(this, volumePoints(this.reference, order), this.affine);
    return (this.sets[order] = new PointSet(this.scope, view, undefined, undefined));
  }

  get measure(): number {
    if (this.isAffine()) return Math.abs(this.record[0]!) * this.reference.volume;
    const { dim, curved } = this.scope.grid;
    return totalWeight(this.quadrature(dim * (curved?.order ?? 1)));
  }

  get centre(): readonly number[] {
    const { coordinates, cells, dimWorld } = this.scope.grid;
    const start = cells.offsets[this.index]!;
    const end = cells.offsets[this.index + 1]!;
    for (let w = 0; w < dimWorld; w++) {
      let sum = 0;
      for (let k = start; k < end; k++) sum += coordinates[cells.vertices[k]! * dimWorld + w]!;
      this.centreBuffer[w] = sum / (end - start);
    }
    return this.centreBuffer;
  }

  get diameter(): number {
    const { coordinates, cells, dimWorld } = this.scope.grid;
    const start = cells.offsets[this.index]!;
    let longest = 0;
    for (let a = start + 1; a < cells.offsets[this.index + 1]!; a++)
      for (let b = start; b < a; b++) {
        let square = 0;
        for (let w = 0; w < dimWorld; w++)
          square +=
            (coordinates[cells.vertices[a]! * dimWorld + w]! - coordinates[cells.vertices[b]! * dimWorld + w]!) ** 2;
        longest = Math.max(longest, square);
      }
    return Math.sqrt(longest);
  }
}
