import type { Skin } from './skin.js';

/** A box that meets more cubes counts as meeting all, since a sweep over them would cost more than it saves. */
const MOST_CUBES = 4096;

/** Marks on a lattice of cubes, which rule out most facets at a fraction of the cost of a search in a tree. */
export class Sieve {
  private readonly boxes: Float64Array;
  private readonly low = new Float64Array(3).fill(Infinity);
  /** Cubes to a unit of length, and along each axis. */
  private readonly density: number;
  private readonly counts: Int32Array;
  private readonly marks: Uint8Array;
  /** The first cube along each axis that a box meets, and then the last. */
  private readonly range = new Int32Array(6);
  private everywhere = 0;

  /** The lattice covers the facets that may be marked, with a few cubes for each facet of the skin. */
  constructor({ boxes, count }: Skin, facets: readonly number[]) {
    const { low } = this;
    const high = new Float64Array(3).fill(-Infinity);
    for (const f of facets)
      for (let w = 0; w < 3; w++) {
        low[w] = Math.min(low[w]!, boxes[6 * f + w]!);
        high[w] = Math.max(high[w]!, boxes[6 * f + 3 + w]!);
      }
    const extents = high.map((x, w) => x - low[w]!);
    const countsAt = (density: number): Int32Array => Int32Array.from(extents, (extent) => 1 + extent * density);
    let density = count / Math.max(...extents);
    while (countsAt(density).reduce((product, n) => product * n, 1) > 4 * count) density *= 0.8;
    this.boxes = boxes;
    this.density = density;
    this.counts = countsAt(density);
    this.marks = new Uint8Array(this.counts.reduce((product, n) => product * n, 1));
  }

  mark(f: number, bits: number): void {
    this.sweep(f, bits);
  }

  /** False only if no facet whose box meets that of `f` was marked with one of these bits. */
  hasMarkNear(f: number, bits: number): boolean {
    return (this.sweep(f, 0) & bits) !== 0;
  }

  /** Adds `bits` to the cubes that the box of `f` meets, and returns all their marks. */
  private sweep(f: number, bits: number): number {
    const { boxes, low, density, counts, marks, range } = this;
    let cubes = 1;
    for (let w = 0; w < 3; w++) {
      const last = counts[w]! - 1;
      range[w] = Math.min(last, Math.max(0, (boxes[6 * f + w]! - low[w]!) * density));
      range[3 + w] = Math.min(last, Math.max(0, (boxes[6 * f + 3 + w]! - low[w]!) * density));
      cubes *= 1 + range[3 + w]! - range[w]!;
    }
    if (cubes > MOST_CUBES) {
      this.everywhere |= bits;
      return ~0;
    }
    let found = this.everywhere;
    for (let k = range[2]!; k <= range[5]!; k++)
      for (let j = range[1]!; j <= range[4]!; j++)
        for (let i = range[0]!, row = (k * counts[1]! + j) * counts[0]!; i <= range[3]!; i++)
          found |= marks[row + i]! |= bits;
    return found;
  }
}
