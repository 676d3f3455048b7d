import { CsrMatrix } from './csr-matrix.js';
import type { Fields } from './fields.js';
import { sizesOfTerms } from './residual-rounding.js';
import type { LinearMap } from './solver.js';

/** Where the diagonal spans less than this, a Krylov method does well enough without scaling. */
const HARMLESS_SPAN = 1e5;

/**
 * A positive diagonal d such that the entries aᵢⱼ / √(dᵢ·dⱼ) are of like size whatever the units, or nothing if they are
 * so already. It is |aᵢᵢ|, and Σⱼ aᵢⱼ² / dⱼ for a multiplier, whose own block is zero.
 */
export function unitScaling(A: LinearMap, fields: Fields): Float64Array | undefined {
  const diagonal = A instanceof CsrMatrix ? A.diagonal().map(Math.abs) : probeDiagonal(A, fields);
  if (diagonal.includes(0)) {
    const roots = sizesOfTerms(
      A,
      diagonal.map((entry) => (entry > 0 ? 1 / Math.sqrt(entry) : 0)),
    );
    for (let i = 0; i < diagonal.length; i++) diagonal[i] ||= roots[i]! ** 2;
  }
  const [least, most] = spanOf(diagonal, fields.isConstrained);
  if (!(most > HARMLESS_SPAN * least && most < Infinity)) return undefined;
  return diagonal.map((entry) => entry || 1);
}

/** The least and the greatest of the positive entries in free rows. */
function spanOf(diagonal: Float64Array, isConstrained: Uint8Array): [number, number] {
  let least = Infinity;
  let most = 0;
  for (let i = 0; i < diagonal.length; i++) {
    if (!(diagonal[i]! > 0 && isConstrained[i] === 0)) continue;
    least = Math.min(least, diagonal[i]!);
    most = Math.max(most, diagonal[i]!);
  }
  return [least, most];
}

/** The size of each row within the block of its own quantity. */
function probeDiagonal(A: LinearMap, { of, quantities }: Fields): Float64Array {
  const diagonal = new Float64Array(A.rows);
  for (let quantity = 0; quantity < quantities; quantity++) {
    const own = diagonal.map((_, i) => Number(of[i]! % quantities === quantity));
    sizesOfTerms(A, own).forEach((size, i) => (diagonal[i]! += own[i]! * size));
  }
  return diagonal;
}
