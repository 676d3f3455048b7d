/*
 * A mesh generator lists cells in an order that has little to do with their places. A loop in that order finds nothing
 * in the cache, so loops take the cells in the order made here. All numbers stay as the user knows them.
 */
import { allocate } from '../base/allocate.js';
import { memo } from '../base/memo.js';
import { sortIntoGroups } from '../linalg/groups.js';
import { FEWER_CELLS } from './forecast.js';
import type { ElementList } from './grid-data.js';
import type { Grid } from './grid.js';

/** What belongs to fewer cells stays in the cache, whatever their order. */
const FEWEST_CELLS = 4096;
const SAMPLES = 128;
/** A box is halved until it has no more vertices than this. */
const BOX_SIZE = 8;
/** Vertices may coincide, as on the two sides of a crack. */
const MOST_HALVINGS = 100;

const orders = new WeakMap<object, { readonly cells: Int32Array | undefined }>();

/** The cells, with neighbours in space close together. It is `undefined` where their own order will do. */
export function localOrder(grid: Grid): Int32Array | undefined {
  if (grid.cellCount < FEWEST_CELLS || grid.partition) return undefined;
  return memo(orders, grid.meshKey, () => ({ cells: jumpsAbout(grid) ? cellsByPlace(grid) : undefined })).cells;
}

/** Whether many cells do not touch the next one. */
function jumpsAbout({ cellCount, cells: { offsets, vertices } }: Grid): boolean {
  const cornersOf = (cell: number): Int32Array => vertices.subarray(offsets[cell], offsets[cell + 1]);
  let jumps = 0;
  for (let sample = 1; sample <= SAMPLES; sample++) {
    // Equal steps could fall in with the rows of a structured grid.
    const cell = Math.floor(((sample * Math.SQRT2) % 1) * (cellCount - 1));
    const next = cornersOf(cell + 1);
    if (!cornersOf(cell).some((vertex) => next.includes(vertex))) jumps++;
  }
  return 4 * jumps > SAMPLES;
}

/** Cells of one shape stay together, since a generated loop serves one shape. */
function cellsByPlace(grid: Grid): Int32Array {
  const { boxOf, count } = boxesOf(grid);
  const { items } = sortIntoGroups(lowestBoxes(grid.cells, boxOf), count);
  if (grid.cellTypes.length === 1) return items;
  const shapes = items.map((cell) => grid.cells.shapes[cell]!);
  return sortIntoGroups(shapes, Math.max(...grid.cellTypes.map(({ id }) => id)) + 1).items.map((k) => items[k]!);
}

function lowestBoxes({ shapes, offsets, vertices }: ElementList, boxOf: Int32Array): Int32Array {
  const lowest = allocate(Int32Array, shapes.length, 'the grid', FEWER_CELLS);
  for (let cell = 0; cell < lowest.length; cell++) {
    let least = boxOf[vertices[offsets[cell]!]!]!;
    for (let k = offsets[cell]! + 1; k < offsets[cell + 1]!; k++) least = Math.min(least, boxOf[vertices[k]!]!);
    lowest[cell] = least;
  }
  return lowest;
}

/** Halves the box around the vertices along its longest side, again and again, and numbers the small boxes in turn. */
function boxesOf({ coordinates, dimWorld, vertexCount }: Grid): { boxOf: Int32Array; count: number } {
  const vertices = allocate(Int32Array, vertexCount, 'the grid', FEWER_CELLS);
  for (let vertex = 0; vertex < vertexCount; vertex++) vertices[vertex] = vertex;
  const boxOf = allocate(Int32Array, vertexCount, 'the grid', FEWER_CELLS);
  const { low, high } = boundsOf(coordinates, dimWorld);
  let count = 0;

  const halve = (from: number, to: number, depth: number): void => {
    if (to - from <= BOX_SIZE || depth === MOST_HALVINGS) {
      for (let k = from; k < to; k++) boxOf[vertices[k]!] = count;
      if (to > from) count++;
      return;
    }
    let axis = 0;
    for (let w = 1; w < dimWorld; w++) if (high[w]! - low[w]! > high[axis]! - low[axis]!) axis = w;
    const least = low[axis]!;
    const greatest = high[axis]!;
    const middle = (high[axis] = least / 2 + greatest / 2);
    const split = moveLowerFirst(vertices, from, to, coordinates, dimWorld, axis, middle);
    halve(from, split, depth + 1);
    high[axis] = greatest;
    low[axis] = middle;
    halve(split, to, depth + 1);
    low[axis] = least;
  };
  halve(0, vertexCount, 0);
  return { boxOf, count };
}

function boundsOf(coordinates: Float64Array, dim: number): { low: Float64Array; high: Float64Array } {
  const [low, high] = [coordinates.slice(0, dim), coordinates.slice(0, dim)];
  for (let k = 0; k < coordinates.length; k += dim)
    for (let w = 0; w < dim; w++) {
      low[w] = Math.min(low[w]!, coordinates[k + w]!);
      high[w] = Math.max(high[w]!, coordinates[k + w]!);
    }
  return { low, high };
}

/** Returns the end of the vertices below `bound`. It always swaps, because a branch could not be predicted. */
function moveLowerFirst(
  vertices: Int32Array,
  from: number,
  to: number,
  coordinates: Float64Array,
  dim: number,
  axis: number,
  bound: number,
): number {
  let split = from;
  for (let k = from; k < to; k++) {
    const vertex = vertices[k]!;
    vertices[k] = vertices[split]!;
    vertices[split] = vertex;
    split += Number(coordinates[dim * vertex + axis]! < bound);
  }
  return split;
}

/** A list for each cell: `ofCell[offsets[cell]]`… */
export interface CellLists {
  readonly offsets: Int32Array;
  readonly ofCell: Int32Array;
}

const copies = new WeakMap<Int32Array, CellLists>();

/** The lists by the steps of a walk, which then reads them from front to back. `order` is the grid's, or missing. */
export function byStep(lists: CellLists, order: Int32Array | undefined): CellLists {
  return order ? memo(copies, lists.ofCell, () => pickLists(lists, order)) : lists;
}

function pickLists({ offsets: from, ofCell: entries }: CellLists, order: Int32Array): CellLists {
  const offsets = allocate(Int32Array, from.length, 'the grid', FEWER_CELLS);
  const ofCell = allocate(Int32Array, entries.length, 'the grid', FEWER_CELLS);
  for (let step = 0, at = 0; step < order.length; step++) {
    for (let k = from[order[step]!]!, end = from[order[step]! + 1]!; k < end; k++) ofCell[at++] = entries[k]!;
    offsets[step + 1] = at;
  }
  return { offsets, ofCell };
}
