import type { Task } from '../../base/progress.js';
import { addScaled } from '../vectors.js';
import { denseEigenpairs, type Pair } from './dense.js';
import type { Pencil, ShiftInverted } from './pencil.js';

/** An approximate eigenpair of the inverted pencil, with its vector in the Lanczos basis. */
export interface RitzPair extends Pair {
  readonly residual: number;
  /** How far rounding in the stiffness moves `value`. */
  readonly rounding: number;
}

/** Lanczos with full reorthogonalisation and thick restarts, M-orthogonal to the `locked` vectors. */
export class Lanczos {
  private basis: Float64Array[] = [];
  private roundings: number[] = [];
  /** The map in the basis. */
  private projection: Float64Array[] = [];
  /** The part of the last basis vector's image that the basis lacks is `coupling` · `next`. */
  private next: Float64Array | undefined;
  private coupling = 0;

  constructor(
    private readonly pencil: Pencil,
    private readonly map: ShiftInverted,
    private readonly locked: readonly Float64Array[],
    readonly capacity: number,
  ) {}

  get size(): number {
    return this.basis.length;
  }

  /** Whether the basis spans an invariant subspace, so that it cannot grow. */
  get isComplete(): boolean {
    return this.next === undefined;
  }

  /** Draws a start in the range of the map. It stays complete, and empty, if the locked vectors span that range. */
  *start(): Task<void> {
    const { pencil, locked } = this;
    if (locked.length >= pencil.dimension) return;
    const random = pencil.randomVector();
    if (isSpanned(pencil.orthonormalise(random, locked))) return;
    const image = yield* this.map(random);
    if (!isSpanned(pencil.orthonormalise(image, locked))) this.next = image;
  }

  /** Adds up to `steps` vectors. */
  *grow(steps: number): Task<void> {
    const { pencil, locked, basis, projection } = this;
    for (let step = 0; step < steps && this.next && basis.length < this.capacity; step++) {
      const last = basis.push(this.next) - 1;
      this.roundings.push(pencil.roundingAt(this.next));
      const image = yield* this.map(this.next);
      const { parts, rest } = pencil.orthonormalise(image, [...locked, ...basis]);
      const own = parts.subarray(locked.length);
      projection.push(new Float64Array(this.capacity));
      own.forEach((part, i) => (projection[last]![i] = projection[i]![last] = part));
      const complete = parts.length >= pencil.dimension || isSpanned({ parts: own, rest });
      this.next = complete ? undefined : image;
      this.coupling = complete ? 0 : rest;
      yield;
    }
  }

  /** By falling magnitude, which is by rising distance from the shift. */
  ritzPairs(): RitzPair[] {
    return denseEigenpairs(this.projection)
      .map(({ value, vector }) => ({
        value,
        vector,
        residual: Math.abs(this.coupling * vector.at(-1)!),
        rounding: value ** 2 * vector.reduce((sum, weight, i) => sum + weight ** 2 * this.roundings[i]!, 0),
      }))
      .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  }

  vectorOf({ vector }: RitzPair): Float64Array {
    const x = new Float64Array(this.pencil.M.rows);
    this.basis.forEach((direction, i) => {
      addScaled(x, vector[i]!, direction);
    });
    return x;
  }

  /** Shrinks the basis to these pairs. It must grow again before `ritzPairs` is asked. */
  restart(kept: readonly RitzPair[]): void {
    this.basis = kept.map((pair) => this.vectorOf(pair));
    this.roundings = this.basis.map((x) => this.pencil.roundingAt(x));
    this.projection = kept.map(({ value }, i) => new Float64Array(this.capacity).fill(value, i, i + 1));
  }
}

function isSpanned({ parts, rest }: { parts: Float64Array; rest: number }): boolean {
  return rest <= 1e-14 * parts.reduce((largest, part) => Math.max(largest, Math.abs(part)), 0);
}
