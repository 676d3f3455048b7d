import type { Task } from '../../base/progress.js';
import { checkNoOptions, checkSolveArguments, checkSystem, requireEntries } from '../checks.js';
import { Convergence } from '../convergence.js';
import { settle } from '../equation-test.js';
import { namingFreeConstant } from '../floating.js';
import type { CsrMatrix } from '../csr-matrix.js';
import { LinearSystem } from '../linear-system.js';
import { identity, localOrder } from '../packed/locality.js';
import { PackedMatrix } from '../packed/packed-matrix.js';
import { arrange } from '../packed/tiles.js';
import { SolverError } from '../solver-error.js';
import type { LinearSolver, LinearSolveResult, PreparedSolver, SolverHints } from '../solver.js';
import { addScaled, projectOut } from '../vectors.js';
import { Factoriser, NAME } from './factoriser.js';
import type { Inverse } from './kernel.js';

/** After so many solves, a matrix of so many entries is copied to the form in which residuals take half the time. */
const PACKING = { solves: 8, entries: 1e5 };
/** On a saddle point of fewer unknowns, the proof that LDLᵀ is stable takes longer than pivoting does. */
const SMALL_SADDLE = 2000;

/**
 * A sparse factorisation for any regular matrix, definite or a saddle point: LDLᵀ if it is symmetric and that is
 * stable, and else LU with pivoting. `prepare` factorises, and its result solves for any number of right-hand sides.
 * The solver keeps its last ordering for the next matrix with the same nonzeros. A singular matrix is refused, unless
 * the hint `nullSpace` spans its kernel.
 *
 * @example
 * const factors = runTask(directSolver().prepare(A));
 * runTask(factors.solve(b, x, { tolerance: 1e-12 }));
 */
export function directSolver(): LinearSolver;
export function directSolver(options?: unknown): LinearSolver {
  checkNoOptions('directSolver', options);
  const factoriser = new Factoriser();

  function* prepare(A: CsrMatrix, hints: SolverHints): Task<PreparedSolver> {
    const system = new LinearSystem(A, hints);
    const request = { kernel: system.kernel, positions: hints.positions };
    const pivotsAtOnce = A.rows < SMALL_SADDLE && A.diagonal().includes(0);
    let factors = yield* pivotsAtOnce ? factoriser.factoriseWithPivoting(A, request) : factoriser.factorise(A, request);
    let solves = 0;
    const inverse: Inverse = (b, out) => factors.apply(b, out);
    return {
      estimate: inverse,
      coarsen: () => factors.coarsen?.(),
      release: () => factors.release(),
      *solve(b, x, settings) {
        checkSolveArguments(A, b, x, settings);
        if (++solves === PACKING.solves && A.values.length >= PACKING.entries) system.A = yield* packed(A, hints);
        if (factors.method === 'LU') return yield* refine(system, inverse, b, x, settings.tolerance);
        const start = x.slice();
        try {
          return yield* refine(system, inverse, b, x, settings.tolerance);
        } catch (error) {
          if (!(error instanceof SolverError && error.reason === 'singular')) throw error;
        }
        // That verdict is left to pivoting.
        factors = yield* factoriser.factoriseWithPivoting(A, request);
        x.set(start);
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

function packed(A: CsrMatrix, { nodes = identity(A.rows) }: SolverHints): Task<PackedMatrix> {
  return PackedMatrix.of(A, arrange(A, localOrder(A, nodes), nodes));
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
