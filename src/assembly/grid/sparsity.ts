import { allocate, checkEntryCount, checkFits } from '../../base/allocate.js';
import type { BlockLayout } from '../../kernels/scatter-block.js';
import type { Positions } from '../../kernels/transfer.js';
import { soundPattern, type SparsityPattern } from '../../linalg/csr-matrix.js';
import { localSizes, type FunctionSpace } from '../../spaces/function-space.js';
import { countRows, fillRows, type Sweep } from './column-sweep.js';
import { forecastEntries } from './forecast.js';
import { counters, incidenceOf } from './incidence.js';
import { NONE, type Links } from './links.js';
import { isScattered } from './prefetch.js';

/** A pattern, and the way from each local matrix into it. */
export interface Sparsity {
  readonly pattern: SparsityPattern;
  readonly links: Links;
  /** Together they hold every local entry that the pattern has. */
  readonly blocks: readonly PlacedBlock[];
  /** Whether the pattern is known to equal its transpose. */
  readonly isSymmetric: boolean;
}

export interface PlacedBlock {
  /** Where each slot's entries start in `positions`. */
  readonly firstPosition: Int32Array;
  /** The place of each local entry within its global row; 0 for one outside the pattern. */
  readonly positions: Positions;
  /** By the id of the cell's shape. Without them, the block is the whole local matrix. */
  readonly layouts: readonly BlockLayout[] | undefined;
}

export const SMALLER = 'Use a coarser grid, a lower degree or fewer components, or solve without a matrix';
/** With fewer local entries, the pattern is built sooner than a user would notice, and needs no forecast. */
export const FEW_ENTRIES = 2 ** 24;

/** `withValues` says that a matrix will follow, so that a pattern which leaves no room for one is refused. */
export function buildSparsity(
  links: Links,
  testSpace: FunctionSpace,
  trialSpace: FunctionSpace,
  withValues: boolean,
): Sparsity {
  const { maskOf, masks, grid } = links;
  const firstPosition = positionOffsets(links, testSpace, trialSpace);
  const [test, trial, localEntries] = [testSpace.dofs, trialSpace.dofs, firstPosition.at(-1)!];
  const bytesPerEntry = withValues ? 12 : 4;
  if (localEntries > FEW_ENTRIES)
    checkRoom(test.count, forecastEntries(links, test, trial), localEntries, bytesPerEntry);
  const { first, members, placeBits } = incidenceOf(trial);
  const rowStart = allocate(Int32Array, test.count + 1, 'the matrix');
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
  const width = positionType(longest);
  const entries = rowStart.at(-1)!;
  const what = `a matrix of ${entries} entries`;
  checkFits(bytesPerEntry * entries + width.BYTES_PER_ELEMENT * localEntries, what, SMALLER);
  const columnIndex = allocate(Int32Array, entries, what, SMALLER);
  const positions = allocate<Positions>(width, localEntries, what, SMALLER);
  fillRows(sweep, columnIndex, positions);
  const pattern = soundPattern({ rows: test.count, columns: trial.count, rowStart, columnIndex });
  return { pattern, links, blocks: [{ firstPosition, positions, layouts: undefined }], isSymmetric: false };
}

export const positionType = (longestRow: number): typeof Uint8Array | typeof Uint16Array | typeof Uint32Array =>
  longestRow <= 2 ** 8 ? Uint8Array : longestRow <= 2 ** 16 ? Uint16Array : Uint32Array;

/** Refuses a matrix for whose forecast number of `entries` there is no room. */
export function checkRoom(rows: number, entries: number, localEntries: number, bytesPerEntry: number): void {
  const positions = positionType(entries / rows).BYTES_PER_ELEMENT * localEntries;
  const what = `a matrix of ${rows} rows and about ${entries.toPrecision(2)} entries`;
  checkFits(bytesPerEntry * entries + positions + 4 * rows, what, SMALLER);
}

/** Sums up the rows' lengths, and returns the longest. */
function startRows(progress: Int32Array, rowStart: Int32Array): number {
  let [total, longest] = [0, 0];
  for (let row = 1; row < rowStart.length; row++) {
    const length = progress[2 * row - 1]!;
    longest = Math.max(longest, length);
    rowStart[row] = total += length;
  }
  checkEntryCount(total, 'the matrix', SMALLER);
  return longest;
}

/** Where each slot's entries start, and the end of the last. It needs no table of DOFs, which may take long to join. */
function positionOffsets({ maskOf, grid }: Links, test: FunctionSpace, trial: FunctionSpace): Int32Array {
  const offsets = allocate(Int32Array, maskOf.length + 1, 'the matrix');
  const [rows, columns] = [Float64Array.from(localSizes(test)), Float64Array.from(localSizes(trial))];
  const total = sumBlocks(maskOf, grid.facets.cells, grid.cells.shapes, rows, columns, offsets);
  checkEntryCount(total, 'the local matrices of all cells', SMALLER);
  return offsets;
}

function sumBlocks(
  maskOf: Int32Array,
  sides: Int32Array,
  shapes: Uint8Array,
  rows: Float64Array,
  columns: Float64Array,
  sums: Int32Array,
): number {
  let total = 0;
  for (let slot = 0; slot < maskOf.length; slot++) {
    if (maskOf[slot] !== NONE) {
      const side = slot - shapes.length;
      const a = side < 0 ? slot : sides[side]!;
      const b = side < 0 ? slot : sides[side ^ 1]!;
      total += rows[shapes[a]!]! * columns[shapes[b]!]!;
    }
    sums[slot + 1] = total;
  }
  return total;
}
