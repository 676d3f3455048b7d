import { allocate } from '../base/allocate.js';
import { referenceCells } from '../geometry/reference-cell.js';
import { CornerTable } from './corner-table.js';
import { firstOccurrencesOfEdges } from './edges.js';
import { FEWER_CELLS } from './forecast.js';
import type { ElementList } from './grid-data.js';

/** The vertices, edges, faces or cells of a grid. Cell `c` has `ofCell[offsets[c] + i]` as its entity `i`. */
export interface Entities {
  readonly count: number;
  readonly offsets: Int32Array;
  readonly ofCell: Int32Array;
}

/** The corners of each entity of one dimension, by shape. */
type CornerLists = readonly (readonly (readonly number[])[])[];

/** A cell and one of its at most 12 entities share one integer. */
const LOCAL_BITS = 4;
const LOCAL_MASK = 15;

const entityTable = (length: number): Int32Array =>
  allocate(Int32Array, length, 'the edges and faces of the grid', FEWER_CELLS);

/** Vertices and cells keep their numbers. Edges and faces are numbered as the cells first meet them. */
export function numberEntities(cells: ElementList, vertexCount: number, dim: number): Entities {
  const { shapes } = cells;
  if (dim === 0) return { count: vertexCount, offsets: cells.offsets, ofCell: cells.vertices };
  if (shapes.length === 0 || dim === referenceCells[shapes[0]!]!.dim) {
    const offsets = new Int32Array(shapes.length + 1).map((_, cell) => cell);
    return { count: shapes.length, offsets, ofCell: offsets.subarray(0, shapes.length) };
  }
  const lists = cornerLists(dim);
  const offsets = offsetsOf(cells, lists);
  const ofCell =
    dim === 1
      ? firstOccurrencesOfEdges(cells, offsets.at(-1)!, vertexCount)
      : firstOccurrences(cells, lists, offsets, vertexCount);
  let count = 0;
  for (let at = 0; at < ofCell.length; at++) ofCell[at] = ofCell[at] === at ? count++ : ofCell[ofCell[at]!]!;
  return { count, offsets, ofCell };
}

/** For each element of each list, the entity of dimension `dim` that has its corners, or -1. */
export function findEntities(
  grid: { readonly cells: ElementList; readonly vertexCount: number; entities(dim: number): Entities },
  dim: number,
  elementLists: readonly ElementList[],
): Int32Array[] {
  const table = new CornerTable().reset(elementLists.reduce((sum, list) => sum + list.shapes.length, 0));
  const isWanted = new Uint8Array(grid.vertexCount);
  const keys = elementLists.map(({ shapes, offsets, vertices }) => {
    for (const vertex of vertices) if (vertex >= 0) isWanted[vertex] = 1;
    const cornersOf = (element: number): readonly number[] => referenceCells[shapes[element]!]!.entities[dim]![0]!;
    return new Int32Array(shapes.length).map((_, e) => table.numberOf(vertices, offsets[e]!, cornersOf(e), true));
  });

  const found = new Int32Array(table.count).fill(-1);
  const { shapes, offsets, vertices } = grid.cells;
  const entities = grid.entities(dim);
  const lists = cornerLists(dim);
  for (let cell = 0; cell < shapes.length; cell++) {
    const own = lists[shapes[cell]!]!;
    const at = offsets[cell]!;
    for (let i = 0; i < own.length; i++) {
      const corners = own[i]!;
      let wanted = 1;
      for (let k = 0; k < corners.length; k++) wanted &= isWanted[vertices[at + corners[k]!]!]!;
      if (wanted === 0) continue;
      const key = table.numberOf(vertices, at, corners, false);
      if (key >= 0) found[key] = entities.ofCell[entities.offsets[cell]! + i]!;
    }
  }
  return keys.map((list) => list.map((key) => found[key]!));
}

function cornerLists(dim: number): CornerLists {
  return referenceCells.map((cell) => cell.entities[dim] ?? []);
}

function offsetsOf(cells: ElementList, lists: CornerLists): Int32Array {
  const { shapes } = cells;
  const offsets = entityTable(shapes.length + 1);
  let isLikeCorners = true;
  for (let cell = 0; cell < shapes.length; cell++) {
    offsets[cell + 1] = offsets[cell]! + lists[shapes[cell]!]!.length;
    isLikeCorners &&= offsets[cell + 1] === cells.offsets[cell + 1];
  }
  return isLikeCorners ? cells.offsets : offsets;
}

/** For each entity of each cell, the first place that holds the same one. Equal entities share their least vertex. */
function firstOccurrences(
  cells: ElementList,
  lists: CornerLists,
  offsets: Int32Array,
  vertexCount: number,
): Int32Array {
  const places = leastVertices(cells, lists, offsets);
  const { ends, members, largest } = bucketByVertex(places, offsets, vertexCount);
  const table = new CornerTable();
  const firstPlace = new Int32Array(largest);
  for (let vertex = 0, k = 0; vertex < vertexCount; vertex++) {
    const end = ends[vertex]!;
    for (table.reset(end - k); k < end; k++) {
      const cell = members[k]! >> LOCAL_BITS;
      const local = members[k]! & LOCAL_MASK;
      const place = offsets[cell]! + local;
      const known = table.count;
      const key = table.numberOf(cells.vertices, cells.offsets[cell]!, lists[cells.shapes[cell]!]![local]!, true);
      if (key === known) firstPlace[key] = place;
      places[place] = firstPlace[key]!;
    }
  }
  return places;
}

function leastVertices(cells: ElementList, lists: CornerLists, offsets: Int32Array): Int32Array {
  const { shapes, vertices } = cells;
  const least = entityTable(offsets[shapes.length]!);
  for (let cell = 0, place = 0; cell < shapes.length; cell++) {
    const own = lists[shapes[cell]!]!;
    const at = cells.offsets[cell]!;
    for (let i = 0; i < own.length; i++) {
      const corners = own[i]!;
      let vertex = vertices[at + corners[0]!]!;
      for (let k = 1; k < corners.length; k++) vertex = Math.min(vertex, vertices[at + corners[k]!]!);
      least[place++] = vertex;
    }
  }
  return least;
}

/** A counting sort. Each bucket keeps the order of the cells. */
function bucketByVertex(
  least: Int32Array,
  offsets: Int32Array,
  vertexCount: number,
): { ends: Int32Array; members: Int32Array; largest: number } {
  const next = entityTable(vertexCount + 1);
  for (let place = 0; place < least.length; place++) next[least[place]! + 1]!++;
  let largest = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    largest = Math.max(largest, next[vertex + 1]!);
    next[vertex + 1]! += next[vertex]!;
  }
  const members = entityTable(least.length);
  for (let cell = 0; cell + 1 < offsets.length; cell++)
    for (let place = offsets[cell]!, local = 0; place < offsets[cell + 1]!; place++, local++)
      members[next[least[place]!]!++] = (cell << LOCAL_BITS) | local;
  return { ends: next, members, largest };
}
