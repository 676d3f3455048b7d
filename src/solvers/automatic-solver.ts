import type { Progress, Task } from '../base/progress.js';
import { isScalar } from '../elements/element.js';
import { conjugateGradients } from '../linalg/conjugate-gradients.js';
import { CsrMatrix } from '../linalg/csr-matrix.js';
import { directSolver } from '../linalg/direct/direct-solver.js';
import { gmres } from '../linalg/gmres.js';
import { LinearSystem } from '../linalg/linear-system.js';
import { minres } from '../linalg/minres.js';
import { multigrid } from '../linalg/multigrid/multigrid.js';
import { SolverError } from '../linalg/solver-error.js';
import type { LinearMap, LinearSolver, PreparedSolver, SolverHints } from '../linalg/solver.js';
import type { FunctionSpace } from '../spaces/function-space.js';

/** By dimension, the number of unknowns up to which factors are cheap. */
const CHEAP_FACTORS = [Infinity, Infinity, 300_000, 20_000];

/** The iterations that a Krylov method gets before the next method does, where factors are cheap and where not. */
const PATIENCE = { cheap: 200, dear: 2000 };

/** The solver for a user who names none. */
export function defaultSolver(space: FunctionSpace): LinearSolver {
  return space.grid.partition?.defaultSolver() ?? new AutomaticSolver(space);
}

/** Tries the methods that suit a matrix, the likely fastest first. One that has failed is not tried again. */
export class AutomaticSolver implements LinearSolver {
  readonly name = 'an automatic choice';
  /** One for all matrices, so that they share its analysis of their pattern. */
  private readonly direct = directSolver();
  private readonly failed = new Set<string>();

  constructor(private readonly space: FunctionSpace) {}

  *prepare(A: LinearMap, hints: SolverHints = {}): Task<PreparedSolver> {
    const { failed } = this;
    const suited = this.suitedTo(A, hints);
    const methods = suited.filter((method) => method === suited.at(-1) || !failed.has(method.name));
    let prepared: PreparedSolver | undefined;

    function* withFallback<T>(work: (solver: PreparedSolver) => Task<T>): Task<T> {
      for (;;) {
        const method = methods[0]!;
        try {
          if (!prepared) yield announce(method);
          prepared ??= yield* method.prepare(A, hints);
          return yield* work(prepared);
        } catch (error) {
          if (!(error instanceof SolverError) || methods.length === 1) throw error;
          // On a positive matrix that verdict is sound, and factors would only repeat it at a higher price.
          if (error.reason === 'singular' && hints.positiveSemidefinite) throw error;
          failed.add(methods.shift()!.name);
          prepared = undefined;
          yield { stage: 'solver', message: `giving up ${method.name} (${error.reason})` };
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

  private suitedTo(A: LinearMap, hints: SolverHints): LinearSolver[] {
    const isSymmetric = hints.symmetric ?? new LinearSystem(A, {}).looksSymmetric();
    if (!(A instanceof CsrMatrix)) return isSymmetric ? [conjugateGradients(), minres()] : [gmres()];

    // Multigrid serves neither saddle points nor the large kernels of curl and div.
    const isElliptic = this.space.leaves.every(({ element }) => isScalar(element)) && A.diagonal().every((a) => a > 0);
    if (!isElliptic) return [this.direct];
    const isCheap = A.rows <= CHEAP_FACTORS[this.space.dim]!;
    const options = { preconditioner: multigrid(), maxIterations: isCheap ? PATIENCE.cheap : PATIENCE.dear };
    if (isSymmetric) return [conjugateGradients(options), this.direct];
    return isCheap ? [this.direct] : [gmres(options), this.direct];
  }
}

/** The report that a method is taken up. */
export function announce({ name }: LinearSolver): Progress {
  return { stage: 'solver', message: `using ${name}` };
}
