/*
 * The numerical factorisation. A panel takes its entries of the matrix, gathers the updates of the finished panels that
 * reach it, and is eliminated. So nothing is stored but L, and the panels of one level of the tree are independent.
 */
import type { Task } from '../../../base/progress.js';
import type { CsrMatrix } from '../../csr-matrix.js';
import type { Region } from '../../engine/region.js';
import { sortIntoGroups, type Groups } from '../../groups.js';
import { Pace } from '../pace.js';
import { TILE } from '../tile.js';
import { Batch, type BatchRoom } from './batch.js';
import { eliminating } from './eliminating.js';
import { indexOfRow, readPanel, type FactorAddresses } from './panel-table.js';
import { heightOf, parentOf, WIDEST, widthOf, type Panels } from './panels.js';
import { UPDATE_HEAD, updating } from './updating.js';

/** diag(scale)·A·diag(scale), with the identity in place of the rows and columns whose scale is 0. */
export interface ScaledMatrix {
  readonly A: CsrMatrix;
  readonly scale: Float64Array;
}

/** Panels that are updated and then eliminated together, while they are in the cache. */
const GROUP = 64;

export class LeftLooking {
  /** The largest entry of the scaled matrix so far. */
  largest = 0;
  private readonly updates: Batch;
  private readonly eliminations: Batch;
  /** The place of each slot among the rows of the panel in hand. */
  private readonly placeOf: Int32Array;
  /** A finished panel waits in a list at the next one that it updates, with the first of its rows that lies there. */
  private readonly firstSource: Int32Array;
  private readonly nextSource: Int32Array;
  private readonly nextRow: Int32Array;

  constructor(
    private readonly matrix: ScaledMatrix,
    private readonly panels: Panels,
    private readonly region: Region,
    private readonly room: BatchRoom & FactorAddresses,
  ) {
    this.updates = new Batch(region, room, updating);
    this.eliminations = new Batch(region, room, eliminating);
    this.placeOf = new Int32Array(panels.unknownOf.length);
    this.firstSource = new Int32Array(panels.count).fill(-1);
    this.nextSource = new Int32Array(panels.count);
    this.nextRow = new Int32Array(panels.count);
  }

  *run(message: string): Task<void> {
    const { start, items } = levelsOf(this.panels);
    const pace = new Pace(2 * workOf(this.panels), message);
    for (let level = 0; level + 1 < start.length; level++)
      for (let first = start[level]!; first < start[level + 1]!; first += GROUP) {
        const group = items.subarray(first, Math.min(first + GROUP, start[level + 1]!));
        for (const panel of group) {
          this.load(panel);
          while (!this.gather(panel)) if (pace.add(2 * this.updates.run())) yield pace.pause();
        }
        const work = this.updates.run() + this.eliminate(group);
        if (pace.add(2 * work)) yield pace.pause();
      }
  }

  /** Takes a panel in hand, and copies its columns of the matrix. */
  private load(index: number): void {
    const { placeOf } = this;
    const { slotOf, unknownOf } = this.panels;
    const rows = this.panels.rows.items;
    const { A, scale } = this.matrix;
    const { rowStart, columnIndex, values } = A;
    const { views } = this.region;
    const { f64 } = views;
    const panel = readPanel(views, this.room, index);
    let { largest } = this;
    for (let place = panel.height - 1; place >= 0; place--) placeOf[rows[panel.firstRow + place]!] = place;
    for (let column = 0; column < panel.width; column++) {
      const i = unknownOf[panel.slot + column]!;
      if (i < 0 || scale[i] === 0) {
        f64[indexOfRow(panel, column) + TILE * column] = 1;
        continue;
      }
      for (let k = rowStart[i]!, end = rowStart[i + 1]!; k < end; k++) {
        const j = columnIndex[k]!;
        const slot = slotOf[j]!;
        if (slot < panel.slot + column) continue;
        const place = placeOf[slot]!;
        // An entry that is no coupling may have no place.
        if (place >= panel.height || rows[panel.firstRow + place] !== slot) continue;
        const entry = values[k]! * scale[i]! * scale[j]!;
        f64[indexOfRow(panel, place) + TILE * column] = entry;
        if (Math.abs(entry) > largest) largest = Math.abs(entry);
      }
    }
    this.largest = largest;
  }

