import { defineKernel } from '../engine/kernel.js';
import type { Region } from '../engine/region.js';
import { load, select, valueOf, type Int } from '../engine/values.js';
import { IN_TILE, product, STRIP_STEP, TILE, tileProduct, tilesFor, writeTileProduct } from './tile.js';

/** C has `rows` × `columns` entries, A `rows` × `depth`, and B `depth` × `columns`. */
export interface DenseProduct {
  readonly rows: number;
  readonly columns: number;
  /** Fastest from 64 to 256. */
  readonly depth: number;
  /** Where the first entries lie in the region, in bytes. */
  readonly a: number;
  readonly b: number;
  readonly c: number;
  /** All three are stored by columns, this many entries apart. */
  readonly stride: number;
  /** Where there is room for {@link packedLength} numbers. */
  readonly packs: number;
}

/** The rows and the columns of a chunk. Its part of A stays in the second cache. */
const BLOCK = 128;

export const packedLength = (rows: number, columns: number, depth: number): number =>
  TILE * (tilesFor(rows) + tilesFor(columns)) * depth;

/** C ← C − A·B. Nothing outside C and the packs is written. */
export function subtractProduct(region: Region, { rows, columns, depth, a, b, c, stride, packs }: DenseProduct): void {
  if (rows === 0 || columns === 0 || depth === 0) return;
  const down = Math.ceil(rows / BLOCK);
  const across = Math.ceil(columns / BLOCK);
  const left = packs;
  const right = packs + 8 * packedLength(rows, 0, depth);
  const step = 8 * stride;
  region.run(packing, down, 4 * rows * depth, { from: a, to: left, rows, depth, rowStep: 8, step });
  region.run(packing, across, 4 * columns * depth, {
    from: b,
    to: right,
    rows: columns,
    depth,
    rowStep: step,
    step: 8,
  });
  region.run(updating, down * across, rows * columns * depth, { left, right, c, rows, columns, depth, step, down });
}

const endOfBlock = (first: Int, count: Int): Int => select(first.plus(BLOCK).lessThan(count), first.plus(BLOCK), count);

/** Copies a matrix to strips. The last strip is filled up with the last row. */
const packing = defineKernel({
  addresses: ['from', 'to'],
  counts: ['rows', 'depth', 'rowStep', 'step'],
  write(f, chunk, { from, to, rows, depth, rowStep, step }) {
    const first = f.local(chunk.times(BLOCK));
    f.for(first, endOfBlock(first, rows), TILE, (i) => {
      const row = (r: number): Int => select(i.plus(r).lessThan(rows), i.plus(r), rows.minus(1));
      const sources = IN_TILE.map((r) => f.local(from.plus(row(r).times(rowStep))));
      const strip = f.local(to.plus(i.times(depth).times(8)));
      const column = f.local(valueOf('i32', 0));
      f.for(strip, strip.plus(depth.times(STRIP_STEP)), STRIP_STEP, (at) => {
        sources.forEach((source, r) => f.store(at, load('f64', source.plus(column)), 8 * r));
        column.add(step);
      });
    });
  },
  plain({ f64 }, chunk, { from, to, rows, depth, rowStep, step }) {
    const end = Math.min((chunk + 1) * BLOCK, TILE * tilesFor(rows));
    for (let i = chunk * BLOCK; i < end; i++) {
      const source = (from + Math.min(i, rows - 1) * rowStep) / 8;
      const target = to / 8 + (i - (i % TILE)) * depth + (i % TILE);
      for (let k = 0, next = step / 8; k < depth; k++) f64[target + TILE * k] = f64[source + k * next]!;
    }
  },
});

const updating = defineKernel({
  addresses: ['left', 'right', 'c'],
  counts: ['rows', 'columns', 'depth', 'step', 'down'],
  write(f, chunk, { left, right, c, rows, columns, depth, step, down }) {
    const firstColumn = f.local(chunk.over(down).times(BLOCK));
    const firstRow = f.local(chunk.times(BLOCK).minus(firstColumn.times(down)));
    const strip = (pack: Int, i: Int): Int => pack.plus(i.times(depth).times(8));
    f.for(firstColumn, endOfBlock(firstColumn, columns), TILE, (j) => {
      f.for(firstRow, endOfBlock(firstRow, rows), TILE, (i) => {
        const sums = writeTileProduct(f, strip(left, i), strip(right, j), depth);
        const at = f.local(c.plus(j.times(step)).plus(i.times(8)));
        sums.forEach((sum, q) => {
          const whole = (): void =>
            sum.forEach((pair, h) => f.store(at, load('f64x2', at, 16 * h).minus(pair), 16 * h));
          const entry = (r: number): void => f.store(at, load('f64', at, 8 * r).minus(sum[r >> 1]!.lane(r & 1)), 8 * r);
          const part = (): void => IN_TILE.forEach((r) => f.if(i.plus(r).lessThan(rows), () => entry(r)));
          f.if(j.plus(q).lessThan(columns), () => f.if(i.plus(TILE - 1).lessThan(rows), whole, part));
          at.add(step);
        });
      });
    });
  },
  plain({ f64 }, chunk, { left, right, c, rows, columns, depth, step, down }) {
    const firstRow = (chunk % down) * BLOCK;
    const firstColumn = Math.floor(chunk / down) * BLOCK;
    for (let j = firstColumn; j < Math.min(firstColumn + BLOCK, columns); j += TILE)
      for (let i = firstRow; i < Math.min(firstRow + BLOCK, rows); i += TILE) {
        tileProduct(f64, left / 8 + i * depth, right / 8 + j * depth, depth);
        for (let q = 0; q < TILE && j + q < columns; q++)
          for (let r = 0, at = (c + (j + q) * step) / 8 + i; r < TILE && i + r < rows; r++)
            f64[at + r]! -= product[TILE * q + r]!;
      }
  },
});
