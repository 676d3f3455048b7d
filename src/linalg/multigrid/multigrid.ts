import type { Progress, Task } from '../../base/progress.js';
import { checkNoOptions } from '../checks.js';
import type { CsrMatrix } from '../csr-matrix.js';
import { sortIntoGroups } from '../groups.js';
import { LinearSystem } from '../linear-system.js';
import { matrixPreconditioner } from '../matrix-preconditioner.js';
import {
  gather,
  isScattered,
  localOrder,
  nodesAmong,
  positionsAmong,
  reordered,
  submatrix,
} from '../packed/locality.js';
import type { Preconditioner, PreparedPreconditioner, SolverHints } from '../solver.js';
import { addScaled, scaleAndAdd } from '../vectors.js';
import { aggregate } from './aggregation.js';
import { chebyshev, type PackedSmoother } from './chebyshev.js';
import { coarseSolver } from './coarse-solver.js';
import { factoredLevel } from './factored-level.js';
import { galerkinProduct } from './galerkin-product.js';
import { gaussSeidel, sweepsAlone } from './gauss-seidel.js';
import { createLevel, type Level } from './level.js';
import { lowerDegree } from './lower-degree.js';
import { clearUncoupled, modesFromHints, nodeMatrix, type Coarsening, type SmoothModes } from './smooth-modes.js';
import { smoothedProlongator } from './smoothed-prolongator.js';
import type { Descent, Smoother } from './smoother.js';
import { areSolid, solidDescent } from './solid/solid-descent.js';
import { symmetricPart } from './symmetric-part.js';
import { hasStalled, tentativeProlongator } from './tentative-prolongator.js';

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
  return matrixPreconditioner('multigrid', prepareMultigrid);
}

/** The same without the checks of its arguments. */
export function* prepareMultigrid(A: CsrMatrix, hints: SolverHints): Task<PreparedPreconditioner> {
  const magnitudes = absolute(A.diagonal());
  const level = createLevel(A, magnitudes, true);
  const isSymmetric = hints.symmetric === true || new LinearSystem(A, {}).looksSymmetric();
  const modes = modesFromHints(level, hints);
  const mayFactor =
    isSymmetric && modes.vectors.length > 1 && A.values.length >= PACKED_ENTRIES && !hints.nullSpace?.length;
  const finest = {
    level,
    modes,
    magnitudes,
    isSymmetric,
    depth: 0,
    finestEntries: mayFactor ? A.values.length : undefined,
  };
  yield report(finest);
  const linearPart = isSymmetric && A.rows > DIRECT_SIZE ? hints.linearPart?.() : undefined;
  if (linearPart?.rows !== A.rows) {
    if (!isScattered(A)) return yield* buildCycle(finest);
    // The blocks of a solid are put in order as they are packed.
    return yield* isPacked(finest) && areSolid(modes)
      ? buildCycle(finest, localOrder(A, modes.nodeOf))
      : inOrder(finest);
  }
  const order = localOrder(A, modes.nodeOf);
  const smoother = yield* smootherOf(finest, order);
  const coarsening = yield* lowerDegree(level, smoother.matrix, modes, linearPart, order);
  const descent = yield* coarsening ? descentBy(finest, smoother, coarsening) : descentByAggregates(finest, smoother);
  return yield* cycleAbove(finest, smoother, descent, hints.positions);
}

/** A level of at most this many unknowns is factored. */
const DIRECT_SIZE = 150;

/** From this many entries on, a symmetric level is smoothed in WebAssembly. */
const PACKED_ENTRIES = 100_000;
/** With shorter rows, as of degree 1 in 2D, the packed copy costs more than it gains over Gauss-Seidel. */
const PACKED_ROW = 10;

/** A coarse level with less than this share of the entries is visited twice, which keeps iteration counts flat. */
const CHEAP_SHARE = 1 / 3;

interface Stage {
  readonly level: Level;
  readonly modes: SmoothModes;
  /** What the diagonal would be if nothing had cancelled. */
  readonly magnitudes: Float64Array;
  readonly isSymmetric: boolean;
  readonly depth: number;
  /** Set if a coarse level may be factored. */
  readonly finestEntries: number | undefined;
}

function report({ level: { A }, depth }: Stage): Progress {
  return {
    stage: 'preconditioner',
    message: `multigrid: level ${depth}, ${A.rows} unknowns, ${A.values.length} entries`,
  };
}

