import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import { togetherAtOnce } from '../base/together.js';
import { checkHintNames, checkSolveArguments, checkSystem, requireEntries } from '../linalg/checks.js';
import { SolverError } from '../linalg/solver-error.js';
import type { LinearSolver } from '../linalg/solver.js';
import { Ksp } from './petsc/ksp.js';
import { layoutOf, undivided } from './petsc/layout.js';
import { petscLibrary } from './petsc/library.js';
import { methodsFor, optionNames } from './petsc/methods.js';
import { kspFor, release } from './petsc/recent.js';
import { refine } from './petsc/refine.js';
import { DistributedSystem } from './petsc/system.js';

/** Options of {@link petsc}. */
export interface PetscOptions {
  /**
   * PETSc's own options, such as `'-ksp_type cg -pc_type gamg'`. One that the solver does not use is refused. Those in
   * the environment variable `PETSC_OPTIONS` override them, and `-log_view` belongs there.
   */
  readonly options?: string | undefined;
}

/**
 * Solves with PETSc, on all the processes that share the system. Unless `options` name a method, it takes multigrid
 * (hypre, or GAMG for elasticity), and MUMPS for saddle points, for small systems and where multigrid fails. It
 * needs a `CsrMatrix`.
 *
 * @example
 * const u = solve(problem, { solver: petsc({ options: '-ksp_type cg -pc_type gamg' }) });
 */
export function petsc(settings: PetscOptions = {}): LinearSolver {
  checkOptions('petsc', settings, ['options']);
  const { options = '' } = settings;
  if (typeof options !== 'string' || !/^\s*(-[a-z]|$)/i.test(options))
    throw new BarchanError(
      'invalid-argument',
      `options must be a string like "-pc_type gamg", not ${describe(options)}`,
    );
  const allOptions = `${options} ${process.env.PETSC_OPTIONS ?? ''}`.replace(/\s/g, ' ');
  const library = petscLibrary();
  const failed = new Set<string>();

  return {
    name: 'PETSc',
    *prepare(map, given = {}) {
      checkHintNames('petsc', given);
      const { distribution, ...hints } = given;
      // A NaN may reach one process only. All must throw, or a caller that catches it would leave the rest waiting.
      togetherAtOnce(distribution?.communicator, () => {
        checkSystem('petsc', map, hints);
      });
      const A = requireEntries('petsc', map);
      const system = new DistributedSystem(A, distribution ?? undivided(A.rows), hints);
      const layout = layoutOf(system.distribution, hints.nodes);
      const problem = { system, layout, nearNullSpace: hints.nearNullSpace ?? [] };
      const suited = methodsFor(library, system, hints, allOptions);
      const methods = suited.filter((method) => method === suited.at(-1) || !failed.has(method.name));
      const create = (): Ksp => new Ksp(library, problem, `${methods[0]!.options} ${allOptions}`, optionNames(options));
      yield { stage: 'solver', message: `using PETSc with ${methods[0]!.name}` };

      return {
        estimate(residual, out) {
          const length = system.norm(residual);
          if (length === 0) return void out.fill(0);
          const { solution } = kspFor(problem, create).solve(
            residual.map((entry) => entry / length),
            0.5,
          );
          out.set(solution.map((entry) => entry * length));
        },
        *solve(b, x, limits) {
          togetherAtOnce(distribution?.communicator, () => {
            checkSolveArguments(A, b, x, limits);
          });
          const start = x.slice();
          for (;;) {
            try {
              return yield* refine(system, (...pass) => kspFor(problem, create).solve(...pass), b, x, limits.tolerance);
            } catch (error) {
              if (!(error instanceof SolverError) || methods.length === 1) throw error;
              const { name } = methods.shift()!;
              failed.add(name);
              release(problem);
              x.set(start);
              yield { stage: 'solver', message: `giving up ${name} (${error.reason}) for ${methods[0]!.name}` };
            }
          }
        },
      };
    },
  };
}
