import type { DiscreteProblem } from '../../assembly/grid/discrete-problem.js';
import { StepReview } from '../../assembly/grid/review-solution.js';
import type { TimeHooks } from '../../assembly/operator/local-operator.js';
import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import type { Task } from '../../base/progress.js';
import { SolverError } from '../../linalg/solver-error.js';
import { addScaled } from '../../linalg/vectors.js';
import { GridFunction } from '../../spaces/grid-function.js';
import { reductionsOf, type Reductions } from '../reductions.js';
import type { StationaryOptions } from '../stationary-solver.js';
import { warnIfSwapped } from '../swapped-operators.js';
import { amplificationOfTable } from './amplification.js';
import type { Clock } from './clock.js';
import { Inertia } from './inertia.js';
import { justAfter, missesConstraints } from './missed-constraints.js';
import type { SchemeTable } from './schemes.js';
import { StabilityWatch } from './stability-watch.js';
import { StageSolvers } from './stage-solvers.js';
import { StepBalances } from './step-balances.js';
import type { Stepper, TimeStep } from './steps.js';
import type { StoredTerms } from './stored-terms.js';

/** The terms that one operator gives to later stages: its residual at each state uʲ that some stage weighs. */
class History {
  private readonly residuals: (Float64Array | undefined)[];

  constructor(
    private readonly terms: StoredTerms,
    private readonly order: number,
    private readonly weights: SchemeTable['a'],
    size: number,
  ) {
    this.residuals = weights.map((_, j) =>
      weights.slice(j).some((row) => row[j] !== 0) ? new Float64Array(size) : undefined,
    );
  }

  *record(j: number, x: Float64Array): Task<void> {
    this.terms.expireLoads();
    this.residuals[j]?.set(yield* this.terms.residual(this.order, x));
  }

  addTo(known: Float64Array, stage: number, factor: number): void {
    for (let j = 0; j < stage; j++) {
      const weight = this.weights[stage - 1]![j]!;
      if (weight !== 0) addScaled(known, factor * weight, this.residuals[j]!);
    }
  }
}

/** Steps d/dt m(u) + r(u, t) = 0 by a table with aᵢᵢ = 1. */
export class OneStepMethod implements Stepper<TimeStep> {
  private readonly stages: StageSolvers;
  readonly hooks: TimeHooks;
  private readonly ofTemporal: History;
  private readonly ofSpatial: History;
  private readonly reductions: Reductions;
  private readonly isExplicit: boolean;
  private readonly balances: StepBalances;
  private readonly review: StepReview;
  private readonly watch: StabilityWatch | undefined;

  constructor(
    private readonly spatial: DiscreteProblem,
    private readonly temporal: DiscreteProblem,
    private readonly table: SchemeTable,
    readonly clock: Clock,
    private state: Float64Array,
    private readonly options: StationaryOptions,
  ) {
    const diagonal = table.b.map((row) => row.at(-1)!);
    this.stages = new StageSolvers(spatial, temporal, diagonal, clock, options);
    this.reductions = reductionsOf(spatial.trial);
    this.hooks = this.stages.hooks;
    this.ofTemporal = new History(this.stages.terms, 1, table.a, state.length);
    this.ofSpatial = new History(this.stages.terms, 0, table.b, state.length);
    this.isExplicit = diagonal.every((weight) => weight === 0);
    this.balances = new StepBalances([spatial, temporal], this.hooks, this.stages.constraints, options);
    this.review = new StepReview(spatial);
    const scheme = amplificationOfTable(table);
    this.watch = scheme && new StabilityWatch(spatial, temporal, this.stages.constraints, scheme, clock, options);
  }

  *step(): Task<TimeStep> {
    const { clock, balances, state: before } = this;
    const { time: from } = clock;
    const x = before.slice();
    const dt = yield* this.runStages(x);
    clock.advance(dt);
    this.state = x;
    this.review.afterStep(x, clock.share);
    const { index, time } = clock;
    const { b } = this.table;
    const isImplicitEuler = b.length === 1 && b[0]![0] === 0;
    const members = balances.membersOf(time, x, (steady) =>
      isImplicitEuler ? balances.meanRate(from, before, x, dt) : balances.rateAt(time, dt, x, steady),
    );
    return { index, time, dt, u: new GridFunction(this.spatial.trial, x), ...members };
  }

