import { memo } from '../../base/memo.js';
import type { Dim } from '../../geometry/vector.js';
import type { ElementList, GridData, GroupData } from '../../grid/grid-data.js';
import { curvedGeometry } from './curved-geometry.js';
import { type DistinctElements, distinctElements } from './distinct.js';
import type { ElementTable } from './element-table.js';
import type { MeshFile } from './mesh-file.js';
import { periodicLinks } from './periodic.js';

/** The distinct elements of dimension `dim` as cells and their corners as vertices, both in the file's order. */
export function toGridData(file: MeshFile, dim: Dim, dimWorld: Dim): GridData {
  const table = file.elements[dim]!;
  const distinct = distinctElements(table);
  const cells = cornerNodes(table, distinct.firsts);
  const { vertexOfNode, coordinates } = numberVertices(file, cells.vertices, dimWorld);
  renumber(cells, vertexOfNode);

  const groups = file.elements.slice(0, dim + 1).flatMap((elements, d): GroupData[] => {
    const own = d === dim ? distinct : distinctElements(elements);
    return groupMembers(elements, own, file.groupTags).map(([tag, numbers]) => {
      const firstsOfGroup = (): Int32Array => numbers.map((number) => own.firsts[number]!);
      const members = d === dim ? numbers : renumber(cornerNodes(elements, firstsOfGroup()), vertexOfNode);
      return { dim: d, tag, name: file.name(d, tag), members };
    });
  });
  const curved = curvedGeometry(table, distinct.firsts, file.nodes.xyz, dimWorld);
  const describeCell = cellDescriber(table, distinct.firsts, file.unit);
  const periodic = periodicLinks(file, dim, vertexOfNode);
  return { dim, dimWorld, coordinates, cells, groups, curved, periodic, describeCell };
}

/** The chosen elements, with node numbers for vertices. */
function cornerNodes(table: ElementTable, chosen: Int32Array): ElementList {
  const shapes = new Uint8Array(chosen.length);
  const offsets = new Int32Array(chosen.length + 1);
  for (let e = 0; e < chosen.length; e++) {
    const type = table.type(chosen[e]!);
    shapes[e] = type.cell.id;
    offsets[e + 1] = offsets[e]! + type.cornerCount;
  }
  // Usually every node of the table is a corner of a chosen element.
  const length = offsets[chosen.length]!;
  if (length === table.offsets[table.count]) return { shapes, offsets, vertices: table.nodes.slice(0, length) };
  const vertices = new Int32Array(length);
  for (let e = 0; e < chosen.length; e++) {
    let from = table.offsets[chosen[e]!]!;
    for (let i = offsets[e]!; i < offsets[e + 1]!; i++) vertices[i] = table.nodes[from++]!;
  }
  return { shapes, offsets, vertices };
}

function renumber(list: ElementList, vertexOfNode: Int32Array): ElementList {
  const { vertices } = list;
  for (let i = 0; i < vertices.length; i++) vertices[i] = vertexOfNode[vertices[i]!]!;
  return list;
}

/** A node that is not among `corners` gets the vertex -1. */
function numberVertices(
  { nodes }: MeshFile,
  corners: Int32Array,
  dimWorld: Dim,
): { vertexOfNode: Int32Array; coordinates: Float64Array } {
  const vertexOfNode = new Int32Array(nodes.count).fill(-1);
  for (let i = 0; i < corners.length; i++) vertexOfNode[corners[i]!] = 0;
  let count = 0;
  for (let node = 0; node < nodes.count; node++) if (vertexOfNode[node] === 0) vertexOfNode[node] = count++;

  const coordinates = new Float64Array(count * dimWorld);
  for (let node = 0; node < nodes.count; node++) {
    const vertex = vertexOfNode[node]!;
    if (vertex >= 0) for (let w = 0; w < dimWorld; w++) coordinates[vertex * dimWorld + w] = nodes.xyz[3 * node + w]!;
  }
  return { vertexOfNode, coordinates };
}

/** The non-empty groups by ascending tag, each with the ascending numbers of its distinct elements. */
function groupMembers(
  { count, labels }: ElementTable,
  { numbers }: DistinctElements,
  groupTags: readonly (readonly number[])[],
): [tag: number, members: Int32Array][] {
  const runsOfTag = new Map<number, [start: number, end: number][]>();
  for (let start = 0, end = 0; start < count; start = end) {
    while (end < count && labels[end] === labels[start]) end++;
    for (const tag of groupTags[labels[start]!]!) memo(runsOfTag, tag, () => []).push([start, end]);
  }
  return [...runsOfTag]
    .sort(([a], [b]) => a - b)
    .map(([tag, runs]) => {
      const members = new Int32Array(runs.reduce((sum, [start, end]) => sum + end - start, 0));
      let filled = 0;
      for (const [start, end] of runs) for (let e = start; e < end; e++) members[filled++] = numbers[e]!;
      return [tag, ascendingSet(members)];
    });
}

function ascendingSet(numbers: Int32Array): Int32Array {
  let inOrder = 1;
  while (inOrder < numbers.length && numbers[inOrder - 1]! < numbers[inOrder]!) inOrder++;
  if (inOrder >= numbers.length) return numbers;
  return numbers.sort().filter((number, i) => i === 0 || number !== numbers[i - 1]);
}

/** The grid keeps this function for life, so it holds on to three arrays and not to the table. */
function cellDescriber({ tags, places }: ElementTable, cells: Int32Array, unit: string): (cell: number) => string {
  return (cell) => `element ${tags[cells[cell]!]!} (${unit} ${places[cells[cell]!]!})`;
}
