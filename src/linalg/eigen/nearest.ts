import type { Task } from '../../base/progress.js';
import { SolverError } from '../solver-error.js';
import { dot } from '../vectors.js';
import type { Pair } from './dense.js';
import { Lanczos, type RitzPair } from './lanczos.js';
import type { Pencil } from './pencil.js';

export interface EigenRequest {
  readonly count: number;
  readonly tolerance: number;
}

/** A run resolves θ down to this share of its largest; the rest waits until that one is locked and cannot blur it. */
const RANGE = 1e-4;
/** The residual, as a share of the distance to the wanted θ, at which an end of the spectrum counts as outside. */
const CERTAINTY = 1e-3;
const SPARE_VECTORS = 30;
const STEPS_BEFORE_GIVING_UP = 10;
const MAX_CHECKS = 2000;

/**
 * The `count` eigenpairs nearest to `shift`, or all if there are fewer. A Krylov space holds one vector of each
 * eigenspace, so runs from new starts follow one another, each orthogonal to all that was found, until one finds
 * nothing nearer. An eigenspace of any size thus costs only as many runs as vectors are wanted from it.
 */
export function* nearestPairs(pencil: Pencil, shift: number, request: EigenRequest): Task<Pair[]> {
  const map = yield* pencil.invertAt(shift);
  const locked: Float64Array[] = [];
  const history: number[] = [];
  let best: Pair[] = [];
  for (;;) {
    const lanczos = new Lanczos(pencil, map, locked, 2 * request.count + SPARE_VECTORS);
    const nearer = yield* findNearer(lanczos, best, request, history);
    if (nearer.length === 0) break;
    for (const pair of nearer) {
      // One more application damps the high modes, which K would magnify, and clears what M does not see.
      const vector = yield* map(lanczos.vectorOf(pair));
      pencil.orthonormalise(vector, locked);
      locked.push(vector);
      best.push({ value: Math.abs(pair.value), vector });
    }
    best = best.sort((a, b) => b.value - a.value).slice(0, request.count);
  }
  return best.map(({ vector }) => ({ value: dot(vector, pencil.K.apply(vector)), vector }));
}

/** Converged pairs that earn a place among the `best`, whose values are |θ|, falling. */
function* findNearer(
  lanczos: Lanczos,
  best: readonly Pair[],
  { count, tolerance }: EigenRequest,
  history: number[],
): Task<RitzPair[]> {
  const slack = ({ value, rounding }: RitzPair): number => tolerance * Math.abs(value) + rounding;
  const hasConverged = (pair: RitzPair): boolean => pair.residual <= slack(pair);
  /** The |θ| that the run's pair of this rank must beat. */
  const rival = (rank: number): number => best[count - 1 - rank]?.value ?? 0;
  const isOutside = (pair: RitzPair): boolean =>
    hasConverged(pair) || pair.residual <= CERTAINTY * (rival(0) - Math.abs(pair.value));

  yield* lanczos.start();
  if (lanczos.isComplete) return [];
  for (let check = 0; check < MAX_CHECKS; check++) {
    yield* lanczos.grow(1 + (lanczos.size >> 3));
    const pairs = lanczos.ritzPairs();
    const floor = RANGE * Math.abs(pairs[0]!.value);
    const beaten = pairs.findIndex(
      (pair, rank) =>
        rank >= count ||
        Math.abs(pair.value) < floor ||
        (rival(rank) > 0 && Math.abs(pair.value) - slack(pair) <= rival(rank)),
    );
    const wanted = beaten < 0 ? pairs : pairs.slice(0, beaten);
    const watched = wanted.length > 0 ? wanted : pairs.slice(0, 1);
    const residual = Math.max(...watched.map((pair) => pair.residual / Math.abs(pair.value)));
    const iteration = history.push(residual) - 1;
    yield { stage: 'eigenpairs', message: `${best.length} of ${count} eigenpairs found`, iteration, residual };

    if (lanczos.isComplete || (wanted.length > 0 && wanted.every(hasConverged))) return wanted;
    if (wanted.length === 0 && lanczos.size >= STEPS_BEFORE_GIVING_UP && endsOf(pairs).every(isOutside)) return [];
    if (lanczos.size === lanczos.capacity)
      lanczos.restart([...new Set([...pairs.slice(0, lanczos.capacity >> 1), ...endsOf(pairs)])]);
  }
  throw new SolverError(
    'iteration-limit',
    'The eigenpairs did not converge, as when they are close together and far from the shift. Give a near among them',
    history,
  );
}

/** The least and the greatest θ, which stand for the nearest eigenvalue on each side of the shift. */
export function endsOf(pairs: readonly RitzPair[]): [RitzPair, RitzPair] {
  const sorted = [...pairs].sort((a, b) => a.value - b.value);
  return [sorted[0]!, sorted.at(-1)!];
}