  /** Lists the updates of the panel in hand. False if the batch has no room for all. */
  private gather(panel: number): boolean {
    const { updates, firstSource, panels } = this;
    const first = updates.used;
    for (let source; (source = firstSource[panel]!) >= 0;) {
      if (!updates.hasRoomFor(UPDATE_HEAD + heightOf(panels, source))) break;
      firstSource[panel] = this.nextSource[source]!;
      this.passOn(source, this.listUpdate(source, panel));
    }
    if (updates.used > first) updates.add(panel, 0, heightOf(panels, panel), first);
    return firstSource[panel]! < 0;
  }

  /** Gives the source's first row beyond the panel's columns. */
  private listUpdate(source: number, panel: number): number {
    const { updates, panels, placeOf } = this;
    const { i32 } = this.region.views;
    const rows = panels.rows.items;
    const [offset, height, first] = [panels.rows.start[source]!, heightOf(panels, source), this.nextRow[source]!];
    let end = first;
    while (end < height && rows[offset + end]! < panels.firstSlot[panel + 1]!) end++;
    const list = this.room.updates / 4;
    let at = list + updates.used;
    i32[at++] = source;
    i32[at++] = first;
    i32[at++] = end - first;
    for (let row = first & -TILE; row < first; row++) i32[at++] = -1;
    for (let row = first; row < height; row++) i32[at++] = placeOf[rows[offset + row]!]!;
    updates.used = at - list;
    updates.work += widthOf(panels, source) * (end - first) * (height - (first + end) / 2);
    return end;
  }

  private passOn(source: number, row: number): void {
    const { rows, panelOf } = this.panels;
    if (row === heightOf(this.panels, source)) return;
    const target = panelOf[rows.items[rows.start[source]! + row]!]!;
    this.nextRow[source] = row;
    this.nextSource[source] = this.firstSource[target]!;
    this.firstSource[target] = source;
  }

  /** First the rows that hold the diagonal, and then the rest, which threads can share. Gives the multiplications. */
  private eliminate(group: Int32Array): number {
    const { eliminations, panels } = this;
    let work = 0;
    const add = (panel: number, from: number, to: number): void => {
      if (from >= to) return;
      if (eliminations.isFull) work += eliminations.run();
      eliminations.add(panel, from, to);
      eliminations.work += ((to - from) * widthOf(panels, panel) ** 2) / 2;
    };
    for (const panel of group) add(panel, 0, Math.min(WIDEST, heightOf(panels, panel)));
    work += eliminations.run();
    for (const panel of group) add(panel, WIDEST, heightOf(panels, panel));
    work += eliminations.run();
    for (const panel of group) this.passOn(panel, widthOf(panels, panel));
    return work;
  }
}

/** The panels by their height above the leaves. */
function levelsOf(panels: Panels): Groups {
  const levels = new Int32Array(panels.count);
  let count = 0;
  for (let panel = 0; panel < panels.count; panel++) {
    const parent = parentOf(panels, panel);
    if (parent >= 0) levels[parent] = Math.max(levels[parent]!, levels[panel]! + 1);
    count = Math.max(count, levels[panel]! + 1);
  }
  return sortIntoGroups(levels, count);
}

/** The multiplications of all batches. */
function workOf(panels: Panels): number {
  let work = 0;
  for (let panel = 0; panel < panels.count; panel++) {
    const [width, height] = [widthOf(panels, panel), heightOf(panels, panel)];
    work += (width * (width * height + (height - width) ** 2)) / 2;
  }
  return work;
}
