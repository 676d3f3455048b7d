import type { Positions } from '../../kernels/transfer.js';
import type { SparsityPattern } from '../../linalg/csr-matrix.js';
import { checkEntryCount, type DofTable } from '../../spaces/dof-table.js';
import { countRows, fillRows, type Sweep } from './column-sweep.js';
import { counters, incidenceOf } from './incidence.js';
import { NONE, type Links } from './links.js';
import { isScattered } from './prefetch.js';

/** A pattern, and the way from each local matrix into it. */
export interface Sparsity {
  readonly pattern: SparsityPattern;
  readonly links: Links;
  /** Where each slot's entries start in `positions`. */
  readonly firstPosition: Int32Array;
  /** The place of each local entry within its global row; 0 for one outside the pattern. */
  readonly positions: Positions;
}

export function buildSparsity(links: Links, test: DofTable, trial: DofTable): Sparsity {
  const { maskOf, masks, grid } = links;
  const { first, members, placeBits } = incidenceOf(trial);
  const firstPosition = positionOffsets(links, test.offsets, trial.offsets);
  const rowStart = new Int32Array(test.count + 1);
  const sweep: Sweep = {
    first,
    members,
    placeBits,
    maskOf,
    masks,
    rowOffsets: test.offsets,
    rowsOfCell: test.ofCell,
    columnOffsets: trial.offsets,
    facetOffsets: maskOf.length > grid.cellCount ? grid.facets.offsets : new Int32Array(0),
    facetsOfCell: grid.facets.ofCell,
    cellsOfFacet: grid.facets.cells,
    isSquare: test === trial,
    isScattered: isScattered(grid),
    progress: counters(2 * test.count),
    firstPosition,
    rowStart,
  };
  countRows(sweep);
  const longest = startRows(sweep.progress, rowStart);
  const width = longest <= 2 ** 8 ? Uint8Array : longest <= 2 ** 16 ? Uint16Array : Uint32Array;
  const columnIndex = new Int32Array(rowStart.at(-1)!);
  const positions = new width(firstPosition.at(-1)!);
  fillRows(sweep, columnIndex, positions);
  const pattern = { rows: test.count, columns: trial.count, rowStart, columnIndex };
  return { pattern, links, firstPosition, positions };
}

/** Sums up the rows' lengths, and returns the longest. */
function startRows(progress: Int32Array, rowStart: Int32Array): number {
  let [total, longest] = [0, 0];
  for (let row = 1; row < rowStart.length; row++) {
    const length = progress[2 * row - 1]!;
    longest = Math.max(longest, length);
    rowStart[row] = total += length;
  }
  checkEntryCount(total, 'the matrix');
  return longest;
}

function positionOffsets({ maskOf, grid }: Links, rows: Int32Array, columns: Int32Array): Int32Array {
  const offsets = new Int32Array(maskOf.length + 1);
  checkEntryCount(sumBlocks(maskOf, grid.facets.cells, rows, columns, offsets), 'the local matrices');
  return offsets;
}

function sumBlocks(
  maskOf: Int32Array,
  sides: Int32Array,
  rows: Int32Array,
  columns: Int32Array,
  sums: Int32Array,
): number {
  let total = 0;
  for (let slot = 0; slot < maskOf.length; slot++) {
    if (maskOf[slot] !== NONE) {
      const side = slot - (rows.length - 1);
      const a = side < 0 ? slot : sides[side]!;
      const b = side < 0 ? slot : sides[side ^ 1]!;
      total += (rows[a + 1]! - rows[a]!) * (columns[b + 1]! - columns[b]!);
    }
    sums[slot + 1] = total;
  }
  return total;
}
