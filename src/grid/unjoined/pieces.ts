import { allocate } from '../../base/allocate.js';
import { BoxTree } from '../box-tree.js';
import type { Grid } from '../grid.js';
import type { Skin } from './skin.js';

/** The sets of cells that hang together through facets. */
export class Pieces {
  readonly count: number;
  readonly ofCell: Int32Array;
  /** 1 for each facet of the skin that reaches into the box around another piece. */
  readonly isNearOther: Uint8Array;

  constructor(skin: Skin) {
    this.ofCell = allocate(Int32Array, skin.grid.cellCount, 'the pieces of the grid');
    this.count = numberPieces(skin.grid, this.ofCell);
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
    const box = new Float64Array(2 * dimWorld);
    const boxes = new Float64Array(this.count * box.length).map(
      (_, k) => (k % box.length < dim ? 1 : -1) * Number.MAX_VALUE,
    );
    for (let f = 0; f < skin.count; f++) {
      skin.boxOf(f, box);
      for (let w = 0, at = this.ofCell[skin.cells[f]!]! * box.length; w < dim; w++, at++) {
        boxes[at] = Math.min(boxes[at]!, box[w]!);
        boxes[at + dim] = Math.max(boxes[at + dim]!, box[dim + w]!);
      }
    }
    const tree = new BoxTree(this.count, dim, (piece, out) => {
      for (let k = 0; k < out.length; k++) out[k] = boxes[piece * out.length + k]!;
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

/** Writes the piece of each cell, and returns their number. Until the last loop, a cell points to a lower one of its piece. */
function numberPieces({ facets: { cells } }: Grid, ofCell: Int32Array): number {
  for (let cell = 0; cell < ofCell.length; cell++) ofCell[cell] = cell;
  for (let at = 0; at < cells.length; at += 2) {
    let a = cells[at]!;
    let b = cells[at + 1]!;
    if (b < 0) continue;
    while (ofCell[a] !== a) a = ofCell[a] = ofCell[ofCell[a]!]!;
    while (ofCell[b] !== b) b = ofCell[b] = ofCell[ofCell[b]!]!;
    if (a < b) ofCell[b] = a;
    else ofCell[a] = b;
  }
  let count = 0;
  for (let cell = 0; cell < ofCell.length; cell++)
    ofCell[cell] = ofCell[cell] === cell ? count++ : ofCell[ofCell[cell]!]!;
  return count;
}
