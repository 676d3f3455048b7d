/* A block is four vectors, stored entry by entry: a strip whose depth is their length. */
import { IN_TILE, product, STRIP_STEP, TILE, tileProduct, writeTileProduct } from '../direct/tile.js';
import { defineKernel } from '../engine/kernel.js';
import { load, loadSplat, select, valueOf, type Int, type Value } from '../engine/values.js';

/** The entries of a chunk. Its part of a block stays in the first cache. */
export const STRETCH = 256;
const TILE_BYTES = TILE * STRIP_STEP;
const HALVES = [0, 16];

const endOfStretch = (first: Int, length: Int): Int =>
  select(first.plus(STRETCH).lessThan(length), first.plus(STRETCH), length);

/** out ← M·x for a sparse matrix, a stretch to a chunk. */
export const multiplying = defineKernel({
  addresses: ['rowStart', 'columnIndex', 'values', 'x', 'out'],
  counts: ['length'],
  write(f, chunk, { rowStart, columnIndex, values, x, out, length }) {
    const first = f.local(chunk.times(STRETCH));
    f.for(first, endOfStretch(first, length), 1, (i) => {
      const sums = HALVES.map(() => f.local(valueOf('f64x2', 0)));
      const bounds = rowStart.plus(i.times(4));
      f.for(load('i32', bounds), load('i32', bounds, 4), 1, (k) => {
        const entry = f.local(x.plus(load('i32', columnIndex.plus(k.times(4))).times(STRIP_STEP)));
        const factor = f.local(loadSplat('f64x2', values.plus(k.times(8))));
        sums.forEach((sum, h) => sum.add(load('f64x2', entry, 16 * h).times(factor)));
      });
      sums.forEach((sum, h) => f.store(out.plus(i.times(STRIP_STEP)), sum, 16 * h));
    });
  },
  plain({ f64, i32 }, chunk, { rowStart, columnIndex, values, x, out, length }) {
    for (let i = chunk * STRETCH; i < Math.min((chunk + 1) * STRETCH, length); i++) {
      // prettier-ignore
      let a = 0, b = 0, c = 0, d = 0;
      for (let k = i32[rowStart / 4 + i]!, end = i32[rowStart / 4 + i + 1]!; k < end; k++) {
        const entry = x / 8 + TILE * i32[columnIndex / 4 + k]!;
        const factor = f64[values / 8 + k]!;
        a += f64[entry]! * factor;
        b += f64[entry + 1]! * factor;
        c += f64[entry + 2]! * factor;
        d += f64[entry + 3]! * factor;
      }
      const at = out / 8 + TILE * i;
      f64[at] = a;
      f64[at + 1] = b;
      f64[at + 2] = c;
      f64[at + 3] = d;
    }
  },
});

/** Tile number `chunk` ← (that block)ᵀ·x, by rows. */
export const projecting = defineKernel({
  addresses: ['blocks', 'x', 'tiles'],
  counts: ['length'],
  write(f, chunk, { blocks, x, tiles, length }) {
    const sums = writeTileProduct(f, x, blocks.plus(chunk.times(length).times(STRIP_STEP)), length);
    sums.flat().forEach((pair, k) => f.store(tiles.plus(chunk.times(TILE_BYTES)), pair, 16 * k));
  },
  plain({ f64 }, chunk, { blocks, x, tiles, length }) {
    tileProduct(f64, x / 8, blocks / 8 + chunk * length * TILE, length);
    f64.set(product, (tiles + chunk * TILE_BYTES) / 8);
  },
});

/** out ← the sum of `count` blocks, each times its tile, a stretch to a chunk. */
export const combining = defineKernel({
  addresses: ['blocks', 'tiles', 'out'],
  counts: ['length', 'count'],
  write(f, chunk, { blocks, tiles, out, length, count }) {
    const first = f.local(chunk.times(STRETCH));
    const [from, to] = [first, endOfStretch(first, length)].map((i) => f.local(out.plus(i.times(STRIP_STEP))));
    f.clear(from!, to!.minus(from!));
    f.for(0, count, 1, (block) => {
      const tile = f.local(tiles.plus(block.times(TILE_BYTES)));
      const weights = HALVES.map((half) => IN_TILE.map((r) => f.local(load('f64x2', tile, STRIP_STEP * r + half))));
      const entry = f.local(blocks.plus(block.times(length).plus(first).times(STRIP_STEP)));
      f.for(from!, to!, STRIP_STEP, (at) => {
        const factors = IN_TILE.map((r) => f.local(loadSplat('f64x2', entry, 8 * r)));
        weights.forEach((half, h) => {
          const add = (sum: Value<'f64x2'>, r: number): Value<'f64x2'> => sum.plus(factors[r]!.times(half[r]!));
          f.store(at, IN_TILE.reduce(add, load('f64x2', at, 16 * h)), 16 * h);
        });
        entry.add(STRIP_STEP);
      });
    });
  },
  plain({ f64 }, chunk, { blocks, tiles, out, length, count }) {
    const [from, to] = [TILE * chunk * STRETCH, TILE * Math.min((chunk + 1) * STRETCH, length)];
    f64.fill(0, out / 8 + from, out / 8 + to);
    for (let block = 0; block < count; block++)
      for (let q = 0; q < TILE; q++) {
        const tile = (tiles + block * TILE_BYTES) / 8 + q;
        const [a, b, c, d] = [f64[tile]!, f64[tile + TILE]!, f64[tile + 2 * TILE]!, f64[tile + 3 * TILE]!];
        let entry = blocks / 8 + block * length * TILE + from;
        for (let at = out / 8 + from + q, end = out / 8 + to; at < end; at += TILE, entry += TILE)
          f64[at] = f64[at]! + f64[entry]! * a + f64[entry + 1]! * b + f64[entry + 2]! * c + f64[entry + 3]! * d;
      }
  },
});
