import { memo } from '../base/memo.js';
import { attachments } from '../elements/attachments.js';
import type { Grid } from '../grid/grid.js';
import type { Positions } from '../linalg/direct/point-graph.js';
import { byShape } from '../spaces/dof-table.js';
import type { FunctionSpace, SpaceLeaf } from '../spaces/function-space.js';
import type { Numbering } from '../spaces/numbering.js';

/** Puts each DOF at the middle of the vertex, edge, face or cell that carries it. */
export function positionsOf({ grid, leaves, size, dimWorld: dim }: FunctionSpace): Positions {
  const coordinates = new Float64Array(dim * size);
  const known = new Map<Numbering, Float64Array>();
  for (const leaf of leaves) {
    const middles = memo(known, leaf.numbering, () => middlesOf(grid, leaf));
    const { indices } = leaf;
    for (let node = 0; node < indices.length; node++)
      for (let axis = 0; axis < dim; axis++) coordinates[dim * indices[node]! + axis] = middles[dim * node + axis]!;
  }
  return { dim, coordinates };
}

function middlesOf(grid: Grid, { element, numbering }: SpaceLeaf): Float64Array {
  const { dimWorld: dim, coordinates } = grid;
  if (element.family === 'lagrange' && element.degree === 1) return coordinates;
  const { shapes, offsets, vertices } = grid.cells;
  const cornersOf = byShape(grid, (cell) => {
    const byFunction: (readonly number[])[] = [];
    for (const { corners, functions } of attachments(element, cell)) for (const i of functions) byFunction[i] = corners;
    return byFunction;
  });
  const middles = new Float64Array(dim * numbering.count);
  const isPlaced = new Uint8Array(numbering.count);
  const place = (node: number, corners: readonly number[], first: number): void => {
    isPlaced[node] = 1;
    for (let axis = 0; axis < dim; axis++) {
      let sum = 0;
      for (let k = 0; k < corners.length; k++) sum += coordinates[dim * vertices[first + corners[k]!]! + axis]!;
      middles[dim * node + axis] = sum / corners.length;
    }
  };
  for (let cell = 0; cell < shapes.length; cell++) {
    const byFunction = cornersOf[shapes[cell]!]!;
    for (let i = 0, at = numbering.offsets[cell]!; i < byFunction.length; i++, at++)
      if (!isPlaced[numbering.ofCell[at]!]) place(numbering.ofCell[at]!, byFunction[i]!, offsets[cell]!);
  }
  return middles;
}
