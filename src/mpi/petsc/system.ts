import { reduce } from '../../base/communicator.js';
import { BarchanError } from '../../base/errors.js';
import type { CsrMatrix } from '../../linalg/csr-matrix.js';
import { normOfParts, type Distribution } from '../../linalg/distribution.js';
import { EquationTest } from '../../linalg/equation-test.js';
import { fieldsOf } from '../../linalg/fields.js';
import { isLoneRow } from '../../linalg/linear-system.js';
import { reductionsOver } from '../../linalg/reductions.js';
import { sizesOfTerms } from '../../linalg/residual-rounding.js';
import type { SolverHints } from '../../linalg/solver.js';
import { addScaled, divide, scaleAndAdd } from '../../linalg/vectors.js';

/** The sum of the processes' matrices, acting on consistent vectors. As in `LinearSystem`, lone rows enter no norm. */
export class DistributedSystem {
  readonly diagonal: Float64Array;
  /** Whether a row holds only its diagonal entry, as a constraint's does. */
  readonly isLone: Uint8Array;
  /** An orthonormal basis of the kernel. */
  readonly kernel: readonly Float64Array[];
  readonly test: EquationTest;

  constructor(
    readonly A: CsrMatrix,
    readonly distribution: Distribution,
    hints: SolverHints,
  ) {
    const { nullSpace = [] } = hints;
    this.diagonal = A.diagonal();
    distribution.accumulate(this.diagonal);
    const couplings = this.diagonal.map((_, i) => (isLoneRow(A, i) ? 0 : 1));
    distribution.accumulate(couplings);
    this.isLone = new Uint8Array(couplings.map((count, i) => Number(count === 0 && this.diagonal[i] !== 0)));
    nullSpace.forEach((vector, i) => {
      if (this.norm(this.times(vector)) > 1e-6 * this.sizeOfTerms(vector))
        throw new BarchanError('invalid-argument', `The matrix does not map nullSpace[${i}] to zero; leave it out`);
    });
    this.kernel = this.orthonormalised(nullSpace);
    this.test = new EquationTest(
      A,
      fieldsOf(A, { ...hints, distribution }, this.isLone),
      this.kernel,
      reductionsOver(distribution),
    );
  }

  hasPositiveDiagonal(): boolean {
    return reduce(this.distribution.communicator, Number(this.diagonal.every((a) => a > 0)), 'min') === 1;
  }

  solveLoneRows(b: Float64Array, x: Float64Array): void {
    for (let i = 0; i < x.length; i++) if (this.isLone[i]) x[i] = b[i]! / this.diagonal[i]!;
  }

  /** b − A·x, without its part along the kernel. */
  residual(b: Float64Array, x: Float64Array): Float64Array {
    const residual = this.times(x);
    scaleAndAdd(residual, -1, b);
    for (let i = 0; i < x.length; i++) if (this.isLone[i]) residual[i] = 0;
    this.projectOut(residual, this.kernel);
    return residual;
  }

  /** The norm outside the lone rows. */
  norm(x: Float64Array): number {
    return this.length(x.map((value, i) => (this.isLone[i] ? 0 : value)));
  }

  /** ‖ |A|·|x| ‖, of which rounding leaves about ε in a residual. */
  sizeOfTerms(x: Float64Array): number {
    const sums = sizesOfTerms(this.A, x);
    this.distribution.accumulate(sums);
    return this.norm(sums);
  }

  /** Twice, for x may lie almost wholly in the span of the orthonormal basis. */
  projectOut(x: Float64Array, basis: readonly Float64Array[]): void {
    for (const vector of [...basis, ...basis]) addScaled(x, -this.dot(x, vector), vector);
  }

  /** An orthonormal basis of the vectors' span. */
  orthonormalised(vectors: readonly Float64Array[]): Float64Array[] {
    const basis: Float64Array[] = [];
    for (const vector of vectors) {
      const rest = vector.slice();
      this.projectOut(rest, basis);
      const length = this.length(rest);
      if (length <= 1e-10 * this.length(vector)) continue;
      divide(rest, length);
      basis.push(rest);
    }
    return basis;
  }

  /**
   * What to add to the diagonal to make the matrix regular: an entry at each pivot of the kernel's basis. Where A·x = b
   * has solutions, the changed matrix gives the one that vanishes at the pivots.
   */
  regularisation(): Float64Array {
    const { communicator, globalIndex } = this.distribution;
    const added = new Float64Array(this.A.rows);
    const basis = this.kernel.map((vector) => vector.slice());
    basis.forEach((vector, done) => {
      const largest = this.largest(vector);
      const here = vector.findIndex((value) => Math.abs(value) === largest);
      const pivot = globalIndex.indexOf(reduce(communicator, globalIndex[here] ?? Infinity, 'min'));
      const unit = added.map((_, i) => Number(i === pivot));
      addScaled(added, this.largest(this.times(unit)) || 1, unit);
      for (const other of basis.slice(done + 1))
        addScaled(other, -this.dot(other, unit) / this.dot(vector, unit), vector);
    });
    return added;
  }

  /** The largest magnitude of an entry. */
  largest(x: Float64Array): number {
    const here = x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return reduce(this.distribution.communicator, here, 'max');
  }

  private length(x: Float64Array): number {
    const { communicator, isOwned } = this.distribution;
    return normOfParts(
      communicator,
      x.map((value, i) => (isOwned[i] ? value : 0)),
    );
  }

  private dot(x: Float64Array, y: Float64Array): number {
    const { communicator, isOwned } = this.distribution;
    let sum = 0;
    for (let i = 0; i < x.length; i++) if (isOwned[i]) sum += x[i]! * y[i]!;
    return reduce(communicator, sum, 'sum');
  }

  private times(x: Float64Array): Float64Array {
    const out = new Float64Array(x.length);
    this.A.apply(x, out);
    this.distribution.accumulate(out);
    return out;
  }
}
