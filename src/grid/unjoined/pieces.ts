import { allocate } from '../../base/allocate.js';
import { isOneBlock } from '../blocks.js';
import { BoxTree } from '../box-tree.js';
import type { Grid } from '../grid.js';
import { STRIDE, type Skin } from './skin.js';

/** The sets of cells that hang together through facets. */
export class Pieces {
  readonly count: number;
  readonly ofCell: Int32Array;
  /** 1 for each facet of the skin that reaches into the box around another piece. */
  readonly isNearOther: Uint8Array;

  constructor(skin: Skin) {
    this.ofCell = allocate(Int32Array, skin.grid.cellCount, 'the pieces of the grid');
    // A solve asks whether the grid is one block too, and the answer is kept.
    this.count = hasOneShell(skin) || isOneBlock(skin.grid) ? 1 : numberPieces(skin.grid, this.ofCell);
    this.isNearOther = new Uint8Array(skin.count);
    if (this.count > 1) this.markNear(skin);
  }

  private markNear(skin: Skin): void {
    const { dim, dimWorld } = skin.grid;
    // The boundary of a curve or a surface does not enclose it.
    if (dim < dimWorld) {
      this.isNearOther.fill(1);
      return;
    }
    const box = new Float64Array(6);
    const boxes = new Float64Array(6 * this.count).map((_, k) => (k % 6 < 3 ? 1 : -1) * Number.MAX_VALUE);
    for (let f = 0; f < skin.count; f++)
      for (let w = 0, at = 6 * this.ofCell[skin.cells[f]!]!; w < 3; w++, at++) {
        boxes[at] = Math.min(boxes[at]!, skin.boxes[6 * f + w]!);
        boxes[at + 3] = Math.max(boxes[at + 3]!, skin.boxes[6 * f + 3 + w]!);
      }
    const tree = new BoxTree(this.count, 3, (piece, out) => {
      for (let k = 0; k < 6; k++) out[k] = boxes[6 * piece + k]!;
    });
    let own = 0;
    const isOther = (piece: number): boolean => piece !== own;
    for (let f = 0; f < skin.count; f++) {
      own = this.ofCell[skin.cells[f]!]!;
      skin.boxOf(f, box);
      this.isNearOther[f] = Number(tree.someMeeting(box, isOther));
    }
  }
}

/** Whether the boundary of a solid hangs together. Then it can pass for one piece, without a walk over its cells. */
function hasOneShell({ grid, count, corners, cornerCounts, headingsAt }: Skin): boolean {
  if (grid.dim < 3) return false;
  const parents = new Int32Array(grid.vertexCount);
  let shells = 0;
  for (let vertex = 0; vertex < parents.length; vertex++) {
    parents[vertex] = vertex;
    if (headingsAt[vertex] !== 0) shells++;
  }
  for (let f = 0; f < count; f++)
    for (let i = 1; i < cornerCounts[f]!; i++)
      if (join(parents, corners[STRIDE * f]!, corners[STRIDE * f + i]!)) shells--;
  return shells === 1;
}

/** Writes the piece of each cell, and returns their number. */
function numberPieces({ facets: { cells } }: Grid, ofCell: Int32Array): number {
  for (let cell = 0; cell < ofCell.length; cell++) ofCell[cell] = cell;
  for (let at = 0; at < cells.length; at += 2) if (cells[at + 1]! >= 0) join(ofCell, cells[at]!, cells[at + 1]!);
  let count = 0;
  for (let cell = 0; cell < ofCell.length; cell++)
    ofCell[cell] = ofCell[cell] === cell ? count++ : ofCell[ofCell[cell]!]!;
  return count;
}

/** Unites the sets of two items, and says whether they were apart. Each item points to a lower one of its set, or to itself. */
function join(parents: Int32Array, a: number, b: number): boolean {
  while (parents[a] !== a) a = parents[a] = parents[parents[a]!]!;
  while (parents[b] !== b) b = parents[b] = parents[parents[b]!]!;
  parents[Math.max(a, b)] = Math.min(a, b);
  return a !== b;
}
