import { sameEntries } from '../assembly/grid/assembler.js';
import type { DiscreteProblem } from '../assembly/grid/discrete-problem.js';
import { BarchanError } from '../base/errors.js';
import { runTask, type Task } from '../base/progress.js';
import { checkedSolver } from '../linalg/checked-solver.js';
import { CsrMatrix } from '../linalg/csr-matrix.js';
import { EquationTest, FieldSizes, type Shortfall } from '../linalg/equation-test.js';
import type { Fields } from '../linalg/fields.js';
import { SolverError } from '../linalg/solver-error.js';
import type { LinearMap, LinearSolver, PreparedSolver, SolverHints } from '../linalg/solver.js';
import { addScaled, areEqual, divide } from '../linalg/vectors.js';
import type { ConstraintMap } from '../spaces/constraints/constraint-map.js';
import { refuseDistributed } from '../spaces/distribution.js';
import { announce, AutomaticSolver, defaultSolver } from './automatic-solver.js';
import { findCutOffPart, mayHaveCutOffPart } from './cut-off-parts.js';
import { EarlierSolver } from './earlier-solver.js';
import { FreeLevels } from './free-levels.js';
import { findFreeMotion, findHinge } from './free-motions.js';
import { linearPartHint } from './linear-part.js';
import { reductionsOf, roundingAt, type Reductions } from './reductions.js';
import { causeOfSingularity, emptyRows, explainFreeMotion } from './singularity.js';
import { fieldsOf, spaceHints } from './space-hints.js';

/** What a stationary solve needs of a problem. */
export type Problem = Pick<
  DiscreteProblem,
  | 'trial'
  | 'warnings'
  | 'operator'
  | 'constraints'
  | 'hints'
  | 'jacobianIdentity'
  | 'impose'
  | 'residual'
  | 'apply'
  | 'jacobian'
>;

export const DEFAULT_TOLERANCE = 1e-10;

interface Linearisation {
  readonly identity: readonly unknown[] | undefined;
  readonly at: Float64Array;
  readonly map: LinearMap;
  readonly levels: FreeLevels;
  readonly test: EquationTest;
  prepared?: PreparedSolver | undefined;
  /** Whether a solve has shown that rounding does no harm with this matrix. */
  isSound?: boolean | undefined;
  /** True once the solver's `estimate` alone has been a solution, as that of factors is, and false once it has failed. */
  isExact?: boolean | undefined;
  /** The solves of the problem that it has served, and those that it is expected to serve in all. */
  solves: number;
  expectedSolves: number;
}

/** What a solve has shown of the matrix of a linear problem. */
export interface MatrixFacts extends Pick<Linearisation, 'isSound' | 'expectedSolves'> {
  readonly entries: number;
  /** Whether its pattern lacks the blocks that are always zero. */
  readonly isLean: boolean;
  readonly tolerance: number;
  readonly fields: Fields;
}

/** A matrix that has served this many times as many solves as expected is taken to last. */
const OUTLASTED = 3;

/** A problem with its latest Jacobian and that one's factors, which are kept while the Jacobian stays the same. */
export class Equations {
  readonly reductions: Reductions;
  /** How many solves of the problem are likely to come. */
  solvesLeft = 1;
  /** Whether a rough result of `solve` is of use. */
  correctsSteps = false;
  private readonly solver: LinearSolver;
  private latest: Linearisation | undefined;
  private matrix: CsrMatrix | undefined;
  /** Takes turns with `matrix` while an earlier one is still needed. */
  private spare: CsrMatrix | undefined;
  private earlier: EarlierSolver | undefined;
  /** Frees the last factors, so that the next take their place in memory. */
  private releaseLast: PreparedSolver['release'];
  private vectors: [Float64Array, Float64Array] | undefined;
  private fromSpace: SolverHints | undefined;
  private known: { readonly constraints: ConstraintMap; readonly fields: Fields } | undefined;
  private sizes: FieldSizes | undefined;

  constructor(
    readonly problem: Problem,
    solver: LinearSolver | undefined,
    private readonly isMatrixFree: boolean,
    readonly tolerance = DEFAULT_TOLERANCE,
  ) {
    if (isMatrixFree) refuseDistributed(problem.trial, 'matrixFree', 'leave it out');
    this.reductions = reductionsOf(problem.trial);
    this.solver = solver ?? defaultSolver(problem.trial);
  }

