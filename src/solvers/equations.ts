import { sameEntries } from '../assembly/grid/assembler.js';
import type { DiscreteProblem } from '../assembly/grid/discrete-problem.js';
import { runTask, type Task } from '../base/progress.js';
import { checkedSolver } from '../linalg/checked-solver.js';
import type { CsrMatrix } from '../linalg/csr-matrix.js';
import type { LinearMap, LinearSolver, PreparedSolver, SolverHints } from '../linalg/solver.js';
import { refuseDistributed } from '../spaces/distribution.js';
import { announce, AutomaticSolver, defaultSolver } from './automatic-solver.js';
import { blameEmptyRows } from './empty-rows.js';
import { FreeLevels } from './free-levels.js';
import { findFreeMotion } from './free-motions.js';
import { reductionsOf, roundingAt, type Reductions } from './reductions.js';
import { spaceHints } from './space-hints.js';

/** What a stationary solve needs of a problem. */
export type Problem = Pick<
  DiscreteProblem,
  'trial' | 'operator' | 'constraints' | 'hints' | 'jacobianIdentity' | 'impose' | 'residual' | 'apply' | 'jacobian'
>;

interface Linearisation {
  readonly identity: readonly unknown[] | undefined;
  readonly map: LinearMap;
  readonly levels: FreeLevels;
  prepared?: PreparedSolver;
}

/** A problem with its latest Jacobian and that one's factors, which are kept while the Jacobian stays the same. */
export class Equations {
  readonly reductions: Reductions;
  private readonly solver: LinearSolver;
  private latest: Linearisation | undefined;
  private matrix: CsrMatrix | undefined;
  private fromSpace: SolverHints | undefined;

  constructor(
    private readonly problem: Problem,
    solver: LinearSolver | undefined,
    private readonly isMatrixFree: boolean,
  ) {
    if (isMatrixFree) refuseDistributed(problem.trial, 'matrixFree', 'leave it out');
    this.reductions = reductionsOf(problem.trial);
    this.solver = solver ?? defaultSolver(problem.trial);
  }

  get isLinear(): boolean {
    return this.problem.operator.flags.isLinear;
  }

  /** Makes `x` meet the constraints, takes the Jacobian there, and refuses a load that is out of balance. */
  *begin(x: Float64Array): Task<void> {
    const { problem } = this;
    problem.impose(x);
    const { levels } = yield* this.linearise(x);
    if (problem.constraints.means.length === 0) return;
    // Near a solution, the residual is all imbalance and says nothing of the load's size.
    const [rest, load] = [new Float64Array(x.length), new Float64Array(x.length)];
    problem.impose(rest);
    yield* problem.residual(rest, load);
    levels.checkBalance(load, rest);
    levels.centre(x);
  }

  *linearise(x: Float64Array): Task<Linearisation> {
    const { problem, latest } = this;
    const identity = problem.jacobianIdentity;
    if (identity && latest?.identity && sameEntries(identity, latest.identity)) return latest;
    // The matrix is overwritten, and the work may be cancelled half way.
    this.latest = undefined;
    if (!this.isMatrixFree) {
      yield { stage: 'assembly', message: `assembling ${x.length} unknowns` };
      this.matrix = yield* problem.jacobian(x, this.matrix);
    }
    const map = this.matrix ?? jacobianAction(problem, x.slice());
    return (this.latest = { identity, map, levels: new FreeLevels(problem.constraints, map, this.reductions) });
  }

  /** Refuses a Jacobian that leaves a level or a rigid motion open. Under a balanced load, a solver may not notice. */
  checkDetermined(): void {
    const { problem, reductions } = this;
    const error = findFreeMotion(problem, this.latest!.map, reductions);
    if (error) throw this.explained(error);
  }

  /** Writes the residual at `x`, and returns its norm. */
  *residual(x: Float64Array, out: Float64Array): Task<number> {
    yield* this.problem.residual(x, out);
    this.latest!.levels.balance(out);
    return this.reductions.norm(out);
  }

  /** step ← J⁻¹·residual */
  *solve(residual: Float64Array, step: Float64Array, tolerance: number): Task<void> {
    const latest = this.latest!;
    try {
      latest.prepared ??= yield* this.prepare(latest);
      yield* latest.prepared.solve(residual, step.fill(0), { tolerance });
    } catch (error) {
      throw this.explained(error);
    }
  }

  /** x ← from − length·step, with all constraints met. */
  move(x: Float64Array, from: Float64Array, length: number, step: Float64Array): void {
    for (let i = 0; i < x.length; i++) x[i] = from[i]! - length * step[i]!;
    this.problem.impose(x);
    this.latest!.levels.centre(x);
  }

  /** A residual at `x` with a smaller norm than this may be nothing but rounding. */
  rounding(x: Float64Array): number {
    return roundingAt(this.latest!.map, x, this.reductions);
  }

  private explained(error: unknown): unknown {
    // One process's part of a row may be zero where the whole row is not.
    return this.matrix && !this.reductions.distribution ? blameEmptyRows(error, this.matrix) : error;
  }

  private *prepare({ map, levels }: Linearisation): Task<PreparedSolver> {
    const { solver, problem } = this;
    const { symmetric, positiveSemidefinite, rigidBodyModes = false } = problem.hints;
    this.fromSpace ??= spaceHints(problem.trial, rigidBodyModes);
    // A promise that is not made is no denial.
    const promised = symmetric ? { symmetric, ...(positiveSemidefinite && { positiveSemidefinite: true }) } : {};
    if (!(solver instanceof AutomaticSolver)) yield announce(solver);
    const { distribution } = this.reductions;
    const hints = {
      ...this.fromSpace,
      ...promised,
      nullSpace: levels.nullSpace,
      ...(distribution && { distribution }),
    };
    return yield* checkedSolver(solver).prepare(map, hints);
  }
}

/** The reduced Jacobian at `x`, with no matrix. */
function jacobianAction(problem: Problem, x: Float64Array): LinearMap {
  const extended = new Float64Array(x.length);
  const { constraints } = problem;
  return {
    rows: x.length,
    columns: x.length,
    apply(z, out) {
      extended.set(z);
      constraints.extend(extended);
      runTask(problem.apply(x, extended, out));
      for (const dof of constraints.dofs) out[dof] = z[dof]!;
    },
  };
}
