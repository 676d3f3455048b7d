/*
 * The residuals of the terms of a time-dependent equation, from stored matrices where that is certainly right.
 *
 * A linear term follows the state by r(x + d) = r(x) + A·d. That rounds far less than A·x + r(0) where the state varies
 * little about a large level. Its rounding adds up, though, so now and then the residual is assembled anew.
 * And where the motion has far less energy than the entries of A suggest, as the bending of a slender body has, their
 * rounding acts as a force. Then the matrices are given up.
 */
import type { Assembler } from '../../assembly/grid/assembler.js';
import type { DiscreteProblem } from '../../assembly/grid/discrete-problem.js';
import type { Task } from '../../base/progress.js';
import type { Fields } from '../../linalg/fields.js';
import { reductionsOf, type Reductions } from '../reductions.js';
import { storeTogether, Term } from './term.js';
import { MOST_MOVES, Trail } from './trail.js';

/** What a stage that has just been solved knows of the run. */
export interface Outlook {
  /** Those of the terms in the stage. */
  readonly weights: readonly number[];
  readonly solvesLeft: number;
  readonly tolerance: number;
  readonly fields: Fields;
  /** Which of its assembler's patterns the stage has. */
  readonly isLean: boolean;
}

/** Of so many moves, the first few are audited. More than one, since some move only the Dirichlet values. */
const AUDITS = { period: 32, count: 3 };

/** Term n is the operator under n time derivatives. Residuals are those without constraints. */
export class StoredTerms {
  private readonly terms: readonly Term[];
  private readonly reductions: Reductions;
  private trail: Trail | undefined;
  private outlook: Outlook | undefined;
  private moves = 0;
  private hasGivenUp = false;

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
  *store(whole: Assembler, outlook: Outlook, x: Float64Array): Task<void> {
    if (this.hasGivenUp) return;
    const { weights, fields, isLean } = (this.outlook = outlook);
    this.trail ??= new Trail(x, fields, this.reductions);
    const storable = this.terms.filter((term, order) => weights[order] !== 0 && term.isStorable);
    for (const term of storable) if (term.isMereLoad) term.markStored();
    const waiting = storable.filter(({ stored }) => !stored);
    while (waiting.length > 0) yield* storeTogether(waiting.splice(0, 2), yield* whole.sparsity({ isLean }), x);
  }

  /** For the rest of the run, all residuals are assembled. */
  giveUp(): void {
    this.hasGivenUp = true;
    this.dropMatrices();
  }

  private dropMatrices(): void {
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
    const isComplete = this.terms.every((term) => following.includes(term) || !term.stored?.respond);
    if (following.length === 0) return;
    if (!isComplete || this.moves++ % AUDITS.period >= AUDITS.count) this.follow(following, trail.change);
    else if (!(this.auditedFollow(following, trail.change, x) <= 10 * this.outlook!.tolerance)) this.giveUp();
  }

  /** Follows, and estimates the share of the solution that rounded entries will cost if the run goes on like this. */
  private auditedFollow(following: readonly Term[], change: Float64Array, x: Float64Array): number {
    const { dot, norm } = this.reductions;
    const { weights, solvesLeft } = this.outlook!;
    const before = following.map(({ residual }) => dot(change, residual));
    this.follow(following, change);
    let [magnitude, energy] = [0, 0];
    following.forEach((term, k) => {
      const order = this.terms.indexOf(term);
      const integrations = this.terms.length - 1 - order;
      const weight = Math.abs(weights[order]!) * solvesLeft ** integrations;
      const ofDiagonal = dot(change, timesMagnitudes(change, term.stored!.diagonal!));
      magnitude += weight * ofDiagonal;
      // A mass is much like its diagonal, which stays exact when the change is lost in the rounding of the residual.
      energy += weight * (integrations === 0 ? ofDiagonal : Math.abs(dot(change, term.residual) - before[k]!));
    });
    const travel = Math.min(1, (MOST_MOVES * norm(change)) / norm(x));
    return magnitude === 0 ? 0 : (Number.EPSILON * travel * magnitude) / energy;
  }

  private follow(following: readonly Term[], change: Float64Array): void {
    // Each process adds its own share of the product, so what is there already must be kept by the owner alone.
    const { distribution } = this.reductions;
    if (distribution)
      for (const { residual } of following) distribution.isOwned.forEach((is, dof) => (residual[dof]! *= is));
    for (const respond of new Set(following.map(({ stored }) => stored!.respond!))) respond(change);
    if (distribution) for (const { residual } of following) distribution.accumulate(residual);
  }
}

function timesMagnitudes(x: Float64Array, factors: Float64Array): Float64Array {
  const product = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) product[i] = x[i]! * Math.abs(factors[i]!);
  return product;
}

/** out ← from + a·x + b·y, in one pass over memory. */
function addTwo(out: Float64Array, from: Float64Array, a: number, x: Float64Array, b: number, y: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = from[i]! + a * x[i]! + b * y[i]!;
}
