import type { Task } from '../base/progress.js';
import { gmresForShortSolves } from '../linalg/gmres.js';
import { SolverError } from '../linalg/solver-error.js';
import type { LinearMap, LinearSolver, LinearSolveResult, PreparedSolver, SolverHints } from '../linalg/solver.js';

/** About what it costs to prepare factors or a preconditioner, counted in iterations with them. */
const PREPARATION = 25;

interface Kept {
  readonly matrix: LinearMap;
  /** GMRES with it as the preconditioner, and the same made ready for the latest matrix. */
  readonly solver: LinearSolver;
  prepared?: PreparedSolver | undefined;
  /** For each factor of e, on its own matrix. */
  readonly pace: number;
  /** The matrices that it has served. */
  matrices: number;
  /** Iterations beyond its pace: in all, and in the last solve. */
  waste: number;
  lastWaste: number;
}

/** The factors or the preconditioner of one Jacobian, as a preconditioner for later ones while that saves work. */
export class EarlierSolver {
  private kept: Kept | undefined;
  /** How many matrices to let pass without a try, now and after the next failure. */
  private pause = 0;
  private nextPause = 0;

  /** It may still be read, so it must not be overwritten. */
  get matrix(): LinearMap | undefined {
    return this.kept?.matrix;
  }

  /** Takes over a solver that has just given `result` on its own matrix. */
  keep(
    matrix: LinearMap,
    { estimate: apply, coarsen }: PreparedSolver,
    { iterations, history }: LinearSolveResult,
  ): void {
    const gain = Math.log(history[0]! / history.at(-1)!);
    if (!(apply && gain > 0)) return;
    const solver = gmresForShortSolves({
      name: 'the solver of an earlier Jacobian',
      prepare() {
        // Its own matrix has been replaced by now.
        coarsen?.();
        return { apply };
      },
    });
    this.kept = { matrix, solver, pace: iterations / gain, matrices: 1, waste: 0, lastWaste: 0 };
  }

  /** Call it before each new matrix. A solver is let go once it raises the mean cost of a matrix. */
  review(): void {
    const { kept } = this;
    const isResting = this.pause > 0;
    if (isResting) this.pause--;
    if (!kept) return;
    kept.prepared = undefined;
    if (isResting || kept.lastWaste > (PREPARATION + kept.waste) / kept.matrices) this.kept = undefined;
    else kept.matrices++;
  }

  /** Writes A⁻¹·b to `x`. False if there is no solver, or a new one would be faster. */
  *solve(A: LinearMap, hints: SolverHints, b: Float64Array, x: Float64Array, tolerance: number): Task<boolean> {
    const { kept } = this;
    if (!kept) return false;
    const usual = Math.ceil(-kept.pace * Math.log(tolerance));
    kept.prepared ??= yield* kept.solver.prepare(A, hints);
    const result = yield* whilePromising(kept.prepared.solve(b, x.fill(0), { tolerance }), usual);
    if (result) {
      kept.waste += kept.lastWaste = Math.max(0, result.iterations - usual);
      this.nextPause = 0;
    } else {
      [this.pause, this.nextPause] = [this.nextPause, 2 * this.nextPause + 1];
      this.kept = undefined;
    }
    return result !== undefined;
  }
}

/**
 * Nothing if the solve fails, costs more than a new solver would, or gains less than half of what it should. That is
 * judged after a quarter of the iterations that it may take, or after four times the `usual` count.
 */
function* whilePromising(solve: Task<LinearSolveResult>, usual: number): Task<LinearSolveResult | undefined> {
  try {
    for (;;) {
      const step = solve.next();
      if (step.done) return step.value;
      const { iteration = 0, fraction = 1 } = step.value ?? {};
      const spent = iteration / (usual + PREPARATION);
      const isDue = spent >= 1 / 4 || iteration >= 4 * usual;
      if (spent > 1 || (isDue && fraction < spent / 2)) return undefined;
      yield step.value;
    }
  } catch (error) {
    if (error instanceof SolverError) return undefined;
    throw error;
  }
}
