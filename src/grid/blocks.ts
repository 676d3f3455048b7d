import { DisjointSets, type Labels } from '../base/disjoint-sets.js';
import { memo } from '../base/memo.js';
import type { Grid } from './grid.js';

const counts = new WeakMap<object, number>();

/** The sets of cells that whole facets join. */
export function blocksOf({ cellCount, facets: { cells } }: Grid): Labels {
  const blocks = new DisjointSets(cellCount);
  for (let side = 0; side < cells.length; side += 2)
    if (cells[side + 1]! >= 0) blocks.join(cells[side]!, cells[side + 1]!);
  return blocks.labels();
}

/** Whether whole facets join all cells. It is false for a distributed grid, of which one process cannot tell. */
export function isOneBlock(grid: Grid): boolean {
  return !grid.partition && memo(counts, grid.meshKey, () => blocksOf(grid).count) === 1;
}
