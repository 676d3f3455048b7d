import { DiscreteProblem } from '../../assembly/grid/discrete-problem.js';
import type { Operator } from '../../assembly/operator/operator.js';
import type { Task } from '../../base/progress.js';
import { Constraint } from '../../spaces/constraints/constraint.js';
import { noiseOn } from '../../spaces/fields.js';
import type { FunctionSpace } from '../../spaces/function-space.js';
import { Equations } from '../equations.js';
import { reductionsOf } from '../reductions.js';
import { DEFAULT_TOLERANCE, type StationaryOptions } from '../stationary-solver.js';
import { massSolver } from './block-inverse.js';

/** The Jacobian M of the operator under the highest time derivative, on the free DOFs that have a mass. */
export class Inertia {
  private constructor(
    readonly problem: DiscreteProblem,
    /** Whether every free DOF has a mass, on all processes. */
    readonly isComplete: boolean,
    private readonly equations: Equations,
    private readonly tolerance: number,
  ) {}

  /** The state `x` shows which DOFs have no mass. */
  static *of(
    space: FunctionSpace,
    operator: Operator,
    constraints: readonly Constraint[],
    x: Float64Array,
    { solver, matrixFree = false, tolerance = DEFAULT_TOLERANCE }: StationaryOptions,
  ): Task<Inertia> {
    const held = constraints.filter(({ conditions }) => !conditions.means);
    let problem = new DiscreteProblem(space, space, operator, held);
    // No matrix that occurs in practice maps this vector to zero in a row by chance.
    const [probe, image] = [noiseOn(space), new Float64Array(space.size)];
    problem.constraints.extend(probe);
    yield* problem.apply(x, probe, image);
    const { isConstrained } = problem.constraints;
    const dofs = Int32Array.from(image.keys()).filter((dof) => image[dof] === 0 && !isConstrained[dof]);
    const isComplete = !reductionsOf(space).anywhere(dofs.length > 0);
    if (!isComplete) {
      const still = new Constraint(space, { fixed: { dofs, mayChange: false, write: () => undefined } });
      problem = new DiscreteProblem(space, space, operator, [...held, still]);
    }
    return new Inertia(problem, isComplete, new Equations(problem, solver ?? massSolver(space), matrixFree), tolerance);
  }

  *linearise(x: Float64Array): Task<void> {
    yield* this.equations.linearise(x);
  }

  /** M⁻¹ times a reduced load, extended to the tied DOFs. */
  *solve(load: Float64Array): Task<Float64Array> {
    const out = new Float64Array(load.length);
    yield* this.equations.solve(load, out, this.tolerance);
    this.problem.constraints.extend(out);
    return out;
  }
}
