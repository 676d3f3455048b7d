import { BarchanError } from '../base/errors.js';
import type { Progress, Task } from '../base/progress.js';
import { isScalar } from '../elements/element.js';
import { conjugateGradients } from '../linalg/conjugate-gradients.js';
import { CsrMatrix } from '../linalg/csr-matrix.js';
import { directSolver } from '../linalg/direct/direct-solver.js';
import type { Work } from '../linalg/direct/work.js';
import { gmres } from '../linalg/gmres.js';
import { LinearSystem } from '../linalg/linear-system.js';
import { minres } from '../linalg/minres.js';
import { multigrid } from '../linalg/multigrid/multigrid.js';
import { blockPreconditioner } from '../linalg/saddle/block-preconditioner.js';
import { findMultipliers } from '../linalg/saddle/blocks.js';
import { SolverError } from '../linalg/solver-error.js';
import type { LinearMap, LinearSolver, PreparedSolver, SolverHints } from '../linalg/solver.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { Costs, RATES, type IterationRates } from './solver-costs.js';
import { TooSlow, whileCheaper } from './while-cheaper.js';

/** The iterations that a Krylov method gets where factors are too dear to cut it short. */
const maxIterations = 2000;

/** The solver for a user who names none. */
export function defaultSolver(space: FunctionSpace): LinearSolver {
  return space.grid.partition?.defaultSolver() ?? new AutomaticSolver(space);
}

interface Plan {
  readonly first: LinearSolver;
  /** What follows an iteration that fails. */
  readonly fallback?: LinearSolver;
  /** The iteration that suits the matrix, whether or not it comes first. */
  readonly iteration?: LinearSolver;
  /** Whether that is conjugate gradients, which find a solution of a singular system, as for a free body in balance. */
  readonly isLenient?: boolean;
  /** Why the factors failed, once they have. */
  verdict?: unknown;
}

/** Tries the methods that suit a matrix, the likely fastest first. One that was given up is not tried again. */
export class AutomaticSolver implements LinearSolver {
  readonly name = 'an automatic choice';
  /** One for all matrices, so that they share its analysis of their pattern. */
  private readonly direct = directSolver();
  private readonly failed = new Set<string>();
  private readonly slow = new Set<string>();
  private readonly estimates = new Map<string, Work>();

  constructor(private readonly space: FunctionSpace) {}

  *prepare(A: LinearMap, hints: SolverHints = {}): Task<PreparedSolver> {
    const { direct } = this;
    const symmetric = hints.symmetric ?? new LinearSystem(A, {}).looksSymmetric();
    const { mayBeRough, ...strict } = hints;
    const plan = this.suitedTo(A, hints, symmetric);
    const successor = this.successor.bind(this, plan, hints);
    let method = plan.first;
    let prepared: PreparedSolver | undefined;

    function hintsOfMethod(): SolverHints {
      if (method === direct) return strict;
      // A rough result is better than none, but not better than that of factors.
      const isLastResort = isSingular(plan.verdict) || hints.positiveSemidefinite;
      return { ...strict, ...(symmetric && { symmetric }), ...(mayBeRough && isLastResort && { mayBeRough }) };
    }

    function* withFallback<T>(work: (solver: PreparedSolver) => Task<T>): Task<T> {
      for (;;) {
        try {
          if (!prepared) yield announce(method);
          prepared ??= yield* method.prepare(A, hintsOfMethod());
          return yield* work(prepared);
        } catch (error) {
          const { name } = method;
          [method, prepared] = [successor(method, error), undefined];
          yield { stage: 'solver', message: `giving up ${name} (${reasonOf(error)})` };
        }
      }
    }

    yield;
    return {
      get estimate() {
        return prepared?.estimate;
      },
      coarsen: () => prepared?.coarsen?.(),
      release: () => prepared?.release?.(),
      solve(b, x, options) {
        const start = x.slice();
        return withFallback((solver) => {
          x.set(start);
          return solver.solve(b, x, options);
        });
      },
    };
  }

  /** The method to try after one has thrown `error`. Throws if there is none. */
  private successor(plan: Plan, hints: SolverHints, method: LinearSolver, error: unknown): LinearSolver {
    const { direct, failed, slow } = this;
    const { iteration, fallback } = plan;
    if (method === direct) {
      const mayIterate = isOutOfRoom(error) || (isSingular(error) && plan.isLenient);
      if (!mayIterate || !iteration || failed.has(iteration.name)) throw error;
      if (isOutOfRoom(error)) failed.add(direct.name);
      plan.verdict = error;
      return iteration;
    }
    if (!(error instanceof SolverError)) throw error;
    if (isSingular(plan.verdict)) throw plan.verdict;
    // On a positive matrix that verdict is sound, and factors would only repeat it at a higher price.
    if (!fallback || method === fallback || plan.verdict || (isSingular(error) && hints.positiveSemidefinite))
      throw error;
    (error instanceof TooSlow ? slow : failed).add(method.name);
    return fallback;
  }

  private suitedTo(A: LinearMap, hints: SolverHints, isSymmetric: boolean): Plan {
    const { direct, failed, slow } = this;
    if (!(A instanceof CsrMatrix)) {
      const first = conjugateGradients();
      return !isSymmetric
        ? { first: gmres() }
        : failed.has(first.name)
          ? { first: minres() }
          : { first, fallback: minres() };
    }
    const [iteration, rates] = this.iterationFor(A, hints, isSymmetric) ?? [];
    if (!iteration || !rates || failed.has(iteration.name)) return { first: direct };
    if (failed.has(direct.name)) return { first: iteration };
    const costs = new Costs(A, this.space.leaves.length, isSymmetric, rates, this.estimates);
    const { expectedSolves = 1 } = hints;
    const factorsFirst = slow.has(iteration.name) || costs.favourFactors(expectedSolves);
    const first = factorsFirst ? direct : whileCheaper(iteration, costs, expectedSolves);
    return { first, fallback: direct, iteration, isLenient: rates === RATES.scalar || rates === RATES.system };
  }

  /** Multigrid does not serve the large kernels of curl and div, but a flux beside a multiplier has only a mass. */
  private iterationFor(
    A: CsrMatrix,
    hints: SolverHints,
    isSymmetric: boolean,
  ): [LinearSolver, IterationRates] | undefined {
    const { leaves } = this.space;
    if (A.diagonal().every((entry) => entry > 0)) {
      if (!leaves.every(({ element }) => isScalar(element))) return undefined;
      const options = { preconditioner: multigrid(), maxIterations };
      if (!isSymmetric) return [gmres(options), RATES.unsymmetric];
      return [conjugateGradients(options), leaves.length > 1 ? RATES.system : RATES.scalar];
    }
    if (leaves.some(({ element }) => element.family === 'nedelec')) return undefined;
    if (!hints.fields || !findMultipliers(A, hints.fields)) return undefined;
    const method = gmres({ preconditioner: blockPreconditioner(), restart: 100, maxIterations });
    return [method, isSymmetric ? RATES.symmetricSaddle : RATES.unsymmetricSaddle];
  }
}

function isOutOfRoom(error: unknown): boolean {
  return error instanceof BarchanError && error.code === 'limit-exceeded';
}

function isSingular(error: unknown): error is SolverError {
  return error instanceof SolverError && error.reason === 'singular';
}

function reasonOf(error: unknown): string {
  return error instanceof TooSlow ? 'factors are cheaper' : error instanceof SolverError ? error.reason : 'no room';
}

/** The report that a method is taken up. */
export function announce({ name }: LinearSolver): Progress {
  return { stage: 'solver', message: `using ${name}` };
}
