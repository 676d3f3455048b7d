import { BarchanError } from '../base/errors.js';
import type { Progress, Task } from '../base/progress.js';
import { isScalar } from '../elements/element.js';
import { conjugateGradients } from '../linalg/conjugate-gradients.js';
import { CsrMatrix } from '../linalg/csr-matrix.js';
import { directSolver } from '../linalg/direct/direct-solver.js';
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
  /** In the order in which they are tried. */
  readonly methods: LinearSolver[];
  /** What is left to try if there is no room for factors. */
  readonly leaner?: LinearSolver;
}

/** Tries the methods that suit a matrix, the likely fastest first. One that was given up is not tried again. */
export class AutomaticSolver implements LinearSolver {
  readonly name = 'an automatic choice';
  /** One for all matrices, so that they share its analysis of their pattern. */
  private readonly direct = directSolver();
  private readonly failed = new Set<string>();
  private readonly slow = new Set<string>();

  constructor(private readonly space: FunctionSpace) {}

  *prepare(A: LinearMap, hints: SolverHints = {}): Task<PreparedSolver> {
    const { direct, failed, slow } = this;
    const { methods, leaner } = this.suitedTo(A, hints);
    let prepared: PreparedSolver | undefined;
    // Conjugate gradients find one of the solutions of a singular system, as of a free body under a balanced load.
    const lenient = leaner?.name.startsWith(conjugateGradients().name) ? leaner : undefined;
    let verdict: SolverError | undefined;

    function* withFallback<T>(work: (solver: PreparedSolver) => Task<T>): Task<T> {
      for (;;) {
        const method = methods[0]!;
        try {
          if (!prepared) yield announce(method);
          prepared ??= yield* method.prepare(A, hints);
          return yield* work(prepared);
        } catch (error) {
          if (verdict && error instanceof SolverError) throw verdict;
          if (isSingular(error) && method === direct && lenient && !failed.has(lenient.name)) {
            [verdict, methods[0], prepared] = [error, lenient, undefined];
            yield { stage: 'solver', message: `giving up ${method.name} (singular)` };
            continue;
          }
          if (isOutOfRoom(error) && method === direct && leaner && !failed.has(leaner.name)) methods.push(leaner);
          else if (!(error instanceof SolverError) || methods.length === 1) throw error;
          // On a positive matrix that verdict is sound, and factors would only repeat it at a higher price.
          else if (error.reason === 'singular' && hints.positiveSemidefinite) throw error;
          (error instanceof TooSlow ? slow : failed).add(methods.shift()!.name);
          prepared = undefined;
          yield { stage: 'solver', message: `giving up ${method.name} (${reasonOf(error)})` };
        }
      }
    }

    yield;
    return {
      get estimate() {
        return prepared?.estimate;
      },
      solve(b, x, options) {
        const start = x.slice();
        return withFallback((solver) => {
          x.set(start);
          return solver.solve(b, x, options);
        });
      },
    };
  }

  private suitedTo(A: LinearMap, hints: SolverHints): Plan {
    const { direct, failed, slow } = this;
    const isSymmetric = hints.symmetric ?? new LinearSystem(A, {}).looksSymmetric();
    if (!(A instanceof CsrMatrix)) {
      const first = conjugateGradients();
      return { methods: !isSymmetric ? [gmres()] : failed.has(first.name) ? [minres()] : [first, minres()] };
    }
    const [leaner, rates] = this.iterationFor(A, hints, isSymmetric) ?? [];
    if (!leaner || !rates || failed.has(leaner.name)) return { methods: [direct] };
    if (failed.has(direct.name)) return { methods: [leaner] };
    const costs = new Costs(A, isSymmetric, rates);
    const { expectedSolves = 1 } = hints;
    if (slow.has(leaner.name) || costs.favourFactors(expectedSolves)) return { methods: [direct], leaner };
    return { methods: [whileCheaper(leaner, costs, expectedSolves), direct], leaner };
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
      return isSymmetric ? [conjugateGradients(options), RATES.symmetric] : [gmres(options), RATES.unsymmetric];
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
