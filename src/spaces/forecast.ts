import { checkEntryCount, checkFits } from '../base/allocate.js';
import { BarchanError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import { attachments } from '../elements/attachments.js';
import type { FiniteElement, SpaceTree } from '../elements/element.js';
import { countShapes } from '../grid/forecast.js';
import type { Grid } from '../grid/grid.js';
import { transformTree, type Tree } from '../toolkit/index.js';
import { checkPathsFit, sizeOfTree, tooDeep } from '../toolkit/tree/size.js';
import { formatElement } from './shape.js';

/* What a space will need, told from counts alone, so that one which is too large is refused before any work. */

/** Each leaf has tables and objects of its own. This many take over a second on a grid of one cell. */
const MAX_LEAVES = 2 ** 17;
const MAX_NODES = 2 ** 24;
/** Past what Node's call stack allows. */
const MAX_DEPTH = 2 ** 13;
/** The objects of one leaf, beside its path. */
const LEAF_BYTES = 400;

export function checkTreeSize(tree: Tree): void {
  const size = sizeOfTree(tree);
  const checkCount = (count: number, things: string, limit: number): void => {
    if (count > limit)
      throw new BarchanError(
        'limit-exceeded',
        `the tree of a space has ${count} ${things}, past the limit of ${limit}. ` +
          'The number in power counts components, not cells or DOFs; use fewer',
      );
  };
  if (size.depth > MAX_DEPTH) throw tooDeep(size.depth);
  checkCount(size.leaves, 'leaves', MAX_LEAVES);
  checkCount(size.nodes, 'nodes', MAX_NODES);
  checkPathsFit(size, LEAF_BYTES);
}

/** The size of an element's numbering. */
export interface NumberingSize {
  /** A lower bound: edges are not counted before they are needed. */
  readonly dofs: number;
  /** Of the table by cell. */
  readonly entries: number;
  /** Those of the table, unless it is the grid's own list of corners. */
  readonly bytes: number;
}

export function forecastNumbering(grid: Grid, element: FiniteElement): NumberingSize {
  if (element.family === 'lagrange' && element.degree === 1)
    return { dofs: grid.vertexCount, entries: grid.cells.vertices.length, bytes: 0 };
  let dofs = element.family === 'lagrange' ? grid.vertexCount : 0;
  let entries = 0;
  for (const [cell, count] of countShapes(grid))
    for (const { dim, functions } of attachments(element, cell)) {
      entries += count * functions.length;
      // A facet belongs to at most two cells.
      if (dim > 0 && dim >= grid.dim - 1) dofs += (count * functions.length) / (dim === grid.dim ? 1 : 2);
    }
  return { dofs: Math.floor(dofs), entries, bytes: 4 * entries };
}

/** Refuses a space whose tables cannot fit: one for each distinct element, and an index for each DOF. */
export function checkSpaceFits(grid: Grid, tree: SpaceTree): void {
  const numberings = new Map<string, NumberingSize>();
  const dofs = transformTree<SpaceTree, number>(tree, {
    leaf: ({ data }) => memo(numberings, formatElement(data), () => forecastNumbering(grid, data)).dofs,
    power: (count, { degree }) => degree * count,
    composite: (counts) => counts.reduce((sum, count) => sum + count, 0),
  });
  const what = `a space of at least ${dofs} DOFs on ${grid.cellCount} cells`;
  const cure = `Use a coarser grid${tree.kind === 'leaf' ? ' or a lower degree' : ', a lower degree or fewer components'}`;
  // An inner node holds the places of its children's DOFs while it makes the indices.
  let bytes = (tree.kind === 'leaf' ? 4 : 8) * dofs;
  checkEntryCount(dofs, what, cure);
  for (const numbering of numberings.values()) {
    checkEntryCount(numbering.entries, what, cure);
    bytes += numbering.bytes;
  }
  // A space is of no use without room for a function and its residual.
  checkFits(bytes + 16 * dofs, what, cure);
}
