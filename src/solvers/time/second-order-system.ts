import { DiscreteProblem } from '../../assembly/grid/discrete-problem.js';
import type { Operator } from '../../assembly/operator/operator.js';
import { defineLocalOperator } from '../../assembly/operator/define.js';
import { LOAD_KIND } from '../../assembly/operator/load-kind.js';
import { BarchanError } from '../../base/errors.js';
import type { Task } from '../../base/progress.js';
import { addScaled } from '../../linalg/vectors.js';
import type { Constraint } from '../../spaces/constraints/constraint.js';
import type { FunctionSpace } from '../../spaces/function-space.js';
import { Equations } from '../equations.js';
import { DEFAULT_TOLERANCE, type StationaryOptions } from '../stationary-solver.js';
import { multipleOf, sumOf, type Multiple } from './combine.js';
import { justAfter } from './missed-constraints.js';
import { StoredTerms } from './stored-terms.js';

type Three<T> = readonly [T, T, T];

/** One time level. Its vectors are never changed. */
export interface Level {
  readonly time: number;
  readonly x: Float64Array;
  /** R0, R1 and R2 at `x`. */
  readonly residuals: Three<Float64Array>;
  /** d/dt R2 + R1 */
  readonly momentum: Float64Array;
}

/** R0(u) + d/dt R1(u) + d²/dt² R2(u) = 0, with the constraints of all three. Residuals are reduced by those. */
export class SecondOrderSystem {
  /** Passes each time hook to each operator once. */
  readonly hooks: Operator;
  readonly space: FunctionSpace;
  readonly constraints: readonly Constraint[];
  readonly problems: Three<DiscreteProblem>;
  readonly terms: StoredTerms;
  private readonly multiples: readonly [Multiple, Multiple];
  private mass: Equations | undefined;

  constructor(
    stiffness: DiscreteProblem,
    damping: DiscreteProblem | undefined,
    inertia: DiscreteProblem,
    private readonly options: StationaryOptions,
  ) {
    const space = (this.space = stiffness.trial);
    const [R0, R2] = [stiffness.operator, inertia.operator];
    const R1 = damping?.operator ?? (defineLocalOperator(space, { [LOAD_KIND]: 'constant' }) as unknown as Operator);
    this.hooks = sumOf(R2, R1, R0);
    const extra = [inertia, damping, stiffness].flatMap((term) => term?.extraConstraints ?? []);
    this.constraints = [...this.hooks.constraints, ...extra];
    const problem = (operator: Operator): DiscreteProblem =>
      new DiscreteProblem(space, space, operator, this.constraints);
    this.problems = [problem(R0), problem(R1), problem(R2)];
    this.terms = new StoredTerms(this.problems);
    this.multiples = [multipleOf(R0), multipleOf(R1)];
    if (this.problems[2].constraints.means.length > 0)
      throw new BarchanError(
        'unsupported',
        'the initial values settle the mean of a second-order problem; drop zeroMean',
      );
  }

  /** R2 + w1 R1 + w0 R0. Where w0 is always 0, R0 is left out, so that it needs no Jacobian and no Newton's method. */
  weighted(withR0: boolean): Operator {
    const [R0, R1] = this.multiples;
    return sumOf(this.problems[2].operator, R1, ...(withR0 ? [R0] : []));
  }

  setWeights(w0: number, w1: number): void {
    this.multiples[0].setFactor(w0);
    this.multiples[1].setFactor(w1);
  }

  /** A copy of `x` that meets the constraints at `time`. */
  private imposed(x: Float64Array, time: number): Float64Array {
    const copy = x.slice();
    this.problems[2].constraints.impose(copy, time);
    return copy;
  }

  *residuals(x: Float64Array): Task<Three<Float64Array>> {
    return [yield* this.residual(0, x), yield* this.residual(1, x), yield* this.residual(2, x)];
  }

  /** The level with this value and velocity in the free DOFs. */
  *start(time: number, value: Float64Array, v: Float64Array, dt: number): Task<Level> {
    const x = this.imposed(value, justAfter(time, dt));
    const free = v.slice();
    this.problems[2].constraints.extend(free);
    const { rate } = yield* this.fromData(time, x, dt);
    const residuals = yield* this.residuals(x);
    const momentum = yield* this.massTimes(x, free);
    addScaled(momentum, 1, rate);
    addScaled(momentum, 1, residuals[1]);
    return { time, x, residuals, momentum };
  }

  /** du/dt at a level that a step of `dt` has reached. */
  *velocity({ time, x, residuals, momentum }: Level, dt: number): Task<Float64Array> {
    const now = this.hooks.getTime();
    try {
      const { drift, rate } = yield* this.fromData(time, x, -dt);
      const load = momentum.slice();
      addScaled(load, -1, residuals[1]);
      addScaled(load, -1, rate);
      const v = yield* this.massInverseTimes(x, load);
      addScaled(v, 1, drift);
      return v;
    } finally {
      this.hooks.setTime(now);
    }
  }

  /** With the free DOFs held still: how the constraints move u, and how R2 changes. It leaves the time set. */
  private *fromData(time: number, x: Float64Array, dt: number): Task<{ drift: Float64Array; rate: Float64Array }> {
    // A one-sided difference of second order, so that no data are asked for outside the step.
    const h = dt / 1024;
    const [values, masses]: [Float64Array[], Float64Array[]] = [[], []];
    for (const k of [2, 1, 0]) {
      this.hooks.setTime(time + k * h);
      const value = (values[k] = k === 0 ? x : this.imposed(x, time + k * h));
      yield* this.problems[2].residual(value, (masses[k] = new Float64Array(x.length)));
    }
    const derivative = ([f0, f1, f2]: Float64Array[]): Float64Array =>
      f0!.map((f, i) => (4 * (f1![i]! - f) - (f2![i]! - f)) / (2 * h));
    return { drift: derivative(values), rate: derivative(masses) };
  }

  private *massTimes(x: Float64Array, z: Float64Array): Task<Float64Array> {
    const out = new Float64Array(x.length);
    yield* this.problems[2].apply(x, z, out);
    return out;
  }

  private *massInverseTimes(x: Float64Array, load: Float64Array): Task<Float64Array> {
    const { solver, matrixFree = false, tolerance = DEFAULT_TOLERANCE } = this.options;
    const out = new Float64Array(x.length);
    this.mass ??= new Equations(this.problems[2], solver, matrixFree);
    yield* this.mass.linearise(x);
    yield* this.mass.solve(load, out, tolerance);
    this.problems[2].constraints.extend(out);
    return out;
  }

  private *residual(order: 0 | 1 | 2, x: Float64Array): Task<Float64Array> {
    const out = (yield* this.terms.residual(order, x)).slice();
    this.problems[order].constraints.restrict(out);
    return out;
  }
}
