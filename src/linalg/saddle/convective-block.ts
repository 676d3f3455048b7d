/*
 * An approximate inverse of an unsymmetric velocity block. Convection without upwinding makes the sweeps of multigrid
 * diverge long before it harms incomplete factors, so those do the work, helped by a coarse level where that is sound.
 */
import type { Task } from '../../base/progress.js';
import type { CsrMatrix } from '../csr-matrix.js';
import { incompleteFactors } from '../ilu.js';
import { galerkinProduct } from '../multigrid/galerkin-product.js';
import { prepareMultigrid } from '../multigrid/multigrid.js';
import { prolongate, restrict } from '../multigrid/smoother.js';
import { identity, nodesAmong, submatrix } from '../packed/locality.js';
import { PackedMatrix } from '../packed/packed-matrix.js';
import { arrange } from '../packed/tiles.js';
import { SolverError } from '../solver-error.js';
import type { PreparedPreconditioner, SolverHints } from '../solver.js';
import { addScaled, noiseVector, norm, scaleAndAdd } from '../vectors.js';

const TRIAL_CYCLES = 3;

/** The unknowns of a node must be neighbours. */
export function* convectiveInverse(F: CsrMatrix, hints: SolverHints): Task<PreparedPreconditioner> {
  const nodes = hints.nodes ?? identity(F.rows);
  const matrix = yield* PackedMatrix.of(F, arrange(F, identity(F.rows), nodes));
  const factors = yield* incompleteFactors(F);
  const coarse = yield* coarseCorrection(F, nodes, hints.linearPart?.());
  if (!coarse) return { ...factors, matrix };
  const [residual, step] = [new Float64Array(F.rows), new Float64Array(F.rows)];
  return {
    matrix,
    apply(b, x) {
      coarse.apply(b, x);
      matrix.apply(x, residual);
      scaleAndAdd(residual, -1, b);
      factors.apply(residual, step);
      addScaled(x, 1, step);
    },
  };
}

/** By a cycle on the linear functions, if that converges. */
function* coarseCorrection(
  F: CsrMatrix,
  nodes: Int32Array,
  linearPart: CsrMatrix | undefined,
): Task<PreparedPreconditioner | undefined> {
  if (!linearPart) return undefined;
  const isKept = linearPart.diagonal();
  const kept = identity(F.rows).filter((i) => isKept[i] !== 0);
  if (kept.length === 0) return undefined;
  const P = submatrix(linearPart, identity(F.rows), kept);
  const nodeOf = nodesAmong(nodes, kept);
  const coarse = yield* galerkinProduct(F, P, { vectors: [], nodeOf, nodeCount: nodeOf.at(-1)! + 1 });
  const cycle = yield* cycleOf(coarse, nodeOf);
  if (!cycle || !converges(coarse, cycle)) return undefined;
  const [residual, correction] = [new Float64Array(kept.length), new Float64Array(kept.length)];
  return {
    apply(b, x) {
      restrict(P, b, residual);
      cycle.apply(residual, correction);
      prolongate(P, correction, x.fill(0));
    },
  };
}

function* cycleOf(A: CsrMatrix, nodes: Int32Array): Task<PreparedPreconditioner | undefined> {
  try {
    return yield* prepareMultigrid(A, { nodes });
  } catch (error) {
    if (error instanceof SolverError) return undefined;
    throw error;
  }
}

/** Whether every one of some cycles shrinks a random error. */
function converges(A: CsrMatrix, cycle: PreparedPreconditioner): boolean {
  const [error, residual, step] = [noiseVector(A.rows, 0), new Float64Array(A.rows), new Float64Array(A.rows)];
  for (let count = 0; count < TRIAL_CYCLES; count++) {
    const before = norm(error);
    A.apply(error, residual);
    cycle.apply(residual, step);
    addScaled(error, -1, step);
    if (!(norm(error) <= 0.9 * before)) return false;
  }
  return true;
}
