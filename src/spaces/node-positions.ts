import { geometryBasis } from '../elements/basis-of.js';
import type { ReferenceCell } from '../geometry/reference-cell.js';
import type { Grid } from '../grid/grid.js';
import { byShape } from './dof-table.js';
import type { SpaceLeaf } from './function-space.js';

/** For each axis, the coordinate of each node of a scalar leaf. */
export function nodePositions(grid: Grid, { numbering, bases }: SpaceLeaf): Float64Array[] {
  const { dimWorld, cells } = grid;
  const { offsets, ofCell, count } = numbering;
  const axes = Array.from({ length: dimWorld }, () => new Float64Array(count));
  const weights = byShape(grid, (cell) =>
    bases[cell.id]!.functionals.map(([point]) => mapWeights(grid, cell, point!.local)),
  );
  const isPlaced = new Uint8Array(count);
  const placeCell = (cell: number): void => {
    const { nodes } = grid.cellMap(cell);
    const own = weights[cells.shapes[cell]!]!;
    for (let i = 0; i < own.length; i++) {
      const node = ofCell[offsets[cell]! + i]!;
      if (isPlaced[node] === 1) continue;
      isPlaced[node] = 1;
      for (let w = 0; w < dimWorld; w++) axes[w]![node] = coordinateOf(own[i]!, nodes, dimWorld, w);
    }
  };
  for (let cell = 0; cell < grid.cellCount; cell++) placeCell(cell);
  return axes;
}

function mapWeights(grid: Grid, cell: ReferenceCell, local: readonly number[]): Float64Array {
  const { value, size } = geometryBasis(cell, grid.curved?.order ?? 1);
  const weights = new Float64Array(size);
  value.evaluate(local, weights);
  return weights;
}

/** Differences keep their digits on a mesh that lies far from the origin. */
function coordinateOf(weights: Float64Array, nodes: Float64Array, dimWorld: number, w: number): number {
  let offset = 0;
  for (let k = 1; k < weights.length; k++) offset += weights[k]! * (nodes[k * dimWorld + w]! - nodes[w]!);
  return nodes[w]! + offset;
}
