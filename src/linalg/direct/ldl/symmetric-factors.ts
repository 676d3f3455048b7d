import type { Task } from '../../../base/progress.js';
import { clear } from '../../engine/clear.js';
import { Layout, Region } from '../../engine/region.js';
import { TILE } from '../tile.js';
import { reserveBatch } from './batch.js';
import { LeftLooking, type ScaledMatrix } from './left-looking.js';
import { entriesIn, tableOf } from './panel-table.js';
import type { Panels } from './panels.js';
import { partsOf, type Parts, type Wave } from './parts.js';
import { BACKWARD, FORWARD, type Sides, type Substitution } from './substitution.js';

const BYTES_BETWEEN_PAUSES = 2 ** 24;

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
    for (let done = 0, all = 8 * entriesIn(this.plan.table); done < all; done += BYTES_BETWEEN_PAUSES) {
      clear(this.region, this.room.lower + done, Math.min(BYTES_BETWEEN_PAUSES, all - done));
      yield;
    }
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
      const x = this.region.f64(this.room.x, sides * parts.slotCount);
      clear(this.region, this.room.x, x.byteLength);
      toSlots(loads.slice(first, first + TILE), scale, panels.slotOf, x);
      for (const wave of parts.waves) {
        this.run(FORWARD[sides], wave, sides);
        addGhosts(x, wave, sides);
      }
      for (const wave of parts.waves.toReversed()) {
        fillGhosts(x, wave, sides);
        this.run(BACKWARD[sides], wave, sides);
      }
      if (sides === 1) oneFromSlots(x, panels.unknownOf, scale, solutions[first]!);
      else fromSlots(x, panels.slotOf, scale, solutions.slice(first, first + TILE));
    }
  }

  keep(): void {
    this.region.keep();
  }

  release(): void {
    this.region.release();
  }

  private run(kernel: Substitution, { first, count, entries }: Wave, sides: Sides): void {
    this.region.run(kernel, count, sides * entries, { ...this.room, parts: this.room.parts + 8 * first });
  }
}

/** Of two or three vectors, the first takes the spare sides too. */
function toSlots(vectors: readonly Float64Array[], scale: Float64Array, slotOf: Int32Array, x: Float64Array): void {
  const a = vectors[0]!;
  const [, b, c = a, d = a] = vectors;
  if (!b) for (let i = 0; i < a.length; i++) x[slotOf[i]!] = scale[i]! * a[i]!;
  else
    for (let i = 0; i < a.length; i++) {
      const at = TILE * slotOf[i]!;
      x[at] = scale[i]! * a[i]!;
      x[at + 1] = scale[i]! * b[i]!;
      x[at + 2] = scale[i]! * c[i]!;
      x[at + 3] = scale[i]! * d[i]!;
    }
}

/** Scattered writes cost less than scattered reads. */
function oneFromSlots(x: Float64Array, unknownOf: Int32Array, scale: Float64Array, out: Float64Array): void {
  for (let slot = 0; slot < unknownOf.length; slot++) if (unknownOf[slot]! >= 0) out[unknownOf[slot]!] = x[slot]!;
  multiply(out, scale);
}

function multiply(x: Float64Array, factors: Float64Array): void {
  for (let i = 0; i < x.length; i++) x[i]! *= factors[i]!;
}

function fromSlots(x: Float64Array, slotOf: Int32Array, scale: Float64Array, vectors: readonly Float64Array[]): void {
  const a = vectors[0]!;
  const [, b = a, c = a, d = a] = vectors;
  for (let i = 0; i < a.length; i++) {
    const at = TILE * slotOf[i]!;
    a[i] = scale[i]! * x[at]!;
    b[i] = scale[i]! * x[at + 1]!;
    c[i] = scale[i]! * x[at + 2]!;
    d[i] = scale[i]! * x[at + 3]!;
  }
}

function addGhosts(x: Float64Array, { firstGhost, originals }: Wave, sides: Sides): void {
  for (let k = 0; k < originals.length; k++)
    for (let side = 0; side < sides; side++) x[sides * originals[k]! + side]! += x[sides * (firstGhost + k) + side]!;
}

function fillGhosts(x: Float64Array, { firstGhost, originals }: Wave, sides: Sides): void {
  for (let k = 0; k < originals.length; k++)
    for (let side = 0; side < sides; side++) x[sides * (firstGhost + k) + side] = x[sides * originals[k]! + side]!;
}
