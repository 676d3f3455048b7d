import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkBoolean, checkOptions } from '../base/options.js';
import { warn } from '../base/warnings.js';
import { cellWithCorners, referenceCells } from '../geometry/reference-cell.js';
import type { Dim } from '../geometry/vector.js';
import { checkCellCount } from './check-data.js';
import { CornerTable } from './corner-table.js';
import type { DimOf } from './dim-of.js';
import { cornersOfFacet } from './facets.js';
import type { ElementList, GroupData } from './grid-data.js';
import { Grid } from './grid.js';
import { entitiesOfGroup, readGroupTable } from './groups.js';
import { unjoinedWarning } from './unjoined/unjoined-parts.js';

/** The members of a group: cells by their indices, or facets by their corners in any order. */
export type GroupMembers =
  | { readonly cells: readonly number[]; readonly facets?: never }
  | { readonly facets: readonly (readonly number[])[]; readonly cells?: never };

/** What {@link createGrid} takes. */
export interface CreateGridOptions<Point extends readonly number[] = readonly number[]> {
  /** One to three coordinates each. Their number is the world's dimension. */
  readonly vertices: readonly Point[];
  /** The corners of each cell, as indices into `vertices`, in Gmsh's order or its mirror image. Shapes may be mixed. */
  readonly cells: readonly (readonly number[])[];
  /** The dimension of the cells, where they form a curve or a surface; by default that of the world. */
  readonly dim?: Dim | undefined;
  /** Groups by name. They get the tags 1, 2, … in the order of the object's keys. */
  readonly groups?: Readonly<Record<string, GroupMembers>> | undefined;
  /** States that parts are meant to touch without being joined, as at a crack, so that there is no warning of it. */
  readonly allowUnjoined?: boolean | undefined;
}

/**
 * A grid of up to 50 million cells from nested arrays. Cells keep their numbers. So do vertices, except that those
 * which no cell uses are dropped and the rest close up.
 *
 * @example
 * const grid = createGrid({
 *   vertices: [[0, 0], [1, 0], [1, 1], [0, 1]],
 *   cells: [[0, 1, 2], [0, 2, 3]],
 *   groups: { bottom: { facets: [[0, 1]] } },
 * });
 * console.log(grid.measure()); // 1
 */
export function createGrid<const Point extends readonly number[], D extends Dim>(
  options: CreateGridOptions<Point> & { readonly dim: D },
): Grid<D, DimOf<Point>>;
export function createGrid<const Point extends readonly number[]>(
  options: CreateGridOptions<Point> & { readonly dim?: undefined },
): Grid<DimOf<Point>>;
export function createGrid<const Point extends readonly number[]>(
  options: CreateGridOptions<Point>,
): Grid<Dim, DimOf<Point>>;
export function createGrid(options: CreateGridOptions): Grid {
  checkOptions('createGrid', options, ['vertices', 'cells', 'dim', 'groups', 'allowUnjoined']);
  const vertices = listOf('vertices', options.vertices);
  const rows = listOf('cells', options.cells);
  checkCellCount(rows.length);
  const dimWorld = checkVertices(vertices);
  const { dim = dimWorld, groups = {}, allowUnjoined = false } = options;
  checkBoolean('allowUnjoined', allowUnjoined);
  if (![1, 2, 3].includes(dim) || dim > dimWorld)
    throw invalid(`dim must be from 1 to ${dimWorld}, the number of a vertex's coordinates, not ${describe(dim)}`);

  const cells = readElements(rows, dim, vertices.length, (cell) => `cell ${cell}`, ' (a curve or a surface needs dim)');
  const groupData = readGroups(groups, dim, rows.length, vertices.length);
  const lists = groupData.flatMap(({ members }) => ('shapes' in members ? [members] : []));
  const coordinates = keepUsedVertices(options.vertices, dimWorld, cells, lists);
  const grid = new Grid({ dim, dimWorld, coordinates, cells, groups: groupData });
  checkFacetGroups(grid, groups);
  untwistFacets(grid);
  if (!allowUnjoined) warn('unjoined-parts', unjoinedWarning(grid, 'createGrid'));
  return grid;
}

function checkVertices(vertices: readonly unknown[]): Dim {
  const { length } = listOf('vertex 0', vertices[0]);
  if (length < 1 || length > 3) throw invalid(`a vertex has 1, 2 or 3 coordinates, and vertex 0 has ${length}`);
  for (let v = 0; v < vertices.length; v++) {
    const point = vertices[v];
    let isPoint = Array.isArray(point) && point.length === length;
    for (let w = 0; w < length; w++) isPoint &&= Number.isFinite((point as unknown[])[w]);
    if (!isPoint)
      throw malformed(`vertex ${v} is ${describe(point)}, but each must be a list of ${length} finite numbers`);
  }
  return length as Dim;
}

