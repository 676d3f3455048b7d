import type { DiscreteProblem } from '../assembly/grid/discrete-problem.js';
import type { AnyGridOperator, MissingJacobian } from '../assembly/grid/grid-operator.js';
import { reviewSolution } from '../assembly/grid/review-solution.js';
import type { JacobianName } from '../assembly/operator/places.js';
import { checkFits } from '../base/allocate.js';
import { BarchanError } from '../base/errors.js';
import { checkFinite, checkInteger, checkOptions } from '../base/options.js';
import { runTask, runTaskAsync, type AsyncRunOptions, type RunOptions, type Task } from '../base/progress.js';
import type { SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import { checkSystem, checkTolerance } from '../linalg/checks.js';
import { findEntry, type CsrMatrix } from '../linalg/csr-matrix.js';
import { Pencil } from '../linalg/eigen/pencil.js';
import { lowestPairs, pairsNear } from '../linalg/eigen/shifts.js';
import { LinearSystem } from '../linalg/linear-system.js';
import { SolverError } from '../linalg/solver-error.js';
import { divide, norm, orthonormalise } from '../linalg/vectors.js';
import { withoutZeros } from '../linalg/without-zeros.js';
import { ConstraintMap } from '../spaces/constraints/constraint-map.js';
import type { ZeroMean } from '../spaces/constraints/constraint.js';
import { refuseDistributed } from '../spaces/distribution.js';
import { GridFunction } from '../spaces/grid-function.js';
import { eigenvalueOf } from './eigenvalue-digits.js';
import { FreeLevels } from './free-levels.js';
import { namedOperators } from './named-operators.js';
import type { LaterOperand, Operand } from './operand.js';
import { positionsOf } from './positions.js';
import { reductionsOf } from './reductions.js';
import { warnIfSwapped } from './swapped-operators.js';

/** Which eigenpairs to find. */
export interface EigenpairsOptions extends RunOptions {
  /** How many. A multiple eigenvalue counts once for each of its modes. */
  readonly count: number;
  /** Asks for the eigenvalues nearest to this number, rather than the lowest. */
  readonly near?: number | undefined;
  /** The relative residual of each pair in the shifted and inverted problem, 1e-10 by default. */
  readonly tolerance?: number | undefined;
}

/** A solution of K·mode = value·M·mode. */
export interface Eigenpair<D extends Dim = Dim, T extends SpaceTree = SpaceTree, W extends Dim = D> {
  /** In a vibration, the square of the angular frequency. */
  readonly value: number;
  /** Normalised to modeᵀ·M·mode = 1. */
  readonly mode: GridFunction<D, T, W>;
}

/**
 * Eigenpairs of two symmetric operators, ascending, with M-orthonormal modes. The constraints of both operators hold
 * for both, homogeneously.
 * @example
 * const stiffness = gridOperator(space, diffusion(space));
 * eigenpairs({ stiffness, mass: gridOperator(space, mass(space)) }, { count: 6 })
 */
export function eigenpairs<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  KLacks extends JacobianName = never,
  MLacks extends JacobianName = never,
  Local = never,
>(
  operators: {
    readonly stiffness: Operand<D, T, W, KLacks, Local, MissingJacobian<KLacks>>;
    readonly mass: LaterOperand<D, T, W, MLacks, Local>;
  },
  options: EigenpairsOptions,
): Eigenpair<D, T, W>[];
export function eigenpairs(operators: unknown, options: EigenpairsOptions): Eigenpair[] {
  const checked = namedOperators('eigenpairs', operators, NAMES);
  checkOptions('eigenpairs', options, OPTIONS);
  return runTask(finding('eigenpairs', checked, options), options);
}

/**
 * As {@link eigenpairs}, but it lets the event loop run and can be cancelled.
 * @example await eigenpairsAsync({ stiffness, mass: inertia }, { count: 6, signal })
 */
export function eigenpairsAsync<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  KLacks extends JacobianName = never,
  MLacks extends JacobianName = never,
  Local = never,
>(
  operators: {
    readonly stiffness: Operand<D, T, W, KLacks, Local, MissingJacobian<KLacks>>;
    readonly mass: LaterOperand<D, T, W, MLacks, Local>;
  },
  options: EigenpairsOptions & AsyncRunOptions,
): Promise<Eigenpair<D, T, W>[]>;
export async function eigenpairsAsync(
  operators: unknown,
  options: EigenpairsOptions & AsyncRunOptions,
): Promise<Eigenpair[]> {
  const checked = namedOperators('eigenpairsAsync', operators, NAMES);
  checkOptions('eigenpairsAsync', options, [...OPTIONS, 'signal']);
  return runTaskAsync(finding('eigenpairsAsync', checked, options), options);
}

type Operators = Record<(typeof NAMES)[number], AnyGridOperator>;

const NAMES = ['stiffness', 'mass'] as const;
const OPTIONS = ['count', 'near', 'tolerance', 'onProgress'];
/** An eigenvalue below this share of the greatest is zero but for rounding. */
const RIGID = 1e-8;

function* finding(owner: string, { stiffness, mass }: Operators, options: EigenpairsOptions): Task<Eigenpair[]> {
  const { count, near, tolerance = 1e-10 } = options;
  checkInteger('count', count, 1);
  if (near !== undefined) checkFinite('near', near);
  checkTolerance(tolerance);
  const { space } = stiffness;
  refuseDistributed(space, owner, "make the grid with 'barchan' or 'barchan/node', on one process");

  const given = [mass, stiffness].flatMap(({ problem }) => [
    ...problem.operator.constraints,
    ...problem.extraConstraints,
  ]);
  const constraints = new ConstraintMap(space, [...new Set(given)]);
  yield { stage: 'assembly', message: `assembling ${space.size} unknowns` };
  yield* warnIfSwapped(stiffness.problem, mass.problem, NAMES, new Float64Array(space.size));
  const K = yield* reducedMatrix('stiffness', stiffness.problem, constraints);
  const M = yield* reducedMatrix('mass', mass.problem, constraints);
  // Without mass, the constrained DOFs add no eigenvalue.
  for (const dof of constraints.dofs) M.values[findEntry(M, dof, dof)] = 0;
  const isMassless = ({ constant }: ZeroMean): boolean => norm(M.apply(constant)) === 0;
  const levels = new FreeLevels(constraints, K, reductionsOf(space), constraints.means.filter(isMassless));
  const normals = constraints.means.filter((mean) => !isMassless(mean)).map(({ weights }) => weights.slice());
  for (const normal of normals) constraints.restrict(normal);
  const pencil = new Pencil(K, M, orthonormalise(normals), {
    nullSpace: levels.nullSpace,
    positions: () => positionsOf(space),
  });
  checkCount(count, pencil.dimension);
  // The modes, and a basis of at least as many vectors.
  checkFits(
    16 * count * space.size,
    `${count} eigenpairs of ${space.size} unknowns`,
    'Ask for fewer at a time, with near',
  );

  const pairs = yield* near === undefined
    ? lowestPairs(pencil, stiffness.problem.hints.positiveSemidefinite === true, { count, tolerance })
    : pairsNear(pencil, near, { count, tolerance });
  checkCount(count, pairs.length);
  const found: Eigenpair[] = [];
  for (const pair of pairs) {
    const { vector } = pair;
    constraints.extend(vector);
    levels.centre(vector);
    divide(vector, Math.sign(vector.reduce((peak, entry) => (Math.abs(entry) > Math.abs(peak) ? entry : peak))));
    const value = yield* eigenvalueOf(pair, pencil, stiffness.problem, constraints);
    found.push({ value, mode: new GridFunction(space, vector) });
  }
  found.sort((a, b) => a.value - b.value);
  // Higher modes are too stiff on any grid, and a rigid one has no strain to judge.
  const lowest = found.find(({ value }) => value > RIGID * found.at(-1)!.value);
  if (near === undefined && lowest) reviewSolution(stiffness.problem, lowest.mode.coefficients);
  return found;
}

/** The Jacobian at zero, under constraints other than the problem's own. */
function* reducedMatrix(name: keyof Operators, problem: DiscreteProblem, constraints: ConstraintMap): Task<CsrMatrix> {
  const whole = yield* problem.jacobianUnder(constraints, new Float64Array(problem.trial.size), undefined, true);
  // The mass of a vector field couples no two components, so most of its pattern may be zeros.
  const matrix = name === 'mass' ? withoutZeros(whole) : whole;
  checkSystem(`the ${name}`, matrix, {});
  if (!new LinearSystem(matrix, {}).looksSymmetric())
    throw new SolverError(
      'not-symmetric',
      `The ${name} is not symmetric, as with convection or a non-symmetric DG method, so its eigenvalues may be complex`,
    );
  return matrix;
}

function checkCount(count: number, available: number): void {
  if (count > available)
    throw new BarchanError(
      'invalid-argument',
      `count is ${count}, but the free DOFs with mass allow only ${available} eigenpairs; ask for fewer or refine the grid`,
    );
}
