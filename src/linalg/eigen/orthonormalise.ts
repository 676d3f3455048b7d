/*
 * Gram-Schmidt for a block. A pass takes all inner products at once, and finds the lengths of the rests by Pythagoras.
 * A pass that cancels much leaves much rounding, which the next removes.
 */
import { addScaled, divide } from '../vectors.js';
import { WIDTH, type BlockStore } from './block-store.js';
import { indefiniteMass } from './pencil.js';

export interface Orthonormalised {
  /** Of the new vectors. There are fewer than were given if some were spanned already. */
  readonly places: number[];
  /** Each given vector's parts along all places, the new ones included. */
  readonly parts: Float64Array[];
}

/** How much larger than a rest its terms may be: for its length to be known, and for it to need no further pass. */
const CANCELLATION = { known: 1e5, harmless: 2 };
/** A vector whose rest is this share of its largest part is spanned. */
const SPANNED = 1e-14;
const MOST_PASSES = 4 * WIDTH;

/**
 * Adds up to WIDTH vectors to an M-orthonormal store, as a block that is orthonormal too, and keeps at most `room` of
 * them. Parts before the place `firstOwn` do not count towards being spanned.
 */
export function pushOrthonormal(
  store: BlockStore,
  vectors: readonly Float64Array[],
  room: number,
  firstOwn = 0,
): Orthonormalised {
  const places = store.push(vectors);
  const first = places[0]!;
  const parts = places.map((place) => new Float64Array(first + WIDTH).fill(1, place, place + 1));
  const firstSquares: number[] = [];
  let kept: number[] = [];
  for (let count = 1; ; count++) {
    const pass = new Pass(store.productsWithLast(), first);
    let isOpen = false;
    parts.forEach((part, q) => {
      const square = pass.squareOf(q) * part[first + q]! ** 2;
      if (count <= 2 && square < -1e-8 * (firstSquares[q] ?? 0)) throw indefiniteMass();
      firstSquares[q] ??= square;
      const rest = pass.project(q);
      if (isOpen || pass.kept.length >= room) return;
      const bound = rest === undefined ? Math.sqrt(Math.max(square, 0)) : rest * part[first + q]!;
      // Later vectors have parts along one that was kept, so it stays.
      if (!kept.includes(q) && bound <= SPANNED * largestOf(part.subarray(firstOwn, first + q))) return;
      if (rest === undefined) isOpen = true;
      else pass.keep(q, rest);
    });
    const isLast = count === MOST_PASSES || (!isOpen && pass.isHarmless);
    store.replaceLast(pass.weights(isLast));
    for (const part of parts) pass.rewrite(part);
    kept = pass.kept;
    if (isLast) return { places: kept.map((q) => first + q), parts };
  }
}

const largestOf = (parts: Float64Array): number => parts.reduce((most, part) => Math.max(most, Math.abs(part)), 0);

/** Plans one pass: the block W becomes W', where W = V·H + W'·R with the earlier blocks V and a triangular R. */
class Pass {
  /** The vectors that are normalised, and that later ones are made orthogonal to. */
  readonly kept: number[] = [];
  isHarmless = true;
  /** For each vector, its column of H above that of R, and its column of R⁻¹. */
  private readonly columns: Float64Array[] = [];
  private readonly inverse: Float64Array[] = [];

  /** `products` is the table of the inner products with W, whose first place is `first`. */
  constructor(
    private readonly products: Float64Array,
    private readonly first: number,
  ) {}

  squareOf(q: number): number {
    return this.products[WIDTH * (this.first + q) + q]!;
  }

  /** Takes from the next vector its parts along V and the kept ones. Gives the length of the rest, if that is known. */
  project(q: number): number | undefined {
    const { products, first, columns } = this;
    const column = new Float64Array(first + WIDTH);
    const inverse = new Float64Array(WIDTH).fill(1, q, q + 1);
    const restOfProduct = (p: number, other: Float64Array): number => {
      let product = products[WIDTH * (first + p) + q]!;
      for (let place = 0; place < first + p; place++) product -= other[place]! * column[place]!;
      return product;
    };
    for (let place = 0; place < first; place++) column[place] = products[WIDTH * place + q]!;
    for (const p of this.kept) {
      column[first + p] = restOfProduct(p, columns[p]!) / columns[p]![first + p]!;
      addScaled(inverse, -column[first + p]!, this.inverse[p]!);
    }
    const rest = Math.sqrt(restOfProduct(q, column));
    column[first + q] = 1;
    columns.push(column);
    this.inverse.push(inverse);
    return this.termsOf(q) < CANCELLATION.known * rest ? rest : undefined;
  }

  keep(q: number, rest: number): void {
    this.kept.push(q);
    this.columns[q]![this.first + q] = rest;
    divide(this.inverse[q]!, rest);
    this.isHarmless &&= this.termsOf(q) < CANCELLATION.harmless;
  }

  /** The table for W' = W·R⁻¹ − V·H·R⁻¹. After the last pass, the vectors that were not kept are zero. */
  weights(isLast: boolean): Float64Array {
    const { first, columns } = this;
    const weights = new Float64Array(this.products.length);
    this.inverse.forEach((inverse, q) => {
      if (isLast && !this.kept.includes(q)) return;
      for (let p = 0; p <= q; p++) {
        weights[WIDTH * (first + p) + q] = inverse[p]!;
        for (let place = 0; place < first; place++) weights[WIDTH * place + q]! -= columns[p]![place]! * inverse[p]!;
      }
    });
    return weights;
  }

  /** Turns parts along V and W into parts along V and W'. */
  rewrite(parts: Float64Array): void {
    const along = parts.slice(this.first);
    parts.fill(0, this.first);
    this.columns.forEach((column, q) => addScaled(parts, along[q]!, column));
  }

  /** The size of the terms that cancel in a vector of W'. */
  private termsOf(q: number): number {
    return this.inverse[q]!.reduce(
      (sum, weight, p) => sum + Math.abs(weight) * Math.sqrt(Math.abs(this.squareOf(p))),
      0,
    );
  }
}
