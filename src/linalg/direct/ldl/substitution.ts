/*
 * The triangular solves, a part to a chunk. `x` holds one number for each slot, or four, one for each right-hand side.
 * Four take little longer than one, since most of the time goes into reading L, and each gets the same bits as alone.
 */
import type { FunctionBuilder } from '../../engine/function-builder.js';
import { defineKernel, type Kernel, type Views } from '../../engine/kernel.js';
import { load, loadSplat, pairOf, select, valueOf, type Int, type Value } from '../../engine/values.js';
import { IN_TILE, STRIP_STEP, TILE, writeTileProduct } from '../tile.js';
import { addressOfStrip, FACTOR_ADDRESSES, readPanel, writePanel, type Panel } from './panel-table.js';

/** How many right-hand sides are solved at once. */
export type Sides = 1 | typeof TILE;

const ADDRESSES = [...FACTOR_ADDRESSES, 'parts', 'rows', 'x'] as const;
type Addresses<Number> = Readonly<Record<(typeof ADDRESSES)[number], Number>>;
export type Substitution = Kernel<(typeof ADDRESSES)[number], never>;

/** The entries below the diagonal of a tile, as row and column, in the order of a forward solve. */
const BELOW_DIAGONAL = IN_TILE.flatMap((r) => IN_TILE.slice(0, r).map((q) => [r, q] as const));

/** x ← L⁻¹·x */
const forwardOf = (sides: Sides): Substitution =>
  defineKernel({
    addresses: ADDRESSES,
    counts: [],
    write(f, chunk, args) {
      const part = f.local(args.parts.plus(chunk.times(8)));
      f.for(load('i32', part), load('i32', part, 4), 1, (index) => {
        const writer = new StripWriter(f, args, writePanel(f, args, index), sides);
        f.for(0, writer.panel.height, TILE, (i) => {
          writer.subtractFromRows(i);
          f.if(i.lessThan(writer.panel.width), () => writer.solveTile(i, false));
        });
      });
    },
    plain(views, chunk, args) {
      const part = args.parts / 4 + 2 * chunk;
      for (let index = views.i32[part]!; index < views.i32[part + 1]!; index++)
        for (let side = 0; side < sides; side++) forwardPanel(views, args, readPanel(views, args, index), sides, side);
    },
  });

/** x ← L⁻ᵀ·D⁻¹·x. It reads L from its end without a jump, so that the processor fetches ahead. */
const backwardOf = (sides: Sides): Substitution =>
  defineKernel({
    addresses: ADDRESSES,
    counts: [],
    write(f, chunk, args) {
      const part = f.local(args.parts.plus(chunk.times(8)));
      const index = f.local(load('i32', part, 4));
      f.while(load('i32', part).lessThan(index), () => {
        index.add(-1);
        const writer = new StripWriter(f, args, writePanel(f, args, index), sides);
        const { width, height } = writer.panel;
        writer.divideByPivots();
        f.for(0, height, TILE, (done) => {
          const i = f.local(height.minus(TILE).minus(done));
          f.if(i.lessThan(width), () => writer.solveTile(i, true));
          writer.subtractFromColumns(i);
        });
      });
    },
    plain(views, chunk, args) {
      const part = args.parts / 4 + 2 * chunk;
      for (let index = views.i32[part + 1]! - 1; index >= views.i32[part]!; index--)
        for (let side = 0; side < sides; side++) backwardPanel(views, args, readPanel(views, args, index), sides, side);
    },
  });

export const FORWARD = { 1: forwardOf(1), 4: forwardOf(4) };
export const BACKWARD = { 1: backwardOf(1), 4: backwardOf(4) };

/** Writes the steps for the strip of a panel that begins at row i. They use its entries left of the diagonal tile. */
class StripWriter {
  /** The bytes of one slot of x, and the address of the panel's first. */
  private readonly step: number;
  private readonly own: Int;

