/*
 * Turns a block that has all its updates into rows of L, a strip at a time and from left to right, given the panel's rows
 * on the diagonal above it. The block's own strip keeps L·D meanwhile.
 *
 * Until a pivot is found, its place in D holds its substitute, which is taken if the pivot is smaller in size.
 */
import { defineKernel } from '../../engine/kernel.js';
import { load, loadSplat, select } from '../../engine/values.js';
import { product, STRIP_STEP, TILE, tileProduct, writeTileProduct } from '../tile.js';
import { BLOCK_ADDRESSES, readBlock, writeBlock } from './blocks.js';
import { addressOfStrip, indexOfRow } from './panel-table.js';

export const eliminating = defineKernel({
  addresses: BLOCK_ADDRESSES,
  counts: [],
  write(f, chunk, args) {
    const { panel, from, to, strip } = writeBlock(f, args, chunk);
    f.for(from, to, TILE, (i) => {
      f.for(0, select(i.lessThan(panel.width), i.plus(TILE), panel.width), TILE, (j) => {
        const sums = writeTileProduct(f, strip, addressOfStrip(panel, j), j);
        const tileOf = (start: typeof i): typeof i => f.local(start.plus(j.times(STRIP_STEP)));
        const [own, diagonal, kept] = [
          tileOf(addressOfStrip(panel, i)),
          tileOf(addressOfStrip(panel, j)),
          tileOf(strip),
        ];
        const pivots = f.local(args.pivots.plus(panel.slot.plus(j).times(8)));
        sums.forEach((column, q) => {
          column.forEach((pair, h) => {
            pair.set(load('f64x2', own, STRIP_STEP * q + 16 * h).minus(pair));
            for (let p = 0; p < q; p++)
              pair.set(pair.minus(sums[p]![h]!.times(loadSplat('f64x2', diagonal, STRIP_STEP * p + 8 * q))));
            f.store(kept, pair, STRIP_STEP * q + 16 * h);
          });
          f.if(i.equals(j), () => {
            const [pivot, substitute] = [column[q >> 1]!.lane(q & 1), load('f64', pivots, 8 * q)];
            f.store(pivots, select(pivot.abs().lessThan(substitute.abs()), substitute, pivot), 8 * q);
          });
          column.forEach((pair, h) =>
            f.store(own, pair.over(loadSplat('f64x2', pivots, 8 * q)), STRIP_STEP * q + 16 * h),
          );
        });
      });
    });
  },
  plain(views, chunk, args) {
    const { f64 } = views;
    const { panel, from, to, strip } = readBlock(views, args, chunk);
    for (let i = from; i < to; i += TILE)
      for (let j = 0; j < Math.min(i + TILE, panel.width); j += TILE) {
        tileProduct(f64, strip, indexOfRow(panel, j), j);
        const own = indexOfRow(panel, i) + TILE * j;
        const diagonal = indexOfRow(panel, j) + TILE * j;
        const kept = strip + TILE * j;
        for (let q = 0, at = args.pivots / 8 + panel.slot + j; q < TILE; q++, at++) {
          for (let r = 0; r < TILE; r++) {
            let entry = f64[own + TILE * q + r]! - product[TILE * q + r]!;
            for (let p = 0; p < q; p++) entry -= f64[kept + TILE * p + r]! * f64[diagonal + TILE * p + q]!;
            f64[kept + TILE * q + r] = entry;
          }
          const pivot = f64[kept + TILE * q + q]!;
          if (i === j && !(Math.abs(pivot) < Math.abs(f64[at]!))) f64[at] = pivot;
          for (let r = 0; r < TILE; r++) f64[own + TILE * q + r] = f64[kept + TILE * q + r]! / f64[at]!;
        }
      }
  },
});
