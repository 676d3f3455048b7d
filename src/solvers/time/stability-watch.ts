import { sameEntries } from '../../assembly/grid/assembler.js';
import type { DiscreteProblem } from '../../assembly/grid/discrete-problem.js';
import { rounded } from '../../base/describe.js';
import type { Task } from '../../base/progress.js';
import { Warnings } from '../../base/warnings.js';
import type { Constraint } from '../../spaces/constraints/constraint.js';
import { Fields } from '../../spaces/fields.js';
import { diagnosis } from '../diagnosis.js';
import type { StationaryOptions } from '../stationary-solver.js';
import type { Amplification } from './amplification.js';
import type { Clock } from './clock.js';
import { Inertia } from './inertia.js';
import { Arnoldi, type RitzValue } from './ritz-values.js';

/** Dimensions of the Krylov space. The estimate ends early if a step that is longer by `margin` would be stable. */
const ROUNDS = [
  { dimension: 6, margin: 2 },
  { dimension: 12, margin: 1.25 },
  { dimension: 24, margin: 1.1 },
];
/** The growth in one step that is a fault in a run of any length. An operator's own suggestion gets more credit. */
const FAST_GROWTH = { chosen: 0.02, suggested: 0.5 };
/** A Ritz value with a larger residual than this share of itself is no eigenvalue yet. */
const CONVERGED = 0.25;
/** An unstable mode shows first in the second difference in time. This much growth of it calls for a new estimate. */
const SUSPICIOUS = 10;
/** Sound runs have such growth too, so it may cost this many estimates, and one more for each so many steps. */
const BUDGET = { estimates: 4, steps: 200 };

/** Warns of a step past the stability limit. The limit is estimated at the start, and where the solution gets rough. */
export class StabilityWatch {
  private readonly warnings: Warnings;
  private readonly fields: Fields;
  private inertia: Inertia | undefined;
  private estimates = 0;
  /** The two states before the present one. */
  private earlier: Float64Array[] = [];
  /** For each field, the least second difference since the last estimate. */
  private readonly calmest: Float64Array;
  /** What is known to be well within the limit. */
  private safe: { readonly identity: readonly unknown[]; readonly dt: number } | undefined;

  constructor(
    private readonly spatial: DiscreteProblem,
    private readonly temporal: DiscreteProblem,
    private readonly constraints: readonly Constraint[],
    private readonly scheme: Amplification,
    private readonly clock: Clock,
    private readonly options: StationaryOptions,
  ) {
    this.warnings = new Warnings(spatial.trial.grid.partition?.communicator);
    this.fields = new Fields(spatial.trial);
    this.calmest = new Float64Array(this.fields.count).fill(Infinity);
  }

  /** Before a step of `dt` from `x`, with the operators at the time of `x`. */
  *check(x: Float64Array, dt: number, isSuggested = false): Task<void> {
    const { clock, safe, identity } = this;
    if (this.warnings.has('unstable-step') || this.inertia?.isComplete === false) return;
    if (safe && identity && dt <= safe.dt && sameEntries(safe.identity, identity)) return;
    // The first step that an operator suggests is taken on trust.
    if (isSuggested && clock.index === 0) return;
    const suspect = this.roughening(x);
    if (this.estimates > 0 && !(suspect && this.estimates < BUDGET.estimates + clock.index / BUDGET.steps)) return;
    this.estimates++;
    this.calmest.fill(Infinity);
    const limit = yield* diagnosis(
      this.exceededLimit(x, dt, FAST_GROWTH[isSuggested ? 'suggested' : 'chosen'], suspect),
    );
    if (limit === undefined) return;
    this.warnings.once(
      'unstable-step',
      `the stability limit of this scheme is about ${limit.toExponential(2)} at time ${rounded(clock.time)}, and the ` +
        `step dt = ${rounded(dt, 4)} is longer, so errors will grow from step to step. Lower dt to ` +
        `${(0.9 * limit).toExponential(1)} or less, or take ${this.scheme.cure}`,
    );
  }

  /** The same for as long as the limit is. */
  private get identity(): readonly unknown[] | undefined {
    const [ofSpatial, ofTemporal] = [this.spatial.jacobianIdentity, this.temporal.jacobianIdentity];
    return ofSpatial && ofTemporal && [...ofSpatial, ...ofTemporal];
  }

  /** The second difference up to `x`, if it has grown suspiciously. */
  private roughening(x: Float64Array): Float64Array | undefined {
    const { calmest } = this;
    const [last, beforeLast] = this.earlier;
    this.earlier = last ? [x.slice(), last] : [x.slice()];
    if (!last || !beforeLast) return undefined;
    const difference = x.map((value, dof) => value - 2 * last[dof]! + beforeLast[dof]!);
    const values = this.fields.sizes(x);
    // Below this floor, the difference is what the solver has left.
    const sizes = this.fields.sizes(difference).map((size, field) => Math.max(size, 1e-8 * values[field]!));
    sizes.forEach((size, field) => (calmest[field] = Math.min(calmest[field]!, size)));
    return sizes.some((size, field) => size > SUSPICIOUS * calmest[field]!) ? difference : undefined;
  }

  private *exceededLimit(
    x: Float64Array,
    dt: number,
    fast: number,
    suspect: Float64Array | undefined,
  ): Task<number | undefined> {
    const { spatial, temporal, identity } = this;
    const options = { matrixFree: this.options.matrixFree, tolerance: 1e-8 };
    this.inertia ??= yield* Inertia.of(spatial.trial, temporal.operator, this.constraints, x, options);
    if (!this.inertia.isComplete) return undefined;
    const arnoldi = new Arnoldi(spatial, this.inertia, this.fields, x);
    yield* arnoldi.begin(dt ** this.scheme.order, suspect);
    let values: RitzValue[] = [];
    for (const { dimension, margin } of ROUNDS) {
      values = yield* arnoldi.valuesAt(dimension);
      if (values.some(({ re, im }) => this.scheme.growth(re, im, margin * dt) > this.slowGrowth(dt))) continue;
      this.safe = identity && { identity, dt };
      return undefined;
    }
    const converged = values.filter(({ re, im, residual }) => residual <= CONVERGED * Math.hypot(re, im));
    const unstable = converged.filter((value) => this.isUnstable(value, dt, fast));
    return unstable.length > 0 ? Math.min(...unstable.map((value) => this.limitOf(value, dt))) : undefined;
  }

  /** The growth in a step that doubles an error by the end. Euler's method has some on every undamped wave. */
  private slowGrowth(dt: number): number {
    return Math.min(FAST_GROWTH.chosen, (Math.LN2 * dt) / this.clock.timeLeft);
  }

  /** Slow growth counts only if the mode has it even with all the damping that the estimate may have missed. */
  private isUnstable({ re, im, residual }: RitzValue, dt: number, fast: number): boolean {
    const growth = this.scheme.growth(re, im, dt);
    if (growth > fast) return true;
    const damped = this.scheme.growth(re + residual + 1e-4 * Math.abs(im), im, dt);
    return fast === FAST_GROWTH.chosen && Math.min(growth, damped) > Math.max(this.slowGrowth(dt), 1e-5);
  }

  private limitOf({ re, im }: RitzValue, dt: number): number {
    const isStable = (step: number): boolean =>
      this.scheme.growth(re, im, step) <= Math.min(1e-3, this.slowGrowth(step));
    let stable = dt / 2;
    while (stable > 0 && !isStable(stable)) stable /= 2;
    for (let gap = stable / 2; gap > 1e-4 * stable; gap /= 2) if (isStable(stable + gap)) stable += gap;
    return stable;
  }
}
