import { allocate, checkEntryCount, checkFits } from '../../base/allocate.js';
import { memo } from '../../base/memo.js';
import { localOrder } from '../../grid/local-order.js';
import type { BlockLayout } from '../../kernels/scatter-block.js';
import type { Positions } from '../../kernels/transfer.js';
import { soundPattern } from '../../linalg/csr-matrix.js';
import { byShape } from '../../spaces/dof-table.js';
import type { FunctionSpace } from '../../spaces/function-space.js';
import type { Numbering } from '../../spaces/numbering.js';
import { forecastEntries } from './forecast.js';
import { counters } from './incidence.js';
import type { Band, LeafBlock } from './leaf-blocks.js';
import { ALL, Links } from './links.js';
import { nodeWalk, type NodeWalk } from './node-walk.js';
import { countBlock, fillBlock, type RowSweep } from './row-sweep.js';
import { checkRoom, FEW_ENTRIES, positionType, SMALLER, type PlacedBlock, type Sparsity } from './sparsity.js';

const isDiagonal = ({ components }: LeafBlock): boolean => components[0]!.length === 0;

/** The square pattern that has the blocks of `bands` on every cell. `withValues` says that a matrix will follow. */
export function buildBlockSparsity(space: FunctionSpace, bands: readonly Band[], withValues: boolean): Sparsity {
  const links = new Links(space.grid, false);
  links.maskOf.fill(ALL);
  const bytesPerEntry = withValues ? 12 : 4;
  const localEntries = checkForecast(space, bands, links, bytesPerEntry);
  const builder = new RowBuilder(space);
  const lengths = bands.map((band) => builder.count(band));
  const { rowStart, longest } = builder.startRows();
  const entries = rowStart.at(-1)!;
  const what = `a matrix of ${entries} entries`;
  const type = positionType(longest);
  checkFits(bytesPerEntry * entries + type.BYTES_PER_ELEMENT * localEntries, what, SMALLER);
  const columnIndex = allocate(Int32Array, entries, what, SMALLER);
  const room = (length: number): Positions => allocate<Positions>(type, length, what, SMALLER);
  const blocks = bands.flatMap((band, b) => builder.fill(band, lengths[b]!.fill(0), columnIndex, room));
  const pattern = soundPattern({ rows: space.size, columns: space.size, rowStart, columnIndex });
  return { pattern, links, blocks, isSymmetric: true };
}

/** Refuses early what cannot fit, and returns the number of positions. */
function checkForecast(space: FunctionSpace, bands: readonly Band[], links: Links, bytesPerEntry: number): number {
  const blocks = bands.flatMap(({ numbering: rows, blocks }) =>
    blocks
      .filter((block) => !isDiagonal(block))
      .map(({ group: { numbering: columns }, components }) => {
        const count = pairCount(rows.offsets, columns.offsets);
        checkEntryCount(count, 'the local matrices of all cells', SMALLER);
        return { rows, columns, count, copies: components.flat().length };
      }),
  );
  const sum = (f: (block: (typeof blocks)[number]) => number): number =>
    blocks.reduce((total, block) => total + f(block), 0);
  const localEntries = sum(({ count }) => count);
  if (sum(({ count, copies }) => count * copies) > FEW_ENTRIES) {
    const entries = sum(({ rows, columns, copies }) => copies * forecastEntries(links, rows, columns));
    checkRoom(space.size, entries, localEntries, bytesPerEntry);
  }
  return localEntries;
}

/** The pairs of a row and a column on all cells. `sums` gets where those of each cell start. */
function pairCount(rowOffsets: Int32Array, columnOffsets: Int32Array, sums?: Int32Array): number {
  let total = 0;
  for (let cell = 1; cell < rowOffsets.length; cell++) {
    if (sums !== undefined) sums[cell - 1] = total;
    total += (rowOffsets[cell]! - rowOffsets[cell - 1]!) * (columnOffsets[cell]! - columnOffsets[cell - 1]!);
  }
  return total;
}

/** Counts the rows of all bands, and then fills them. */
class RowBuilder {
  private readonly order: Int32Array | undefined;
  private readonly walks = new Map<Numbering, NodeWalk>();
  /** Until the rows are started, the length of each, one place further on. */
  private readonly rowStart: Int32Array;
  /** Room for a number for each node of any element. */
  private readonly scratch: Record<'lastTurn' | 'found' | 'positionOf', Int32Array>;

  constructor(private readonly space: FunctionSpace) {
    this.order = localOrder(space.grid);
    this.rowStart = counters(space.size + 1);
    const most = Math.max(...space.leaves.map(({ numbering }) => numbering.count));
    const room = (): Int32Array => allocate(Int32Array, most + 1, 'the matrix');
    this.scratch = { lastTurn: room(), found: room(), positionOf: room() };
  }

