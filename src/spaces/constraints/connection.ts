import { reduce } from '../../base/communicator.js';
import type { Grid } from '../../grid/grid.js';
import { distributionOf } from '../distribution.js';
import { progression } from '../dof-table.js';
import type { FunctionSpace } from '../function-space.js';
import { holdsAnywhere } from '../ghost-cells.js';
import type { OrderedLeaf } from '../ordering.js';
import type { Tie } from './constraint.js';

/** Disjoint sets of DOFs. */
class Pieces {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = progression(size, 0, 1);
  }

  /** The lowest DOF in the piece of `dof`. */
  find(dof: number): number {
    const { parents } = this;
    for (; parents[dof] !== dof; dof = parents[dof]!) parents[dof] = parents[parents[dof]!]!;
    return dof;
  }

  join(a: number, b: number): void {
    const first = this.find(a);
    const second = this.find(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }
}

/** The sets of a leaf's DOFs that the cells of this process and the ties link. */
export function piecesOf(space: FunctionSpace, leaf: OrderedLeaf, ties: readonly Tie[]): Pieces {
  const pieces = new Pieces(space.size);
  joinByCells(pieces, space.grid, leaf);
  for (const { dof, terms } of ties) for (const [master] of terms) pieces.join(dof, master);
  return pieces;
}

/** Whether cells and ties link all DOFs of a leaf of `space`, so that a single constant can settle its level. */
export function isConnected(space: FunctionSpace, leaf: OrderedLeaf, ties: readonly Tie[]): boolean {
  const pieces = piecesOf(space, leaf, ties);

  // One DOF is marked, and the marks spread over the pieces of each process and then to the other processes.
  const distribution = distributionOf(space);
  const { indices } = leaf;
  const marks = new Float64Array(space.size);
  const rank = indices.length > 0 ? (distribution?.communicator.rank ?? 0) : Infinity;
  if (!distribution || rank === reduce(distribution.communicator, rank, 'min')) marks[indices[0]!] = 1;
  for (let before = 0; ;) {
    for (const dof of indices) if (marks[dof]) marks[pieces.find(dof)] = 1;
    for (const dof of indices) marks[dof] = marks[pieces.find(dof)]!;
    distribution?.accumulate(marks);
    const marked = indices.reduce((count, dof) => count + Math.sign(marks[dof]!), 0);
    if (!holdsAnywhere(space.grid, marked < indices.length)) return true;
    if (!holdsAnywhere(space.grid, marked > before)) return false;
    before = marked;
  }
}

/** The DOFs of a cell are linked. Discontinuous ones are also linked across facets, where face terms couple them. */
function joinByCells(pieces: Pieces, grid: Grid, { element, numbering, indices }: OrderedLeaf): void {
  const { offsets, ofCell } = numbering;
  const firstOf = (cell: number): number => indices[ofCell[offsets[cell]!]!]!;
  for (let cell = 0; cell < grid.cellCount; cell++)
    for (let k = offsets[cell]! + 1; k < offsets[cell + 1]!; k++) pieces.join(firstOf(cell), indices[ofCell[k]!]!);
  if (element.family !== 'discontinuous') return;
  const { cells } = grid.facets;
  for (let side = 0; side < cells.length; side += 2)
    if (cells[side + 1]! >= 0) pieces.join(firstOf(cells[side]!), firstOf(cells[side + 1]!));
}
