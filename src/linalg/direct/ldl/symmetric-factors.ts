import type { Task } from '../../../base/progress.js';
import { Layout, Region } from '../../engine/region.js';
import { TILE } from '../tile.js';
import { reserveBatch } from './batch.js';
import { LeftLooking, type ScaledMatrix } from './left-looking.js';
import { entriesIn, tableOf } from './panel-table.js';
import type { Panels } from './panels.js';
import { partsOf, type Parts, type Wave } from './parts.js';
import { BACKWARD, FORWARD, type Sides, type Substitution } from './substitution.js';

/** All that the factors of matrices with the same nonzeros share. */
export interface SymmetricPlan {
  readonly panels: Panels;
  readonly parts: Parts;
  readonly table: Int32Array;
}

export const planOf = (panels: Panels): SymmetricPlan => ({ panels, parts: partsOf(panels), table: tableOf(panels) });

/** L·D·Lᵀ, with a unit diagonal in L and a diagonal D, of a matrix in the order of a plan. */
export class SymmetricFactors {
  private readonly region: Region;
  private readonly room;

  constructor(private readonly plan: SymmetricPlan) {
    const { panels, parts, table } = plan;
    const layout = new Layout();
    this.room = {
      table: layout.reserve(table.length, 4),
      parts: layout.reserve(parts.bounds.length, 4),
      rows: layout.reserve(parts.rows.length, 4),
      ...reserveBatch(layout, panels),
      pivots: layout.reserve(panels.unknownOf.length, 8),
      x: layout.reserve(TILE * parts.slotCount, 8),
      lower: layout.reserve(entriesIn(table), 8),
    };
    this.region = new Region(
      layout.bytes,
      'the factors of the matrix',
      'Choose an iterative solver, or a coarser grid',
    );
    const { i32 } = this.region.views;
    i32.set(table, this.room.table / 4);
    i32.set(parts.bounds, this.room.parts / 4);
    i32.set(parts.rows, this.room.rows / 4);
  }

  /**
   * Factorises, once. An unknown's substitute takes the place of a pivot that is smaller in size. The result is the
   * largest entry of the matrix.
   */
  *compute(matrix: ScaledMatrix, substitutes: Float64Array, message: string): Task<number> {
    const { panels } = this.plan;
    const pivots = this.region.f64(this.room.pivots, panels.unknownOf.length);
    for (let i = 0; i < substitutes.length; i++) pivots[panels.slotOf[i]!] = substitutes[i]!;
    const elimination = new LeftLooking(matrix, panels, this.region, this.room);
    yield* elimination.run(message);
    return elimination.largest;
  }

  /** The entry of D for each unknown. */
  pivots(): Float64Array {
    const { slotOf, unknownOf } = this.plan.panels;
    const [all, pivots] = [this.region.f64(this.room.pivots, unknownOf.length), new Float64Array(slotOf.length)];
    for (let i = 0; i < pivots.length; i++) pivots[i] = all[slotOf[i]!]!;
    return pivots;
  }

  /** Writes S·(L·D·Lᵀ)⁻¹·S·b, with S = diag(scale), for each b of the `loads`. A solution may be its load's array. */
  solve(loads: readonly Float64Array[], solutions: readonly Float64Array[], scale: Float64Array): void {
    const { panels, parts } = this.plan;
    for (let first = 0; first < loads.length; first += TILE) {
      const sides = first + 1 === loads.length ? 1 : TILE;
      const x = this.region.f64(this.room.x, sides * parts.slotCount).fill(0);
      loads.slice(first, first + TILE).forEach((b, side) => toSlots(b, scale, panels.slotOf, x.subarray(side), sides));
      for (const wave of parts.waves) {
        this.run(FORWARD[sides], wave, sides);
        addGhosts(x, wave, sides);
      }
      for (const wave of parts.waves.toReversed()) {
        fillGhosts(x, wave, sides);
        this.run(BACKWARD[sides], wave, sides);
      }
      solutions
        .slice(first, first + TILE)
        .forEach((out, side) => fromSlots(x.subarray(side), sides, panels.slotOf, scale, out));
    }
  }

  release(): void {
    this.region.release();
  }

  private run(kernel: Substitution, { first, count, entries }: Wave, sides: Sides): void {
    this.region.run(kernel, count, sides * entries, { ...this.room, parts: this.room.parts + 8 * first });
  }
}

function toSlots(b: Float64Array, scale: Float64Array, slotOf: Int32Array, x: Float64Array, sides: Sides): void {
  for (let i = 0; i < b.length; i++) x[sides * slotOf[i]!] = scale[i]! * b[i]!;
}

function fromSlots(x: Float64Array, sides: Sides, slotOf: Int32Array, scale: Float64Array, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = scale[i]! * x[sides * slotOf[i]!]!;
}

function addGhosts(x: Float64Array, { firstGhost, originals }: Wave, sides: Sides): void {
  for (let k = 0; k < originals.length; k++)
    for (let side = 0; side < sides; side++) x[sides * originals[k]! + side]! += x[sides * (firstGhost + k) + side]!;
}

function fillGhosts(x: Float64Array, { firstGhost, originals }: Wave, sides: Sides): void {
  for (let k = 0; k < originals.length; k++)
    for (let side = 0; side < sides; side++) x[sides * (firstGhost + k) + side] = x[sides * originals[k]! + side]!;
}
