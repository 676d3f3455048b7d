import type { Task } from '../base/progress.js';
import type { Distribution } from './distribution.js';

/** A matrix, or anything that acts like one. */
export interface LinearMap {
  readonly rows: number;
  readonly columns: number;
  /** Overwrites `out` with A·x. The two are never the same array. */
  apply(x: Float64Array, out: Float64Array): void;
}

/** What is known of a system beyond its entries. */
export interface SolverHints {
  /** @internal Set where several processes share the system. */
  readonly distribution?: Distribution | undefined;
  readonly symmetric?: boolean | undefined;
  /** Positive definite, apart from `nullSpace`. */
  readonly positiveDefinite?: boolean | undefined;
  /** A node number for each unknown. Unknowns of one node, such as a displacement's components, are coarsened together. */
  readonly nodes?: Int32Array | undefined;
  /** Vectors of little energy, such as rigid-body modes. Left out, each component of a node has its constant. */
  readonly nearNullSpace?: readonly Float64Array[] | undefined;
  /** Vectors that span the kernel. The right-hand side's part along them is left out, and the start keeps its own. */
  readonly nullSpace?: readonly Float64Array[] | undefined;
}

/** A method for A·x = b. */
export interface LinearSolver {
  readonly name: string;
  /** Does the work that depends on A alone. A must stay unchanged while the result is in use. */
  prepare(A: LinearMap, hints?: SolverHints): Task<PreparedSolver>;
}

/** A solver bound to one matrix, for any number of right-hand sides. */
export interface PreparedSolver {
  /** Improves the start `x` in place. Throws if it does not converge. */
  solve(b: Float64Array, x: Float64Array, options: LinearSolveOptions): Task<LinearSolveResult>;
}

/** When a linear solve is done. */
export interface LinearSolveOptions {
  /** The factor by which the residual's Euclidean norm must fall, from that of the start. */
  readonly tolerance: number;
}

/** How a linear solve went. */
export interface LinearSolveResult {
  readonly iterations: number;
  /** The residual's norm at the start and after each iteration. */
  readonly history: readonly number[];
}

/** An approximate inverse that speeds up an iterative solver. */
export interface Preconditioner {
  readonly name: string;
  /** Does the work that depends on A alone: at once, or as a task if it is long. */
  prepare(A: LinearMap, hints: SolverHints): PreparedPreconditioner | Task<PreparedPreconditioner>;
}

/** A preconditioner bound to one matrix. */
export interface PreparedPreconditioner {
  /** Overwrites `out` with an approximation of A⁻¹·residual, linear in `residual`, which it leaves unchanged. */
  apply(residual: Float64Array, out: Float64Array): void;
}
