import type { Task } from '../../base/progress.js';
import { checkNoOptions } from '../checks.js';
import type { CsrMatrix } from '../csr-matrix.js';
import { LinearSystem } from '../linear-system.js';
import { matrixPreconditioner } from '../matrix-preconditioner.js';
import type { Preconditioner, PreparedPreconditioner } from '../solver.js';
import { addScaled, scaleAndAdd } from '../vectors.js';
import { aggregate } from './aggregation.js';
import { coarseSolver } from './coarse-solver.js';
import { galerkinProduct } from './galerkin-product.js';
import { createLevel, prolongate, restrictResidual, sweepBackward, sweepForwardFromZero, type Level } from './level.js';
import { clearUncoupled, modesFromHints, nodeMatrix, type SmoothModes } from './smooth-modes.js';
import { smoothedProlongator } from './smoothed-prolongator.js';
import { symmetricPart } from './symmetric-part.js';
import { tentativeProlongator } from './tentative-prolongator.js';

/**
 * Smoothed-aggregation algebraic multigrid, for positive definite and semidefinite matrices from elliptic problems,
 * which may have upwinded convection. It needs a `CsrMatrix`. For systems such as elasticity it reads the hints `nodes`
 * and `nearNullSpace`.
 *
 * @example
 * const solver = conjugateGradients({ preconditioner: multigrid() });
 */
export function multigrid(): Preconditioner;
export function multigrid(options?: unknown): Preconditioner {
  checkNoOptions('multigrid', options);
  return matrixPreconditioner('multigrid', function* (A, hints) {
    const magnitudes = absolute(A.diagonal());
    const level = createLevel(A, magnitudes, true);
    const isSymmetric = hints.symmetric === true || new LinearSystem(A, {}).looksSymmetric();
    return yield* buildCycle(level, modesFromHints(level, hints), magnitudes, isSymmetric, 0);
  });
}

/** A level of at most this many unknowns is factored. */
const DIRECT_SIZE = 150;

/** Coarsening has stalled when a level keeps more than this share of the unknowns. */
const STALLED_SHARE = 0.9;

/** A coarse level with less than this share of the entries is visited twice, which keeps iteration counts flat. */
const CHEAP_SHARE = 1 / 3;

/** The cycle for a level and all below it. `magnitudes` is what the diagonal would be if nothing had cancelled. */
function* buildCycle(
  level: Level,
  modes: SmoothModes,
  magnitudes: Float64Array,
  isSymmetric: boolean,
  depth: number,
): Task<PreparedPreconditioner> {
  const { A } = level;
  yield {
    stage: 'preconditioner',
    message: `multigrid: level ${depth}, ${A.rows} unknowns, ${A.values.length} entries`,
  };
  if (A.rows <= DIRECT_SIZE) return coarseSolver(A, magnitudes);
  const coarsening = yield* coarsen(level, modes, isSymmetric);
  if (coarsening === undefined) return smootherAlone(level);

  const { P, coarseModes } = coarsening;
  const coarseA = yield* galerkinProduct(A, P, coarseModes);
  const coarseMagnitudes = restrictMagnitudes(P, magnitudes);
  const coarseLevel = createLevel(coarseA, coarseMagnitudes, false);
  clearUncoupled(coarseLevel, coarseModes.vectors);
  const below = yield* buildCycle(coarseLevel, coarseModes, coarseMagnitudes, isSymmetric, depth + 1);
  const visitTwice = coarseA.rows > DIRECT_SIZE && coarseA.values.length < CHEAP_SHARE * A.values.length;
  return twoLevelCycle(level, P, visitTwice ? twice(coarseA, below) : below);
}

function* coarsen(
  level: Level,
  modes: SmoothModes,
  isSymmetric: boolean,
): Task<{ P: CsrMatrix; coarseModes: SmoothModes } | undefined> {
  const { S, skewness } = isSymmetric ? { S: level.A, skewness: undefined } : symmetricPart(level.A);
  const aggregates = aggregate(yield* nodeMatrix(S, modes));
  yield;
  const { T, coarse } = tentativeProlongator(modes, aggregates);
  if (T.columns === 0 || T.columns > STALLED_SHARE * T.rows) return undefined;
  return { P: yield* smoothedProlongator({ ...level, A: S }, T, coarse, skewness), coarseModes: coarse };
}

function absolute(x: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] = Math.abs(x[i]!);
  return x;
}

function restrictMagnitudes(
  { rows, columns, rowStart, columnIndex, values }: CsrMatrix,
  fine: Float64Array,
): Float64Array {
  const coarse = new Float64Array(columns);
  for (let i = 0, k = 0; i < rows; i++)
    for (const end = rowStart[i + 1]!; k < end; k++) coarse[columnIndex[k]!]! += values[k]! * values[k]! * fine[i]!;
  return coarse;
}

/** The two sweeps run in opposite directions, which makes the cycle symmetric if A is. */
function twoLevelCycle(level: Level, P: CsrMatrix, below: PreparedPreconditioner): PreparedPreconditioner {
  const coarseResidual = new Float64Array(P.columns);
  const correction = new Float64Array(P.columns);
  return {
    apply(b, x) {
      sweepForwardFromZero(level, b, x);
      restrictResidual(level, P, x, coarseResidual);
      below.apply(coarseResidual, correction);
      prolongate(P, correction, x);
      sweepBackward(level, b, x);
    },
  };
}

function smootherAlone(level: Level): PreparedPreconditioner {
  return {
    apply(b, x) {
      sweepForwardFromZero(level, b, x);
      sweepBackward(level, b, x);
    },
  };
}

/** Applies a cycle, and again to the residual that it leaves. */
function twice(A: CsrMatrix, cycle: PreparedPreconditioner): PreparedPreconditioner {
  const residual = new Float64Array(A.rows);
  const correction = new Float64Array(A.rows);
  return {
    apply(b, x) {
      cycle.apply(b, x);
      scaleAndAdd(A.apply(x, residual), -1, b);
      cycle.apply(residual, correction);
      addScaled(x, 1, correction);
    },
  };
}
