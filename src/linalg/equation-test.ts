/*
 * The test of convergence that no choice of units can deceive. A residual's Euclidean norm hears only the loudest
 * equations, so every solver also asks of each single equation i that
 *
 *     |rᵢ| ≤ max(10 · tolerance · S, the rounding of rᵢ)
 *
 * where S is the size of the terms of the softest equation in its field, with every field at its largest value. The
 * softest, since a very stiff part that floats in a soft one gets its level from a force of the soft part's size.
 */
import type { Task } from '../base/progress.js';
import { CsrMatrix } from './csr-matrix.js';
import { largestByLabel, spread, type Fields } from './fields.js';
import type { Reductions } from './reductions.js';
import { sizesOfTerms } from './residual-rounding.js';
import { SolverError } from './solver-error.js';
import type { LinearMap } from './solver.js';
import { addScaled } from './vectors.js';

/** The share of its terms that rounding may leave in a row: of a product with a matrix, and of an assembled residual. */
const ROUNDING = { product: 16 * Number.EPSILON, assembly: 1000 * Number.EPSILON };
/** Below this size a field counts as zero, so that no bound underflows. */
const NOTHING = 1e-200;
/** A field with less than this share in the equations that it enters may be zero but for noise. */
export const NEGLIGIBLE_SHARE = 1e-7;
const MOST_CORRECTIONS = 16;

/** How a residual fails the test. */
export interface Shortfall {
  /** The largest ratio of an entry to its bound. */
  readonly excess: number;
  /** The field of that entry. */
  readonly field: number;
  readonly bounds: Float64Array;
  /** The residual without the fields that are done and the entries that are noise, which would drown the others. */
  readonly open: Float64Array;
  /** Whether each equation holds to half the digits that were asked, which will do where no more can be had. */
  readonly isTolerable: boolean;
  /**
   * Whether it does no harm that a solver has failed on `open` with this error. The matrix of a free body is singular,
   * and noise is not a load that it can bear.
   */
  readonly excuses: (error: unknown) => boolean;
}

interface Scales {
  readonly sizes: Float64Array;
  /** |A| times the fields' sizes, and the least of that in each field. */
  readonly ofRows: Float64Array;
  readonly softest: Float64Array;
}

/** The test for one matrix. */
export class EquationTest {
  private readonly rounding: number;
  private latest: Scales | undefined;

  constructor(
    private readonly A: LinearMap,
    readonly fields: Fields,
    /** An orthonormal basis of what is projected out of residuals. */
    private readonly kernel: readonly Float64Array[],
    readonly reductions: Reductions,
    isAssembled = !(A instanceof CsrMatrix),
  ) {
    this.rounding = isAssembled ? ROUNDING.assembly : ROUNDING.product;
  }

  /** Nothing if the residual `r` at `x` passes, given the `sizes` of the fields. */
  examine(r: Float64Array, x: Float64Array, sizes: Float64Array, tolerance: number): Shortfall | undefined {
    const { fields, reductions } = this;
    const { ofRows, softest, factor } = this.scalesAt(sizes);
    const allowed = softest.map((size) => Math.max(10 * tolerance, this.rounding) * factor * size);
    if (largestByLabel(fields, r, reductions).every((entry, field) => entry <= allowed[field]!)) return undefined;

    const noise = this.roundingAt(x);
    addScaled(noise, this.rounding * Number.EPSILON * factor, ofRows);
    const bounds = noise.map((size, i) => Math.max(size, allowed[fields.of[i]!]!));
    const ratios = largestByLabel(
      fields,
      r.map((entry, i) => entry / bounds[i]!),
      reductions,
    );
    const excess = ratios.reduce((most, ratio) => Math.max(most, ratio), 0);
    if (excess <= 1) return undefined;
    const half = Math.sqrt(Math.max(tolerance, this.rounding)) * factor;
    const isGross = (entry: number, i: number): boolean => Math.abs(entry) > Math.max(bounds[i]!, half * ofRows[i]!);
    const isTolerable = !reductions.anywhere(r.some(isGross));
    const open = r.map((entry, i) => (ratios[fields.of[i]!]! > 1 / 2 && Math.abs(entry) > noise[i]! / 2 ? entry : 0));
    // A solver uses `open` up.
    const entries = largestByLabel(fields, open, reductions);
    return {
      excess,
      field: ratios.indexOf(excess),
      bounds,
      open,
      isTolerable,
      excuses: (error) =>
        error instanceof SolverError &&
        ((isTolerable && error.reason === 'singular') || this.isNoiseOfOthers(entries, sizes, tolerance)),
    };
  }

  /**
   * Whether the fields with open `entries` are zero but for the noise of others, as the sideways displacement of a pulled bar. Some
   * of their equations may not meet those others, and then have a bound that the noise passes.
   */
  private isNoiseOfOthers(entries: Float64Array, sizes: Float64Array, tolerance: number): boolean {
    const { fields, reductions } = this;
    const largest = (vector: Float64Array): Float64Array => largestByLabel(fields, vector, reductions);
    const share = Math.max(tolerance, this.rounding);
    const all = largest(this.termsAt(spread(fields, sizes)));
    const own = largest(
      this.termsAt(
        spread(
          fields,
          sizes.map((size, field) => (entries[field]! > 0 ? size : 0)),
        ),
      ),
    );
    return entries.every(
      (entry, field) => entry === 0 || (entry <= share * all[field]! && own[field]! < NEGLIGIBLE_SHARE * all[field]!),
    );
  }

