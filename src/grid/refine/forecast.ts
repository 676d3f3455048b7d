import { checkFitsHeap } from '../../base/allocate.js';
import { nodalBasis } from '../../geometry/nodal-basis.js';
import { checkCellCount } from '../check-data.js';
import { checkGridFits, type ShapeCounts } from '../forecast.js';
import type { Grid } from '../grid.js';
import { entitiesOfGroup } from '../groups.js';

export const REFINE_LESS = 'Stop refining earlier, or refine only the cells that need it';

/** Refuses a refinement of `grid` into at least these cells and vertices, if the result cannot fit. */
export function checkRefinementFits(grid: Grid, children: ShapeCounts, vertexCount: number): void {
  const count = children.reduce((sum, [, some]) => sum + some, 0);
  checkCellCount(count);
  let points = vertexCount;
  if (grid.curved) for (const [{ shape }, some] of children) points += some * nodalBasis(shape, grid.curved.order).size;
  // Each child keeps its parent, and on the heap a reference to its placement.
  checkGridFits(children, 8 * grid.dimWorld * points + (4 + 8) * count);
  checkFitsHeap(8 * count, `a grid of ${count} cells`, REFINE_LESS);
}

/** What `refineGroups` keeps on the heap for an entity, and for each piece of it. */
const ENTITY_BYTES = 200;
const PIECE_BYTES = 120;

/** Refuses to halve the edges of groups of edges or faces whose pieces would fill the heap, as a thin plate's can. */
export function checkGroupsFit(grid: Grid): void {
  for (let dim = 1; dim < grid.dim; dim++) {
    const groups = grid.data.groups.filter((group) => group.dim === dim);
    if (groups.length === 0) continue;
    const isMember = new Uint8Array(grid.entities(dim).count);
    for (const group of groups)
      for (const entity of entitiesOfGroup(grid, group)) if (entity >= 0) isMember[entity] = 1;
    let count = 0;
    for (let entity = 0; entity < isMember.length; entity++) count += isMember[entity]!;
    checkFitsHeap(
      count * (ENTITY_BYTES + 2 ** dim * PIECE_BYTES),
      `the pieces of ${count} members of groups`,
      REFINE_LESS,
    );
  }
}
