/*
 * Subtracts L·D·Lᵀ of finished panels, the sources, from a block. An update names its source, the first row of that which
 * is a column of the block's panel, and how many are. Then follows each row's place in that panel, from the start of the
 * first one's strip on, with −1 for those before it.
 */
import type { FunctionBuilder } from '../../engine/function-builder.js';
import { defineKernel, type Views } from '../../engine/kernel.js';
import { load, select, valueOf, type Int } from '../../engine/values.js';
import { IN_TILE, product, STRIP_STEP, TILE, tileProduct, writeTileProduct } from '../tile.js';
import { BLOCK_ADDRESSES, readBlock, SCRATCH, writeBlock, type Block } from './blocks.js';
import { addressOfRow, addressOfStrip, indexOfRow, readPanel, writePanel, type Panel } from './panel-table.js';

/** The numbers of an update before its places. */
export const UPDATE_HEAD = 3;

interface Update<Number> {
  readonly source: Panel<Number>;
  /** Where the source's pivots lie, and where the place of its row 0 would. */
  readonly pivots: Number;
  readonly places: Number;
  readonly first: Number;
  readonly end: Number;
}

export const updating = defineKernel({
  addresses: BLOCK_ADDRESSES,
  counts: [],
  write(f, chunk, args) {
    const block = writeBlock(f, args, chunk);
    const at = f.local(block.firstUpdate);
    f.while(at.before(block.endOfUpdates), () => {
      const source = writePanel(f, args, load('i32', at));
      const first = f.local(load('i32', at, 4));
      const end = f.local(first.plus(load('i32', at, 8)));
      const places = f.local(at.plus(4 * UPDATE_HEAD).minus(first.and(-TILE).times(4)));
      writeUpdate(f, block, { source, pivots: args.pivots.plus(source.slot.times(8)), places, first, end });
      at.set(places.plus(source.height.times(4)));
    });
  },
  plain(views, chunk, args) {
    const { i32 } = views;
    const block = readBlock(views, args, chunk);
    for (let at = block.firstUpdate; at < block.endOfUpdates;) {
      const source = readPanel(views, args, i32[at]!);
      const first = i32[at + 1]!;
      const places = at + UPDATE_HEAD - (first & -TILE);
      update(views, block, { source, pivots: args.pivots / 8 + source.slot, places, first, end: first + i32[at + 2]! });
      at = places + source.height;
    }
  },
});

function writeUpdate(f: FunctionBuilder, block: Block<Int>, update: Update<Int>): void {
  const { source, places, first, end } = update;
  const placeOf = (row: Int, r: number): Int => load('i32', places.plus(row.times(4)), 4 * r);
  // The strips of the source from `top` to `bottom` have rows in the block. Their other rows go to waste.
  const top = f.local(first.and(-TILE));
  f.while(top.lessThan(source.height).and(placeOf(top, TILE - 1).lessThan(block.from)), () => top.add(TILE));
  const bottom = f.local(top);
  const addresses = f.local(block.strip.plus(SCRATCH.addresses).minus(top.times(4)));
  f.while(bottom.lessThan(source.height).and(placeOf(bottom, 0).lessThan(block.to)), () => {
    for (const r of IN_TILE) {
      const place = f.local(placeOf(bottom, r));
      const isInside = place.minus(block.from).before(block.to.minus(block.from));
      const address = select(isInside, addressOfRow(block.panel, place), block.strip.plus(SCRATCH.waste));
      f.store(addresses.plus(bottom.times(4)), address, 4 * r);
    }
    bottom.add(TILE);
  });
  f.if(top.lessThan(bottom), () =>
    f.for(first, select(end.lessThan(bottom), end, bottom), TILE, (j) => {
      writePacking(f, update, j, block.strip);
      f.for(select(top.lessThan(j), j.and(-TILE), top), bottom, TILE, (i) => {
        const sums = writeTileProduct(f, addressOfStrip(source, i), block.strip, source.width);
        const rows = IN_TILE.map((r) => f.local(load('i32', addresses.plus(i.times(4)), 4 * r)));
        sums.forEach((sum, q) =>
          f.if(j.plus(q).lessThan(end), () => {
            const column = f.local(placeOf(j, q).times(STRIP_STEP));
            rows.forEach((row, r) => {
              const entry = f.local(row.plus(column));
              f.store(entry, load('f64', entry).minus(sum[r >> 1]!.lane(r & 1)));
            });
          }),
        );
      });
    }),
  );
}

/** Makes a strip of the source's rows from j on, times D. */
function writePacking(f: FunctionBuilder, { source, pivots, end }: Update<Int>, j: Int, strip: Int): void {
  const rows = IN_TILE.map((q) =>
    f.local(addressOfRow(source, f.local(select(j.plus(q).lessThan(end), j.plus(q), j)))),
  );
  const next = f.local(pivots);
  f.for(valueOf('i32', 0), source.width.times(STRIP_STEP), STRIP_STEP, (column) => {
    const pivot = f.local(load('f64', next));
    rows.forEach((row, q) => f.store(strip.plus(column), load('f64', row.plus(column)).times(pivot), 8 * q));
    next.add(8);
  });
}

function update(
  { f64, i32 }: Views,
  block: Block<number>,
  { source, pivots, places, first, end }: Update<number>,
): void {
  const { panel, from, to, strip } = block;
  let top = first & -TILE;
  while (top < source.height && i32[places + top + TILE - 1]! < from) top += TILE;
  let bottom = top;
  while (bottom < source.height && i32[places + bottom]! < to) bottom += TILE;
  for (let j = first; top < bottom && j < Math.min(end, bottom); j += TILE) {
    const columns = Math.min(TILE, end - j);
    for (let q = 0; q < columns; q++)
      for (let k = 0, row = indexOfRow(source, j + q); k < source.width; k++)
        f64[strip + TILE * k + q] = f64[row + TILE * k]! * f64[pivots + k]!;
    for (let i = Math.max(top, j & -TILE); i < bottom; i += TILE) {
      tileProduct(f64, indexOfRow(source, i), strip, source.width);
      for (let r = 0; r < TILE; r++) {
        const place = i32[places + i + r]!;
        if (place < from || place >= to) continue;
        for (let q = 0, row = indexOfRow(panel, place); q < columns; q++)
          f64[row + TILE * i32[places + j + q]!]! -= product[TILE * q + r]!;
      }
    }
  }
}
