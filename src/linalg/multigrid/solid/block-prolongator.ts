import { allocate } from '../../../base/allocate.js';
import type { Task } from '../../../base/progress.js';
import type { CsrMatrix } from '../../csr-matrix.js';
import { sortIntoGroups, startsOfGroups } from '../../groups.js';
import { inStretches, type PackedMatrix } from '../../packed/packed-matrix.js';
import { buildByRows } from '../../sparse-row.js';
import type { SmoothModes } from '../smooth-modes.js';
import type { Transfer } from '../smoother.js';
import { addProduct, BLOCK, BlockSum, WIDTH } from './block-sum.js';

/**
 * A prolongator with a dense block for each group of rows of a packed matrix and each aggregate that reaches it. Where an
 * aggregate has fewer than six unknowns, the last columns of its blocks are zero.
 */
export class BlockProlongator implements Transfer {
  readonly columns: number;
  /** A coarse vector, with room for the zero columns of the last aggregate. */
  private readonly padded: Float64Array;

  private constructor(
    /** The first block of each group, and the first coarse unknown of each aggregate. */
    private readonly firstBlock: Int32Array,
    private readonly firstColumn: Int32Array,
    private readonly aggregateOf: Int32Array,
    private readonly values: Float64Array,
  ) {
    this.columns = firstColumn.at(-1)!;
    this.padded = new Float64Array(this.columns + WIDTH);
  }

  /** (I − ω·D⁻¹A)·T, where D is the diagonal of blocks. */
  static *smoothed(A: PackedMatrix, omega: number, T: CsrMatrix, coarse: SmoothModes): Task<BlockProlongator> {
    const groups = T.rows / 3;
    const { own, blocks } = blocksOf(T, coarse);
    const AT = new BlockSum(coarse.nodeCount, BLOCK);
    const firstBlock = new Int32Array(groups + 1);
    yield* inStretches(groups, (from, to) => {
      const { firstTile, indices } = A.arrays;
      for (let group = from; group < to; group++) {
        AT.count = 0;
        for (let tile = firstTile[group]!; tile < firstTile[group + 1]!; tile++)
          if (own[indices[tile]! / 3]! >= 0) AT.placeOf(own[indices[tile]! / 3]!);
        firstBlock[group + 1] = firstBlock[group]! + AT.count;
      }
    });
    AT.count = 0;
    const aggregateOf = new Int32Array(firstBlock[groups]!);
    const values = allocate(Float64Array, BLOCK * aggregateOf.length, 'a prolongator');
    yield* inStretches(groups, (from, to) => {
      const { firstTile, indices, values: tiles } = A.arrays;
      const weights = A.inverse.slice(9 * from, 9 * to).map((entry) => -omega * entry);
      for (let group = from; group < to; group++) {
        AT.clear();
        for (let tile = firstTile[group]!; tile < firstTile[group + 1]!; tile++) {
          const other = indices[tile]! / 3;
          if (own[other]! < 0) continue;
          const place = AT.placeOf(own[other]!);
          addProduct(AT.values, place, tiles, 9 * tile, 3, 1, 3, blocks, BLOCK * other);
        }
        for (let slot = 0, block = firstBlock[group]!; slot < AT.count; slot++, block++) {
          if ((aggregateOf[block] = AT.keys[slot]!) === own[group])
            for (let k = 0; k < BLOCK; k++) values[BLOCK * block + k] = blocks[BLOCK * group + k]!;
          addProduct(values, BLOCK * block, weights, 9 * (group - from), 3, 1, 3, AT.values, BLOCK * slot);
        }
      }
    });
    return new BlockProlongator(firstBlock, startsOfGroups(coarse.nodeOf, coarse.nodeCount), aggregateOf, values);
  }

  restrict(fine: Float64Array, coarse: Float64Array): void {
    const { firstBlock, firstColumn, aggregateOf, values, padded } = this;
    padded.fill(0);
    for (let group = 0, block = 0; group < firstBlock.length - 1; group++)
      for (const end = firstBlock[group + 1]!; block < end; block++)
        addProduct(padded, firstColumn[aggregateOf[block]!]!, fine, 3 * group, 1, 0, 1, values, BLOCK * block);
    coarse.set(padded.subarray(0, coarse.length));
  }

