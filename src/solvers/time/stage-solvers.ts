import type { DiscreteProblem } from '../../assembly/grid/discrete-problem.js';
import type { TimeHooks } from '../../assembly/operator/local-operator.js';
import { BarchanError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import type { Task } from '../../base/progress.js';
import { firstNonFinite, noise } from '../../linalg/vectors.js';
import type { Constraint } from '../../spaces/constraints/constraint.js';
import { reductionsOf, type Reductions } from '../reductions.js';
import { StationarySolver, type StationaryOptions } from '../stationary-solver.js';
import { massSolver } from './block-inverse.js';
import type { Clock } from './clock.js';
import { multipleOf, sumOf, type Multiple } from './combine.js';
import { StageProblem } from './stage-problem.js';
import { StoredTerms } from './stored-terms.js';

interface Stage {
  readonly problem: StageProblem;
  readonly solver: StationarySolver;
}

/** Solves m(x) + Δt bᵢᵢ r(x) + known = 0 for each stage i. Stages with the same bᵢᵢ share their matrix. */
export class StageSolvers {
  readonly known: Float64Array;
  /** They reach both operators, and a summand of both only once. */
  readonly hooks: TimeHooks;
  readonly problem: StageProblem;
  readonly terms: StoredTerms;
  private readonly extra: readonly Constraint[];
  private readonly weighted: Multiple;
  private readonly stages = new Map<number, Stage>();
  private readonly reductions: Reductions;
  private massless: readonly number[] | undefined;

  constructor(
    private readonly spatial: DiscreteProblem,
    private readonly temporal: DiscreteProblem,
    private readonly diagonal: readonly number[],
    private readonly clock: Clock,
    private readonly options: StationaryOptions,
  ) {
    const space = spatial.trial;
    this.reductions = reductionsOf(space);
    this.known = new Float64Array(space.size);
    this.weighted = multipleOf(spatial.operator);
    const both = sumOf(temporal.operator, this.weighted);
    this.extra = [...temporal.extraConstraints, ...spatial.extraConstraints];
    this.hooks = both;
    this.terms = new StoredTerms([spatial, temporal]);
    this.problem = new StageProblem(space, both, this.extra, this.terms, this.known);
    for (const weight of diagonal) this.stageFor(weight);
  }

  /** Those of both operators and both grid operators, in the order in which they are imposed. */
  get constraints(): Constraint[] {
    return [...this.problem.operator.constraints, ...this.extra];
  }

  /** Turns the start `x` into the state of a stage whose bᵢᵢ is `weight`, at the operators' time. */
  *solve(weight: number, dt: number, x: Float64Array): Task<void> {
    const { known } = this;
    const { anywhere } = this.reductions;
    this.massless ??= yield* this.findMassless();
    if (weight === 0 && anywhere(this.massless.length > 0))
      throw new BarchanError(
        'singular',
        'An explicit stage cannot determine a field that the temporal operator leaves out; take an implicit scheme',
      );
    // An equation without a time derivative holds at every stage, and does not inherit the defect of the start.
    for (const dof of this.massless) known[dof] = 0;
    if (anywhere(firstNonFinite(known) >= 0))
      throw new BarchanError('not-finite', 'The solution has blown up; lower dt, or take an implicit scheme');
    this.weighted.setFactor(dt * weight);
    const { problem, solver } = this.stageFor(weight);
    const solvesLeft = this.clock.stepsLeft * this.diagonal.filter((other) => other === weight).length;
    yield* problem.solveWith(solver, [dt * weight, 1], solvesLeft, x);
  }

  private stageFor(weight: number): Stage {
    const { spatial, temporal, options, terms, known } = this;
    return memo(this.stages, weight, () => {
      if (weight !== 0) return { problem: this.problem, solver: new StationarySolver(this.problem, options) };
      const constraints = [...spatial.operator.constraints, ...this.extra];
      const problem = new StageProblem(spatial.trial, temporal.operator, constraints, terms, known);
      const solver = options.solver ?? massSolver(spatial.trial);
      return { problem, solver: new StationarySolver(problem, { ...options, solver }) };
    });
  }

  /** The free DOFs of the fields in which a linear temporal operator has no equation. */
  private *findMassless(): Task<number[]> {
    const { trial, operator, assembler } = this.temporal;
    if (trial.leaves.length === 1 || !operator.flags.isLinear) return [];
    // No matrix that occurs in practice has this vector in its kernel by chance.
    const probe = Float64Array.from(this.known, (_, dof) => noise(dof));
    const image = new Float64Array(trial.size);
    yield* assembler.addVector(probe, undefined, image);
    const { isConstrained } = this.problem.constraints;
    return trial.leaves
      .filter(({ indices }) => !this.reductions.anywhere(indices.some((dof) => image[dof] !== 0)))
      .flatMap(({ indices }) => [...indices].filter((dof) => !isConstrained[dof]));
  }
}
