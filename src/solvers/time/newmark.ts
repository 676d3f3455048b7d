import { StepReview } from '../../assembly/grid/review-solution.js';
import type { TimeHooks } from '../../assembly/operator/local-operator.js';
import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkOptions } from '../../base/options.js';
import { runTask, type Task } from '../../base/progress.js';
import type { SpaceTree } from '../../elements/element.js';
import type { Dim } from '../../geometry/vector.js';
import { addScaled } from '../../linalg/vectors.js';
import { GridFunction } from '../../spaces/grid-function.js';
import { reductionsOf, type Reductions } from '../reductions.js';
import { StationarySolver, type StationaryOptions } from '../stationary-solver.js';
import { warnIfSwapped } from '../swapped-operators.js';
import { amplificationOfNewmark } from './amplification.js';
import type { Clock } from './clock.js';
import type { Level, SecondOrderSystem } from './second-order-system.js';
import { StabilityWatch } from './stability-watch.js';
import { StageProblem } from './stage-problem.js';
import { StepBalances } from './step-balances.js';
import type { Stepper, TimeStep } from './steps.js';

/** Newmark's method: `'newmark'` has β = ¼ and `'centralDifferences'` β = 0. `gamma` is ½ by default; more damps. */
export type SecondOrderScheme =
  'newmark' | 'centralDifferences' | { readonly beta: number; readonly gamma?: number | undefined };

/** The state of a second-order problem after a step. */
export interface SecondOrderStep<
  D extends Dim = Dim,
  T extends SpaceTree = SpaceTree,
  W extends Dim = D,
> extends TimeStep<D, T, W> {
  /** du/dt. Each call solves a system with the Jacobian of R2. */
  readonly velocity: () => GridFunction<D, T, W>;
}

interface Weights {
  readonly beta: number;
  readonly gamma: number;
}

export function weightsOf(scheme: SecondOrderScheme): Weights {
  if (scheme === 'newmark') return { beta: 1 / 4, gamma: 1 / 2 };
  if (scheme === 'centralDifferences') return { beta: 0, gamma: 1 / 2 };
  if (typeof scheme !== 'object')
    throw new BarchanError(
      'invalid-argument',
      `There is no scheme ${describe(scheme)}; take newmark, centralDifferences or { beta, gamma }`,
    );
  checkOptions('scheme', scheme, ['beta', 'gamma']);
  const { beta, gamma = 1 / 2 } = scheme;
  // With γ < ½, every oscillation grows.
  for (const [name, value, least] of [['beta', beta, 0] as const, ['gamma', gamma, 1 / 2] as const])
    if (!(Number.isFinite(value) && value >= least))
      throw new BarchanError('invalid-argument', `${name} must be a number from ${least} up, not ${describe(value)}`);
  return { beta, gamma };
}

/**
 * Newmark's method on the momentum p = d/dt R2 + R1, for which dp/dt = −R0:
 *
 *     R2⁺ + dt/2 R1⁺ + β dt² R0⁺ = R2 + dt p − dt/2 R1 − (½ − β) dt² R0
 *     p⁺ = p − dt ((1 − γ) R0 + γ R0⁺)
 *
 * For equal steps, eliminating p gives the two-step formula. This form needs no starting step, and lets dt change.
 */
export class NewmarkMethod implements Stepper<SecondOrderStep> {
  readonly hooks: TimeHooks;
  private readonly problem: StageProblem;
  private readonly solver: StationarySolver;
  private readonly known: Float64Array;
  private readonly reductions: Reductions;
  private readonly balances: StepBalances;
  private readonly review: StepReview;
  private readonly watch: StabilityWatch | undefined;
  private level: Level | undefined;

  constructor(
    private readonly system: SecondOrderSystem,
    private readonly weights: Weights,
    readonly clock: Clock,
    private readonly initial: { readonly x: Float64Array; readonly v: Float64Array },
    options: StationaryOptions,
  ) {
    const { space, constraints } = system;
    this.hooks = system.hooks;
    this.reductions = reductionsOf(space);
    this.known = new Float64Array(space.size);
    this.problem = new StageProblem(space, system.weighted(weights.beta > 0), constraints, system.terms, this.known);
    this.solver = new StationarySolver(this.problem, options);
    this.balances = new StepBalances(system.problems, this.hooks, constraints, options);
    const [R0, , R2] = system.problems;
    this.review = new StepReview(R0);
    const scheme = amplificationOfNewmark(weights.beta, weights.gamma);
    this.watch = scheme && new StabilityWatch(R0, R2, constraints, scheme, clock, options);
  }

  *step(): Task<SecondOrderStep> {
    const { clock, hooks, system, initial, balances } = this;
    const { space } = system;
    const dt = clock.nextDt;
    const time = clock.after(dt);
    hooks.preStep(clock.time, dt, 1);
    hooks.preStage(time, 1);
    if (!this.level) {
      this.level = yield* system.start(clock.time, initial.x, initial.v, dt);
      yield* warnIfSwapped(system.problems[0], system.problems[2], ['R0', 'R2'], this.level.x);
    }
    if (this.watch) yield* this.watch.check(this.level.x, dt);
    const level = yield* this.next(this.level, time, dt);
    hooks.postStage();
    hooks.postStep();
    clock.advance(dt);
    this.level = level;
    this.review.afterStep(level.x, clock.share);
    const velocity = (): GridFunction => new GridFunction(space, runTask(system.velocity(level, dt)));
    const u = new GridFunction(space, level.x.slice());
    const members = balances.membersOf(time, level.x, (steady) =>
      balances.rateAt(time, dt, level.x, steady, () => velocity().coefficients),
    );
    return { index: clock.index, time, dt, u, velocity, ...members };
  }

  private *next(from: Level, time: number, dt: number): Task<Level> {
    const { system, known } = this;
    const { beta, gamma } = this.weights;
    const [R0, R1, R2] = from.residuals;
    addScaled(known.fill(0), -1, R2);
    addScaled(known, -dt, from.momentum);
    addScaled(known, dt / 2, R1);
    addScaled(known, (1 / 2 - beta) * dt * dt, R0);
    // The squares overflow first, in the solver's norms.
    if (this.reductions.anywhere(!known.every((value) => Math.abs(value) < 1e140)))
      throw new BarchanError('not-finite', "The solution has blown up; lower dt, or take the scheme 'newmark'");

    const weights = [beta * dt * dt, dt / 2, 1] as const;
    system.setWeights(weights[0], weights[1]);
    this.hooks.setTime(time);
    const x = from.x.slice();
    yield* this.problem.solveWith(this.solver, weights, this.clock.stepsLeft, x);

    const residuals = yield* system.residuals(x);
    const momentum = from.momentum.slice();
    addScaled(momentum, (gamma - 1) * dt, R0);
    addScaled(momentum, -gamma * dt, residuals[0]);
    return { time, x, residuals, momentum };
  }
}
