import type { CsrMatrix } from '../csr-matrix.js';
import { TILE } from '../direct/tile.js';
import { clear } from '../engine/clear.js';
import { Layout, Region } from '../engine/region.js';
import { combining, multiplying, projecting, STRETCH } from './block-kernels.js';

/** The vectors of a block. Vector q of block b has the place WIDTH·b + q. */
export const WIDTH = TILE;

/**
 * A stack of blocks beside the mass matrix, where kernels reach them. Vectors that a block lacks are zero. A table has a
 * row of WIDTH numbers for each place.
 */
export class BlockStore {
  /** How many blocks there are. Lower it to drop the last. */
  count = 0;
  private readonly region: Region;
  private readonly at;
  private readonly length: number;
  private readonly entries: number;

  /** It must be released. */
  constructor(M: CsrMatrix, capacity: number) {
    const length = (this.length = M.rows);
    this.entries = M.values.length;
    const layout = new Layout();
    this.at = {
      rowStart: layout.reserve(length + 1, 4),
      columnIndex: layout.reserve(this.entries, 4),
      values: layout.reserve(this.entries, 8),
      tiles: layout.reserve(capacity * WIDTH * WIDTH, 8),
      out: layout.reserve(WIDTH * length, 8),
      blocks: layout.reserve(capacity * WIDTH * length, 8),
    };
    this.region = new Region(layout.bytes, 'the search for eigenpairs', 'Ask for fewer, or use a coarser grid');
    const { i32, f64 } = this.region.views;
    i32.set(M.rowStart, this.at.rowStart / 4);
    i32.set(M.columnIndex, this.at.columnIndex / 4);
    f64.set(M.values, this.at.values / 8);
  }

  /** Adds as many blocks as the vectors need, and gives their places. */
  push(vectors: readonly Float64Array[]): number[] {
    const first = WIDTH * this.count;
    vectors.forEach((vector, k) => {
      if (k % WIDTH === 0) clear(this.region, this.blockAt(this.count++), 8 * WIDTH * this.length);
      const block = this.view(this.blockAt(this.count - 1));
      for (let i = 0, at = k % WIDTH; i < vector.length; i++, at += WIDTH) block[at] = vector[i]!;
    });
    return vectors.map((_, k) => first + k);
  }

  /** A copy. */
  vector(place: number): Float64Array {
    return this.column(this.blockAt(Math.floor(place / WIDTH)), place % WIDTH);
  }

  /** M times some vectors of the last block. */
  timesMass(places: readonly number[]): Float64Array[] {
    this.multiplyLast();
    return places.map((place) => this.column(this.at.out, place % WIDTH));
  }

  /** The table of the inner products by M of all vectors with those of the last block. */
  productsWithLast(): Float64Array {
    const { region, at, count, length } = this;
    this.multiplyLast();
    region.run(projecting, count, count * length * WIDTH ** 2, { ...at, x: at.out, length });
    return region.f64(at.tiles, count * WIDTH ** 2).slice();
  }

  /** The first few of the combinations of all vectors whose weights are the table's columns. */
  combinations(weights: Float64Array, count: number): Float64Array[] {
    this.combine(weights);
    return Array.from({ length: count }, (_, q) => this.column(this.at.out, q));
  }

  /** Puts those combinations in the place of the last block. */
  replaceLast(weights: Float64Array): void {
    this.combine(weights);
    this.view(this.blockAt(this.count - 1)).set(this.view(this.at.out));
  }

  release(): void {
    this.region.release();
  }

  private multiplyLast(): void {
    const { region, at, length } = this;
    const x = this.blockAt(this.count - 1);
    region.run(multiplying, Math.ceil(length / STRETCH), WIDTH * this.entries, { ...at, x, length });
  }

  private combine(weights: Float64Array): void {
    const { region, at, count, length } = this;
    region.views.f64.set(weights, at.tiles / 8);
    region.run(combining, Math.ceil(length / STRETCH), count * length * WIDTH ** 2, { ...at, length, count });
  }

  private blockAt(block: number): number {
    return this.at.blocks + 8 * WIDTH * this.length * block;
  }

  private view(offset: number): Float64Array {
    return this.region.f64(offset, WIDTH * this.length);
  }

  private column(offset: number, q: number): Float64Array {
    const [block, vector] = [this.view(offset), new Float64Array(this.length)];
    for (let i = 0; i < vector.length; i++) vector[i] = block[WIDTH * i + q]!;
    return vector;
  }
}
