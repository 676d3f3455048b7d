import { checkInteger, checkOptions } from '../base/options.js';
import type { Task } from '../base/progress.js';
import {
  ITERATIVE_OPTIONS,
  iterativeSolver,
  type IterativeSolverOptions,
  type KrylovStart,
} from './iterative-solver.js';
import type { LinearSolver, Preconditioner } from './solver.js';
import { addScaled, divide, dot, norm, projectOut } from './vectors.js';

/** Options of {@link gmres}. */
export interface GmresOptions extends IterativeSolverOptions {
  /** The iterations between restarts, each of which keeps a vector. 50 by default. */
  readonly restart?: number | undefined;
}

/**
 * Restarted GMRES, for any regular matrix or map. It preconditions from the right, so it minimises the true residual.
 *
 * @example
 * const x = solveLinear(A, b, { solver: gmres({ preconditioner: ilu0(), restart: 100 }) });
 */
export function gmres(options: GmresOptions = {}): LinearSolver {
  checkOptions('gmres', options, [...ITERATIVE_OPTIONS, 'restart']);
  const { restart = RESTART } = options;
  checkInteger('restart', restart, 1);
  return iterativeSolver({ name: 'GMRES', needsSymmetry: false, iterate: (start) => iterate(start, restart) }, options);
}

/**
 * For short solves, one after another, with a dear preconditioner. It keeps its vectors from one solve to the next, and
 * what the preconditioner made of the first few, which spares it a last application. @internal
 */
export function gmresForShortSolves(preconditioner: Preconditioner): LinearSolver {
  const room: Room = { basis: [], directions: [], mostDirections: SHORT_SOLVE };
  return iterativeSolver(
    { name: 'GMRES', needsSymmetry: false, iterate: (start) => iterate(start, RESTART, room) },
    { preconditioner },
  );
}

/** The vectors of a cycle. Direction k is the preconditioner applied to vector k of the basis. */
interface Room {
  readonly basis: Float64Array[];
  readonly directions: Float64Array[];
  readonly mostDirections: number;
}

const RESTART = 50;
const SHORT_SOLVE = 16;

/** A cycle that leaves more than this share of the residual will be repeated almost exactly by the next. */
const STALLED_SHARE = 0.9999;

/** What is left of a vector, relative to its size, when it lies in the span of the basis up to rounding. */
const DEPENDENCE = 16 * Number.EPSILON;

function* iterate(
  { system, preconditioner, x, r, scale, convergence }: KrylovStart,
  restart: number,
  { basis, directions, mostDirections }: Room = { basis: [], directions: [], mostDirections: 0 },
): Task<void> {
  const vector = (list: Float64Array[], k: number): Float64Array => (list[k] ??= new Float64Array(r.length));
  const spare: Float64Array[] = [];
  for (;;) {
    const before = convergence.residual;
    vector(basis, 0).set(r);
    divide(basis[0]!, before / scale);
    const problem = new LeastSquares(before / scale);
    for (let k = 0; k < Math.min(restart, r.length) && !convergence.done; k++) {
      const z = k < mostDirections ? vector(directions, k) : vector(spare, 0);
      system.applyPreconditioned(preconditioner, basis[k]!, z, vector(basis, k + 1));
      if (!problem.append(orthogonalise(basis, k + 1))) {
        if (k === 0) throw convergence.failure('singular');
        break;
      }
      yield convergence.record(scale * problem.residual);
    }

    const weights = problem.solve();
    if (convergence.done && weights.length <= mostDirections) {
      // The caller looks at the true residual.
      weights.forEach((weight, k) => addScaled(x, scale * weight, directions[k]!));
      return;
    }
    const [z, w] = [vector(spare, 0), vector(spare, 1).fill(0)];
    weights.forEach((weight, k) => {
      addScaled(w, weight, basis[k]!);
    });
    system.applyPreconditioned(preconditioner, w, z, w);
    addScaled(x, scale, z);
    addScaled(r, -1, w);
    projectOut(r, system.kernel);
    convergence.correct(scale * norm(r));
    if (convergence.done) return;
    if (convergence.residual > STALLED_SHARE * before) throw convergence.failure('stalled');
  }
}

/** Modified Gram-Schmidt of vector k against those before it. Returns its coordinates, a column of Arnoldi's matrix. */
function orthogonalise(basis: readonly Float64Array[], k: number): Float64Array {
  const vector = basis[k]!;
  const column = new Float64Array(k + 1);
  column[0] = dot(basis[0]!, vector);
  for (let i = 1; i < k; i++) column[i] = subtractAndDot(vector, column[i - 1]!, basis[i - 1]!, basis[i]!);
  addScaled(vector, -column[k - 1]!, basis[k - 1]!);
  column[k] = norm(vector);
  if (column[k] > 0) divide(vector, column[k]);
  return column;
}

/** y ← y − factor·x, and then yᵀz, in one pass of four entries a turn. */
function subtractAndDot(y: Float64Array, factor: number, x: Float64Array, z: Float64Array): number {
  let sum = 0;
  let i = 0;
  for (; i < y.length % 4; i++) sum += (y[i]! -= factor * x[i]!) * z[i]!;
  for (; i < y.length; i += 4) {
    sum += (y[i]! -= factor * x[i]!) * z[i]!;
    sum += (y[i + 1]! -= factor * x[i + 1]!) * z[i + 1]!;
    sum += (y[i + 2]! -= factor * x[i + 2]!) * z[i + 2]!;
    sum += (y[i + 3]! -= factor * x[i + 3]!) * z[i + 3]!;
  }
  return sum;
}

/** min ‖β·e₁ − H·y‖ for a Hessenberg matrix H that grows by columns, kept triangular by Givens rotations. */
class LeastSquares {
  private readonly columns: Float64Array[] = [];
  private readonly rotations: { readonly cos: number; readonly sin: number }[] = [];
  private readonly rightSide: number[];

  constructor(beta: number) {
    this.rightSide = [beta];
  }

  get residual(): number {
    return Math.abs(this.rightSide.at(-1)!);
  }

  /** Takes a column, unless it depends on the earlier ones. */
  append(column: Float64Array): boolean {
    const { columns, rotations, rightSide } = this;
    const k = columns.length;
    rotations.forEach(({ cos, sin }, i) => {
      const upper = column[i]!;
      column[i] = cos * upper + sin * column[i + 1]!;
      column[i + 1] = cos * column[i + 1]! - sin * upper;
    });
    const pivot = Math.hypot(column[k]!, column[k + 1]!);
    if (pivot <= DEPENDENCE * norm(column) && pivot < Infinity) return false;
    const [cos, sin] = [column[k]! / pivot, column[k + 1]! / pivot];
    column[k] = pivot;
    columns.push(column);
    rotations.push({ cos, sin });
    rightSide.push(-sin * rightSide[k]!);
    rightSide[k]! *= cos;
    return true;
  }

  solve(): number[] {
    const y = this.rightSide.slice(0, -1);
    for (let k = y.length - 1; k >= 0; k--) {
      const column = this.columns[k]!;
      y[k]! /= column[k]!;
      for (let i = 0; i < k; i++) y[i]! -= column[i]! * y[k]!;
    }
    return y;
  }
}