  get isLinear(): boolean {
    return this.problem.operator.flags.isLinear;
  }

  /** Whether the last solve did without a solver prepared for its own matrix. */
  get hasBorrowed(): boolean {
    return !this.latest!.prepared;
  }

  /** Two vectors for a linear solve, so that time steps need not allocate them. */
  get scratch(): [Float64Array, Float64Array] {
    const { size } = this.problem.trial;
    return (this.vectors ??= [new Float64Array(size), new Float64Array(size)]);
  }

  get test(): EquationTest {
    return this.latest!.test;
  }

  get matrixFacts(): MatrixFacts | undefined {
    const { latest, matrix } = this;
    if (!latest || !matrix || !this.isLinear) return undefined;
    const { isSound, expectedSolves, test } = latest;
    const { tolerance, isLean } = this;
    return { isSound, expectedSolves, entries: matrix.values.length, isLean, tolerance, fields: test.fields };
  }

  private get isLean(): boolean {
    return this.solver instanceof AutomaticSolver;
  }

  private get fields(): Fields {
    const { trial, constraints } = this.problem;
    if (this.known?.constraints !== constraints) this.known = { constraints, fields: fieldsOf(trial, constraints) };
    return this.known.fields;
  }

  /** Whether the solver of one Jacobian may serve later ones. A solver that the user has named gets every matrix. */
  shareSolvers(isAllowed: boolean): void {
    this.earlier = isAllowed && this.solver instanceof AutomaticSolver ? new EarlierSolver() : undefined;
  }

  /** Makes `x` meet the constraints, takes the Jacobian `at` some state, and refuses a load that is out of balance. */
  *begin(x: Float64Array, at = x): Task<Linearisation> {
    const { problem } = this;
    problem.impose(x);
    const linearisation = yield* this.linearise(at);
    this.countSolve(linearisation);
    this.sizes = new FieldSizes(linearisation.test, this.tolerance);
    this.sizes.at(x);
    if (problem.constraints.means.length === 0) return linearisation;
    // Near a solution, the residual is all imbalance and says nothing of the load's size.
    const [rest, load] = [new Float64Array(x.length), new Float64Array(x.length)];
    problem.impose(rest);
    yield* problem.residual(rest, load);
    linearisation.levels.checkBalance(load, rest);
    linearisation.levels.centre(x);
    return linearisation;
  }

  *linearise(x: Float64Array): Task<Linearisation> {
    const { problem, latest, reductions } = this;
    const identity = problem.jacobianIdentity;
    if (identity && latest?.identity && sameEntries(identity, latest.identity)) return latest;
    // The matrix is overwritten, and the work may be cancelled half way.
    this.latest = undefined;
    this.earlier?.review();
    if (!this.isMatrixFree) {
      // An operator that promises nothing may still give the same matrix again, and then its factors last.
      const rival = this.isLinear && !identity && latest?.test.fields === this.fields ? latest : undefined;
      const matrix = yield* this.assemble(x, rival?.map ?? this.earlier?.matrix);
      if (rival && !reductions.anywhere(!isSameMatrix(matrix, rival.map))) {
        [this.matrix, this.spare] = [this.spare, this.matrix];
        return (this.latest = rival);
      }
    }
    const at = x.slice();
    const map = this.matrix ?? jacobianAction(problem, at);
    const levels = new FreeLevels(problem.constraints, map, reductions);
    const kernel = levels.nullSpace.map((mode) => mode.slice());
    for (const mode of kernel) divide(mode, reductions.norm(mode));
    const test = new EquationTest(map, this.fields, kernel, reductions, true);
    // One that replaces another will probably last as long.
    const lifetime = latest ? latest.solves : identity ? Infinity : 1;
    const expectedSolves = this.isLinear ? Math.max(1, Math.min(lifetime, this.solvesLeft)) : 1;
    return (this.latest = { identity, at, map, levels, test, solves: 0, expectedSolves });
  }

