import type { Task } from '../../base/progress.js';
import type { CsrMatrix } from '../csr-matrix.js';
import { Layout, Region } from '../engine/region.js';
import type { LinearMap } from '../solver.js';
import { gather, scatter } from './locality.js';
import { rowKernel, TILES, type RowOperation } from './row-kernels.js';
import { Tiler, type Arrangement } from './tiles.js';

const GROUPS_BETWEEN_PAUSES = 4096;
const ENTRIES_PER_CHUNK = 32_768;

/** The vectors that lie beside a packed matrix. */
export type Slot = 'b' | 'x' | 'y';

export interface TileArrays {
  readonly firstTile: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** A copy of a matrix in the form that multiplies fastest: in blocks, in a local order, and where kernels reach it. */
export class PackedMatrix implements LinearMap {
  readonly rows: number;
  readonly columns: number;
  private readonly region: Region;
  private readonly at: Readonly<Record<Slot | 'firstTile' | 'indices' | 'values' | 'inverse' | 'omega', number>>;
  private readonly length: number;

  private constructor(
    A: CsrMatrix,
    readonly arrangement: Arrangement,
    private readonly tiles: number,
  ) {
    const { size, rows, columns } = arrangement;
    [this.rows, this.columns] = [A.rows, A.columns];
    this.length = Math.max(rows.length, columns.length);
    const layout = new Layout();
    this.at = {
      firstTile: layout.reserve(rows.length / size + 1, 4),
      omega: layout.reserve(1, 8),
      b: layout.reserve(this.length, 8),
      x: layout.reserve(this.length, 8),
      y: layout.reserve(this.length, 8),
      inverse: layout.reserve(rows.length * size, 8),
      indices: layout.reserve(tiles * TILES[size].indices, 4),
      values: layout.reserve(tiles * TILES[size].values, 8),
    };
    this.region = new Region(layout.bytes, 'the iterative solver');
  }

  static *of(A: CsrMatrix, arrangement: Arrangement): Task<PackedMatrix> {
    const tiler = new Tiler(A, arrangement);
    const groups = arrangement.rows.length / arrangement.size;
    const firstTile = new Int32Array(groups + 1);
    yield* inStretches(groups, (from, to) => {
      for (let group = from; group < to; group++) firstTile[group + 1] = tiler.count(group, firstTile[group]!);
    });
    tiler.rewind();
    const packed = new PackedMatrix(A, arrangement, firstTile[groups]!);
    packed.arrays.firstTile.set(firstTile);
    yield* inStretches(groups, (from, to) => {
      const { indices, values } = packed.arrays;
      for (let group = from; group < to; group++) tiler.write(group, firstTile[group]!, indices, values);
    });
    return packed;
  }

  /** Like `vector`, they must not be kept. */
  get arrays(): TileArrays {
    const { region, at, tiles } = this;
    const { size, rows } = this.arrangement;
    return {
      firstTile: region.i32(at.firstTile, rows.length / size + 1),
      indices: region.i32(at.indices, tiles * TILES[size].indices),
      values: region.f64(at.values, tiles * TILES[size].values),
    };
  }

  /** The blocks of D⁻¹, each by columns, for the caller to fill. Like `vector`, it must not be kept. */
  get inverse(): Float64Array {
    return this.region.f64(this.at.inverse, this.arrangement.rows.length * this.arrangement.size);
  }

  /** One of the vectors, in the packed order. It may move whenever another region is made. */
  vector(slot: Slot): Float64Array {
    return this.region.f64(this.at[slot], this.length);
  }

  /** Reads the vectors `b` and `from`, and writes `to`. */
  run(operation: RowOperation, from: Slot, to: Slot, omega = 1): void {
    const { region, at, tiles } = this;
    const { size, rows } = this.arrangement;
    const groups = rows.length / size;
    const work = rows.length * size + (operation === 'scale' ? 0 : tiles * TILES[size].values);
    const groupsPerChunk = Math.ceil((ENTRIES_PER_CHUNK * groups) / work);
    region.views.f64[at.omega / 8] = omega;
    const args = { ...at, x: at[from], out: at[to], groups, groupsPerChunk };
    if (groups > 0) region.run(rowKernel(size, operation), Math.ceil(groups / groupsPerChunk), work, args);
  }

  apply(x: Float64Array, out: Float64Array): void {
    gather(x, this.arrangement.columns, this.vector('x'));
    this.run('product', 'x', 'y');
    scatter(this.vector('y'), this.arrangement.rows, out);
  }

  release(): void {
    this.region.release();
  }
}

/** Does some work on groups, with pauses. */
export function* inStretches(count: number, work: (from: number, to: number) => void): Task<void> {
  for (let from = 0; from < count; from += GROUPS_BETWEEN_PAUSES) {
    work(from, Math.min(count, from + GROUPS_BETWEEN_PAUSES));
    yield;
  }
}