  prolongate(coarse: Float64Array, x: Float64Array): void {
    const { firstBlock, firstColumn, aggregateOf, values: P, padded: c } = this;
    c.set(coarse);
    for (let group = 0, block = 0; group < firstBlock.length - 1; group++)
      for (const end = firstBlock[group + 1]!; block < end; block++) {
        const j = firstColumn[aggregateOf[block]!]!;
        // prettier-ignore
        const c0 = c[j]!, c1 = c[j + 1]!, c2 = c[j + 2]!, c3 = c[j + 3]!, c4 = c[j + 4]!, c5 = c[j + 5]!;
        for (let i = 3 * group, k = BLOCK * block; i < 3 * group + 3; i++, k += WIDTH)
          x[i]! += P[k]! * c0 + P[k + 1]! * c1 + P[k + 2]! * c2 + (P[k + 3]! * c3 + P[k + 4]! * c4 + P[k + 5]! * c5);
      }
  }

  /** Σᵢ pᵢⱼ²·fineᵢ for each column j. */
  restrictSquares(fine: Float64Array): Float64Array {
    const { firstBlock, firstColumn, aggregateOf, values } = this;
    const coarse = new Float64Array(this.columns + WIDTH);
    for (let group = 0, block = 0; group < firstBlock.length - 1; group++)
      for (const end = firstBlock[group + 1]!; block < end; block++)
        for (let row = 0, k = BLOCK * block, first = firstColumn[aggregateOf[block]!]!; row < 3; row++)
          for (let j = first; j < first + WIDTH; j++, k++)
            coarse[j]! += values[k]! * values[k]! * fine[3 * group + row]!;
    return coarse.subarray(0, this.columns);
  }

  /** Pᵀ·A·P, an aggregate's rows at a time. */
  galerkinProduct(A: PackedMatrix, { nodeOf, nodeCount }: SmoothModes): Task<CsrMatrix> {
    const { firstBlock, firstColumn, aggregateOf, values } = this;
    const groups = firstBlock.length - 1;
    const { start, items } = sortIntoGroups(aggregateOf, nodeCount);
    const groupOf = new Int32Array(aggregateOf.length);
    for (let group = 0; group < groups; group++) groupOf.fill(group, firstBlock[group], firstBlock[group + 1]);
    const [AtP, PtAP] = [new BlockSum(groups, BLOCK), new BlockSum(nodeCount, WIDTH * WIDTH)];

    const multiplyColumnsOf = (aggregate: number): void => {
      const { firstTile, indices, values: tiles } = A.arrays;
      AtP.clear();
      for (let k = start[aggregate]!; k < start[aggregate + 1]!; k++) {
        const block = items[k]!;
        for (let tile = firstTile[groupOf[block]!]!, end = firstTile[groupOf[block]! + 1]!; tile < end; tile++) {
          const place = AtP.placeOf((indices[tile]! / 3) | 0);
          addProduct(AtP.values, place, tiles, 9 * tile, 3, 3, 1, values, BLOCK * block);
        }
      }
    };
    const multiplyByP = (): void => {
      PtAP.clear();
      for (let slot = 0; slot < AtP.count; slot++)
        for (let block = firstBlock[AtP.keys[slot]!]!, end = firstBlock[AtP.keys[slot]! + 1]!; block < end; block++) {
          const place = PtAP.placeOf(aggregateOf[block]!);
          addProduct(PtAP.values, place, AtP.values, BLOCK * slot, WIDTH, 1, WIDTH, values, BLOCK * block);
        }
    };
    return buildByRows(this.columns, this.columns, (i, row) => {
      const mode = i - firstColumn[nodeOf[i]!]!;
      if (mode === 0) {
        multiplyColumnsOf(nodeOf[i]!);
        multiplyByP();
      }
      row.count = 0;
      for (let slot = 0; slot < PtAP.count; slot++)
        for (
          let j = firstColumn[PtAP.keys[slot]!]!, k = WIDTH * (WIDTH * slot + mode);
          nodeOf[j] === PtAP.keys[slot];
          j++
        )
          row.add(j, PtAP.values[k++]!);
    });
  }
}

/** The aggregate of each group of rows, or −1, and its block of the tentative prolongator. */
function blocksOf(T: CsrMatrix, { nodeOf }: SmoothModes): { own: Int32Array; blocks: Float64Array } {
  const own = new Int32Array(T.rows / 3).fill(-1);
  const blocks = new Float64Array(WIDTH * T.rows);
  for (let i = 0; i < T.rows; i++)
    for (let k = T.rowStart[i]!, place = WIDTH * i; k < T.rowStart[i + 1]!; k++) {
      own[Math.floor(i / 3)] = nodeOf[T.columnIndex[k]!]!;
      blocks[place++] = T.values[k]!;
    }
  return { own, blocks };
}
