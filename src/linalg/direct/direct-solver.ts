import type { Task } from '../../base/progress.js';
import { checkNoOptions, checkSolveArguments, checkSystem, requireEntries } from '../checks.js';
import { Convergence } from '../convergence.js';
import { settle } from '../equation-test.js';
import { namingFreeConstant } from '../floating.js';
import type { CsrMatrix } from '../csr-matrix.js';
import type { Groups } from '../groups.js';
import { LinearSystem } from '../linear-system.js';
import { SolverError } from '../solver-error.js';
import type { LinearSolver, LinearSolveResult, PreparedSolver, SolverHints } from '../solver.js';
import { transpose } from '../sparse-product.js';
import { addScaled, divide, noise, norm, projectOut } from '../vectors.js';
import { analyse, type AssemblyTree } from './assembly-tree.js';
import type { Factors } from './lu/factors.js';
import { couplings, sameGraph } from './graph.js';
import { choosePins, inverseBesideKernel, type Inverse } from './kernel.js';
import { factorise } from './lu/multifrontal.js';
import { equilibrate, type Scaling } from './scaling.js';

const NAME = 'sparse LU';

/**
 * A sparse LU factorisation with pivoting, for any regular matrix: symmetric or not, definite or a saddle point.
 * `prepare` factorises, and its result solves for any number of right-hand sides. The solver keeps its last ordering
 * for the next matrix with the same nonzeros. A singular matrix is refused, unless the hint `nullSpace` spans its
 * kernel.
 *
 * @example
 * const factors = runTask(directSolver().prepare(A));
 * runTask(factors.solve(b, x, { tolerance: 1e-12 }));
 */
export function directSolver(): LinearSolver;
export function directSolver(options?: unknown): LinearSolver {
  checkNoOptions('directSolver', options);
  let known: { readonly graph: Groups; readonly tree: AssemblyTree } | undefined;

  function* prepare(A: CsrMatrix, hints: SolverHints): Task<PreparedSolver> {
    const system = new LinearSystem(A, hints);
    const pins = choosePins(system.kernel);
    const scaling = equilibrate(A, pins);
    yield;
    const transposed = transpose(scaling.matrix);
    const graph = couplings(scaling.matrix, transposed);
    let plan = known;
    if (plan === undefined || !sameGraph(plan.graph, graph)) {
      yield { stage: 'ordering', message: `${NAME}: ordering ${A.rows} unknowns` };
      known = plan = { graph, tree: yield* analyse(graph, hints.positions) };
    }
    yield { stage: 'factorisation', message: `${NAME}: factorising ${A.rows} unknowns` };
    const factors = yield* factorise(scaling.matrix, plan.tree);
    if (factors === undefined || isSingular(factors, A.rows)) throw singular();
    const inverse = inverseBesideKernel(A, system.kernel, pins, unscaledInverse(factors, scaling));
    if (inverse === undefined) throw singular();
    return {
      estimate: inverse,
      *solve(b, x, settings) {
        checkSolveArguments(A, b, x, settings);
        return yield* refine(system, inverse, b, x, settings.tolerance);
      },
    };
  }

  return {
    name: NAME,
    *prepare(map, hints = {}) {
      checkSystem(NAME, map, hints);
      return yield* namingFreeConstant(map, hints, prepare(requireEntries(NAME, map), hints));
    },
  };
}

function singular(): SolverError {
  return new SolverError(
    'singular',
    `${NAME} failed: the matrix is singular to working precision, so the solution is not determined`,
  );
}

/**
 * Rounding hides a zero pivot, but not from inverse iteration: the scaled matrix has entries up to 1, so it is
 * singular to working precision if its inverse stretches some vector by about 1/ε.
 */
function isSingular(factors: Factors, size: number): boolean {
  if (size === 0) return false;
  const b = new Float64Array(size).map((_, i) => 1 + noise(i));
  const x = new Float64Array(size);
  const stretch = (): number => {
    divide(b, norm(b));
    factors.solve(b, x);
    b.set(x);
    return norm(x);
  };
  if (stretch() < 1e7) return false;
  return !(Math.max(stretch(), stretch()) < 0.25 / Number.EPSILON);
}

function unscaledInverse(factors: Factors, { rowScale, columnScale }: Scaling): Inverse {
  const scaled = new Float64Array(rowScale.length);
  return (b, out) => {
    for (let i = 0; i < b.length; i++) scaled[i] = rowScale[i]! * b[i]!;
    factors.solve(scaled, out);
    for (let i = 0; i < out.length; i++) out[i]! *= columnScale[i]!;
  };
}

/** Iterative refinement, until the residual is as small as asked or as rounding allows. */
function* refine(
  system: LinearSystem,
  inverse: Inverse,
  b: Float64Array,
  x: Float64Array,
  tolerance: number,
): Task<LinearSolveResult> {
  const [residual, step] = [new Float64Array(b.length), new Float64Array(b.length)];
  system.solveLoneRows(b, x);
  const convergence = new Convergence(NAME, system.residual(b, x, residual), tolerance, Infinity);
  function* correct(part: Float64Array): Task<Float64Array> {
    projectOut(part, system.kernel);
    inverse(part, step);
    addScaled(x, 1, step);
    system.solveLoneRows(b, x);
    yield convergence.record(system.residual(b, x, residual));
    return residual;
  }
  while (!convergence.done) {
    const before = convergence.residual;
    yield* correct(residual);
    if (convergence.residual <= before / 2) continue;
    if (convergence.residual <= system.attainableResidual(x) + 4 * Number.EPSILON * system.freeNorm(b)) break;
    throw convergence.failure('singular');
  }
  if (!(yield* settle(system.test, x, residual, tolerance, correct))) throw convergence.failure('singular');
  return convergence.resultAt(x);
}
