import type { CurvedGeometry, ElementList, GridData, GroupData } from '../../grid/grid-data.js';
import { invert, pick, pickOffsets, pickValues, type Rows } from './rows.js';

/** One process's cells and their ghosts, as plain data that can be sent. */
export interface Part {
  readonly data: GridData;
  readonly interiorCount: number;
  readonly globalCellCount: number;
  readonly owners: Int32Array;
  readonly cellIds: Float64Array;
}

/** Gives the part of any rank, in a time that goes by the size of that part. */
export function splitter(whole: GridData, owners: Int32Array, size: number): (rank: number) => Part {
  const { dim, dimWorld, cells, coordinates, curved } = whole;
  const corners = cornersOf(cells);
  const vertexCount = coordinates.length / dimWorld;
  const cellsOfRank = invert(size, owners);
  const cellsAtVertex = invert(vertexCount, cells.vertices, cells.offsets);
  const groupsOf = groupSplitter(whole);
  const cellNumbers = new Int32Array(owners.length).fill(-1);
  const vertexNumbers = new Int32Array(vertexCount).fill(-1);

  return (rank) => {
    const interior = pick(cellsOfRank, Int32Array.of(rank)).values;
    const near = pick(cellsAtVertex, distinct(pick(corners, interior).values, vertexNumbers)).values;
    const ghosts = distinct(near, cellNumbers).filter((cell) => owners[cell] !== rank);
    const held = new Int32Array(interior.length + ghosts.length);
    held.set(interior);
    held.set(ghosts, interior.length);
    const vertices = distinct(pick(corners, held).values, vertexNumbers);

    held.forEach((cell, k) => (cellNumbers[cell] = k));
    vertices.forEach((vertex, k) => (vertexNumbers[vertex] = k));
    const data: GridData = {
      dim,
      dimWorld,
      coordinates: pickValues(coordinates, undefined, vertices, new Float64Array(vertices.length * dimWorld), dimWorld),
      cells: pickElements(cells, held, vertexNumbers),
      curved: curved && pickGeometry(curved, held, dimWorld),
      groups: groupsOf(held, vertices, cellNumbers, vertexNumbers),
      isSound: true,
    };
    for (const cell of held) cellNumbers[cell] = -1;
    for (const vertex of vertices) vertexNumbers[vertex] = -1;
    return {
      data,
      interiorCount: interior.length,
      globalCellCount: owners.length,
      owners: held.map((cell) => owners[cell]!),
      cellIds: new Float64Array(held),
    };
  };
}

type GroupsOfPart = (
  cells: Int32Array,
  vertices: Int32Array,
  cellNumbers: Int32Array,
  vertexNumbers: Int32Array,
) => GroupData[];

function groupSplitter({ groups, cells, coordinates, dimWorld }: GridData): GroupsOfPart {
  // The members of all groups are numbered end to end, and filed under their cell or their first corner.
  const starts = [0];
  for (const { members } of groups)
    starts.push(starts.at(-1)! + ('shapes' in members ? members.shapes : members).length);
  const cellOf = new Int32Array(starts.at(-1)!).fill(-1);
  const cornerOf = cellOf.slice();
  groups.forEach(({ members }, g) => {
    if ('shapes' in members)
      members.shapes.forEach((_, e) => (cornerOf[starts[g]! + e] = members.vertices[members.offsets[e]!]!));
    else cellOf.set(members, starts[g]);
  });
  const byCell = invert(cells.shapes.length, cellOf);
  const byVertex = invert(coordinates.length / dimWorld, cornerOf);

  return (held, vertices, cellNumbers, vertexNumbers) => {
    const candidates = groups.map((): number[] => []);
    for (const found of [pick(byCell, held), pick(byVertex, vertices)]) {
      let g = 0;
      for (const member of found.values.sort()) {
        while (member >= starts[g + 1]!) g++;
        candidates[g]!.push(member - starts[g]!);
      }
    }
    return groups.map(({ dim, tag, name, members }, g) => {
      const chosen = Int32Array.from(candidates[g]!);
      if (!('shapes' in members))
        return { dim, tag, name, members: chosen.map((k) => cellNumbers[members[k]!]!).sort() };
      const isHeld = (e: number): boolean =>
        members.vertices
          .subarray(members.offsets[e], members.offsets[e + 1])
          .every((v) => v >= 0 && vertexNumbers[v]! >= 0);
      return { dim, tag, name, members: pickElements(members, chosen.filter(isHeld), vertexNumbers) };
    });
  };
}

function cornersOf({ offsets, vertices }: ElementList): Rows {
  return { offsets, values: vertices };
}

function pickElements(list: ElementList, chosen: Int32Array, vertexNumbers: Int32Array): ElementList {
  const { offsets, values } = pick(cornersOf(list), chosen);
  const shapes = new Uint8Array(chosen.length).map((_, k) => list.shapes[chosen[k]!]!);
  return { shapes, offsets, vertices: values.map((vertex) => vertexNumbers[vertex]!) };
}

function pickGeometry(
  { order, offsets, coordinates }: CurvedGeometry,
  chosen: Int32Array,
  dimWorld: number,
): CurvedGeometry {
  const starts = pickOffsets(offsets, chosen);
  const target = new Float64Array(starts.at(-1)! * dimWorld);
  return { order, offsets: starts, coordinates: pickValues(coordinates, offsets, chosen, target, dimWorld) };
}

/** Each value once, ascending. `values` is overwritten; `marks` is all -1 before and after. */
function distinct(values: Int32Array, marks: Int32Array): Int32Array {
  let count = 0;
  for (const value of values) if (marks[value]! < 0) marks[(values[count++] = value)] = 0;
  const found = values.slice(0, count).sort();
  for (const value of found) marks[value] = -1;
  return found;
}
