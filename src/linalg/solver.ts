import type { Task } from '../base/progress.js';
import type { CsrMatrix } from './csr-matrix.js';
import type { Distribution } from './distribution.js';
import type { Fields } from './fields.js';

/** A matrix, or anything that acts like one. */
export interface LinearMap {
  /** The length of A·x. */
  readonly rows: number;
  /** The length of x. */
  readonly columns: number;
  /** Overwrites `out` with A·x, and leaves x unchanged. The two are never the same array. */
  apply(x: Float64Array, out: Float64Array): void;
}

/** What is known of a system beyond its entries. The two promises are those of an operator's hints, and are trusted. */
export interface SolverHints {
  /** @internal Set where several processes share the system. */
  readonly distribution?: Distribution | undefined;
  /** @internal Set where the unknowns are those of a function space. */
  readonly fields?: Fields | undefined;
  /** @internal Where the unknowns lie, `dim` numbers for each, for nested dissection. Computed when asked for. */
  readonly positions?: (() => { readonly dim: number; readonly coordinates: Float64Array }) | undefined;
  /** @internal How many right-hand sides the matrix is likely to serve, 1 by default. */
  readonly expectedSolves?: number | undefined;
  /** @internal Set where the caller takes a result that `isRough`, and corrects it by a more exact residual. */
  readonly mayBeRough?: boolean | undefined;
  /**
   * @internal The square matrix that makes a function continuous and linear in each cell. It reads only the unknowns at
   * vertices, which it keeps, and has no entry at constrained ones. Computed when asked for.
   */
  readonly linearPart?: (() => CsrMatrix) | undefined;
  /** Aᵀ = A. Without this promise, a method that needs to know tests the matrix. */
  readonly symmetric?: boolean | undefined;
  /** xᵀAx ≥ 0 for every x. */
  readonly positiveSemidefinite?: boolean | undefined;
  /** Each unknown's node, below `rows`. Those of one node, such as a displacement's components, are coarsened together. */
  readonly nodes?: Int32Array | undefined;
  /** Vectors of little energy, such as an operator's `rigidBodyModes`. By default, a constant for each component. */
  readonly nearNullSpace?: readonly Float64Array[] | undefined;
  /** Vectors that span the kernel. The right-hand side's part along them is left out, and the start keeps its own. */
  readonly nullSpace?: readonly Float64Array[] | undefined;
}

/** A method for A·x = b, for the option `solver`. Its tasks do nothing until `runTask` or `runTaskAsync` runs them. */
export interface LinearSolver {
  /** For reports and messages. */
  readonly name: string;
  /** Does the work that depends on A alone. A must stay unchanged while the result is in use. */
  prepare(A: LinearMap, hints?: SolverHints): Task<PreparedSolver>;
}

/** A solver bound to one matrix, for any number of right-hand sides. */
export interface PreparedSolver {
  /** Improves the start `x` in place. Throws a `SolverError` if it does not converge. */
  solve(b: Float64Array, x: Float64Array, options: PreparedSolveOptions): Task<LinearSolveResult>;
  /** @internal Writes a rough A⁻¹·residual to `out`, at the cost of one iteration. */
  readonly estimate?: ((residual: Float64Array, out: Float64Array) => void) | undefined;
  /** @internal Makes `estimate` faster and rougher. There must be no more calls of `solve`. */
  readonly coarsen?: (() => void) | undefined;
  /** @internal Gives the memory of factors back at once, after the last use. */
  readonly release?: (() => void) | undefined;
}

/** When the `solve` of a {@link PreparedSolver} is done. */
export interface PreparedSolveOptions {
  /** The factor, below 1, by which the residual's Euclidean norm must fall from that of the start. Our solvers also test each equation. */
  readonly tolerance: number;
}

/** How a linear solve went. */
export interface LinearSolveResult {
  /** 0 if the start was good enough. A direct solver counts its steps of refinement. */
  readonly iterations: number;
  /** The residual's norm at the start and after each iteration. */
  readonly history: readonly number[];
  /** @internal Set if the rounding of A·x rivals the data, so that the residual proves nothing. */
  readonly isRough?: boolean | undefined;
}

/** An approximate inverse that speeds up an iterative solver. */
export interface Preconditioner {
  /** For reports and messages. */
  readonly name: string;
  /** Does the work that depends on A alone: at once, or as a task if it is long. */
  prepare(A: LinearMap, hints: SolverHints): PreparedPreconditioner | Task<PreparedPreconditioner>;
}

/** A preconditioner bound to one matrix. */
export interface PreparedPreconditioner {
  /** Overwrites `out` with an approximation of A⁻¹·residual, linear in `residual`, which it leaves unchanged. */
  apply(residual: Float64Array, out: Float64Array): void;
  /** @internal The matrix, if the preconditioner holds it in a form that multiplies faster. */
  readonly matrix?: LinearMap | undefined;
}
