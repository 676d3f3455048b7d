/* How kernels find a panel. The table has a record for each, and one more where the last ends. */
import type { FunctionBuilder } from '../../engine/function-builder.js';
import type { Views } from '../../engine/kernel.js';
import { load, type Int } from '../../engine/values.js';
import { TILE } from '../tile.js';
import { heightOf, widthOf, type Panels } from './panels.js';

/** The first slot, the first row in the list of all rows, and the first tile of L. */
const RECORD = 3;
const TILE_ENTRIES = TILE * TILE;

export interface Panel<Number> {
  readonly slot: Number;
  readonly width: Number;
  readonly firstRow: Number;
  readonly height: Number;
  /** Where its entries begin: an address in WebAssembly, and an index of `f64` in JavaScript. */
  readonly start: Number;
}

/** Where the table, L and the diagonal of D lie in the region. */
export const FACTOR_ADDRESSES = ['table', 'lower', 'pivots'] as const;
export type FactorAddresses<Number = number> = Readonly<Record<(typeof FACTOR_ADDRESSES)[number], Number>>;

export function tableOf(panels: Panels): Int32Array {
  const table = new Int32Array(RECORD * (panels.count + 1));
  for (let panel = 0, tile = 0; panel <= panels.count; panel++) {
    table[RECORD * panel] = panels.firstSlot[panel]!;
    table[RECORD * panel + 1] = panels.rows.start[panel]!;
    table[RECORD * panel + 2] = tile;
    if (panel < panels.count) tile += (widthOf(panels, panel) * heightOf(panels, panel)) / TILE_ENTRIES;
  }
  return table;
}

/** How many numbers L takes. */
export const entriesIn = (table: Int32Array): number => TILE_ENTRIES * table.at(-1)!;

export function writePanel(f: FunctionBuilder, { table, lower }: FactorAddresses<Int>, panel: Int): Panel<Int> {
  const record = f.local(table.plus(panel.times(4 * RECORD)));
  const field = (k: number): Int => load('i32', record, 4 * k);
  const [slot, firstRow] = [f.local(field(0)), f.local(field(1))];
  return {
    slot,
    width: f.local(field(RECORD).minus(slot)),
    firstRow,
    height: f.local(field(RECORD + 1).minus(firstRow)),
    start: f.local(lower.plus(field(2).times(8 * TILE_ENTRIES))),
  };
}

export function readPanel({ i32 }: Views, { table, lower }: FactorAddresses, panel: number): Panel<number> {
  const record = table / 4 + RECORD * panel;
  const slot = i32[record]!;
  const firstRow = i32[record + 1]!;
  return {
    slot,
    width: i32[record + RECORD]! - slot,
    firstRow,
    height: i32[record + RECORD + 1]! - firstRow,
    start: lower / 8 + TILE_ENTRIES * i32[record + 2]!,
  };
}

/** The index of a row's first entry. Those of the next columns follow TILE apart. */
export const indexOfRow = ({ start, width }: Panel<number>, row: number): number =>
  start + (row & -TILE) * width + (row & (TILE - 1));

export const addressOfRow = ({ start, width }: Panel<Int>, row: Int): Int =>
  start.plus(
    row
      .and(-TILE)
      .times(width)
      .plus(row.and(TILE - 1))
      .times(8),
  );

/** The same for a row that begins a strip. */
export const addressOfStrip = ({ start, width }: Panel<Int>, row: Int): Int => start.plus(row.times(width).times(8));
