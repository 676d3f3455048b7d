import { describe, rounded } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import type { CellMap } from '../geometry/cell-map.js';
import {
  facetPoint,
  referenceCell,
  referenceCells,
  type ReferenceCell,
  type CellShape,
} from '../geometry/reference-cell.js';
import type { Dim, Vec } from '../geometry/vector.js';
import { cellMaps, type MapOfCell } from './cell-maps.js';
import { takeCensus, type Census } from './census.js';
import { cellTypesOf, checkCellCount } from './check-data.js';
import { connect } from './connect.js';
import { numberEntities, type Entities } from './entities.js';
import type { Facets } from './facets.js';
import type { CurvedGeometry, ElementList, GridData } from './grid-data.js';
import { measureOf } from './measure.js';
import type { Partition } from './partition.js';

/** A set of cells, facets, edges or points that can be selected by its name or its tag. */
export interface GridGroup {
  /** The dimension of its elements: that of the grid for cells, and one less for facets. */
  readonly dim: number;
  /** Its number. Groups of different dimensions may have the same. */
  readonly tag: number;
  /** A Gmsh file may give none. */
  readonly name: string | undefined;
  /** How many distinct elements it has. */
  readonly count: number;
}

/**
 * Cells of dimension `D` in a world of dimension `W`; a bare `Grid` is any grid. A grid never changes. Of a distributed
 * grid, the counts and indices are those of this process's part, ghosts included.
 */
export class Grid<D extends Dim = Dim, W extends Dim = D> {
  /** The dimension of the cells. */
  readonly dim: D;
  /** How many coordinates a point has. */
  readonly dimWorld: W;
  /** The number of cells. They are numbered from 0. */
  readonly cellCount: number;
  /** The number of vertices that are a corner of some cell. */
  readonly vertexCount: number;
  /** The number of facets that have exactly one cell. */
  readonly boundaryFacetCount: number;
  /** The parts of the grid that have a name or a tag. `withGroups` adds more. */
  readonly groups: readonly GridGroup[];

  /** @internal */
  readonly data: GridData;
  /** @internal */
  readonly coordinates: Float64Array;
  /** @internal */
  readonly cells: ElementList;
  /** @internal */
  readonly curved: CurvedGeometry | undefined;
  /** @internal */
  readonly cellTypes: readonly ReferenceCell[];
  /** @internal */
  readonly facets: Facets;
  /** @internal */
  readonly partition: Partition | undefined;
  /** @internal What a part knows of the whole grid. */
  readonly census: Census | undefined;
  /** @internal Grids that differ only in their groups have the same key, and share what is cached under it. */
  readonly meshKey: object;

  private readonly entitiesByDim: Entities[];
  private readonly mapOf: MapOfCell;
  private size: number | undefined;

  /** @internal `twin` is a grid whose data differ only in their groups. */
  constructor(data: GridData, twin?: Grid) {
    this.data = data;
    this.dim = data.dim as D;
    this.dimWorld = data.dimWorld as W;
    this.coordinates = data.coordinates;
    this.cells = data.cells;
    this.curved = data.curved;
    this.partition = data.partition;
    this.cellCount = data.cells.shapes.length;
    this.vertexCount = data.coordinates.length / data.dimWorld;
    this.groups = Object.freeze(
      data.groups.map(({ dim, tag, name, members }) =>
        Object.freeze({ dim, tag, name, count: ('shapes' in members ? members.shapes : members).length }),
      ),
    );
    if (this.partition === undefined || this.cellCount > 0) checkCellCount(this.cellCount);
    this.meshKey = twin?.meshKey ?? {};
    this.entitiesByDim = twin?.entitiesByDim ?? [];
    this.cellTypes = twin?.cellTypes ?? cellTypesOf(data);
    this.mapOf = cellMaps(data);
    this.facets = twin?.facets ?? connect(this);
    this.boundaryFacetCount = this.facets.boundary.length;
    this.census = this.partition && takeCensus(this, this.partition);
  }

  /** @internal */
  get describedAs(): string {
    return 'a grid';
  }

  /**
   * The total length, area or volume of the cells; of a distributed grid, that of the whole. That of a part is
   * `integrate(grid, () => 1, { cells: 'copper' })`.
   */
  measure(): number;
  measure(part?: unknown): number {
    if (part !== undefined)
      throw new BarchanError(
        'invalid-argument',
        `measure takes no argument, not ${describe(part)}; measure a part with integrate(grid, () => 1, { cells }), ` +
          'or with { boundary } or { facets }',
      );
    return (this.size ??= this.census?.measure ?? measureOf(this.data));
  }

