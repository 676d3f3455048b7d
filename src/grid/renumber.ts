import { allocate } from '../base/allocate.js';
import { BarchanError } from '../base/errors.js';
import type { Dim } from '../geometry/vector.js';
import { sortIntoGroups } from '../linalg/groups.js';
import { BoxTree } from './box-tree.js';
import { checkGridFits, countShapes, FEWER_CELLS } from './forecast.js';
import type { CurvedGeometry, ElementList, GridData, GroupData } from './grid-data.js';
import { checkGrid, Grid } from './grid.js';

/**
 * The same cells, groups and periodic links, numbered so that neighbours in space are neighbours in memory. A large
 * mesh from a generator is then assembled and solved faster. The new numbers bear no relation to the old, so build
 * spaces, and any data by cell number, on the result. A distributed grid is refused.
 * @example const plate = renumber(await readGmsh('plate.msh', { dim: 2 }));
 */
export function renumber<D extends Dim, W extends Dim>(grid: Grid<D, W>): Grid<D, W> {
  checkGrid('renumber', grid);
  if (grid.partition !== undefined)
    throw new BarchanError(
      'unsupported',
      'a distributed grid cannot be renumbered; renumber the whole grid first, as in distribute(renumber(grid))',
    );
  const { dim, dimWorld, coordinates, cells, groups, curved, periodic, describeCell } = grid.data;
  checkGridFits(countShapes(grid), coordinates.byteLength + (curved?.coordinates.byteLength ?? 0));
  const oldVertices = verticesByPlace(grid);
  const newVertices = inverse(oldVertices);
  const corners = mapped(cells.vertices, newVertices);
  const oldCells = sortIntoGroups(lowestOfEach(cells.offsets, corners), grid.vertexCount).items;
  const newCells = inverse(oldCells);
  const renumbered = (members: GroupData['members']): GroupData['members'] =>
    'shapes' in members
      ? { ...members, vertices: mapped(members.vertices, newVertices) }
      : mapped(members, newCells).sort();
  const data: GridData = {
    dim,
    dimWorld,
    coordinates: pickedPoints(coordinates, dimWorld, oldVertices),
    cells: pickedElements({ ...cells, vertices: corners }, oldCells),
    groups: groups.map((group) => ({ ...group, members: renumbered(group.members) })),
    curved: curved && pickedGeometry(curved, dimWorld, oldCells),
    periodic: periodic?.map(({ name, from, to }) => ({
      name,
      from: mapped(from, newVertices),
      to: mapped(to, newVertices),
    })),
    describeCell: describeCell && renamed(describeCell, oldCells),
    isSound: true,
  };
  return new Grid(data);
}

/** A function of its own, since a closure made in `renumber` would keep the old grid's tables alive. */
function renamed(describeCell: (cell: number) => string, oldCells: Int32Array): (cell: number) => string {
  return (cell) => describeCell(oldCells[cell]!);
}

/** Halving by count, unlike a curve through a fixed lattice, serves a graded mesh as well as an even one. */
function verticesByPlace({ coordinates, dimWorld, vertexCount }: Grid): Int32Array {
  return new BoxTree(vertexCount, dimWorld, (vertex, box) => {
    for (let w = 0; w < dimWorld; w++) box[w] = box[dimWorld + w] = coordinates[vertex * dimWorld + w]!;
  }).items;
}

function inverse(permutation: Int32Array): Int32Array {
  const places = allocate(Int32Array, permutation.length, 'the grid', FEWER_CELLS);
  for (let place = 0; place < permutation.length; place++) places[permutation[place]!] = place;
  return places;
}

/** The -1 of a missing vertex stays. */
function mapped(indices: Int32Array, table: Int32Array): Int32Array {
  const result = allocate(Int32Array, indices.length, 'the grid', FEWER_CELLS);
  for (let k = 0; k < indices.length; k++) result[k] = indices[k]! < 0 ? -1 : table[indices[k]!]!;
  return result;
}

function lowestOfEach(offsets: Int32Array, entries: Int32Array): Int32Array {
  const lowest = allocate(Int32Array, offsets.length - 1, 'the grid', FEWER_CELLS);
  for (let row = 0; row < lowest.length; row++) {
    let least = entries[offsets[row]!]!;
    for (let k = offsets[row]! + 1; k < offsets[row + 1]!; k++) least = Math.min(least, entries[k]!);
    lowest[row] = least;
  }
  return lowest;
}

/** The rows of a ragged table in a new order: their offsets, and where each entry comes from. */
function pickedRows(oldOffsets: Int32Array, rows: Int32Array): { offsets: Int32Array; sources: Int32Array } {
  const offsets = allocate(Int32Array, oldOffsets.length, 'the grid', FEWER_CELLS);
  const sources = allocate(Int32Array, oldOffsets.at(-1)!, 'the grid', FEWER_CELLS);
  for (let row = 0, at = 0; row < rows.length; row++) {
    for (let k = oldOffsets[rows[row]!]!, end = oldOffsets[rows[row]! + 1]!; k < end; k++) sources[at++] = k;
    offsets[row + 1] = at;
  }
  return { offsets, sources };
}

function pickedPoints(coordinates: Float64Array, dimWorld: number, points: Int32Array): Float64Array {
  const picked = allocate(Float64Array, coordinates.length, 'the grid', FEWER_CELLS);
  for (let k = 0; k < points.length; k++)
    for (let w = 0; w < dimWorld; w++) picked[k * dimWorld + w] = coordinates[points[k]! * dimWorld + w]!;
  return picked;
}

function pickedElements({ shapes, offsets: oldOffsets, vertices }: ElementList, order: Int32Array): ElementList {
  const { offsets, sources } = pickedRows(oldOffsets, order);
  return { shapes: shapes.map((_, k) => shapes[order[k]!]!), offsets, vertices: mapped(sources, vertices) };
}

function pickedGeometry(curved: CurvedGeometry, dimWorld: number, order: Int32Array): CurvedGeometry {
  const { offsets, sources } = pickedRows(curved.offsets, order);
  return { order: curved.order, offsets, coordinates: pickedPoints(curved.coordinates, dimWorld, sources) };
}
