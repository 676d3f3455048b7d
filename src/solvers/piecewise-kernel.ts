import { EigenvalueDecomposition } from 'ml-matrix';
import type { Labels } from '../base/disjoint-sets.js';
import { CsrMatrix } from '../linalg/csr-matrix.js';
import { largestByLabel } from '../linalg/fields.js';
import { sizesOfTerms } from '../linalg/residual-rounding.js';
import type { LinearMap } from '../linalg/solver.js';
import { addScaled } from '../linalg/vectors.js';
import type { ConstraintMap } from '../spaces/constraints/constraint-map.js';
import type { Reductions } from './reductions.js';

/** The share of a row's terms that rounding may leave of their sum. */
export const ROUNDING = 200 * Number.EPSILON;

/** Orthonormal lists of weights, each of which combines some vectors to one. */
export type Combinations = number[][];

/** The kernel of a reduced matrix on each of several pieces. They are not coupled, so one product serves them all. */
export class PiecewiseKernel {
  constructor(
    private readonly A: LinearMap,
    private readonly constraints: ConstraintMap,
    private readonly reductions: Reductions,
    private readonly pieces: Labels,
  ) {}

  /** For each piece, the weights with which `given`, cut off to that piece, combine to a function of the kernel. */
  within(given: readonly Float64Array[]): Combinations[] {
    const modes = given.map((mode) => this.normalised(mode));
    // Most problems end here, at no product with the matrix.
    const allowed = this.violations(modes).map((gram) => nearlyNull(gram, 1));
    const most = allowed.reduce((count, { length }) => Math.max(count, length), 0);
    if (most === 0) return allowed;

    const candidates = Array.from({ length: most }, (_, k) => this.reduced(this.combined(modes, allowed, k)));
    if (most === 1 && this.isPlainlyResisted(candidates[0]!)) return [[]];
    const directions = this.grams(candidates.map((mode) => this.image(mode))).map((gram, piece) => {
      const { length } = allowed[piece]!;
      const leading = gram.slice(0, length).map((row) => row.slice(0, length));
      return length > 0 ? nearlyNull(leading, Infinity) : [];
    });
    const rows = this.rows();
    const vanishes = candidates.map((_, k) => this.vanishes(this.combined(candidates, directions, k), rows));
    return directions.map((own, piece) =>
      own
        .filter((_, k) => vanishes[k]![piece])
        .map((weights) => given.map((_, m) => weights.reduce((sum, w, k) => sum + w * allowed[piece]![k]![m]!, 0))),
    );
  }

  /** Cut off, and scaled to a largest entry of 1, so that the unit of length does not matter. */
  private normalised(mode: Float64Array): Float64Array {
    const { of } = this.pieces;
    const largest = largestByLabel(this.pieces, mode, this.reductions);
    const scaled = new Float64Array(mode.length);
    for (let dof = 0; dof < mode.length; dof++)
      if (of[dof]! >= 0 && mode[dof] !== 0) scaled[dof] = mode[dof]! / largest[of[dof]!]!;
    return scaled;
  }

  /** The inner products of the modes' violations. Fixed values alone are missed by just what a mode has there. */
  private violations(modes: readonly Float64Array[]): number[][][] {
    const { dofs, ties, means, distribution } = this.constraints;
    if (ties.length === 0 && means.length === 0 && !distribution) return this.grams(modes, dofs);
    return this.grams(modes.map((mode) => this.violation(mode)));
  }

  /** On one piece, the first row that does not vanish settles the matter, at a small part of the cost of a product. */
  private isPlainlyResisted(mode: Float64Array): boolean {
    const { A } = this;
    const { of, count } = this.pieces;
    if (count > 1 || this.reductions.distribution || !(A instanceof CsrMatrix)) return false;
    const { rowStart, columnIndex, values } = A;
    for (let row = 0, k = 0; row < A.rows; row++) {
      let sum = 0;
      let terms = 0;
      for (const end = rowStart[row + 1]!; k < end; k++) {
        sum += values[k]! * mode[columnIndex[k]!]!;
        if (of[columnIndex[k]!] === 0) terms += Math.abs(values[k]!);
      }
      if (Math.abs(sum) > 2 * ROUNDING * terms) return true;
    }
    return false;
  }