  /** The position of a vertex, from 0 to `vertexCount - 1`. */
  vertex(index: number): Vec<W> {
    checkIndex('vertex', index, this.vertexCount);
    return this.asPoint(Array.from(this.coordinates.subarray(index * this.dimWorld, (index + 1) * this.dimWorld)));
  }

  /** The shape of a cell, and its corners in Gmsh's order. */
  cell(index: number): { shape: CellShape; vertices: number[] } {
    checkIndex('cell', index, this.cellCount);
    const { shapes, offsets, vertices } = this.cells;
    return {
      shape: referenceCells[shapes[index]!]!.shape,
      vertices: Array.from(vertices.subarray(offsets[index], offsets[index + 1])),
    };
  }

  /** Where the centre of the reference cell lies in a cell. */
  cellCentre(index: number): Vec<W> {
    checkIndex('cell', index, this.cellCount);
    const type = referenceCells[this.cells.shapes[index]!]!;
    if (this.curved === undefined && type.shape !== 'pyramid')
      return this.asPoint(this.meanOf(index, type.entities[type.dim]![0]!));
    return this.asPoint([...this.mapOf(index).evaluate(type.centre).position]);
  }

  /** @internal */
  facetCentre(facet: number): number[] {
    const cell = this.facets.cells[2 * facet]!;
    const local = this.facets.local[2 * facet]!;
    const type = referenceCells[this.cells.shapes[cell]!]!;
    const corners = type.facets[local]!;
    const straight = this.meanOf(cell, corners);
    if (this.curved === undefined) return straight;
    const map = this.mapOf(cell).evaluate(facetPoint(type, corners, referenceCell(type.facetShapes[local]!).centre));
    // A flat side keeps its coordinate to the last digit, so that `x === 1` selects it on a curved grid too.
    return straight.map((x, w) => {
      const rounding = 64 * Number.EPSILON * (Math.abs(x) + Math.abs(map.nodes[w]! - x));
      return Math.abs(map.position[w]! - x) <= rounding ? x : map.position[w]!;
    });
  }

  /** @internal */
  entities(dim: number): Entities {
    return (this.entitiesByDim[dim] ??= numberEntities(this.cells, this.vertexCount, dim));
  }

  /** @internal The result is valid until the next call. */
  cellMap(cell: number): CellMap {
    return this.mapOf(cell);
  }

  /** @internal */
  describeCell(cell: number): string {
    if (this.data.describeCell !== undefined) return this.data.describeCell(cell);
    const { shape, vertices } = this.cell(cell);
    const corners = vertices.map((v) => {
      const position = this.coordinates.subarray(v * this.dimWorld, (v + 1) * this.dimWorld);
      return `(${position.map((x) => rounded(x, 15)).join(', ')})`;
    });
    return `cell ${cell} (the ${shape} ${corners.join(' ')})`;
  }

  /** Summed as offsets from the first corner, so that a coordinate that all corners share is kept exactly. */
  private meanOf(cell: number, corners: readonly number[]): number[] {
    const { coordinates, dimWorld } = this;
    const { vertices, offsets } = this.cells;
    const at = offsets[cell]!;
    const mean: number[] = [];
    for (let w = 0; w < dimWorld; w++) {
      const origin = coordinates[vertices[at + corners[0]!]! * dimWorld + w]!;
      let sum = 0;
      for (const corner of corners) sum += coordinates[vertices[at + corner]! * dimWorld + w]! - origin;
      mean.push(origin + sum / corners.length);
    }
    return mean;
  }

  private asPoint(coordinates: readonly number[]): Vec<W> {
    return coordinates as Vec<W>;
  }
}

export function checkGrid(owner: string, grid: unknown): asserts grid is Grid {
  if (!(grid instanceof Grid))
    throw new BarchanError('invalid-argument', `${owner} takes a grid, not ${describe(grid)}`);
}

export function checkIndex(kind: string, index: number, count: number): void {
  if (!Number.isInteger(index) || index < 0 || index >= count)
    throw new BarchanError(
      'index-out-of-range',
      `there is no ${kind} ${describe(index)}; the grid has 0 to ${count - 1}`,
    );
}
