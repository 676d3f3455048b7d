import type { DiscreteProblem } from '../../assembly/grid/discrete-problem.js';
import type { TimeHooks } from '../../assembly/operator/local-operator.js';
import { BarchanError } from '../../base/errors.js';
import type { Task } from '../../base/progress.js';
import { firstNonFinite, noise } from '../../linalg/vectors.js';
import { defaultSolver } from '../automatic-solver.js';
import { reductionsOf, type Reductions } from '../reductions.js';
import { StationarySolver, type StationaryOptions } from '../stationary-solver.js';
import { BlockInverse } from './block-inverse.js';
import { multipleOf, sumOf, type Multiple } from './combine.js';
import { StageProblem } from './stage-problem.js';

/** Solves m(x) + Δt bᵢᵢ r(x) + known = 0 for each stage i. Stages with the same bᵢᵢ share their matrix. */
export class StageSolvers {
  readonly known: Float64Array;
  /** They reach both operators, and a summand of both only once. */
  readonly hooks: TimeHooks;
  readonly problem: StageProblem;
  private readonly weighted: Multiple;
  private readonly solvers = new Map<number, StationarySolver>();
  private readonly reductions: Reductions;
  private massless: readonly number[] | undefined;

  constructor(
    spatial: DiscreteProblem,
    private readonly temporal: DiscreteProblem,
    private readonly diagonal: readonly number[],
    options: StationaryOptions,
  ) {
    const space = spatial.trial;
    this.reductions = reductionsOf(space);
    this.known = new Float64Array(space.size);
    this.weighted = multipleOf(spatial.operator);
    const both = sumOf(temporal.operator, this.weighted);
    const extra = [...temporal.extraConstraints, ...spatial.extraConstraints];
    this.hooks = both;
    this.problem = new StageProblem(space, both, extra, this.known);

    const explicitSolver = (): StationarySolver => {
      const problem = new StageProblem(
        space,
        temporal.operator,
        [...spatial.operator.constraints, ...extra],
        this.known,
      );
      const isCellwise = space.leaves.every(({ element }) => element.family === 'discontinuous');
      const { solver = isCellwise ? new BlockInverse(defaultSolver(space), this.reductions) : undefined } = options;
      return new StationarySolver(problem, { ...options, solver });
    };
    for (const weight of new Set(diagonal))
      this.solvers.set(weight, weight === 0 ? explicitSolver() : new StationarySolver(this.problem, options));
  }

  /** Turns the start `x` into the state of a stage, at the operators' time. */
  *solve(stage: number, dt: number, x: Float64Array): Task<void> {
    const { known } = this;
    const { anywhere } = this.reductions;
    const weight = this.diagonal[stage - 1]!;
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
    yield* this.solvers.get(weight)!.solve(x);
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