  /** Leaves the matrix `kept` as it is. */
  private *assemble(x: Float64Array, kept: LinearMap | undefined): Task<CsrMatrix> {
    yield { stage: 'assembly', message: `assembling ${x.length} unknowns` };
    if (kept && this.matrix === kept) [this.matrix, this.spare] = [this.spare, this.matrix];
    return (this.matrix = yield* this.problem.jacobian(x, this.matrix, this.isLean));
  }

  /** Lets the automatic solver choose again for a matrix that lasts longer than expected. */
  private countSolve(linearisation: Linearisation): void {
    const solves = ++linearisation.solves;
    if (solves < OUTLASTED * linearisation.expectedSolves || this.solvesLeft < OUTLASTED * solves) return;
    linearisation.expectedSolves = this.solvesLeft;
    if (this.solver instanceof AutomaticSolver && !linearisation.isExact)
      linearisation.prepared = linearisation.isExact = undefined;
  }

  /** Refuses a Jacobian that leaves a level or a rigid motion open. Under a balanced load, a solver may not notice. */
  checkDetermined(): void {
    const { problem } = this;
    const { map } = this.latest!;
    const free = findFreeMotion(problem, map);
    if (free)
      throw new SolverError('singular', emptyRows(problem.trial, map) ?? explainFreeMotion(problem.trial, free));
  }

  /**
   * The same as a warning, at the solution `x` of a nonlinear problem. That may be the only one though its Jacobian is
   * singular, as for u³ = 0, so a free shift must also leave the residual as it is.
   */
  *warnOfFreeMotion(x: Float64Array): Task<void> {
    const { problem } = this;
    const free = findFreeMotion(problem, this.latest!.map);
    if (!free) return yield* this.warnOfLoosePart(x);
    if (free.shift && !(yield* this.mayShift(x, free.shift))) return;
    problem.warnings.once(
      'free-body',
      `Newton's method found one of many solutions: ${explainFreeMotion(problem.trial, free)}`,
    );
  }

  /** Of a part that turns on a hinge, or that zero coefficients cut off. Without a load on it, a solver may not notice. */
  *warnOfLoosePart(x: Float64Array): Task<void> {
    const { problem } = this;
    const { map } = this.latest!;
    let cause = findHinge(problem, map, false);
    if (cause === undefined && mayHaveCutOffPart(problem, map, this.fields)) {
      const part = findCutOffPart(problem, map);
      if (part && (this.isLinear || (yield* this.mayShift(x, part.shift)))) cause = part.cause;
    }
    problem.warnings.once('free-body', cause && `The solver found one of many solutions: ${cause}`);
  }

  /** Whether a long way along `shift` leaves the residual as it is. */
  private *mayShift(x: Float64Array, shift: Float64Array): Task<boolean> {
    const { norm } = this.reductions;
    const [shifted, before, after] = [x.slice(), new Float64Array(x.length), new Float64Array(x.length)];
    addScaled(shifted, Math.max(1, norm(x) / norm(shift)), shift);
    yield* this.residual(x, before);
    if ((yield* this.trialResidual(shifted, after)) === Infinity) return false;
    addScaled(after, -1, before);
    return norm(after) <= this.rounding(shifted);
  }

  /** Writes the residual at `x`, and returns its norm. With `change`, the residual at x + change to first order. */
  *residual(x: Float64Array, out: Float64Array, change?: Float64Array): Task<number> {
    yield* this.problem.residual(x, out);
    if (change) {
      const response = new Float64Array(x.length);
      yield* this.problem.apply(x, change, response);
      addScaled(out, 1, response);
    }
    this.latest!.levels.balance(out);
    return this.reductions.norm(out);
  }

  /** As `residual`, but infinity where `x` has left the domain of the operator. */
  *trialResidual(x: Float64Array, out: Float64Array): Task<number> {
    try {
      const size = yield* this.residual(x, out);
      return Number.isNaN(size) ? Infinity : size;
    } catch (error) {
      if (error instanceof BarchanError && error.code === 'not-finite') return Infinity;
      throw error;
    }
  }

  /** The size of each field, for the solve that has begun. */
  sizesAt(x: Float64Array): Float64Array {
    return this.sizes!.at(x);
  }

