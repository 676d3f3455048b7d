/* Asks the summands of a problem whether a solution lies beyond the limits of their methods. */
import { startsWith } from '../../spaces/function-space.js';
import { GridFunction, partOf } from '../../spaces/grid-function.js';
import type { Definition } from '../operator/definition.js';
import { partsOf, type Part } from '../operator/operator.js';
import { PLACES } from '../operator/places.js';
import { HAS_NO_FLUX, type Range } from '../operator/review.js';
import type { DiscreteProblem } from './discrete-problem.js';

/** A function whose values differ by less than this share of their size is a constant and a solver's noise. */
const NOISE = 1e-7;
/** A run is reviewed this many times. */
const REVIEWS = 4;
/** From this step on, a run is also reviewed whenever the count has doubled, since it may never reach its end. */
const MANY_STEPS = 1024;

/** Warns if `x`, a steady solution or an eigenvector, shows such a fault. All processes must call it. */
export function reviewSolution(problem: DiscreteProblem, x: Float64Array): void {
  for (const part of reviewedParts(problem)) {
    const u = seenBy(part, problem, x);
    review(problem, part, u, rangeOf(u), true);
  }
}

/** The same for one run of time steps, of which it looks at a few. */
export class StepReview {
  /** What a pulse leaves behind is judged against the pulse. */
  private readonly ranges = new Map<Definition, Range>();
  private steps = 0;
  private reviews = 0;

  constructor(private readonly problem: DiscreteProblem) {}

  /** Call it after each step, with the share of the run's time that has passed: 1 at the end. */
  afterStep(x: Float64Array, share: number): void {
    const { problem, ranges } = this;
    const hasDoubled = Number.isInteger(Math.log2(++this.steps));
    // The first steps are spared: a front that has just left the boundary is narrower than any cell.
    const due = Math.floor(REVIEWS * share);
    const isDue = due > this.reviews || (hasDoubled && this.steps >= MANY_STEPS);
    if (!isDue && !hasDoubled) return;
    this.reviews = due;
    for (const part of reviewedParts(problem)) {
      const u = seenBy(part, problem, x);
      const range = rangeOf(u, ranges.get(part.definition));
      ranges.set(part.definition, range);
      if (isDue) review(problem, part, u, range, false);
    }
  }
}

function reviewedParts({ operator, warnings }: DiscreteProblem): Part[] {
  return partsOf(operator).filter(
    ({ definition, factor }) => factor !== 0 && definition.review && !warnings.has(definition.review.code),
  );
}

function seenBy({ definition: { path } }: Part, { trial }: DiscreteProblem, x: Float64Array): GridFunction {
  const whole = new GridFunction(trial, x);
  return path.length === 0 ? whole : partOf(whole, path);
}

/** Widened from the given one. All processes must call it. */
export function rangeOf(
  { space, coefficients }: GridFunction,
  [least, greatest]: Range = [Infinity, -Infinity],
): Range {
  for (let i = 0; i < coefficients.length; i++) {
    if (coefficients[i]! < least) least = coefficients[i]!;
    if (coefficients[i]! > greatest) greatest = coefficients[i]!;
  }
  const bounds = Float64Array.of(-least, greatest);
  space.grid.partition?.communicator.allReduce(bounds, 'max');
  return [-bounds[0]!, bounds[1]!];
}

function review(problem: DiscreteProblem, part: Part, u: GridFunction, range: Range, isSteady: boolean): void {
  const [least, greatest] = range;
  if (!(greatest - least > NOISE * Math.max(-least, greatest))) return;
  const { review, quadratureOrder } = part.definition;
  const kept = part.restrictions.map((restriction) => new Set(restriction(u.space.grid)));
  const actsOn = (cell: number): boolean => kept.every((cells) => cells.has(cell));
  const hasCompany = partsOf(problem.operator).some((other) => accompanies(other, part.definition));
  const time = part.source.getTime();
  problem.warnings.once(review!.code, review!.find({ u, range, isSteady, hasCompany, time, quadratureOrder, actsOn }));
}

function accompanies({ definition: other, factor }: Part, { path, review }: Definition): boolean {
  const isAlike = other.review?.code === review?.code && !other.review?.mayStabilise && !review?.mayStabilise;
  if (factor === 0 || other.review === review || isAlike) return false;
  if ((other.spec as { [HAS_NO_FLUX]?: boolean })[HAS_NO_FLUX]) return false;
  const overlaps = startsWith(path, other.path) || startsWith(other.path, path);
  return overlaps && PLACES.some((place) => other.flags[`doAlpha${place}`]);
}
