import type { Positions } from '../../kernels/transfer.js';
import type { SparsityPattern } from '../../linalg/csr-matrix.js';
import { checkEntryCount, type DofTable } from '../../spaces/numbering.js';
import { ALL, NONE, type Links } from './links.js';

/** A pattern, and the way from each local matrix into it. */
export interface Sparsity {
  readonly pattern: SparsityPattern;
  readonly links: Links;
  /** Where each slot's entries start in `positions`. */
  readonly firstPosition: Int32Array;
  /** The place of each local entry within its global row; 0 for one outside the pattern. */
  readonly positions: Positions;
}

/** The transpose of a DOF table: for each DOF its cells, ascending, and its place among the DOFs of each. */
function cellsOfDofs({ count, offsets, ofCell }: DofTable): {
  first: Int32Array;
  cells: Int32Array;
  places: Int32Array;
} {
  const first = new Int32Array(count + 2);
  for (let k = 0; k < ofCell.length; k++) first[ofCell[k]! + 2]!++;
  for (let dof = 2; dof < first.length; dof++) first[dof]! += first[dof - 1]!;
  const cells = new Int32Array(ofCell.length);
  const places = new Int32Array(ofCell.length);
  for (let cell = 0; cell < offsets.length - 1; cell++)
    for (let k = offsets[cell]!; k < offsets[cell + 1]!; k++) {
      const at = first[ofCell[k]! + 1]!++;
      cells[at] = cell;
      places[at] = k - offsets[cell]!;
    }
  return { first, cells, places };
}

function sortRange(values: Int32Array, from: number, to: number): void {
  if (to - from > 32) return void values.subarray(from, to).sort();
  for (let k = from + 1; k < to; k++) {
    const value = values[k]!;
    let at = k;
    for (; at > from && values[at - 1]! > value; at--) values[at] = values[at - 1]!;
    values[at] = value;
  }
}

/** Builds a pattern row by row. A row that lies in the same cells as the one before, as a node's components do, is copied. */
class SparsityBuilder {
  private readonly incidence: ReturnType<typeof cellsOfDofs>;
  private readonly isMasked: boolean;
  /** The local rows that make up the current row: for each its slot, the cell of its columns, and its place. */
  private readonly pieces: number[] = [];
  private pieceEnd = 0;
  /** For each column, the last row in which it was met. */
  private readonly lastRow: Int32Array;

  constructor(
    private readonly links: Links,
    private readonly test: DofTable,
    private readonly trial: DofTable,
  ) {
    this.incidence = cellsOfDofs(test);
    this.isMasked = links.masks.length > 2;
    this.lastRow = new Int32Array(trial.count);
  }

  build(): Sparsity {
    const { count: rows } = this.test;
    const rowStart = new Int32Array(rows + 1);
    const isRepeat = new Uint8Array(rows);
    const scratch = new Int32Array(this.trial.count);
    let [total, longest, length] = [0, 0, 0];
    this.lastRow.fill(-1);
    for (let row = 0; row < rows; row++) {
      if (this.repeats(row)) isRepeat[row] = 1;
      else length = this.collect(row, scratch, 0);
      longest = Math.max(longest, length);
      rowStart[row + 1] = total += length;
    }
    checkEntryCount(total, 'the matrix');

    const columnIndex = new Int32Array(total);
    const firstPosition = this.positionOffsets();
    const width = longest <= 2 ** 8 ? Uint8Array : longest <= 2 ** 16 ? Uint16Array : Uint32Array;
    const positions = new width(firstPosition.at(-1)!);
    this.lastRow.fill(-1);
    for (let row = 0; row < rows; row++) {
      const start = rowStart[row]!;
      const end = rowStart[row + 1]!;
      if (isRepeat[row]) {
        columnIndex.copyWithin(start, rowStart[row - 1]!, start);
        this.findPieces(row);
      } else {
        this.collect(row, columnIndex, start);
        sortRange(columnIndex, start, end);
        for (let k = start; k < end; k++) scratch[columnIndex[k]!] = k - start;
      }
      this.enterPositions(scratch, firstPosition, positions);
    }
    return {
      pattern: { rows, columns: this.trial.count, rowStart, columnIndex },
      links: this.links,
      firstPosition,
      positions,
    };
  }

