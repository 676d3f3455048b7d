/*
 * A small residual proves little where the matrix is badly conditioned: its entries are rounded one by one, so that a
 * rigid motion or a constant has some energy. The operator's own residual, which takes differences first, has far less
 * of that error. The correction that it calls for is therefore both an estimate of the error and its cure.
 */
import type { Task } from '../base/progress.js';
import { NEGLIGIBLE_SHARE } from '../linalg/equation-test.js';
import { largestByLabel, spread } from '../linalg/fields.js';
import { SolverError } from '../linalg/solver-error.js';
import type { Equations } from './equations.js';
import { childWords, placeOfDof } from './places.js';
import { LOST_DIGITS_CURE } from './singularity.js';

/** An error above this share of a field is worth a warning. */
export const TROUBLING_ERROR = 1e-4;
/** A rough estimate may be far too low, so one above this share is followed up. */
const SUSPICIOUS_ERROR = 1e-8;
const MOST_CORRECTIONS = 40;

/** Whether rounding may have taken digits from `x`. It costs one iteration of the linear solver. */
export function mayHaveLostDigits(
  equations: Equations,
  x: Float64Array,
  residual: Float64Array,
  first: number,
): boolean {
  const threshold = Math.max(SUSPICIOUS_ERROR, 100 * equations.tolerance);
  const step = equations.estimate(residual);
  if (step && largestChange(equations, x, step, threshold).share > threshold) return true;
  // Terms that cancel to a far smaller load, or that differ greatly within a field, also show a bad condition.
  const { cancelling, contrast } = equations.test.conditionAt(x, first, (100 * threshold) / Number.EPSILON);
  return Number.EPSILON * Math.max(cancelling / 100, 100 * contrast) > threshold;
}

/**
 * Corrects `x` while that gains digits, and warns if too few are left, or throws if `x` was rough. Says whether it
 * mattered.
 */
export function* regainDigits(
  equations: Equations,
  x: Float64Array,
  residual: Float64Array,
  isRough = false,
): Task<boolean> {
  const step = new Float64Array(x.length);
  const goal = Math.max(SUSPICIOUS_ERROR, equations.tolerance);
  let before = Infinity;
  for (let count = 0; ; count++) {
    try {
      // The reports of the solve would start again and again.
      for (const _ of equations.solve(residual, step, 1e-4)) yield;
    } catch (error) {
      // The solver has met its own test on the true load; on a residual of noise it may fail for lack of iterations.
      if (!(error instanceof SolverError)) throw error;
      if (isRough) throw equations.singularity(error.history);
      return false;
    }
    const { share, field } = largestChange(equations, x, step, goal);
    if (share <= goal) return count > 0;
    if (share > 0.8 * before || count === MOST_CORRECTIONS) {
      if (share > TROUBLING_ERROR && isRough) throw equations.singularity();
      if (share > TROUBLING_ERROR) warnOfLostDigits(equations, step, share, field);
      return true;
    }
    before = share;
    equations.move(x, x, 1, step);
    yield* equations.residual(x, residual);
  }
}

export function warnOfLostDigits(equations: Equations, error: Float64Array, share: number, field: number): void {
  const { test, problem, reductions } = equations;
  const largest = largestByLabel(test.fields, error, reductions)[field];
  const dof = error.findIndex((entry, i) => test.fields.of[i] === field && Math.abs(entry) === largest);
  const { path } = problem.trial.leaves[field % test.fields.quantities]!;
  problem.warnings.once(
    'rounding',
    `The problem is so badly conditioned that rounding has taken digits from the solution${childWords(path)}: it may ` +
      `be off by ${Number((100 * share).toPrecision(1))} % or more${placeOfDof(problem.trial, dof)}. ${LOST_DIGITS_CURE}`,
  );
}

/** The largest share by which `step` changes a field that matters. Shares up to `threshold` are not looked into. */
export function largestChange(
  equations: Equations,
  x: Float64Array,
  step: Float64Array,
  threshold: number,
): { share: number; field: number } {
  const { test, reductions } = equations;
  const sizes = equations.sizesAt(x);
  const shares = largestByLabel(test.fields, step, reductions).map((size, field) => size / sizes[field]!);
  const { quantities } = test.fields;
  const termsOf = (values: Float64Array): Float64Array =>
    largestByLabel(test.fields, test.termsAt(spread(test.fields, values)), reductions);
  let all: Float64Array | undefined;
  for (let quantity = 0; quantity < quantities && quantities > 1; quantity++) {
    if (!shares.some((share, field) => field % quantities === quantity && share > threshold)) continue;
    all ??= termsOf(sizes);
    termsOf(sizes.map((size, field) => (field % quantities === quantity ? size : 0))).forEach((part, field) => {
      if (part > 0 && part < NEGLIGIBLE_SHARE * all![field]!) shares[field - (field % quantities) + quantity] = 0;
    });
  }
  const share = shares.reduce((most, value) => Math.max(most, value), 0);
  return { share, field: shares.indexOf(share) };
}
