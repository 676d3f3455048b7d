import type { Task } from '../base/progress.js';
import { gmres } from '../linalg/gmres.js';
import { SolverError } from '../linalg/solver-error.js';
import type { LinearMap, LinearSolveResult, PreparedSolver, SolverHints } from '../linalg/solver.js';

/** About what it costs to prepare factors or a preconditioner, counted in iterations with them. */
const PREPARATION = 25;

interface Kept {
  readonly matrix: LinearMap;
  readonly apply: NonNullable<PreparedSolver['estimate']>;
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
  keep(matrix: LinearMap, { estimate: apply }: PreparedSolver, { iterations, history }: LinearSolveResult): void {
    const gain = Math.log(history[0]! / history.at(-1)!);
    if (apply && gain > 0) this.kept = { matrix, apply, pace: iterations / gain, matrices: 1, waste: 0, lastWaste: 0 };
  }

  /** Call it before each new matrix. A solver is let go once it raises the mean cost of a matrix. */
  review(): void {
    const { kept } = this;
    const isResting = this.pause > 0;
    if (isResting) this.pause--;
    if (!kept) return;
    if (isResting || kept.lastWaste > (PREPARATION + kept.waste) / kept.matrices) this.kept = undefined;
    else kept.matrices++;
  }

  /** Writes A⁻¹·b to `x`. False if there is no solver, or a new one would be faster. */
  *solve(A: LinearMap, hints: SolverHints, b: Float64Array, x: Float64Array, tolerance: number): Task<boolean> {
    const { kept } = this;
    if (!kept) return false;
    const usual = Math.ceil(-kept.pace * Math.log(tolerance));
    const preconditioner = { name: 'the solver of an earlier Jacobian', prepare: () => ({ apply: kept.apply }) };
    const maxIterations = usual + PREPARATION;
    const solver = yield* gmres({ preconditioner, maxIterations }).prepare(A, hints);
    const result = yield* whilePromising(solver.solve(b, x.fill(0), { tolerance }), maxIterations);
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

/** Nothing if the solve fails, or if after a quarter of its iterations it has gained less than half of what it should. */
function* whilePromising(solve: Task<LinearSolveResult>, maxIterations: number): Task<LinearSolveResult | undefined> {
  try {
    for (;;) {
      const step = solve.next();
      if (step.done) return step.value;
      const { iteration = 0, fraction = 1 } = step.value ?? {};
      const spent = iteration / maxIterations;
      if (spent >= 1 / 4 && fraction < spent / 2) return undefined;
      yield step.value;
    }
  } catch (error) {
    if (error instanceof SolverError) return undefined;
    throw error;
  }
}
