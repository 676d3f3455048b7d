import { DiscreteProblem } from '../../assembly/grid/discrete-problem.js';
import type { Operator } from '../../assembly/operator/operator.js';
import type { Task } from '../../base/progress.js';
import { addScaled } from '../../linalg/vectors.js';
import type { Constraint } from '../../spaces/constraints/constraint.js';
import type { FunctionSpace } from '../../spaces/function-space.js';

/** operator(x) + known = 0, where `known` holds the unconstrained terms of earlier states. */
export class StageProblem extends DiscreteProblem {
  constructor(
    space: FunctionSpace,
    operator: Operator,
    constraints: readonly Constraint[],
    readonly known: Float64Array,
  ) {
    super(space, space, operator, constraints);
  }

  override *residual(x: Float64Array, out: Float64Array): Task<void> {
    yield* this.assembler.addVector(x, undefined, out.fill(0));
    addScaled(out, 1, this.known);
    this.constraints.restrict(out);
  }
}
