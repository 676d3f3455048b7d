import type { Task } from '../../base/progress.js';
import { CsrMatrix } from '../csr-matrix.js';
import { isLoneRow } from '../linear-system.js';
import { identity } from '../packed/locality.js';
import type { SolverHints } from '../solver.js';
import { transpose, tripleProduct } from '../sparse-product.js';
import { orthonormalise } from '../vectors.js';
import type { Level } from './level.js';

/** The vectors that smoothing cannot reduce and every coarse level must hold, and the nodes that they live on. */
export interface SmoothModes {
  readonly vectors: readonly Float64Array[];
  /** The node of each unknown. */
  readonly nodeOf: Int32Array;
  readonly nodeCount: number;
}

/** The way from a level to the next. P maps the coarse modes to the fine ones. */
export interface Coarsening {
  readonly P: CsrMatrix;
  readonly coarseModes: SmoothModes;
  /** The fine unknown that each coarse one is, if they are a selection. */
  readonly kept?: Int32Array;
}

/** The modes of the finest level: orthonormal, and zero in the rows that the smoother solves exactly. */
export function modesFromHints(level: Level, { nodes, nearNullSpace }: SolverHints): SmoothModes {
  const nodeOf = nodes ?? identity(level.A.rows);
  const nodeCount = largest(nodeOf) + 1;
  const vectors = nearNullSpace?.length ? nearNullSpace.map((v) => v.slice()) : componentConstants(nodeOf, nodeCount);
  clearUncoupled(level, vectors);
  return { vectors: orthonormalise(vectors), nodeOf, nodeCount };
}

/** Clears the modes at unknowns that need no coarse level, so that no interpolation reaches them. */
export function clearUncoupled({ A, inverseDiagonal }: Level, vectors: readonly Float64Array[]): void {
  for (let i = 0; i < A.rows; i++)
    if (inverseDiagonal[i] === 0 || isLoneRow(A, i)) for (const vector of vectors) vector[i] = 0;
}

/**
 * The matrix between nodes that the modes b see: S(I, J) = Σ over b, i ∈ I and j ∈ J of bᵢ·aᵢⱼ·bⱼ. Its rows sum to about
 * zero like a Laplacian's, whatever the basis within a node; for elasticity it is close to one.
 */
export function* nodeMatrix(A: CsrMatrix, modes: SmoothModes): Task<CsrMatrix> {
  const { vectors, nodeOf, nodeCount } = modes;
  const isScalar = nodeCount === A.rows && isIdentity(nodeOf);
  // Strength is measured relative to the diagonal, where a positive mode cancels.
  if (isScalar && vectors.length === 1 && isNonNegative(vectors[0]!)) return A;
  const weighted = new CsrMatrix(A);
  for (const vector of vectors) {
    addWeighted(A, vector, weighted.values);
    yield;
  }
  if (isScalar) return weighted;
  const membership = new CsrMatrix(
    { rows: A.rows, columns: nodeCount, rowStart: identity(A.rows + 1), columnIndex: nodeOf },
    new Float64Array(A.rows).fill(1),
  );
  return yield* tripleProduct(transpose(membership), weighted, membership);
}

function addWeighted({ rows, rowStart, columnIndex, values }: CsrMatrix, b: Float64Array, out: Float64Array): void {
  for (let i = 0, k = 0; i < rows; i++)
    for (const end = rowStart[i + 1]!; k < end; k++) out[k]! += b[i]! * values[k]! * b[columnIndex[k]!]!;
}

/** Vector c is 1 at the c-th unknown of each node. */
function componentConstants(nodeOf: Int32Array, nodeCount: number): Float64Array[] {
  const vectors: Float64Array[] = [];
  const seen = new Int32Array(nodeCount);
  for (let i = 0; i < nodeOf.length; i++) (vectors[seen[nodeOf[i]!]!++] ??= new Float64Array(nodeOf.length))[i] = 1;
  return vectors;
}

function isIdentity(indices: Int32Array): boolean {
  for (let i = 0; i < indices.length; i++) if (indices[i] !== i) return false;
  return true;
}

function isNonNegative(x: Float64Array): boolean {
  for (let i = 0; i < x.length; i++) if (x[i]! < 0) return false;
  return true;
}

function largest(indices: Int32Array): number {
  let result = -1;
  for (let i = 0; i < indices.length; i++) result = Math.max(result, indices[i]!);
  return result;
}