  /**
   * Two signs of a bad condition: the terms at `x` over the norm of the `load`, and the widest span of rows in a field.
   * Below `harmless`, the first may be an upper bound.
   */
  conditionAt(x: Float64Array, load: number, harmless: number): { cancelling: number; contrast: number } {
    const { fields, reductions } = this;
    const free = (sizes: Float64Array): Float64Array => {
      for (let i = 0; i < sizes.length; i++) if (fields.isConstrained[i]) sizes[i] = 0;
      return sizes;
    };
    const { sizes, softest } = this.latest!;
    const ofRows = free(this.latest!.ofRows.slice());
    const spans = largestByLabel(fields, ofRows, reductions).map((size, field) => size / softest[field]!);
    const growth = largestByLabel(fields, x, reductions).reduce(
      (most, size, field) => Math.max(most, size / sizes[field]!),
      0,
    );
    const bound = (growth * reductions.norm(ofRows)) / load;
    return {
      cancelling: bound < harmless ? bound : reductions.norm(free(this.termsAt(x))) / load,
      contrast: spans.reduce((most, span) => Math.max(most, span), 1),
    };
  }

  /** |A|·|x| */
  termsAt(x: Float64Array): Float64Array {
    return this.reductions.accumulated(sizesOfTerms(this.A, x));
  }

  private roundingAt(x: Float64Array): Float64Array {
    const rounding = this.termsAt(x).map((size) => this.rounding * size);
    // The projection hands each row a share of the rounding of all.
    for (const vector of this.kernel) {
      const shares = vector.map(Math.abs);
      addScaled(rounding, this.reductions.dot(shares, rounding), shares);
    }
    return rounding;
  }

  /** They cost a product with the matrix, so earlier ones serve, times `factor`, while the fields keep their proportions. */
  private scalesAt(sizes: Float64Array): Scales & { factor: number } {
    const { fields, latest } = this;
    if (latest) {
      let [least, most] = [Infinity, 0];
      sizes.forEach((size, field) => {
        if (size === NOTHING && latest.sizes[field] === NOTHING) return;
        least = Math.min(least, size / latest.sizes[field]!);
        most = Math.max(most, size / latest.sizes[field]!);
      });
      if (most <= 2 * least) return { ...latest, factor: most > 0 ? least : 1 };
    }
    const ofRows = this.termsAt(spread(fields, sizes));
    this.latest = { sizes, ofRows, softest: this.reductions.combined(softestOf(fields, ofRows), 'min') };
    return { ...this.latest, factor: 1 };
  }
}

function softestOf({ of, count, isConstrained }: Fields, ofRows: Float64Array): Float64Array {
  const softest = new Float64Array(count).fill(Infinity);
  for (let i = 0; i < ofRows.length; i++)
    if (ofRows[i]! > 0 && ofRows[i]! < softest[of[i]!]! && isConstrained[i] === 0) softest[of[i]!] = ofRows[i]!;
  return softest;
}

/** The sizes of the fields during one solve. One that falls towards zero keeps a share of its peak, or it would never pass. */
export class FieldSizes {
  private readonly floors: Float64Array;

  constructor(
    private readonly test: Pick<EquationTest, 'fields' | 'reductions'>,
    private readonly tolerance: number,
  ) {
    this.floors = new Float64Array(test.fields.count).fill(NOTHING);
  }

  at(x: Float64Array): Float64Array {
    const { test, floors } = this;
    const share = Math.sqrt(Math.max(this.tolerance, Number.EPSILON));
    return largestByLabel(test.fields, x, test.reductions).map((size, field) => {
      floors[field] = Math.max(floors[field]!, share * size);
      return Math.max(size, floors[field]);
    });
  }
}

/**
 * Corrects `x`, whose residual is small in norm already, until each equation passes. `correct` must add to `x` a solution
 * for `open`, exact to `reduction`, and give the new residual, or nothing if only noise is left. The result is false if
 * the equations cannot be settled.
 */
export function* settle(
  test: EquationTest,
  x: Float64Array,
  residual: Float64Array,
  tolerance: number,
  correct: (open: Float64Array, reduction: number, excuses: Shortfall['excuses']) => Task<Float64Array | undefined>,
): Task<boolean> {
  const sizes = new FieldSizes(test, tolerance);
  let least = { excess: Infinity, norm: Infinity };
  for (let count = 0; ; count++) {
    const shortfall = test.examine(residual, x, sizes.at(x), tolerance);
    if (!shortfall) return true;
    const { excess, open, isTolerable, excuses } = shortfall;
    // Equations of very different sizes are settled one after another, which only the norm shows.
    const norm = test.reductions.norm(open);
    if (count === MOST_CORRECTIONS || (excess > least.excess / 2 && norm > least.norm / 2)) return isTolerable;
    least = { excess: Math.min(least.excess, excess), norm: Math.min(least.norm, norm) };
    const corrected = yield* correct(open, Math.min(1e-2, Math.max(1e-10, 0.01 / excess)), excuses);
    if (!corrected) return true;
    residual = corrected;
  }
}
