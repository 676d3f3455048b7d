import type { Task } from '../../base/progress.js';
import { SolverError } from '../solver-error.js';
import { dot } from '../vectors.js';
import { WIDTH } from './block-store.js';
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
const SPARE_BLOCKS = 14;
const STEPS_BEFORE_GIVING_UP = 10;
/** Values that differ by less than this share, or this multiple of what they are known to, may be one eigenvalue. */
const CLUSTER = { share: 1e-6, slacks: 1000 };
const MAX_CHECKS = 2000;

/** What a run has found, and whether it shows that nothing nearer is left. */
interface Findings {
  readonly nearer: readonly RitzPair[];
  readonly isLast: boolean;
}

/**
 * The `count` eigenpairs nearest to `shift`, or all if there are fewer. A Krylov space holds as many vectors of each
 * eigenspace as its blocks are wide. If a run may have missed some, others from new starts follow, each orthogonal to all
 * that was found. An eigenspace of any size thus costs only as many runs as blocks are wanted from it.
 */
export function* nearestPairs(pencil: Pencil, shift: number, request: EigenRequest): Task<Pair[]> {
  const inverse = yield* pencil.invertAt(shift);
  const capacity = Math.ceil((2 * request.count) / WIDTH) + SPARE_BLOCKS;
  const locked: Float64Array[] = [];
  const history: number[] = [];
  let best: Pair[] = [];

  function* run(): Task<boolean> {
    const lanczos = new Lanczos(pencil, inverse, locked, capacity);
    try {
      const { nearer, isLast } = yield* findNearer(lanczos, best, request, history);
      const found = yield* lanczos.finish(nearer);
      locked.push(...found.map(({ vector }) => vector));
      best.push(...found.map(({ value, vector }) => ({ value: Math.abs(value), vector })));
      best = best.sort((a, b) => b.value - a.value).slice(0, request.count);
      return found.length === 0 || (isLast && found.length === nearer.length);
    } finally {
      lanczos.release();
    }
  }

  try {
    while (!(yield* run()));
  } finally {
    inverse.release();
  }
  const pairs = best.map(({ vector }) => ({ value: dot(vector, pencil.K.apply(vector)), vector }));
  return pairs.filter((pair) => !pencil.isSpurious(pair));
}

/** Converged pairs that earn a place among the `best`, whose values are |θ|, falling. */
function* findNearer(
  lanczos: Lanczos,
  best: readonly Pair[],
  { count, tolerance }: EigenRequest,
  history: number[],
): Task<Findings> {
  const slack = ({ value, rounding }: RitzPair): number => tolerance * Math.abs(value) + rounding;
  const hasConverged = (pair: RitzPair): boolean => pair.residual <= slack(pair);
  /** The |θ| that the run's pair of this rank must beat. */
  const rival = (rank: number): number => best[count - 1 - rank]?.value ?? 0;
  const areOutside = (rest: readonly RitzPair[], bound: number): boolean =>
    (lanczos.inverse.isPositive ? rest.slice(0, 1) : endsOf(rest)).every(
      (pair) => hasConverged(pair) || pair.residual <= CERTAINTY * (bound - Math.abs(pair.value)),
    );
  const reach = (pair: RitzPair): number => CLUSTER.share * Math.abs(pair.value) + CLUSTER.slacks * slack(pair);
  /** Whether the run has shown all that a next one could: no eigenspace fills its blocks, and the rest is farther. */
  const isConclusive = (wanted: readonly RitzPair[], rest: readonly RitzPair[], floor: number): boolean => {
    const values = [...best, ...wanted].map(({ value }) => Math.abs(value)).sort((a, b) => b - a);
    const bound = values[count - 1] ?? 0;
    const copiesOf = (pair: RitzPair): number =>
      wanted.filter(({ value }) => Math.abs(value - pair.value) <= reach(pair)).length;
    return (
      lanczos.width === WIDTH &&
      lanczos.steps >= STEPS_BEFORE_GIVING_UP &&
      bound >= floor &&
      wanted.every((pair) => copiesOf(pair) < WIDTH) &&
      rest.length > 0 &&
      areOutside(rest, bound)
    );
  };

  yield* lanczos.start();
  if (lanczos.isComplete) return { nearer: [], isLast: true };
  for (let check = 0; check < MAX_CHECKS; check++) {
    yield* lanczos.grow(Math.max(1, Math.min(lanczos.steps, lanczos.capacity) >> 3));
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

    if (lanczos.isComplete) return { nearer: wanted, isLast: false };
    if (wanted.length > 0 && wanted.every(hasConverged)) {
      // A few more steps cost less than another run.
      if (wanted.length < count || lanczos.steps >= STEPS_BEFORE_GIVING_UP)
        return { nearer: wanted, isLast: isConclusive(wanted, pairs.slice(wanted.length), floor) };
    }
    if (wanted.length === 0 && lanczos.steps >= STEPS_BEFORE_GIVING_UP && areOutside(pairs, rival(0)))
      return { nearer: [], isLast: true };
    if (lanczos.isFull)
      lanczos.restart([...new Set([...pairs.slice(0, (WIDTH * lanczos.capacity) >> 1), ...endsOf(pairs)])]);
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
