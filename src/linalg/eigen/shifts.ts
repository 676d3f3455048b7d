import type { Task } from '../../base/progress.js';
import { SolverError } from '../solver-error.js';
import type { Pair } from './dense.js';
import { Lanczos, type RitzPair } from './lanczos.js';
import { endsOf, nearestPairs, type EigenRequest } from './nearest.js';
import type { Pencil } from './pencil.js';

/** How far the shift steps down from an eigenvalue, in turn, as shares of the pencil's scale. */
const OFFSETS = [1e-12, 1e-10, 1e-8, 1e-6];
const PROBE_STEPS = 20;
const MAX_PROBES = 60;

/** The eigenpairs nearest to `target`, which may be an eigenvalue itself. */
export function pairsNear(pencil: Pencil, target: number, request: EigenRequest): Task<Pair[]> {
  return atFirstRegularShift(pencil, target, [0, ...OFFSETS], request);
}

/** The lowest eigenpairs. `isPositive` promises that none is negative. */
export function* lowestPairs(pencil: Pencil, isPositive: boolean, request: EigenRequest): Task<Pair[]> {
  const bound = isPositive ? 0 : yield* lowerBound(pencil);
  return yield* atFirstRegularShift(pencil, bound, OFFSETS.slice(1), request);
}

function* atFirstRegularShift(
  pencil: Pencil,
  target: number,
  offsets: readonly number[],
  request: EigenRequest,
): Task<Pair[]> {
  for (const offset of offsets)
    try {
      return yield* nearestPairs(pencil, target - offset * (pencil.scale.typical + Math.abs(target)), request);
    } catch (error) {
      if (!(error instanceof SolverError && (error.reason === 'singular' || error.reason === 'stalled'))) throw error;
    }
  throw new SolverError(
    'singular',
    'Some function has neither stiffness nor mass, so every number is an eigenvalue. Constrain it, or give it a mass',
  );
}

/**
 * A shift below all eigenvalues, and near enough to tell the lowest from the rest. It closes in from far below, a
 * hundredfold at a time, so that an eigenvalue that it steps over is near, and shows as a large negative θ.
 */
function* lowerBound(pencil: Pencil): Task<number> {
  let gap = Math.PI * pencil.scale.largest;
  let shift = -gap;
  for (let probe = 0; probe < MAX_PROBES; probe++) {
    const pairs = yield* probeAt(pencil, shift);
    if (pairs.length === 0) return shift;
    const [below, above] = endsOf(pairs);
    if (below.value < -1e-8 * Math.abs(above.value)) {
      gap *= 2;
      shift += 1 / below.value - gap;
      continue;
    }
    gap = 0.01 / above.value;
    if (above.residual <= 1e-8 * above.value || gap < 1e-10 * pencil.scale.typical) return shift;
    shift += 1 / above.value - gap;
  }
  throw new SolverError('stalled', 'No lower bound of the eigenvalues was found; give near');
}

/** The Ritz pairs of one short run. */
function* probeAt(pencil: Pencil, shift: number): Task<RitzPair[]> {
  const inverse = yield* pencil.invertAt(shift);
  let lanczos: Lanczos | undefined;
  try {
    lanczos = new Lanczos(pencil, inverse, [], PROBE_STEPS);
    yield* lanczos.start();
    yield* lanczos.grow(PROBE_STEPS);
    return lanczos.ritzPairs();
  } finally {
    lanczos?.release();
    inverse.release();
  }
}
