/** The inverse of a matrix, to rounding. It is linear, and checks nothing. */
export interface Factorisation {
  readonly method: 'LDLᵀ' | 'LU';
  /** Whether the pivots prove the matrix positive definite, beside its kernel. */
  readonly isPositive: boolean;
  /** Overwrites x with A⁻¹·b, and leaves b unchanged. The two are different arrays. */
  readonly apply: (b: Float64Array, x: Float64Array) => void;
  /** The same for several right-hand sides. LDLᵀ takes four in little more time than one. */
  readonly applyToAll: (loads: readonly Float64Array[], solutions: readonly Float64Array[]) => void;
  /** Makes `apply` faster, and fit only for a preconditioner. */
  readonly coarsen?: () => void;
  /** Promises a call of `release`, which spares the factors from being moved to make room for others. */
  readonly keep: () => void;
  /** Gives the memory back at once, after the last use. */
  readonly release: () => void;
}

export const oneAtATime =
  (apply: Factorisation['apply']): Factorisation['applyToAll'] =>
  (loads, solutions) =>
    loads.forEach((b, i) => apply(b, solutions[i]!));
