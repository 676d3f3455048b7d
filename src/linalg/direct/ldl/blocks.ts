/* A block is some rows of one panel: what one thread works on at a time. */
import type { FunctionBuilder } from '../../engine/function-builder.js';
import type { Views } from '../../engine/kernel.js';
import { load, type Int } from '../../engine/values.js';
import { STRIP_STEP, TILE } from '../tile.js';
import { FACTOR_ADDRESSES, readPanel, writePanel, type Panel } from './panel-table.js';
import { WIDEST } from './panels.js';

/** The most rows of a block. It stays in the second cache, beside as many rows of another panel. */
export const TALLEST = 256;

/** The panel, its rows from and to, and its stretch of the list of updates. */
export const BLOCK_RECORD = 5;

/** Each block's own room, in bytes: a strip, a strip whose entries nobody reads, and an address for each row. */
export const SCRATCH = {
  waste: WIDEST * STRIP_STEP,
  addresses: 2 * WIDEST * STRIP_STEP,
  bytes: 2 * WIDEST * STRIP_STEP + 4 * (TALLEST + 4 * TILE),
};

export const BLOCK_ADDRESSES = [...FACTOR_ADDRESSES, 'blocks', 'updates', 'scratch'] as const;
export type BlockAddresses<Number = number> = Readonly<Record<(typeof BLOCK_ADDRESSES)[number], Number>>;

export interface Block<Number> {
  readonly panel: Panel<Number>;
  readonly from: Number;
  readonly to: Number;
  /** Addresses in WebAssembly, and indices of `i32` in JavaScript. */
  readonly firstUpdate: Number;
  readonly endOfUpdates: Number;
  /** The strip that begins its own room: an address, or an index of `f64`. */
  readonly strip: Number;
}

export function writeBlock(f: FunctionBuilder, args: BlockAddresses<Int>, chunk: Int): Block<Int> {
  const record = f.local(args.blocks.plus(chunk.times(4 * BLOCK_RECORD)));
  const field = (k: number): Int => load('i32', record, 4 * k);
  return {
    panel: writePanel(f, args, field(0)),
    from: f.local(field(1)),
    to: f.local(field(2)),
    firstUpdate: args.updates.plus(field(3).times(4)),
    endOfUpdates: f.local(args.updates.plus(field(4).times(4))),
    strip: f.local(args.scratch.plus(chunk.times(SCRATCH.bytes))),
  };
}

export function readBlock(views: Views, args: BlockAddresses, chunk: number): Block<number> {
  const { i32 } = views;
  const record = args.blocks / 4 + BLOCK_RECORD * chunk;
  return {
    panel: readPanel(views, args, i32[record]!),
    from: i32[record + 1]!,
    to: i32[record + 2]!,
    firstUpdate: args.updates / 4 + i32[record + 3]!,
    endOfUpdates: args.updates / 4 + i32[record + 4]!,
    strip: (args.scratch + chunk * SCRATCH.bytes) / 8,
  };
}
