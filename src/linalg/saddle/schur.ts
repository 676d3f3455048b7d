/*
 * An approximate inverse of the Schur complement S = H·F⁻¹·G − C, from the blocks alone. In the terms of a flow, S⁻¹ is
 * about a sum of three parts:
 *
 * - viscosity, which rules short waves of pressure: the inverse of a multiple of the diagonal of H·D⁻¹·G, D = diag F;
 * - the drag of walls and inertia, which rule long ones: the inverse of the Darcy operator H·W·G, where W is the
 *   velocity that a uniform force gives;
 * - convection: L⁻¹·H·D⁻¹·N·D⁻¹·G·L⁻¹, with L = H·D⁻¹·G and the skew part N of F. This is the least-squares commutator
 *   of Elman, Howle, Shadid, Shuttleworth and Tuminaro (2006), taken of N alone.
 */
import { quietly, type Task } from '../../base/progress.js';
import { conjugateGradients } from '../conjugate-gradients.js';
import type { CsrMatrix } from '../csr-matrix.js';
import { prepareMultigrid } from '../multigrid/multigrid.js';
import { SolverError } from '../solver-error.js';
import type { PreparedPreconditioner } from '../solver.js';
import { buildByRows } from '../sparse-row.js';
import { addScaled, dot, noiseVector } from '../vectors.js';
import type { Blocks } from './blocks.js';

const TRIAL = { tolerance: 1e-7, maxIterations: 300 };

/** `inverse` stands for F⁻¹, and `kernel` spans the kernel that S is known to have. */
export function* schurInverse(
  blocks: Blocks,
  inverse: PreparedPreconditioner,
  kernel: readonly Float64Array[],
  isSymmetric: boolean,
): Task<PreparedPreconditioner> {
  const inverseDiagonal = blocks.F.diagonal().map((entry) => 1 / entry);
  const viscous = viscousPart(blocks, inverse, inverseDiagonal);
  const darcy = yield* darcyOperator(blocks, permeability(blocks, inverse, inverseDiagonal));
  const drag = yield* prepareMultigrid(darcy, {});
  const convective = isSymmetric ? undefined : yield* convectivePart(blocks, inverseDiagonal);
  yield* checkRegular(darcy, drag, kernel);
  const part = new Float64Array(darcy.rows);
  return {
    apply(residual, out) {
      drag.apply(residual, out);
      for (let j = 0; j < out.length; j++) out[j]! += viscous[j]! * residual[j]!;
      convective?.apply(residual, part);
      addScaled(out, 1, part);
    },
  };
}

/** The multiple is fitted to the energy of one rough vector. */
function viscousPart({ G, C }: Blocks, inverse: PreparedPreconditioner, inverseDiagonal: Float64Array): Float64Array {
  const { rows, rowStart, columnIndex, values } = G;
  const diagonal = new Float64Array(G.columns);
  for (let i = 0, k = 0; i < rows; i++)
    for (const end = rowStart[i + 1]!; k < end; k++)
      diagonal[columnIndex[k]!]! += values[k]! ** 2 * inverseDiagonal[i]!;
  const rough = noiseVector(G.columns, 0).map((entry, j) => (diagonal[j]! > 0 ? entry / Math.sqrt(diagonal[j]!) : 0));
  const [force, velocity] = [new Float64Array(rows), new Float64Array(rows)];
  G.apply(rough, force);
  inverse.apply(force, velocity);
  const multiple = dot(force, velocity) / rough.reduce((sum, entry, j) => sum + entry * entry * diagonal[j]!, 0);
  if (!(multiple > 0 && multiple < Infinity)) throw unsuited('its first block is not positive');
  return C.diagonal().map((entry, j) => 1 / (multiple * diagonal[j]! - entry));
}

/** The size of a row of G stands for the force on that unknown. */
function permeability({ G }: Blocks, inverse: PreparedPreconditioner, inverseDiagonal: Float64Array): Float64Array {
  const { rows, rowStart, values } = G;
  const [force, velocity] = [new Float64Array(rows), new Float64Array(rows)];
  for (let i = 0, k = 0; i < rows; i++) {
    for (const end = rowStart[i + 1]!; k < end; k++) force[i]! += values[k]! ** 2;
    force[i] = Math.sqrt(force[i]!);
  }
  inverse.apply(force, velocity);
  return inverseDiagonal.map((least, i) => (force[i]! > 0 ? Math.max(least, velocity[i]! / force[i]!) : least));
}

/** H·W·G − C */
function darcyOperator({ G, H, C }: Blocks, weights: Float64Array): Task<CsrMatrix> {
  const weighted = H.values.map((value, k) => value * weights[H.columnIndex[k]!]!);
  return buildByRows(H.rows, G.columns, (j, row) => {
    row.setToProduct(H.columnIndex, weighted, H.rowStart[j]!, H.rowStart[j + 1]!, G);
    for (let k = C.rowStart[j]!; k < C.rowStart[j + 1]!; k++) row.add(C.columnIndex[k]!, -C.values[k]!);
  });
}

function* convectivePart(blocks: Blocks, inverseDiagonal: Float64Array): Task<PreparedPreconditioner> {
  const { F, G, H } = blocks;
  const laplace = yield* prepareMultigrid(yield* darcyOperator(blocks, inverseDiagonal), {});
  const [velocity, force, source] = [new Float64Array(F.rows), new Float64Array(F.rows), new Float64Array(H.rows)];
  return {
    apply(residual, out) {
      laplace.apply(residual, out);
      G.apply(out, velocity);
      for (let i = 0; i < F.rows; i++) velocity[i]! *= inverseDiagonal[i]!;
      applySkewPart(F, velocity, force);
      for (let i = 0; i < F.rows; i++) force[i]! *= inverseDiagonal[i]!;
      H.apply(force, source);
      laplace.apply(source, out);
    },
  };
}

/** out ← (F − Fᵀ)·x / 2 */
function applySkewPart({ rows, rowStart, columnIndex, values }: CsrMatrix, x: Float64Array, out: Float64Array): void {
  out.fill(0);
  for (let i = 0, k = 0; i < rows; i++) {
    const half = x[i]! / 2;
    let sum = 0;
    for (const end = rowStart[i + 1]!; k < end; k++) {
      sum += values[k]! * x[columnIndex[k]!]!;
      out[columnIndex[k]!]! -= values[k]! * half;
    }
    out[i]! += sum / 2;
  }
}

/**
 * An unstable pair of elements leaves patterns of pressure free, and a Krylov method would return one of many solutions.
 * The Darcy operator has the same kernel, so it must be solvable for a random load.
 */
function* checkRegular(
  darcy: CsrMatrix,
  cycle: PreparedPreconditioner,
  nullSpace: readonly Float64Array[],
): Task<void> {
  const diagonal = darcy.diagonal();
  if (diagonal.includes(0)) throw unsuited('a multiplier acts on nothing');
  const load = noiseVector(darcy.rows, 0).map((entry, j) => entry * Math.sqrt(diagonal[j]!));
  const preconditioner = { name: 'multigrid', prepare: () => cycle };
  const method = conjugateGradients({ preconditioner, maxIterations: TRIAL.maxIterations });
  const solver = yield* method.prepare(darcy, { nullSpace });
  yield* quietly(solver.solve(load, new Float64Array(darcy.rows), { tolerance: TRIAL.tolerance }));
}

export function unsuited(finding: string): SolverError {
  return new SolverError('not-positive-definite', `The block preconditioner does not suit this matrix: ${finding}`);
}
