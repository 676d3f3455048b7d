/* Pᵀ·A·P from the packed copy of A, whose rows lie in the order in which they are needed. */
import type { Task } from '../../base/progress.js';
import type { CsrMatrix } from '../csr-matrix.js';
import { transpose } from '../sparse-product.js';
import { buildByRows } from '../sparse-row.js';
import type { PackedMatrix, TileArrays } from './packed-matrix.js';
import { TILES, type BlockSize } from './row-kernels.js';

/** The rows of P are in the packed order. */
export function packedTripleProduct(A: PackedMatrix, P: CsrMatrix): Task<CsrMatrix> {
  const R = transpose(P);
  const RA = new RowSum(A.arrangement.size, P.rows);
  return buildByRows(R.rows, P.columns, (i, row) => {
    const arrays = A.arrays;
    for (let k = R.rowStart[i]!; k < R.rowStart[i + 1]!; k++) RA.add(R.values[k]!, arrays, R.columnIndex[k]!);
    row.setToProduct(RA.columns, RA.values, 0, RA.flush(), P);
  });
}

/** A sum of rows of a packed matrix. */
class RowSum {
  readonly columns: Int32Array;
  readonly values: Float64Array;
  private count = 0;
  /** The first columns of the blocks that were met. The marks and the sums are by column. */
  private readonly blocks: Int32Array;
  private readonly isSeen: Uint8Array;
  private readonly sums: Float64Array;

  constructor(
    private readonly size: BlockSize,
    width: number,
  ) {
    [this.columns, this.blocks] = [new Int32Array(width), new Int32Array(width + 1)];
    [this.values, this.sums] = [new Float64Array(width), new Float64Array(width)];
    this.isSeen = new Uint8Array(width);
  }

  add(factor: number, { firstTile, indices, values }: TileArrays, row: number): void {
    const { size, blocks, isSeen, sums } = this;
    const group = (row / size) | 0;
    const end = TILES[size].indices * firstTile[group + 1]!;
    let { count } = this;
    for (let k = TILES[size].indices * firstTile[group]!; k < end; k++) {
      const j = (blocks[count] = indices[k]!);
      count += 1 - isSeen[j]!;
      isSeen[j] = 1;
      const entry = size * (size * k - group) + row;
      sums[j]! += factor * values[entry]!;
      if (size > 1) sums[j + 1]! += factor * values[entry + size]!;
      if (size > 2) sums[j + 2]! += factor * values[entry + 2 * size]!;
    }
    this.count = count;
  }

  /** Moves the sum to `columns` and `values`, and returns its length. */
  flush(): number {
    const { size, blocks, isSeen, sums, columns, values } = this;
    let length = 0;
    for (let k = 0; k < this.count; k++) {
      isSeen[blocks[k]!] = 0;
      for (let j = blocks[k]!, end = j + size; j < end; j++) {
        columns[length] = j;
        values[length++] = sums[j]!;
        sums[j] = 0;
      }
    }
    this.count = 0;
    return length;
  }
}
