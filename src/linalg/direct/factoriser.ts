import type { Task } from '../../base/progress.js';
import type { CsrMatrix } from '../csr-matrix.js';
import type { Groups } from '../groups.js';
import { SolverError } from '../solver-error.js';
import type { SolverHints } from '../solver.js';
import { transpose } from '../sparse-product.js';
import { analyse, serves, type AssemblyTree } from './assembly-tree.js';
import { oneAtATime, type Factorisation } from './factorisation.js';
import { couplings, sameGraph } from './graph.js';
import { choosePins, inverseBesideKernel, type Inverse } from './kernel.js';
import { panelsOf } from './ldl/panels.js';
import { stableFactorisation, substitutesOf } from './ldl/stability.js';
import { planOf, type SymmetricPlan } from './ldl/symmetric-factors.js';
import { symmetryOf } from './ldl/symmetry.js';
import { factorise } from './lu/multifrontal.js';
import { equilibrate, symmetricScale } from './scaling.js';
import { stretchOf } from './stretch.js';

export const NAME = 'sparse LU';

export interface FactorRequest extends Pick<SolverHints, 'positions'> {
  /** An orthonormal basis of the kernel. Solutions are orthogonal to it. */
  readonly kernel?: readonly Float64Array[] | undefined;
}

interface Analysis {
  readonly graph: Groups;
  readonly tree: AssemblyTree;
  plan?: SymmetricPlan;
}

/**
 * Factorises square matrices of finite entries, and keeps its last analysis for the next with the same nonzeros. It
 * throws a `SolverError` if one is singular. A matrix must stay unchanged while its factorisation is in use.
 */
export class Factoriser {
  private known: Analysis | undefined;

  /** By LDLᵀ if the matrix is symmetric and that proves stable, and else by LU. */
  *factorise(A: CsrMatrix, request: FactorRequest = {}): Task<Factorisation> {
    const { kernel = [] } = request;
    const pins = choosePins(kernel);
    const pinned = yield* this.symmetric(A, pins, request);
    const factors = pinned && besideKernel(A, kernel, pins, pinned);
    return factors ?? (yield* this.factoriseWithPivoting(A, request));
  }

  *factoriseWithPivoting(A: CsrMatrix, request: FactorRequest): Task<Factorisation> {
    const { kernel = [] } = request;
    const pins = choosePins(kernel);
    const pinned = yield* this.pivoting(A, pins, request);
    const factors = pinned && besideKernel(A, kernel, pins, pinned);
    if (factors) return factors;
    throw new SolverError(
      'singular',
      `${NAME} failed: the matrix is singular to working precision, so the solution is not determined`,
    );
  }

  private *symmetric(A: CsrMatrix, pins: readonly number[], request: FactorRequest): Task<Factorisation | undefined> {
    const scale = symmetricScale(A);
    const symmetry = symmetryOf(A, scale);
    yield;
    if (!symmetry) return undefined;
    for (const pin of pins) scale[pin] = 0;
    const substitutes = substitutesOf({ A, scale });
    const analysis = yield* this.analysisOf(symmetry.graph, request, 'sparse LDLᵀ');
    analysis.plan ??= planOf(panelsOf(analysis.graph, analysis.tree, substitutes));
    const message = `sparse LDLᵀ: factorising ${A.rows} unknowns`;
    yield { stage: 'factorisation', message, fraction: 0 };
    return yield* stableFactorisation({ A, scale, substitutes, asymmetry: symmetry.asymmetry }, analysis.plan, message);
  }

  private *pivoting(A: CsrMatrix, pins: readonly number[], request: FactorRequest): Task<Factorisation | undefined> {
    const { matrix, rowScale, columnScale } = equilibrate(A, pins);
    yield;
    const { tree } =
      this.known && serves(this.known.tree, { start: matrix.rowStart, items: matrix.columnIndex }, matrix.values)
        ? this.known
        : yield* this.analysisOf(couplings(matrix, transpose(matrix)), request, NAME);
    yield { stage: 'factorisation', message: `${NAME}: factorising ${A.rows} unknowns`, fraction: 0 };
    const factors = yield* factorise(matrix, tree);
    if (!factors) return undefined;
    const release = (): void => factors.release();
    if (!(stretchOf((b, x) => factors.solve(b, x), A.rows) < 0.25 / Number.EPSILON)) {
      release();
      return undefined;
    }
    const scaled = new Float64Array(A.rows);
    const apply: Inverse = (b, out) => {
      for (let i = 0; i < b.length; i++) scaled[i] = rowScale[i]! * b[i]!;
      factors.solve(scaled, out);
      for (let i = 0; i < out.length; i++) out[i]! *= columnScale[i]!;
    };
    return {
      method: 'LU',
      isPositive: false,
      apply,
      applyToAll: oneAtATime(apply),
      coarsen: () => factors.coarsen(),
      keep: () => factors.keep(),
      release,
    };
  }

  private *analysisOf(graph: Groups, { positions }: FactorRequest, method: string): Task<Analysis> {
    if (this.known && sameGraph(this.known.graph, graph)) return this.known;
    if (this.known && serves(this.known.tree, graph)) return (this.known = { graph, tree: this.known.tree });
    yield { stage: 'ordering', message: `${method}: ordering ${graph.start.length - 1} unknowns` };
    return (this.known = { graph, tree: yield* analyse(graph, positions) });
  }
}

function besideKernel(
  A: CsrMatrix,
  kernel: readonly Float64Array[],
  pins: readonly number[],
  pinned: Factorisation,
): Factorisation | undefined {
  if (kernel.length === 0) return pinned;
  const apply = inverseBesideKernel(A, kernel, pins, pinned.apply);
  if (!apply) pinned.release();
  return apply && { ...pinned, apply, applyToAll: oneAtATime(apply) };
}
