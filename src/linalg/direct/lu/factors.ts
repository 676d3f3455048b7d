import type { Layout } from '../../engine/region.js';
import type { Arena } from './arena.js';
import { compacting } from './blocks.js';
import type { Precision } from './columns.js';
import type { Front } from './front.js';
import { BACKWARD, FORWARD, RECORD } from './triangular-solves.js';

/** The bytes that stay of a front. */
export const roomForFactors = (size: number, pivots: number): number => 8 * (size + pivots * (2 * size - pivots));

/** Where the list of fronts and three vectors lie. */
type Places = Readonly<Record<'fronts' | 'b' | 'x' | 'local', number>>;

export function reserveForSolves(layout: Layout, unknowns: number, fronts: number): Places {
  const vector = (): number => layout.reserve(unknowns, 8);
  return { fronts: layout.reserve(fronts, RECORD), b: vector(), x: vector(), local: vector() };
}

/** The factors L and U of a matrix with its rows and columns permuted. */
export class Factors {
  /** How many numbers are stored. */
  entries = 0;
  private count = 0;
  private precision: Precision = 8;

  constructor(
    private readonly arena: Arena,
    private readonly places: Places,
  ) {}

  /** Keeps the labels and the eliminated part of a front, and overwrites the rest. */
  append(front: Front): void {
    const { size, start, eliminated: pivots } = front;
    const { region } = this.arena;
    this.arena.used += roomForFactors(size, pivots);
    if (pivots === 0) return;
    const rest = front.at(0, pivots);
    region.run(compacting, 1, 0, { from: rest, to: rest, rows: pivots, columns: size - pivots, step: 8 * size });
    const { i32 } = region.views;
    const record = (this.places.fronts + RECORD * this.count++) / 4;
    i32[record] = start / 8;
    i32[record + 1] = size;
    i32[record + 2] = pivots;
    this.entries += pivots * (2 * size - pivots);
  }

  /** Writes A⁻¹·b to x. */
  solve(b: Float64Array, x: Float64Array): void {
    const { places, count, precision } = this;
    const { region } = this.arena;
    region.f64(places.b, b.length).set(b);
    for (const kernel of [FORWARD[precision], BACKWARD[precision]])
      region.run(kernel, 1, 0, { ...places, origin: 0, count });
    x.set(region.f64(places.x, x.length));
  }

  /** Rounds the factors to single precision where they lie. A solve then reads half the memory. */
  coarsen(): void {
    if (this.precision === 4) return;
    this.precision = 4;
    const { f64, f32, i32 } = this.arena.region.views;
    for (let front = 0, record = this.places.fronts / 4; front < this.count; front++, record += RECORD / 4) {
      const size = i32[record + 1]!;
      const pivots = i32[record + 2]!;
      narrow(f64, f32, i32[record]! + size, pivots * (2 * size - pivots));
    }
  }

  keep(): void {
    this.arena.region.keep();
  }

  /** Gives the memory back at once. There must be no more solves. */
  release(): void {
    this.arena.region.release();
  }
}

/** The two arrays share their memory. Each number is read before its place is written. */
function narrow(f64: Float64Array, f32: Float32Array, from: number, count: number): void {
  for (let k = from, end = from + count; k < end; k++) f32[from + k] = f64[k]!;
}