  /** By how much a function misses the constraints, with their values set to zero. */
  private violation(mode: Float64Array): Float64Array {
    const { dot } = this.reductions;
    const gap = mode.slice();
    this.constraints.extend(gap);
    addScaled(gap, -1, mode);
    for (const { weights, constant } of this.constraints.means)
      addScaled(gap, dot(weights, mode) / dot(weights, constant), constant);
    return gap;
  }

  /** The inner products of the vectors on each piece, over all unknowns or over `dofs`. */
  private grams(vectors: readonly Float64Array[], dofs?: Int32Array): number[][][] {
    const { of, count } = this.pieces;
    const isOwned = this.reductions.distribution?.isOwned;
    const ownProducts = (a: Float64Array, b: Float64Array): Float64Array => {
      const sums = new Float64Array(count);
      for (let k = 0, { length } = dofs ?? of; k < length; k++) {
        const i = dofs ? dofs[k]! : k;
        if (of[i]! >= 0 && isOwned?.[i] !== 0) sums[of[i]!]! += a[i]! * b[i]!;
      }
      return sums;
    };
    const product = (a: Float64Array, b: Float64Array): Float64Array =>
      this.reductions.combined(ownProducts(a, b), 'sum');
    const lower = vectors.map((a, i) => vectors.slice(0, i + 1).map((b) => product(a, b)));
    return Array.from({ length: count }, (_, piece) =>
      vectors.map((_, i) => vectors.map((_, j) => lower[Math.max(i, j)]![Math.min(i, j)]![piece]!)),
    );
  }

  /** On each piece its k-th combination, or zero if it has fewer. */
  private combined(vectors: readonly Float64Array[], byPiece: readonly Combinations[], k: number): Float64Array {
    const { of } = this.pieces;
    const sum = new Float64Array(of.length);
    for (let i = 0; i < of.length; i++) {
      const weights = of[i]! < 0 ? undefined : byPiece[of[i]!]![k];
      for (let m = 0; weights && m < weights.length; m++) sum[i]! += weights[m]! * vectors[m]![i]!;
    }
    return sum;
  }

  private reduced(mode: Float64Array): Float64Array {
    for (const dof of this.constraints.dofs) mode[dof] = 0;
    return mode;
  }

  private image(mode: Float64Array): Float64Array {
    const image = new Float64Array(mode.length);
    this.A.apply(mode, image);
    return this.reductions.accumulated(image);
  }

  /** The size of each row within the pieces, and the piece that it acts on. It may be another field's, as a velocity's. */
  private rows(): Rows {
    const { A, pieces, reductions } = this;
    const termsOf = (mark: (piece: number) => number): Float64Array =>
      reductions.accumulated(sizesOfTerms(A, Float64Array.from(pieces.of, mark)));
    const terms = termsOf((piece) => Number(piece >= 0));
    const numbered = pieces.count > 1 ? termsOf((piece) => piece + 1) : terms;
    const of = pieces.of.map((_, row) => (terms[row]! > 0 ? Math.round(numbered[row]! / terms[row]!) - 1 : -1));
    return { of, count: pieces.count, terms };
  }

  /** Row by row, so that a soft part still holds a very stiff one. */
  private vanishes(mode: Float64Array, rows: Rows): boolean[] {
    const { A, pieces, reductions } = this;
    const shares = this.image(mode).map((value, row) => value / rows.terms[row]!);
    // Without entries, the size of a row is an estimate.
    const bound = A instanceof CsrMatrix ? ROUNDING : 10 * ROUNDING;
    const sizes = largestByLabel(pieces, mode, reductions);
    return Array.from(
      largestByLabel(rows, shares, reductions),
      (share, piece) => sizes[piece]! > ROUNDING && share <= bound,
    );
  }
}

interface Rows extends Labels {
  readonly terms: Float64Array;
}

/** The eigenvectors of a Gram matrix whose eigenvalues vanish, as against `scale` or the largest. All, for no bound. */
function nearlyNull(gram: number[][], scale: number): Combinations {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(gram, { assumeSymmetric: true });
  const bound = ROUNDING * Math.max(scale, ...realEigenvalues);
  return realEigenvalues.flatMap((value, k) => (value <= bound ? [eigenvectorMatrix.getColumn(k)] : []));
}
