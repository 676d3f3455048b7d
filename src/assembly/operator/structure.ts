/* What our own operators know of their volume terms, and tell the assembler. Symbols, because the names are the user's. */

/** The key of {@link Couples} among an operator's members. */
export const COUPLES = Symbol('couples');

/**
 * Whether a Jacobian can have entries other than zero in the rows of one leaf and the columns of another. The leaves
 * are counted depth first. It is symmetric, and the operator must write nothing to the other blocks.
 */
export type Couples = (row: number, column: number) => boolean;

/**
 * The key of the highest degree that a volume integrand has on an affine simplex, where that is known. A rule of that
 * order gives the same integrals as the default one, from fewer points.
 */
export const SIMPLEX_DEGREE = Symbol('simplex degree');
