/*
 * The residuals of the terms of a time-dependent equation, from stored matrices where that is certainly right.
 *
 * A linear term follows the state by r(x + d) = r(x) + A·d. That rounds far less than A·x + r(0) where the state varies
 * little about a large level. Its rounding adds up, though, so now and then the residual is assembled anew.
 */
import { sameEntries, type Assembler } from '../../assembly/grid/assembler.js';
import type { DiscreteProblem } from '../../assembly/grid/discrete-problem.js';
import type { Sparsity } from '../../assembly/grid/sparsity.js';
import { partsOf, type Part } from '../../assembly/operator/operator.js';
import { PLACES } from '../../assembly/operator/places.js';
import type { Task } from '../../base/progress.js';
import { CsrMatrix } from '../../linalg/csr-matrix.js';
import type { Fields } from '../../linalg/fields.js';
import { MatrixPair } from '../../linalg/packed/matrix-pair.js';
import { addScaled } from '../../linalg/vectors.js';
import { withoutZeros } from '../../linalg/without-zeros.js';
import { reductionsOf, type Reductions } from '../reductions.js';
import { Trail } from './trail.js';

const dependsOnState = ({ definition }: Part): boolean => PLACES.some((place) => definition.flags[`doAlpha${place}`]);

/** Adds the matrix times a change of the state to the residual: of one term, or of two that share it. */
type Respond = (change: Float64Array) => void;

class Term {
  readonly residual: Float64Array;
  /** The product with its matrix, which a mere load lacks, and what that was assembled from. */
  stored: { readonly respond: Respond | undefined; readonly identity: readonly unknown[] } | undefined;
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

  /** Forgets a residual that a change of a scaled operator has outdated, and says whether the matrix still holds. */
  checkOperator(): boolean {
    const { stored, summands } = this;
    if (summands && !sameEntries(summands, this.currentSummands)) this.summands = undefined;
    return !stored || sameEntries(stored.identity, this.problem.jacobianIdentity ?? []);
  }

  *assemble(x: Float64Array): Task<void> {
    const summands = this.stored && this.currentSummands;
    yield* this.problem.assembler.addVector(x, undefined, this.residual.fill(0));
    this.summands = summands;
  }

  /** Whether its matrix is yet to be stored, and certain never to change. */
  get isStorable(): boolean {
    const isBuiltIn = this.parts.every((part) => part.definition.loadKind || !dependsOnState(part));
    return !this.stored && isBuiltIn && this.problem.jacobianIdentity !== undefined;
  }

  get isMereLoad(): boolean {
    return !this.parts.some(dependsOnState);
  }

  markStored(respond?: Respond): void {
    this.stored = { respond, identity: this.problem.jacobianIdentity! };
  }

  /** Overwrites `matrix`, which has the pattern of `sparsity`. */
  *assembleMatrix(x: Float64Array, sparsity: Sparsity, matrix: CsrMatrix): Task<void> {
    yield* this.problem.assembler.addMatrix(x, sparsity, matrix.values.fill(0));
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
    yield* this.update([term], x);
    return term.residual;
  }

  /** out ← known + Σ weight · residual */
  *combine(weights: readonly number[], x: Float64Array, known: Float64Array, out: Float64Array): Task<void> {
    // The mass comes first, since it cancels most of what is known.
    const weighted = this.terms.map((term, order) => ({ term, weight: weights[order]! })).reverse();
    const present = weighted.filter(({ weight }) => weight !== 0);
    yield* this.update(
      present.map(({ term }) => term),
      x,
    );
    for (let k = 0; k < present.length; k += 2) {
      const [first, second = { term: first.term, weight: 0 }] = [present[k]!, present[k + 1]];
      addTwo(out, k === 0 ? known : out, first.weight, first.term.residual, second.weight, second.term.residual);
    }
  }

  /** Stores what it can of the terms with a weight, which are the summands of `whole`. */
  *store(weights: readonly number[], whole: Assembler, fields: Fields, x: Float64Array): Task<void> {
    this.trail ??= new Trail(x, fields, this.reductions);
    const storable = this.terms.filter((term, order) => weights[order] !== 0 && term.isStorable);
    for (const term of storable) if (term.isMereLoad) term.markStored();
    const waiting = storable.filter(({ stored }) => !stored);
    while (waiting.length > 0) yield* storeTogether(waiting.splice(0, 2), yield* whole.sparsity(), x);
  }

  dropMatrices(): void {
    for (const term of this.terms) term.stored = term.summands = undefined;
  }

  private *update(terms: readonly Term[], x: Float64Array): Task<void> {
    if (!this.terms.every((term) => term.checkOperator())) this.dropMatrices();
    if (terms.some(({ stored }) => stored)) this.moveTo(x);
    for (const term of terms) if (!term.summands) yield* term.assemble(x);
  }

  private moveTo(x: Float64Array): void {
    const trail = this.trail!;
    const outcome = trail.moveTo(x);
    if (outcome === 'stayed') return;
    if (outcome === 'too far') for (const term of this.terms) term.summands = undefined;
    const following = this.terms.filter(({ summands, stored }) => summands && stored?.respond);
    // Each process adds its own share of the product, so what is there already must be kept by the owner alone.
    const { distribution } = this.reductions;
    if (distribution)
      for (const { residual } of following) distribution.isOwned.forEach((is, dof) => (residual[dof]! *= is));
    for (const respond of new Set(following.map(({ stored }) => stored!.respond!))) respond(trail.change);
    if (distribution) for (const { residual } of following) distribution.accumulate(residual);
  }
}

/** out ← from + a·x + b·y, in one pass over memory. */
function addTwo(out: Float64Array, from: Float64Array, a: number, x: Float64Array, b: number, y: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = from[i]! + a * x[i]! + b * y[i]!;
}

/** Stores one term or two. */
function* storeTogether(terms: readonly Term[], sparsity: Sparsity, x: Float64Array): Task<void> {
  const [first, second] = terms as [Term, Term?];
  const matrix = new CsrMatrix(sparsity.pattern);
  if (second) {
    const pair = new MatrixPair(sparsity.pattern);
    for (const [place, term] of terms.entries()) {
      yield* term.assembleMatrix(x, sparsity, matrix);
      pair.set(place, matrix.values);
    }
    const respond = pairResponse(pair, first, second);
    for (const term of terms) term.markStored(respond);
  } else {
    yield* first.assembleMatrix(x, sparsity, matrix);
    first.markStored(loneResponse(withoutZeros(matrix), first));
  }
}

function pairResponse(pair: MatrixPair, first: Term, second: Term): Respond {
  return (change) => pair.addProducts(change, first.residual, second.residual);
}

function loneResponse(matrix: CsrMatrix, { residual }: Term): Respond {
  const product = new Float64Array(matrix.rows);
  return (change) => addScaled(residual, 1, matrix.apply(change, product));
}
