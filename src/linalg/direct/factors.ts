import type { Front } from './front.js';
import { allocate, copyBlock } from './storage.js';

/** What one front adds to L and U: from `offset` on, its pivot columns, and then the rest of its pivot rows. */
interface Supernode {
  readonly pivots: number;
  readonly size: number;
  readonly values: Float64Array;
  readonly offset: number;
  /** The front's rows and then its columns. */
  readonly indices: Int32Array;
}

const MAX_CHUNK = 2 ** 20;

/** The factors L and U of a matrix with its rows and columns permuted. */
export class Factors {
  /** How many numbers are stored. */
  entries = 0;
  private readonly supernodes: Supernode[] = [];
  private chunk: Float64Array = new Float64Array(0);
  private used = 0;
  private local = new Float64Array(0);

  /** Keeps the eliminated part of a front, and returns its rows and then its columns. */
  append({ size, stride, values, rows, columns, eliminated: pivots }: Front): Int32Array {
    const indices = new Int32Array(2 * size);
    for (let i = 0; i < size; i++) {
      indices[i] = rows[i]!;
      indices[size + i] = columns[i]!;
    }
    if (pivots === 0) return indices;
    const length = pivots * (2 * size - pivots);
    if (this.used + length > this.chunk.length) {
      this.chunk = allocate(Math.max(length, Math.min(this.entries, MAX_CHUNK)));
      this.used = 0;
    }
    copyBlock(values, stride, 0, size, pivots, this.chunk, this.used);
    copyBlock(values, stride, pivots * stride, pivots, size - pivots, this.chunk, this.used + size * pivots);
    this.supernodes.push({ pivots, size, values: this.chunk, offset: this.used, indices });
    this.used += length;
    this.entries += length;
    if (size > this.local.length) this.local = new Float64Array(2 * size);
    return indices;
  }

  /** Writes A⁻¹·b to x, and uses b up. */
  solve(b: Float64Array, x: Float64Array): void {
    const { supernodes, local } = this;
    for (const supernode of supernodes) forward(supernode, b, local);
    for (let s = supernodes.length - 1; s >= 0; s--) backward(supernodes[s]!, b, x, local);
  }
}

function forward({ pivots, size, values, offset, indices }: Supernode, b: Float64Array, local: Float64Array): void {
  for (let i = 0; i < size; i++) local[i] = b[indices[i]!]!;
  for (let k = 0, column = offset; k < pivots; k++, column += size) {
    const factor = local[k]!;
    for (let i = k + 1; i < size; i++) local[i]! -= factor * values[column + i]!;
  }
  for (let i = 0; i < size; i++) b[indices[i]!] = local[i]!;
}

function backward(supernode: Supernode, b: Float64Array, x: Float64Array, local: Float64Array): void {
  const { pivots, size, values, offset, indices } = supernode;
  for (let i = 0; i < pivots; i++) local[i] = b[indices[i]!]!;
  for (let j = pivots, column = offset + size * pivots; j < size; j++, column += pivots) {
    const factor = x[indices[size + j]!]!;
    for (let i = 0; i < pivots; i++) local[i]! -= factor * values[column + i]!;
  }
  for (let k = pivots - 1; k >= 0; k--) {
    const column = offset + k * size;
    const factor = local[k]! / values[column + k]!;
    x[indices[size + k]!] = factor;
    for (let i = 0; i < k; i++) local[i]! -= factor * values[column + i]!;
  }
}
