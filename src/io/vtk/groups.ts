import { referenceCells } from '../../geometry/reference-cell.js';
import type { ElementList, GroupData } from '../../grid/grid-data.js';
import type { Grid } from '../../grid/grid.js';
import { printable } from '../xml.js';
import { vtkCell } from './cell-types.js';
import { column, type DataArray } from './data-array.js';
import { topologyArrays, type Piece } from './piece.js';

/** The name of the array of tags. */
const GROUP = 'group';

function groupsOfDim(grid: Grid, dim: number): GroupData[] {
  return grid.data.groups.filter((group) => group.dim === dim);
}

/** The tag of each cell's last group, or 0; and a mask for each group that those tags do not show in full. */
export function cellGroupArrays(grid: Grid): DataArray[] {
  const groups = groupsOfDim(grid, grid.dim);
  if (groups.length === 0) return [];
  const cellsOf = ({ members }: GroupData): Int32Array => members as Int32Array;
  const tags = new Int32Array(grid.cellCount);
  for (const group of groups) for (const cell of cellsOf(group)) tags[cell] = group.tag;
  const hidden = Float64Array.from(groups, (group) => Number(cellsOf(group).some((cell) => tags[cell] !== group.tag)));
  // All pieces of a file must have the same arrays.
  grid.partition?.communicator.allReduce(hidden, 'max');
  const masks = groups
    .filter((_, i) => hidden[i] === 1)
    .map((group) => {
      const mask = new Uint8Array(grid.cellCount);
      for (const cell of cellsOf(group)) mask[cell] = 1;
      return column(`${GROUP}_${group.tag}`, mask);
    });
  return [column(GROUP, tags), ...masks];
}

/** Under each name, the tags that have it. */
export function groupNameArrays(grid: Grid, dim: number): DataArray[] {
  const tagsByName = new Map<string, number[]>();
  for (const { name, tag } of groupsOfDim(grid, dim)) {
    const label = printable(name ?? '');
    if (label) tagsByName.set(label, [...(tagsByName.get(label) ?? []), tag]);
  }
  return Array.from(tagsByName, ([name, tags]) => column(name, Int32Array.from(tags)));
}

/** The members of the groups of a dimension below the grid's, as straight cells; one for each group they are in. */
export function groupPiece(grid: Grid, dim: number): Piece {
  const pointOf = new Map<number, number>();
  const connectivity: number[] = [];
  const ends: number[] = [];
  const types: number[] = [];
  const tags: number[] = [];
  const isOwn = ownershipTest(grid);
  const typeOf = referenceCells.map((type) => (type.dim === dim ? vtkCell(type, 1).type : 0));
  for (const { tag, members } of groupsOfDim(grid, dim)) {
    const { shapes, offsets, vertices } = members as ElementList;
    shapes.forEach((shape, element) => {
      const corners = vertices.subarray(offsets[element], offsets[element + 1]);
      if (corners.includes(-1) || !isOwn(corners)) return;
      for (const vertex of corners) {
        if (!pointOf.has(vertex)) pointOf.set(vertex, pointOf.size);
        connectivity.push(pointOf.get(vertex)!);
      }
      ends.push(connectivity.length);
      types.push(typeOf[shape]!);
      tags.push(tag);
    });
  }
  const positions = new Float64Array(3 * pointOf.size);
  for (const [vertex, point] of pointOf) positions.set(grid.vertex(vertex), 3 * point);
  return {
    degree: 1,
    pointCount: pointOf.size,
    cellCount: types.length,
    points: { name: 'Points', components: 3, values: positions },
    cells: topologyArrays(Int32Array.from(connectivity), Int32Array.from(ends), Uint8Array.from(types)),
    pointData: [],
    cellData: [column(GROUP, Int32Array.from(tags))],
  };
}

/** Whether this process writes an entity: of those with a cell that has all its corners, the lowest rank does. */
function ownershipTest({ partition, cells, cellCount, vertexCount }: Grid): (corners: Int32Array) => boolean {
  if (!partition) return () => true;
  const cornersOf = (cell: number): Int32Array => cells.vertices.subarray(cells.offsets[cell], cells.offsets[cell + 1]);
  const cellsAt = Array.from({ length: vertexCount }, (): number[] => []);
  for (let cell = 0; cell < cellCount; cell++) for (const vertex of cornersOf(cell)) cellsAt[vertex]!.push(cell);
  return (corners) => {
    const around = cellsAt[corners[0]!]!.filter((cell) => corners.every((vertex) => cornersOf(cell).includes(vertex)));
    return Math.min(...around.map((cell) => partition.owners[cell]!)) === partition.communicator.rank;
  };
}