  private repeats(row: number): boolean {
    const { first, cells } = this.incidence;
    const count = first[row + 1]! - first[row]!;
    if (row === 0 || this.isMasked || count !== first[row]! - first[row - 1]!) return false;
    for (let k = first[row]!; k < first[row + 1]!; k++)
      if (cells[k] !== cells[k - count] || this.links.maskOf[cells[k]!] !== ALL) return false;
    return true;
  }

  private addPiece(slot: number, cell: number, place: number): void {
    if (this.links.maskOf[slot] === NONE) return;
    this.pieces[this.pieceEnd++] = slot;
    this.pieces[this.pieceEnd++] = cell;
    this.pieces[this.pieceEnd++] = place;
  }

  private findPieces(row: number): void {
    const { first, cells, places } = this.incidence;
    const { maskOf, grid } = this.links;
    this.pieceEnd = 0;
    for (let k = first[row]!; k < first[row + 1]!; k++) {
      const cell = cells[k]!;
      this.addPiece(cell, cell, places[k]!);
      if (maskOf.length === grid.cellCount) continue;
      const { facets } = grid;
      for (let f = facets.offsets[cell]!; f < facets.offsets[cell + 1]!; f++) {
        const side = 2 * facets.ofCell[f]! + (facets.cells[2 * facets.ofCell[f]!] === cell ? 0 : 1);
        this.addPiece(grid.cellCount + side, facets.cells[side ^ 1]!, places[k]!);
      }
    }
  }

  /** Writes the columns of a row to `out[at]`…, and returns their number. A square matrix always has its diagonal. */
  private collect(row: number, out: Int32Array, at: number): number {
    const { pieces, lastRow, links, isMasked } = this;
    const { offsets, ofCell } = this.trial;
    let end = at;
    if (this.test === this.trial) out[end++] = lastRow[row] = row;
    this.findPieces(row);
    for (let p = 0; p < this.pieceEnd; p += 3) {
      const start = offsets[pieces[p + 1]!]!;
      const size = offsets[pieces[p + 1]! + 1]! - start;
      for (let j = 0; j < size; j++) {
        const column = ofCell[start + j]!;
        if (lastRow[column] === row || (isMasked && !links.has(pieces[p]!, pieces[p + 2]! * size + j))) continue;
        lastRow[column] = row;
        out[end++] = column;
      }
    }
    return end - at;
  }

  private enterPositions(positionOf: Int32Array, firstPosition: Int32Array, positions: Positions): void {
    const { pieces, links, isMasked } = this;
    const { offsets, ofCell } = this.trial;
    for (let p = 0; p < this.pieceEnd; p += 3) {
      const start = offsets[pieces[p + 1]!]!;
      const size = offsets[pieces[p + 1]! + 1]! - start;
      const entry = pieces[p + 2]! * size;
      const at = firstPosition[pieces[p]!]! + entry;
      for (let j = 0; j < size; j++)
        if (!isMasked || links.has(pieces[p]!, entry + j)) positions[at + j] = positionOf[ofCell[start + j]!]!;
    }
  }

  private positionOffsets(): Int32Array {
    const { maskOf, grid } = this.links;
    const sizeOf = ({ offsets }: DofTable, cell: number): number => offsets[cell + 1]! - offsets[cell]!;
    const offsets = new Int32Array(maskOf.length + 1);
    let total = 0;
    for (let slot = 0; slot < maskOf.length; slot++) {
      const side = slot - grid.cellCount;
      if (maskOf[slot] !== NONE)
        total +=
          side < 0
            ? sizeOf(this.test, slot) * sizeOf(this.trial, slot)
            : sizeOf(this.test, grid.facets.cells[side]!) * sizeOf(this.trial, grid.facets.cells[side ^ 1]!);
      offsets[slot + 1] = total;
    }
    checkEntryCount(total, 'the local matrices');
    return offsets;
  }
}

export function buildSparsity(links: Links, test: DofTable, trial: DofTable): Sparsity {
  return new SparsityBuilder(links, test, trial).build();
}