  /** The lengths of the band's rows, by turn. */
  count(band: Band): Int32Array {
    const lengths = counters(band.numbering.count);
    if (band.blocks.some(isDiagonal)) lengths.fill(1);
    for (const block of band.blocks) if (!isDiagonal(block)) countBlock(this.sweepOf(band, block, lengths));
    const { nodes } = this.walkOf(band.numbering);
    for (const leaf of band.leaves) dealLengths(lengths, nodes, this.space.leaves[leaf]!.indices, this.rowStart);
    return lengths;
  }

  startRows(): { rowStart: Int32Array; longest: number } {
    const { rowStart } = this;
    let [total, longest] = [0, 0];
    for (let row = 1; row < rowStart.length; row++) {
      longest = Math.max(longest, rowStart[row]!);
      rowStart[row] = total += rowStart[row]!;
    }
    checkEntryCount(total, 'the matrix', SMALLER);
    return { rowStart, longest };
  }

  fill(band: Band, lengths: Int32Array, columnIndex: Int32Array, room: (length: number) => Positions): PlacedBlock[] {
    const { space, rowStart, order } = this;
    const dofs = band.leaves.map((leaf) => space.leaves[leaf]!.indices);
    return band.blocks.flatMap((block) => {
      if (isDiagonal(block)) {
        appendDiagonal(this.walkOf(band.numbering).nodes, dofs, lengths, rowStart, columnIndex);
        return [];
      }
      const { group, components } = block;
      const sweep = this.sweepOf(band, block, lengths);
      const firstPosition = allocate(Int32Array, space.grid.cellCount, 'the matrix');
      const positions = room(pairCount(sweep.rows.offsets, sweep.columns.offsets, firstPosition));
      fillBlock(sweep, {
        rowStart,
        columnIndex,
        dofs,
        firstColumns: Int32Array.from(components.flat(), (c) => group.start + c),
        stride: group.leaves.length,
        positions,
        firstPosition,
        positionOf: this.scratch.positionOf,
      });
      const layouts = byShape(space.grid, ({ id }) => layoutOf(space, band, block, id));
      return [{ positions, firstPosition: order ? byCell(firstPosition, order) : firstPosition, layouts }];
    });
  }

  private walkOf(numbering: Numbering): NodeWalk {
    return memo(this.walks, numbering, () => nodeWalk(numbering, this.order));
  }

  private sweepOf(band: Band, { group, components }: LeafBlock, lengths: Int32Array): RowSweep {
    const { lastTurn, found } = this.scratch;
    const [rows, columns] = [this.walkOf(band.numbering), this.walkOf(group.numbering)];
    return { rows, columns, width: components[0]!.length, lengths, lastTurn, found };
  }
}

function dealLengths(lengths: Int32Array, nodes: Int32Array, dofs: Int32Array, rowStart: Int32Array): void {
  for (let turn = 0; turn < nodes.length; turn++) rowStart[dofs[nodes[turn]!]! + 1] = lengths[turn]!;
}

function appendDiagonal(
  nodes: Int32Array,
  dofsByLeaf: readonly Int32Array[],
  lengths: Int32Array,
  rowStart: Int32Array,
  columnIndex: Int32Array,
): void {
  for (let turn = 0; turn < nodes.length; turn++) {
    for (const dofs of dofsByLeaf) columnIndex[rowStart[dofs[nodes[turn]!]!]! + lengths[turn]!] = dofs[nodes[turn]!]!;
    lengths[turn]!++;
  }
}

function byCell(byStep: Int32Array, order: Int32Array): Int32Array {
  const values = allocate(Int32Array, order.length, 'the matrix');
  for (let step = 0; step < order.length; step++) values[order[step]!] = byStep[step]!;
  return values;
}

function layoutOf({ leaves }: FunctionSpace, band: Band, { group, components }: LeafBlock, shape: number): BlockLayout {
  const offsets = [0];
  for (const { bases } of leaves) offsets.push(offsets.at(-1)! + bases[shape]!.size);
  const sizeOf = (leaf: number): number => leaves[leaf]!.bases[shape]!.size;
  return {
    rows: sizeOf(band.leaves[0]!),
    columns: sizeOf(group.leaves[0]!),
    stride: offsets.at(-1)!,
    firstRows: band.leaves.map((leaf) => offsets[leaf]!),
    firstColumns: components.map((linked) => linked.map((c) => offsets[group.leaves[c]!]!)),
  };
}
