import { allocate } from '../../base/allocate.js';
import { nodalBasis } from '../../geometry/nodal-basis.js';
import { latticeIndex } from '../lattice.js';
import { PYRAMID, TETRAHEDRON } from './cell-types.js';
import { pickTuples } from './data-array.js';
import { topologyArrays, topologyOf, type Piece } from './piece.js';

/** A linear cell of VTK, with its corners as nodes of a pyramid's nodal basis. */
interface Part {
  readonly type: number;
  readonly nodes: readonly number[];
}

/**
 * VTK has no pyramid of a higher degree. Each, which `piece` lists with all its nodes, becomes the linear cells
 * between those nodes, and they inherit its cell data.
 */
export function splitPyramids(piece: Piece): Piece {
  const { connectivity, ends, types } = topologyOf(piece);
  if (piece.degree === 1 || !types.includes(PYRAMID)) return piece;
  const parts = partsOfPyramid(piece.degree);
  const pyramids = types.reduce((count, type) => count + Number(type === PYRAMID), 0);
  const cellCount = types.length + pyramids * (parts.length - 1);
  const addedPoints = parts.flatMap(({ nodes }) => nodes).length - nodalBasis('pyramid', piece.degree).size;
  const split = {
    connectivity: allocate(Int32Array, connectivity.length + pyramids * addedPoints, 'the VTU file'),
    ends: allocate(Int32Array, cellCount, 'the VTU file'),
    types: allocate(Uint8Array, cellCount, 'the VTU file'),
    origins: allocate(Int32Array, cellCount, 'the VTU file'),
  };
  let [next, end] = [0, 0];
  const add = (origin: number, type: number, points: ArrayLike<number>): void => {
    split.connectivity.set(points, end);
    split.ends[next] = end += points.length;
    split.types[next] = type;
    split.origins[next++] = origin;
  };
  types.forEach((type, cell) => {
    const points = connectivity.subarray(ends[cell - 1] ?? 0, ends[cell]);
    const pointAt = (node: number): number => points[node]!;
    if (type === PYRAMID) for (const part of parts) add(cell, part.type, part.nodes.map(pointAt));
    else add(cell, type, points);
  });
  return {
    ...piece,
    cellCount,
    cells: topologyArrays(split.connectivity, split.ends, split.types),
    cellData: piece.cellData.map((array) => pickTuples(array, split.origins)),
  };
}

/**
 * A pyramid stands on each square of a layer of nodes, and one hangs from each square of the layer above. Tetrahedra
 * fill the gaps. A word lists the corners of a part, each as its steps in x, y and z.
 */
function partsOfPyramid(degree: number): Part[] {
  const indexOf = latticeIndex('pyramid', degree);
  const parts: Part[] = [];
  for (let z = 0; z < degree; z++) {
    const last = degree - z - 1;
    for (let y = 0; y <= last; y++)
      for (let x = 0; x <= last; x++) {
        const nodeAt = (steps: string): number => indexOf([x, y, z].map((start, d) => start + Number(steps[d])));
        const add = (type: number, word: string): number => parts.push({ type, nodes: word.split(' ').map(nodeAt) });
        add(PYRAMID, '000 100 110 010 001');
        if (x < last) add(TETRAHEDRON, '100 110 001 101');
        if (y < last) add(TETRAHEDRON, '110 010 001 011');
        if (x < last && y < last) add(PYRAMID, '001 011 111 101 110');
      }
  }
  return parts;
}
