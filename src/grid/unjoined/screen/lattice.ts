import type { FunctionBuilder, Local } from '../../../linalg/engine/function-builder.js';
import type { Int } from '../../../linalg/engine/values.js';
import { AXES, CUBE, FACET, greatest, int, kept, least, real, vectorAt, type Arguments } from './records.js';

/** Cubes that cover the boundary, no more than it has facets. Its methods write code. */
export class Lattice {
  private readonly low: Local<'f64'>[];
  private readonly high: Local<'f64'>[];
  /** Cubes to a unit of length, and along each axis. */
  private readonly density: Local<'f64'>;
  private readonly counts: Local<'i32'>[];

  constructor(
    private readonly f: FunctionBuilder,
    private readonly args: Arguments,
  ) {
    this.low = AXES.map(() => f.local(real(Infinity)));
    this.high = AXES.map(() => f.local(real(-Infinity)));
    this.density = f.local(real(0));
    this.counts = AXES.map(() => f.local(int(1)));
  }

  enclose(facet: Int): void {
    const [low, high] = [vectorAt(facet, FACET.low), vectorAt(facet, FACET.high)];
    for (const w of AXES) {
      this.low[w]!.set(least(this.low[w]!, low[w]!));
      this.high[w]!.set(greatest(this.high[w]!, high[w]!));
    }
  }

  /** Once all facets are enclosed. */
  divide(): void {
    const { f, low, high, density, counts } = this;
    const extents = kept(
      f,
      AXES.map((w) => high[w]!.minus(low[w]!)),
    );
    const most = f.local(this.args.facetCount.toReal());
    const [x, y, z] = extents.map((extent) => extent.times(density).plus(1));
    density.set(most.over(extents[0]!.plus(extents[1]!).plus(extents[2]!)));
    f.while(most.lessThan(x!.times(y!).times(z!)), () => density.set(density.times(0.9)));
    [x, y, z].forEach((count, w) => counts[w]!.set(count!.truncated()));
  }

  /** For those that the box of a facet meets. */
  forEachCube(facet: Int, body: (cube: Int) => void): void {
    const { f, low, density, counts } = this;
    const placeOf = (offset: number, w: number): Int => {
      const place = f.local(vectorAt(facet, offset)[w]!.minus(low[w]!).times(density).truncated());
      return least(place, counts[w]!.minus(1));
    };
    const from = AXES.map((w) => f.local(placeOf(FACET.low, w)));
    const to = AXES.map((w) => f.local(placeOf(FACET.high, w).plus(1)));
    const sweep = (w: number, outer: Int): void => {
      if (w < 0) body(f.local(this.args.cubes.plus(outer.times(CUBE.bytes))));
      else f.for(from[w]!, to[w]!, 1, (place) => sweep(w - 1, outer.times(counts[w]!).plus(place)));
    };
    sweep(2, int(0));
  }
}
