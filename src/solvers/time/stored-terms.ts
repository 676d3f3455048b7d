/*
 * The residuals of the terms of a time-dependent equation, from stored matrices where that is certainly right.
 *
 * A linear term follows the state by r(x + d) = r(x) + A·d. That rounds far less than A·x + r(0) where the state varies
 * little about a large level. Its rounding adds up, though, so now and then the residual is assembled anew.
 */
import { sameEntries, type Assembler } from '../../assembly/grid/assembler.js';
import type { DiscreteProblem } from '../../assembly/grid/discrete-problem.js';
import { partsOf, type Part } from '../../assembly/operator/operator.js';
import { PLACES } from '../../assembly/operator/places.js';
import type { Task } from '../../base/progress.js';
import { CsrMatrix } from '../../linalg/csr-matrix.js';
import type { Fields } from '../../linalg/fields.js';
import { withoutZeros } from '../../linalg/without-zeros.js';
import { reductionsOf, type Reductions } from '../reductions.js';
import { Trail } from './trail.js';

const dependsOnState = ({ definition }: Part): boolean => PLACES.some((place) => definition.flags[`doAlpha${place}`]);

class Term {
  readonly residual: Float64Array;
  /** The matrix without constraints, which a mere load lacks, and what it was assembled from. */
  stored: { readonly matrix?: CsrMatrix; readonly identity: readonly unknown[] } | undefined;
  /** Set while `residual` is that of the latest state: the summands that it has. */
  summands: readonly unknown[] | undefined;

  constructor(readonly problem: DiscreteProblem) {
    this.residual = new Float64Array(problem.test.size);
  }

  private get parts(): Part[] {
    return partsOf(this.problem.operator).filter(({ factor }) => factor !== 0);
  }

  private get currentSummands(): unknown[] {
    return this.parts.flatMap(({ definition, factor, restrictions }) => [definition, factor, ...restrictions]);
  }

  get hasConstantLoad(): boolean {
    return this.parts.every(({ definition }) => definition.loadKind === 'constant');
  }

  /** Forgets what a change of a scaled operator has outdated. */
  checkOperator(): void {
    const { stored, summands } = this;
    if (stored && !sameEntries(stored.identity, this.problem.jacobianIdentity ?? [])) this.stored = undefined;
    if (summands && !(this.stored && sameEntries(summands, this.currentSummands))) this.summands = undefined;
  }

  *assemble(x: Float64Array): Task<void> {
    const summands = this.stored && this.currentSummands;
    yield* this.problem.assembler.addVector(x, undefined, this.residual.fill(0));
    this.summands = summands;
  }

  /** Stores the matrix if it is certain never to change. `whole` has this term among its summands. */
  *store(whole: Assembler, x: Float64Array): Task<void> {
    const { assembler, jacobianIdentity: identity } = this.problem;
    const parts = this.parts.filter(dependsOnState);
    if (this.stored || !identity || parts.some(({ definition }) => !definition.loadKind)) return;
    if (parts.length === 0) {
      this.stored = { identity };
      return;
    }
    const sparsity = yield* whole.sparsity();
    const matrix = new CsrMatrix(sparsity.pattern);
    yield* assembler.addMatrix(x, sparsity, matrix.values);
    this.stored = { matrix: withoutZeros(matrix), identity };
  }
}

/** Term n is the operator under n time derivatives. Residuals are those without constraints. */
export class StoredTerms {
  private readonly terms: readonly Term[];
  private readonly reductions: Reductions;
  private trail: Trail | undefined;

  constructor(problems: readonly DiscreteProblem[]) {
    this.terms = problems.map((problem) => new Term(problem));
    this.reductions = reductionsOf(problems[0]!.trial);
  }

  /** Call it whenever the time has been set, or the user's code has had a turn. */
  expireLoads(): void {
    for (const term of this.terms) if (term.summands && !term.hasConstantLoad) term.summands = undefined;
  }

  /** At the operators' time. The result must not be changed, and is valid until the next call. */
  *residual(order: number, x: Float64Array): Task<Float64Array> {
    const term = this.terms[order]!;
    for (const each of this.terms) each.checkOperator();
    if (term.stored) this.moveTo(x);
    if (!term.summands) yield* term.assemble(x);
    return term.residual;
  }

  /** Stores what it can of the terms with a weight, which are the summands of `whole`. */
  *store(weights: readonly number[], whole: Assembler, fields: Fields, x: Float64Array): Task<void> {
    this.trail ??= new Trail(x, fields, this.reductions);
    for (const [order, term] of this.terms.entries()) if (weights[order] !== 0) yield* term.store(whole, x);
  }

  dropMatrices(): void {
    for (const term of this.terms) term.stored = term.summands = undefined;
  }

  private moveTo(x: Float64Array): void {
    const trail = this.trail!;
    if (!trail.moveTo(x)) return;
    const isWorn = trail.restartIfLong();
    for (const term of this.terms) {
      if (isWorn) term.summands = undefined;
      if (term.summands && term.stored?.matrix) trail.addResponse(term.stored.matrix, term.residual);
    }
  }
}
