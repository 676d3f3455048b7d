import { DiscreteProblem } from '../../assembly/grid/discrete-problem.js';
import type { Operator } from '../../assembly/operator/operator.js';
import type { Task } from '../../base/progress.js';
import type { Constraint } from '../../spaces/constraints/constraint.js';
import type { FunctionSpace } from '../../spaces/function-space.js';
import type { StationarySolver } from '../stationary-solver.js';
import type { StoredTerms } from './stored-terms.js';

/** To store the terms costs about as much as the residuals of this many solves. */
const SOLVES_TO_REPAY = 4;
/** A matrix with more entries may leave no room for others of its size. */
const MOST_ENTRIES = 5e7;

/** operator(x) + known = 0, where `known` holds the unconstrained terms of earlier states. */
export class StageProblem extends DiscreteProblem {
  private weights: readonly number[] = [];

  constructor(
    space: FunctionSpace,
    operator: Operator,
    constraints: readonly Constraint[],
    private readonly terms: StoredTerms,
    private readonly known: Float64Array,
  ) {
    super(space, space, operator, constraints);
  }

  /** The operator must now be the sum of the terms with these `weights`. `solvesLeft` counts this solve too. */
  *solveWith(solver: StationarySolver, weights: readonly number[], solvesLeft: number, x: Float64Array): Task<void> {
    const { terms } = this;
    this.weights = weights;
    terms.expireLoads();
    yield* solver.solve(x, { solvesLeft });
    const { matrix } = solver;
    // Where rounding takes digits, only an assembled residual wins them back.
    if (matrix?.isSound === false) terms.giveUp();
    else if (matrix?.isSound && matrix.entries <= MOST_ENTRIES && matrix.expectedSolves > SOLVES_TO_REPAY)
      yield* terms.store(this.assembler, { ...matrix, weights, solvesLeft: Math.max(1, solvesLeft) }, x);
  }

  override *residual(x: Float64Array, out: Float64Array): Task<void> {
    yield* this.terms.combine(this.weights, x, this.known, out);
    this.constraints.restrict(out);
  }
}