function readElements(
  rows: readonly unknown[],
  dim: number,
  vertexCount: number,
  nameOf: (element: number) => string,
  hint = '',
): ElementList {
  const types = Array.from({ length: 9 }, (_, corners) => cellWithCorners(dim, corners));
  const shapes = new Uint8Array(rows.length);
  const offsets = new Int32Array(rows.length + 1);
  for (let e = 0; e < rows.length; e++) {
    const row = rows[e];
    const type = Array.isArray(row) ? types[row.length] : undefined;
    if (type === undefined) {
      const known = types.flatMap((cell) => (cell ? [`${cell.vertices.length} for a ${cell.shape}`] : [])).join(', ');
      throw malformed(`${nameOf(e)} is ${describe(row)}, but in dimension ${dim} the corners number ${known}${hint}`);
    }
    shapes[e] = type.id;
    offsets[e + 1] = offsets[e]! + type.vertices.length;
  }
  const vertices = new Int32Array(offsets[rows.length]!);
  for (let e = 0, at = 0; e < rows.length; e++)
    for (const corner of rows[e] as unknown[]) {
      if (!isIndex(corner, vertexCount))
        throw malformed(
          `${nameOf(e)} has the corner ${describe(corner)}, but the vertices are 0 to ${vertexCount - 1}`,
        );
      vertices[at++] = corner;
    }
  return { shapes, offsets, vertices };
}

function readGroups(groups: unknown, dim: number, cellCount: number, vertexCount: number): GroupData[] {
  return readGroupTable('createGrid', groups, ['cells', 'facets']).map(({ name, kind, members }, index) => {
    const owner = `group ${describe(name)}`;
    const rows = listOf(`the ${kind} of ${owner}`, members);
    const tag = index + 1;
    if (kind === 'facets') {
      const read = (list: readonly unknown[]): ElementList =>
        readElements(list, dim - 1, vertexCount, (facet) => `facet ${facet} of ${owner}`);
      const isNew = firstOfItsKind(read(rows));
      return { dim: dim - 1, tag, name, members: read(rows.filter((_, facet) => isNew[facet] === 1)) };
    }
    for (const cell of rows)
      if (!isIndex(cell, cellCount))
        throw malformed(`${owner} has the cell ${describe(cell)}, but the cells are 0 to ${cellCount - 1}`);
    const sorted = Int32Array.from(rows as number[]).sort();
    return { dim, tag, name, members: sorted.filter((cell, k) => cell !== sorted[k - 1]) };
  });
}

/** 1 for each element whose corners no earlier one has. */
function firstOfItsKind({ shapes, offsets, vertices }: ElementList): Uint8Array {
  const table = new CornerTable().reset(shapes.length);
  return shapes.map((shape, e) => {
    const known = table.count;
    return Number(table.numberOf(vertices, offsets[e]!, referenceCells[shape]!.entities.at(-1)![0]!, true) === known);
  });
}

/** The coordinates of the vertices that `cells` use. Renumbers the corners of the cells and of the `others` to match. */
function keepUsedVertices(
  points: readonly (readonly number[])[],
  dimWorld: number,
  cells: ElementList,
  others: readonly ElementList[],
): Float64Array {
  const numbers = new Int32Array(points.length).fill(-1);
  for (let at = 0; at < cells.vertices.length; at++) numbers[cells.vertices[at]!] = 0;
  let count = 0;
  for (let v = 0; v < points.length; v++) if (numbers[v] === 0) numbers[v] = count++;
  const coordinates = new Float64Array(count * dimWorld);
  for (let v = 0; v < points.length; v++)
    if (numbers[v]! >= 0) for (let w = 0; w < dimWorld; w++) coordinates[numbers[v]! * dimWorld + w] = points[v]![w]!;
  if (count < points.length)
    for (const { vertices } of [cells, ...others])
      for (let at = 0; at < vertices.length; at++) vertices[at] = numbers[vertices[at]!]!;
  return coordinates;
}

function checkFacetGroups(grid: Grid, groups: Readonly<Record<string, GroupMembers>>): void {
  for (const group of grid.data.groups) {
    const stray = entitiesOfGroup(grid, group).indexOf(-1);
    if (stray < 0) continue;
    const rows = groups[group.name!]!.facets!;
    const isNew = firstOfItsKind(readElements(rows, group.dim, Infinity, String));
    const corners = rows.filter((_, facet) => isNew[facet] === 1)[stray];
    throw malformed(`group ${describe(group.name)} lists ${describe(corners)}, which is no facet of any cell`);
  }
}

/** A group may list a quadrilateral's corners across it, but output needs them around it. */
function untwistFacets(grid: Grid): void {
  for (const group of grid.data.groups) {
    if (!('shapes' in group.members)) continue;
    const { offsets, vertices } = group.members;
    entitiesOfGroup(grid, group).forEach((facet, e) => {
      if (offsets[e + 1]! - offsets[e]! === 4) vertices.set(cornersOfFacet(grid.facets, grid.cells, facet), offsets[e]);
    });
  }
}

function isIndex(value: unknown, count: number): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < count;
}

function listOf(name: string, value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  throw invalid(`${name} must be an array, not ${describe(value)}`);
}

function invalid(message: string): BarchanError {
  return new BarchanError('invalid-argument', `createGrid: ${message}`);
}

function malformed(message: string): BarchanError {
  return new BarchanError('invalid-mesh', `createGrid: ${message}`);
}