  /** Nothing if each equation holds at `x`. The linear solver has the same test, and a tenth of the room. */
  examine(residual: Float64Array, x: Float64Array): Shortfall | undefined {
    return this.test.examine(residual, x, this.sizesAt(x), 10 * this.tolerance);
  }

  /** step ← J⁻¹·residual. Says whether that is rough: a mere start, which stands only if corrections converge. */
  *solve(residual: Float64Array, step: Float64Array, tolerance: number): Task<boolean> {
    const [latest, earlier] = [this.latest!, this.earlier];
    const isNew = !latest.prepared;
    const hints = { fields: this.fields, nullSpace: latest.levels.nullSpace };
    if (isNew && earlier && (yield* earlier.solve(latest.map, hints, residual, step, tolerance))) return false;
    try {
      latest.prepared ??= yield* this.prepare(latest);
      const result = yield* latest.prepared.solve(residual, step.fill(0), { tolerance });
      if (isNew) earlier?.keep(latest.map, latest.prepared, result);
      if (!(this.solver instanceof AutomaticSolver)) return false;
      if (result.iterations === 1 && tolerance <= this.tolerance && !result.isRough) latest.isExact ??= true;
      return result.isRough === true;
    } catch (error) {
      if (!(error instanceof SolverError) || error.reason !== 'singular') throw error;
      throw this.singularity(error.history);
    }
  }

  /** The same with no test of the result, if the solver is exact. That saves two products, and the caller must test. */
  solveUntested(residual: Float64Array, step: Float64Array): boolean {
    const { isExact, prepared, levels } = this.latest!;
    const inverse = isExact && levels.nullSpace.length === 0 ? prepared?.estimate : undefined;
    inverse?.(residual, step);
    return inverse !== undefined;
  }

  singularity(history?: readonly number[]): SolverError {
    const { map, at } = this.latest!;
    return new SolverError('singular', causeOfSingularity(this.problem, map, at), history);
  }

  /** A rough J⁻¹·residual, if the solver of the last `solve` can give one cheaply. */
  estimate(residual: Float64Array): Float64Array | undefined {
    const step = new Float64Array(residual.length);
    const estimate = this.latest!.prepared?.estimate;
    estimate?.(residual, step);
    return estimate && step;
  }

  /** x ← from − length·step, with all constraints met. */
  move(x: Float64Array, from: Float64Array, length: number, step: Float64Array): void {
    if (x !== from) x.set(from);
    addScaled(x, -length, step);
    this.problem.impose(x);
    this.latest!.levels.centre(x);
  }

  /** A residual at `x` with a smaller norm than this may be nothing but rounding. */
  rounding(x: Float64Array): number {
    return roundingAt(this.latest!.map, x, this.reductions);
  }

  private *prepare({ map, levels, expectedSolves }: Linearisation): Task<PreparedSolver> {
    const { solver, problem } = this;
    const { symmetric, positiveSemidefinite, rigidBodyModes = false } = problem.hints;
    this.fromSpace ??= spaceHints(problem.trial, rigidBodyModes);
    // A promise that is not made is no denial.
    const promised = symmetric ? { symmetric, ...(positiveSemidefinite && { positiveSemidefinite: true }) } : {};
    if (!(solver instanceof AutomaticSolver)) yield announce(solver);
    const { distribution } = this.reductions;
    const hints = {
      ...this.fromSpace,
      ...linearPartHint(problem.trial, problem.constraints),
      ...promised,
      ...(expectedSolves > 1 && { expectedSolves }),
      fields: this.fields,
      ...(this.correctsSteps && solver instanceof AutomaticSolver && { mayBeRough: true }),
      nullSpace: levels.nullSpace,
      ...(distribution && { distribution }),
    };
    this.releaseLast?.();
    const prepared = yield* checkedSolver(solver).prepare(map, hints);
    // A solver of the user's may hand out the same factors again.
    if (solver instanceof AutomaticSolver) this.releaseLast = prepared.release;
    return prepared;
  }
}

const isSameMatrix = (A: CsrMatrix, B: LinearMap): boolean =>
  B instanceof CsrMatrix &&
  areEqual(A.values, B.values) &&
  (A.columnIndex === B.columnIndex || (areEqual(A.rowStart, B.rowStart) && areEqual(A.columnIndex, B.columnIndex)));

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