  constructor(
    private readonly f: FunctionBuilder,
    private readonly args: Addresses<Int>,
    readonly panel: Panel<Int>,
    private readonly sides: Sides,
  ) {
    this.step = 8 * sides;
    this.own = f.local(args.x.plus(panel.slot.times(this.step)));
  }

  subtractFromRows(i: Int): void {
    const { f } = this;
    if (this.sides === TILE) {
      const sums = writeTileProduct(f, this.own, addressOfStrip(this.panel, i), this.depthAt(i));
      this.rowsAt(i).forEach((row, r) => sums[r]!.forEach((pair, h) => this.subtract(row, 16 * h, pair)));
      return;
    }
    const sums = [f.local(valueOf('f64x2', 0)), f.local(valueOf('f64x2', 0))];
    this.forColumns(i, 1, (entries, x, q) => {
      const factor = f.local(loadSplat('f64x2', x, 8 * q));
      sums.forEach((sum, h) => sum.add(load('f64x2', entries, STRIP_STEP * q + 16 * h).times(factor)));
    });
    this.rowsAt(i).forEach((row, r) => this.subtract(row, 0, sums[r >> 1]!.lane(r & 1)));
  }

  subtractFromColumns(i: Int): void {
    const { f } = this;
    const rows = this.rowsAt(i);
    if (this.sides === TILE) {
      const halves = [0, 16].map((offset) => rows.map((row) => f.local(load('f64x2', row, offset))));
      this.forColumns(i, -1, (entries, x, q) => {
        const factors = IN_TILE.map((r) => f.local(loadSplat('f64x2', entries, STRIP_STEP * q + 8 * r)));
        halves.forEach((half, h) => {
          const term = (r: number): Value<'f64x2'> => half[r]!.times(factors[r]!);
          this.subtract(
            x,
            this.step * q + 16 * h,
            term(0)
              .plus(term(2))
              .plus(term(1).plus(term(3))),
          );
        });
      });
      return;
    }
    const pairs = [0, 2].map((r) => f.local(pairOf(load('f64', rows[r]!), load('f64', rows[r + 1]!))));
    this.forColumns(i, -1, (entries, x, q) => {
      const term = (h: number): Value<'f64x2'> => load('f64x2', entries, STRIP_STEP * q + 16 * h).times(pairs[h]!);
      const sum = f.local(term(0).plus(term(1)));
      this.subtract(x, 8 * q, sum.lane(0).plus(sum.lane(1)));
    });
  }

  /** Solves with the strip's tile on the diagonal, or with its transpose. */
  solveTile(i: Int, isTransposed: boolean): void {
    const { f, step } = this;
    const tile = f.local(addressOfStrip(this.panel, i).plus(i.times(STRIP_STEP)));
    const x = f.local(this.own.plus(i.times(step)));
    for (const [r, q] of isTransposed ? BELOW_DIAGONAL.toReversed() : BELOW_DIAGONAL) {
      const [to, from] = isTransposed ? [q, r] : [r, q];
      const factor = f.local(load('f64', tile, STRIP_STEP * q + 8 * r));
      for (let side = 0; side < step; side += 8)
        this.subtract(x, step * to + side, factor.times(load('f64', x, step * from + side)));
    }
  }

  divideByPivots(): void {
    const { f, step, panel } = this;
    f.for(0, panel.width, 1, (k) => {
      const pivot = f.local(load('f64', this.args.pivots.plus(panel.slot.plus(k).times(8))));
      const x = f.local(this.own.plus(k.times(step)));
      for (let side = 0; side < step; side += 8) f.store(x, load('f64', x, side).over(pivot), side);
    });
  }

