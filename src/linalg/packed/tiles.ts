/* From compressed rows to the tiles that row-kernels.ts describes. */
import type { CsrMatrix } from '../csr-matrix.js';
import { identity, placesIn } from './locality.js';
import { TILES, type BlockSize } from './row-kernels.js';

/** Which unknown stands at each place of a packed vector. −1 fills up a block. */
export interface Arrangement {
  readonly size: BlockSize;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** Blocks that are emptier than this cost more than single entries. */
const LEAST_FILL = 0.6;
const SAMPLES = 64;

/** Every row and column in its own place, without blocks. */
export const asItIs = ({ rows, columns }: CsrMatrix): Arrangement => ({
  size: 1,
  rows: identity(rows),
  columns: identity(columns),
});

/** For a square matrix, and an `order` of its unknowns that keeps those of a node together. */
export function arrange(A: CsrMatrix, order: Int32Array, nodeOf: Int32Array): Arrangement {
  const counts = new Int32Array(A.rows);
  let largest = 0;
  for (let i = 0; i < A.rows; i++) largest = Math.max(largest, ++counts[nodeOf[i]!]!);
  const size = largest % 3 === 0 ? 3 : largest % 2 === 0 ? 2 : 1;
  if (size > 1) {
    const places = new Int32Array(counts.reduce((sum, count) => sum + size * Math.ceil(count / size), 0)).fill(-1);
    for (let k = 0, place = 0; k < order.length; k++) {
      if (k > 0 && nodeOf[order[k]!] !== nodeOf[order[k - 1]!]) place = size * Math.ceil(place / size);
      places[place++] = order[k]!;
    }
    const blocks = { size, rows: places, columns: places } as const;
    if (new Tiler(A, blocks).sampleFill() >= LEAST_FILL) return blocks;
  }
  return { size: 1, rows: order, columns: order };
}

/** Counts and writes the tiles of each group of rows. */
export class Tiler {
  private readonly placeOf: Int32Array;
  private readonly blockOf: Int32Array;
  /** For each block of columns, the number of its latest tile. */
  private readonly tileOf: Int32Array;

  constructor(
    private readonly A: CsrMatrix,
    private readonly arrangement: Arrangement,
  ) {
    const { size, columns } = arrangement;
    this.placeOf = placesIn(columns, A.columns);
    this.blockOf = size === 1 ? this.placeOf : this.placeOf.map((place) => place / size);
    this.tileOf = new Int32Array(size === 1 ? 0 : columns.length / size).fill(-1);
  }

  /** The number of the tile after those of a group, which start at `first`. Groups must come in ascending order. */
  count(group: number, first: number): number {
    const { size, rows } = this.arrangement;
    if (size === 1) return first + Math.ceil(this.nonzeros(rows[group]!) / TILES[1].indices);
    const { rowStart, columnIndex, values } = this.A;
    const { blockOf, tileOf } = this;
    let next = first;
    for (let place = size * group; place < size * (group + 1) && rows[place]! >= 0; place++)
      for (let k = rowStart[rows[place]!]!, end = rowStart[rows[place]! + 1]!; k < end; k++) {
        const block = blockOf[columnIndex[k]!]!;
        if (tileOf[block]! < first && values[k] !== 0) tileOf[block] = next++;
      }
    return next;
  }

  /** Between the pass that counts and the one that writes. */
  rewind(): void {
    this.tileOf.fill(-1);
  }

  /** Writes the tiles of a group to zeroed arrays. */
  write(group: number, first: number, indices: Int32Array, out: Float64Array): void {
    const { size, rows } = this.arrangement;
    if (size === 1) {
      this.writeRow(rows[group]!, TILES[1].indices * first, indices, out);
      return;
    }
    const { rowStart, columnIndex, values } = this.A;
    const { placeOf, blockOf, tileOf } = this;
    let next = first;
    for (let row = 0; row < size && rows[size * group + row]! >= 0; row++) {
      const i = rows[size * group + row]!;
      for (let k = rowStart[i]!, end = rowStart[i + 1]!; k < end; k++) {
        if (values[k] === 0) continue;
        const block = blockOf[columnIndex[k]!]!;
        if (tileOf[block]! < first) indices[(tileOf[block] = next++)] = size * block;
        out[size * (size * (tileOf[block]! - block) + placeOf[columnIndex[k]!]!) + row] = values[k]!;
      }
    }
  }

  /** The share of nonzero entries in some of the blocks. */
  sampleFill(): number {
    const { size, rows } = this.arrangement;
    const groups = rows.length / size;
    let [nonzeros, tiles] = [0, 0];
    for (let group = 0; group < groups; group += Math.ceil(groups / SAMPLES)) {
      tiles = this.count(group, tiles);
      for (const i of rows.subarray(size * group, size * (group + 1))) if (i >= 0) nonzeros += this.nonzeros(i);
    }
    return nonzeros / (tiles * size * size);
  }

  private nonzeros(i: number): number {
    const { rowStart, values } = this.A;
    let count = 0;
    for (let k = rowStart[i]!, end = rowStart[i + 1]!; k < end; k++) if (values[k] !== 0) count++;
    return count;
  }

  private writeRow(i: number, from: number, indices: Int32Array, out: Float64Array): void {
    const { rowStart, columnIndex, values } = this.A;
    let slot = from;
    for (let k = rowStart[i]!, end = rowStart[i + 1]!; k < end; k++) {
      if (values[k] === 0) continue;
      indices[slot] = this.placeOf[columnIndex[k]!]!;
      out[slot++] = values[k]!;
    }
    for (; slot % TILES[1].indices !== 0; slot++) indices[slot] = indices[slot - 1]!;
  }
}