/** The cycle for a level and all below it. */
function* buildCycle(stage: Stage, order?: Int32Array): Task<PreparedPreconditioner> {
  const { level, modes, magnitudes } = stage;
  if (level.A.rows <= DIRECT_SIZE) return coarseSolver(level.A, magnitudes);
  const smoother = yield* smootherOf(stage, order ?? sortIntoGroups(modes.nodeOf, modes.nodeCount).items);
  return yield* cycleAbove(stage, smoother, yield* descentByAggregates(stage, smoother));
}

/** The cycle of a renumbered copy, which gives rounder aggregates too. */
function* inOrder(stage: Stage): Task<PreparedPreconditioner> {
  const order = localOrder(stage.level.A, stage.modes.nodeOf);
  const A = submatrix(stage.level.A, order, order);
  const magnitudes = gather(stage.magnitudes, order);
  const nodeOf = nodesAmong(stage.modes.nodeOf, order);
  const vectors = stage.modes.vectors.map((vector) => gather(vector, order));
  const modes = { vectors, nodeOf, nodeCount: nodeOf.at(-1)! + 1 };
  const cycle = yield* buildCycle({ ...stage, level: createLevel(A, magnitudes, true), modes, magnitudes });
  return reordered(cycle, order);
}

const isPacked = ({ level, isSymmetric }: Stage): boolean =>
  isSymmetric && level.A.values.length >= Math.max(PACKED_ENTRIES, PACKED_ROW * level.A.rows);

function* smootherOf(stage: Stage, order: Int32Array): Task<Smoother | PackedSmoother> {
  return isPacked(stage) ? yield* chebyshev(stage.level, order, stage.modes.nodeOf) : gaussSeidel(stage.level);
}

function* cycleAbove(
  stage: Stage,
  { matrix }: Smoother,
  descent: Descent | undefined,
  positions?: SolverHints['positions'],
): Task<PreparedPreconditioner> {
  if (descent === undefined) return { ...sweepsAlone(stage.level), matrix };
  const { A, modes, magnitudes, kept } = descent;
  const level = createLevel(A, magnitudes, false);
  clearUncoupled(level, modes.vectors);
  const next = { ...stage, level, modes, magnitudes, depth: stage.depth + 1 };
  yield report(next);
  if (stage.finestEntries && A.rows > DIRECT_SIZE) {
    const factors = yield* factoredLevel(A, stage.finestEntries, kept && positionsAmong(positions, kept));
    if (factors) return { ...descent.around(factors), matrix };
  }
  const below = yield* buildCycle(next);
  const visitTwice = A.rows > DIRECT_SIZE && A.values.length < CHEAP_SHARE * stage.level.A.values.length;
  return { ...descent.around(visitTwice ? twice(below) : below), matrix };
}

function* descentBy(stage: Stage, smoother: Smoother, { P, coarseModes: modes, kept }: Coarsening): Task<Descent> {
  const product = (kept && smoother.tripleProduct?.(P)) ?? galerkinProduct(stage.level.A, P, modes);
  const magnitudes = restrictMagnitudes(P, stage.magnitudes);
  return { A: yield* product, modes, magnitudes, kept, around: (below) => smoother.around(P, below) };
}

function* descentByAggregates(stage: Stage, smoother: Smoother | PackedSmoother): Task<Descent | undefined> {
  if ('through' in smoother && smoother.matrix.arrangement.size === 3 && areSolid(stage.modes))
    return yield* solidDescent(smoother, stage.modes, stage.magnitudes);
  const coarsening = yield* aggregation(stage);
  return coarsening && (yield* descentBy(stage, smoother, coarsening));
}

function* aggregation({ level, modes, isSymmetric }: Stage): Task<Coarsening | undefined> {
  const { S, skewness } = isSymmetric ? { S: level.A, skewness: undefined } : symmetricPart(level.A);
  const aggregates = aggregate(yield* nodeMatrix(S, modes));
  yield;
  const { T, coarse } = tentativeProlongator(modes, aggregates);
  if (hasStalled(T.columns, T.rows)) return undefined;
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

/** Applies a cycle, and again to the residual that it leaves. */
function twice(cycle: PreparedPreconditioner): PreparedPreconditioner {
  const A = cycle.matrix!;
  const residual = new Float64Array(A.rows);
  const correction = new Float64Array(A.rows);
  return {
    apply(b, x) {
      cycle.apply(b, x);
      A.apply(x, residual);
      scaleAndAdd(residual, -1, b);
      cycle.apply(residual, correction);
      addScaled(x, 1, correction);
    },
  };
}