  /** `body` gets the addresses of a tile of the strip and of its columns in x, and a column of that tile. */
  private forColumns(i: Int, direction: 1 | -1, body: (entries: Int, x: Int, q: number) => void): void {
    const { f, step } = this;
    const depth = f.local(this.depthAt(i));
    const first = direction > 0 ? valueOf('i32', 0) : depth.minus(TILE);
    const entries = f.local(addressOfStrip(this.panel, i).plus(first.times(STRIP_STEP)));
    const x = f.local(this.own.plus(first.times(step)));
    f.for(0, depth, TILE, () => {
      for (const q of direction > 0 ? IN_TILE : IN_TILE.toReversed()) body(entries, x, q);
      entries.add(direction * TILE * STRIP_STEP);
      x.add(direction * TILE * step);
    });
  }

  private depthAt(i: Int): Int {
    return select(i.lessThan(this.panel.width), i, this.panel.width);
  }

  /** The addresses of the strip's rows in x. */
  private rowsAt(i: Int): Int[] {
    const { f, args } = this;
    const slots = f.local(args.rows.plus(this.panel.firstRow.plus(i).times(4)));
    return IN_TILE.map((r) => f.local(args.x.plus(load('i32', slots, 4 * r).times(this.step))));
  }

  private subtract<T extends 'f64' | 'f64x2'>(address: Int, offset: number, value: Value<T>): void {
    this.f.store(address, load(value.type, address, offset).minus(value), offset);
  }
}

function forwardPanel(
  { f64, i32 }: Views,
  args: Addresses<number>,
  panel: Panel<number>,
  sides: Sides,
  side: number,
): void {
  const { width, height, start } = panel;
  const x = args.x / 8 + side;
  const own = x + sides * panel.slot;
  for (let i = 0, rows = args.rows / 4 + panel.firstRow; i < height; i += TILE, rows += TILE) {
    // prettier-ignore
    let a = 0, b = 0, c = 0, d = 0;
    let at = start + i * width;
    for (let k = 0, depth = Math.min(i, width); k < depth; k++, at += TILE) {
      const factor = f64[own + sides * k]!;
      a += f64[at]! * factor;
      b += f64[at + 1]! * factor;
      c += f64[at + 2]! * factor;
      d += f64[at + 3]! * factor;
    }
    f64[x + sides * i32[rows]!]! -= a;
    f64[x + sides * i32[rows + 1]!]! -= b;
    f64[x + sides * i32[rows + 2]!]! -= c;
    f64[x + sides * i32[rows + 3]!]! -= d;
    for (let r = 1; i < width && r < TILE; r++)
      for (let q = 0; q < r; q++) f64[own + sides * (i + r)]! -= f64[at + TILE * q + r]! * f64[own + sides * (i + q)]!;
  }
}

function backwardPanel(
  { f64, i32 }: Views,
  args: Addresses<number>,
  panel: Panel<number>,
  sides: Sides,
  side: number,
): void {
  const { width, height, start } = panel;
  const x = args.x / 8 + side;
  const own = x + sides * panel.slot;
  for (let k = 0; k < width; k++) f64[own + sides * k]! /= f64[args.pivots / 8 + panel.slot + k]!;
  for (let i = height - TILE; i >= 0; i -= TILE) {
    let at = start + i * width;
    for (let r = TILE - 1; i < width && r > 0; r--)
      for (let q = 0; q < r; q++)
        f64[own + sides * (i + q)]! -= f64[at + TILE * (i + q) + r]! * f64[own + sides * (i + r)]!;
    const rows = args.rows / 4 + panel.firstRow + i;
    const a = f64[x + sides * i32[rows]!]!;
    const b = f64[x + sides * i32[rows + 1]!]!;
    const c = f64[x + sides * i32[rows + 2]!]!;
    const d = f64[x + sides * i32[rows + 3]!]!;
    for (let k = 0, depth = Math.min(i, width); k < depth; k++, at += TILE)
      f64[own + sides * k]! -= f64[at]! * a + f64[at + 2]! * c + (f64[at + 1]! * b + f64[at + 3]! * d);
  }
}
