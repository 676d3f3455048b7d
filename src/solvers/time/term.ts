import { sameEntries } from '../../assembly/grid/assembler.js';
import type { DiscreteProblem } from '../../assembly/grid/discrete-problem.js';
import type { Sparsity } from '../../assembly/grid/sparsity.js';
import { partsOf, type Part } from '../../assembly/operator/operator.js';
import { PLACES } from '../../assembly/operator/places.js';
import type { Task } from '../../base/progress.js';
import { CsrMatrix } from '../../linalg/csr-matrix.js';
import { MatrixPair } from '../../linalg/packed/matrix-pair.js';
import { addScaled } from '../../linalg/vectors.js';
import { withoutZeros } from '../../linalg/without-zeros.js';
import { reductionsOf } from '../reductions.js';

const dependsOnState = ({ definition }: Part): boolean => PLACES.some((place) => definition.flags[`doAlpha${place}`]);

/** Adds the matrix times a change of the state to the residual: of one term, or of two that share it. */
type Respond = (change: Float64Array) => void;

interface Product {
  readonly respond: Respond;
  readonly diagonal: Float64Array;
}

/** One operator of a time-dependent equation, with its latest residual and perhaps its matrix. */
export class Term {
  readonly residual: Float64Array;
  /** The product with its matrix, which a mere load lacks, and what that was assembled from. */
  stored: (Partial<Product> & { readonly identity: readonly unknown[] }) | undefined;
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

  markStored(product?: Product): void {
    this.stored = { ...product, identity: this.problem.jacobianIdentity! };
  }

  /** Overwrites `matrix`, which has the pattern of `sparsity`. */
  *assembleMatrix(x: Float64Array, sparsity: Sparsity, matrix: CsrMatrix): Task<void> {
    yield* this.problem.assembler.addMatrix(x, sparsity, matrix.values.fill(0));
  }
}

/** Stores one term or two. */
export function* storeTogether(terms: readonly Term[], sparsity: Sparsity, x: Float64Array): Task<void> {
  const [first, second] = terms as [Term, Term?];
  const matrix = new CsrMatrix(sparsity.pattern);
  const diagonal = (): Float64Array => reductionsOf(first.problem.trial).accumulated(matrix.diagonal());
  if (second) {
    const diagonals: Float64Array[] = [];
    const pair = new MatrixPair(sparsity.pattern);
    for (const [place, term] of terms.entries()) {
      yield* term.assembleMatrix(x, sparsity, matrix);
      pair.set(place, matrix.values);
      diagonals.push(diagonal());
    }
    const respond = pairResponse(pair, first, second);
    terms.forEach((term, place) => term.markStored({ respond, diagonal: diagonals[place]! }));
  } else {
    yield* first.assembleMatrix(x, sparsity, matrix);
    first.markStored({ respond: loneResponse(withoutZeros(matrix), first), diagonal: diagonal() });
  }
}

function pairResponse(pair: MatrixPair, first: Term, second: Term): Respond {
  return (change) => pair.addProducts(change, first.residual, second.residual);
}

function loneResponse(matrix: CsrMatrix, { residual }: Term): Respond {
  const product = new Float64Array(matrix.rows);
  return (change) => addScaled(residual, 1, matrix.apply(change, product));
}