  /** Turns the old state into the new one, and returns the length of the step. */
  private *runStages(x: Float64Array): Task<number> {
    const { clock, hooks, stages, ofTemporal, ofSpatial } = this;
    const { b, d } = this.table;
    let dt = clock.nextDt;
    let isEuler = false;
    const timeOf = (stage: number): number => {
      const share = d[stage - 1] ?? 0;
      return share === 1 ? clock.after(dt) : clock.time + share * dt;
    };
    hooks.preStep(clock.time, dt, d.length);
    for (let stage = 1; stage <= d.length; stage++) {
      hooks.preStage(timeOf(stage), stage);
      hooks.setTime(timeOf(stage - 1));
      if (stage === 1 && clock.index === 0) isEuler = !(yield* this.begin(x, dt));
      if (!isEuler) {
        yield* ofTemporal.record(stage - 1, x);
        yield* ofSpatial.record(stage - 1, x);
        if (stage === 1) {
          if (this.isExplicit) dt = this.stableStep(dt);
          if (this.watch) yield* this.watch.check(x, dt, dt < clock.nextDt);
        }
        ofTemporal.addTo(stages.known.fill(0), stage, 1);
        ofSpatial.addTo(stages.known, stage, dt);
        hooks.setTime(timeOf(stage));
        yield* stages.solve(b[stage - 1]![stage]!, dt, x);
      } else if (stage === d.length) yield* this.implicitEuler(x, dt, clock.after(dt));
      hooks.postStage();
    }
    hooks.postStep();
    return dt;
  }

  /**
   * A scheme that weighs r(u⁰) drops to first order if u⁰ misses its constraints. So `x` is projected on them in the
   * inner product of the mass, which keeps m(u⁰) for all free test functions. False where the mass is singular: one
   * implicit Euler step then takes the place of the first, which keeps second order.
   */
  private *begin(x: Float64Array, dt: number): Task<boolean> {
    const { spatial, temporal, stages } = this;
    const { time } = this.clock;
    yield* warnIfSwapped(spatial, temporal, ['spatial', 'temporal'], x);
    if (this.table.b.every(([weight]) => weight === 0)) return true;
    if (!missesConstraints(spatial.trial, stages.problem.constraints, x, time, dt)) return true;
    try {
      if (!this.isExplicit) {
        const { isComplete } = yield* Inertia.of(spatial.trial, temporal.operator, stages.constraints, x, this.options);
        if (!isComplete) return false;
      }
      yield* this.implicitEuler(x, 0, justAfter(time, dt));
    } catch (error) {
      const isFailure = error instanceof SolverError || (error instanceof BarchanError && error.code === 'not-finite');
      if (this.isExplicit || !isFailure) throw error;
      x.set(this.state);
      return false;
    } finally {
      this.hooks.setTime(time);
    }
    return true;
  }

  /** A step from the clock's time to `end`. With no length, it solves with the mass alone. */
  private *implicitEuler(x: Float64Array, dt: number, end: number): Task<void> {
    const { hooks, stages } = this;
    const mass = new Float64Array(x.length);
    hooks.setTime(this.clock.time);
    yield* this.temporal.assembler.addVector(x, undefined, mass);
    addScaled(stages.known.fill(0), -1, mass);
    hooks.setTime(end);
    yield* stages.solve(dt > 0 ? 1 : 0, dt, x);
  }

  private stableStep(dt: number): number {
    const { time } = this.clock;
    const suggested = this.hooks.suggestTimestep(dt);
    const least = this.reductions.min(time + suggested > time ? Math.min(dt, suggested) : 0);
    if (least > 0) return least;
    const given = time + suggested > time ? 'what it gave on another process' : describe(suggested);
    throw new BarchanError(
      'invalid-operator',
      `suggestTimestep must return a step that advances the time, not ${given}`,
    );
  }
}
