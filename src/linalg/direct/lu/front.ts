import { packedLength, subtractProduct } from '../dense-product.js';
import type { Arena } from './arena.js';
import { clearing } from './blocks.js';
import { swap } from './columns.js';
import { NARROW, pivoting, substituting } from './pivoting.js';

/** The most pivots by which the whole front is updated at once. */
const PANEL = 96;

/** The bytes that a front takes while it is eliminated. */
export const roomForFront = (size: number, complete: number): number =>
  8 * (size + size * size + packedLength(size, size, Math.min(complete, PANEL)));

/**
 * A dense matrix in the arena: the equation of each row, the unknown of each column, and the values by columns. Its
 * first rows and columns are complete, so they may hold pivots.
 */
export class Front {
  size = 0;
  complete = 0;
  /** The number of pivots so far. They stand first, with L below the diagonal and U on and above it. */
  eliminated = 0;
  /** Where it lies, in bytes. */
  start = 0;
  /** The columns from `eliminated` up to here have not been tried in this round. */
  private candidates = 0;
  private eliminatedBeforeRound = 0;

  /** `stopped` is the place of an integer for the kernels. */
  constructor(
    private readonly arena: Arena,
    private readonly stopped: number,
  ) {}

  get finished(): boolean {
    return this.eliminated === this.candidates;
  }

  /** The place of an entry, in bytes. */
  at(row: number, column: number): number {
    return this.start + 8 * (row + (column + 1) * this.size);
  }

  /** Becomes a zero matrix after the factors, with the first `size` of these labels. */
  reset(rows: Int32Array, columns: Int32Array, size: number, complete: number): void {
    const { arena } = this;
    arena.ensure(roomForFront(size, complete));
    this.start = arena.used;
    this.size = size;
    this.eliminated = this.eliminatedBeforeRound = 0;
    this.candidates = this.complete = complete;
    const { i32 } = arena.region.views;
    for (let i = 0, at = this.start / 4; i < size; i++, at++) {
      i32[at] = rows[i]!;
      i32[at + size] = columns[i]!;
    }
    arena.region.run(clearing, 1, 0, { start: this.at(0, 0), length: size * size });
  }

  /**
   * Eliminates the next columns. Those without a safe pivot are tried again in another round, since a multiplier finds
   * its pivot once the unknowns that it binds are gone. What is left then is for the parent front.
   */
  eliminatePanel(): void {
    const first = this.eliminated;
    const end = Math.min(first + PANEL, this.candidates);
    this.eliminateUpTo(end);
    this.update(first, end, this.size);
    this.candidates = this.setAside(end, this.candidates);
    if (!this.finished || this.eliminated === this.eliminatedBeforeRound) return;
    this.candidates = this.complete;
    this.eliminatedBeforeRound = this.eliminated;
  }

  /** Tries each column before `end` once, and changes none after it but for exchanges of rows. */
  private eliminateUpTo(end: number): void {
    if (end - this.eliminated <= NARROW) {
      this.eliminateNarrow(end);
      return;
    }
    const width = NARROW * Math.ceil((end - this.eliminated) / (2 * NARROW));
    for (let untried = end; this.eliminated < untried;) {
      const first = this.eliminated;
      const stop = Math.min(first + width, untried);
      this.eliminateUpTo(stop);
      this.update(first, stop, end);
      untried = this.setAside(stop, untried);
    }
  }

  private eliminateNarrow(end: number): void {
    const { size, complete, stopped } = this;
    const { region } = this.arena;
    const values = this.at(0, 0);
    const rows = this.start;
    for (let untried = end; this.eliminated < untried;) {
      region.run(pivoting, 1, 0, { values, rows, stopped, size, complete, first: this.eliminated, end });
      this.eliminated = region.views.i32[stopped / 4]!;
      if (this.eliminated < untried) this.swapColumns(this.eliminated, --untried);
    }
  }

  /** Moves the columns before `end` that found no pivot behind the untried ones, and returns the new end of those. */
  private setAside(end: number, untried: number): number {
    for (let j = end - 1; j >= this.eliminated; j--) this.swapColumns(j, --untried);
    return untried;
  }

  /** Eliminates the pivots from `first` on from the columns `from` up to `to`. */
  private update(first: number, from: number, to: number): void {
    if (from === to) return;
    this.substitute(first, this.eliminated, from, to);
    this.subtractBelow(first, this.eliminated, this.size, from, to);
  }

  /** Computes the rows `first` up to `last` of U. */
  private substitute(first: number, last: number, from: number, to: number): void {
    const rows = last - first;
    if (rows > NARROW) {
      const middle = first + NARROW * Math.ceil(rows / (2 * NARROW));
      this.substitute(first, middle, from, to);
      this.subtractBelow(first, middle, last, from, to);
      this.substitute(middle, last, from, to);
    } else if (rows > 1) {
      const l = this.at(first, first);
      const b = this.at(first, from);
      this.arena.region.run(substituting, 1, 0, { l, b, rows, columns: to - from, step: 8 * this.size });
    }
  }

  /** Subtracts L·U of the pivots `first` up to `last` from the rows `last` up to `end`. */
  private subtractBelow(first: number, last: number, end: number, from: number, to: number): void {
    subtractProduct(this.arena.region, {
      rows: end - last,
      columns: to - from,
      depth: last - first,
      a: this.at(last, first),
      b: this.at(first, from),
      c: this.at(last, from),
      stride: this.size,
      packs: this.at(0, this.size),
    });
  }

  private swapColumns(a: number, b: number): void {
    if (a === b) return;
    const { f64, i32 } = this.arena.region.views;
    const labels = this.start / 4 + this.size;
    swap(i32, labels + a, labels + b);
    for (let i = 0, p = this.at(0, a) / 8, q = this.at(0, b) / 8; i < this.size; i++) swap(f64, p + i, q + i);
  }
}
