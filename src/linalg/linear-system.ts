import { BarchanError } from '../base/errors.js';
import { applyChecked } from './checks.js';
import { CsrMatrix } from './csr-matrix.js';
import { EquationTest } from './equation-test.js';
import { fieldsOf } from './fields.js';
import { reductionsOver } from './reductions.js';
import type { LinearMap, PreparedPreconditioner, SolverHints } from './solver.js';
import {
  dot,
  isZero,
  noise,
  noiseVector,
  norm,
  orthonormalise,
  projectOut,
  scaleAndAdd,
  scrambleSigns,
} from './vectors.js';

/**
 * A square map as iterative methods see it: without its kernel, and without the rows that hold only a diagonal entry.
 * Those are constraints, whose scale has nothing to do with the rest, so they must not enter any norm.
 */
export class LinearSystem {
  /** What products are taken with. It may be replaced by a faster form of the same map. */
  A: LinearMap;
  /** An orthonormal basis of the kernel. */
  readonly kernel: readonly Float64Array[];
  private readonly loneRows: number[] = [];
  private readonly loneDiagonal: number[] = [];
  private knownTest: EquationTest | undefined;

  constructor(
    private readonly given: LinearMap,
    private readonly hints: SolverHints,
  ) {
    const { nullSpace = [] } = hints;
    const A = (this.A = given);
    if (A instanceof CsrMatrix) this.findLoneRows(A);
    nullSpace.forEach((vector, i) => {
      if (norm(this.times(vector)) > 1e-6 * this.sizeOfTerms(vector))
        throw new BarchanError('invalid-argument', `The matrix does not map nullSpace[${i}] to zero; leave it out`);
    });
    this.kernel = orthonormalise(nullSpace.map((vector) => vector.slice()));
  }

  get test(): EquationTest {
    if (this.knownTest) return this.knownTest;
    const isLone = new Uint8Array(this.A.rows);
    for (const row of this.loneRows) isLone[row] = 1;
    const fields = fieldsOf(this.given, this.hints, isLone);
    return (this.knownTest = new EquationTest(this.given, fields, this.kernel, reductionsOver(undefined)));
  }

  solveLoneRows(b: Float64Array, x: Float64Array): void {
    this.loneRows.forEach((row, i) => (x[row] = b[row]! / this.loneDiagonal[i]!));
  }

  /** Writes b − A·x, without its part along the kernel, and returns its norm. */
  residual(b: Float64Array, x: Float64Array, out: Float64Array): number {
    if (this.given instanceof CsrMatrix && isZero(x)) out.fill(0);
    else applyChecked('The map', this.A, x, out);
    scaleAndAdd(out, -1, b);
    this.clearLoneRows(out);
    // Twice, for b may lie almost wholly in the kernel.
    projectOut(out, this.kernel);
    projectOut(out, this.kernel);
    return norm(out);
  }

  /** z ← M⁻¹·v and then Az ← A·z, both without their parts along the kernel. */
  applyPreconditioned(
    preconditioner: PreparedPreconditioner,
    v: Float64Array,
    z: Float64Array,
    Az: Float64Array,
  ): void {
    preconditioner.apply(v, z);
    projectOut(z, this.kernel);
    this.A.apply(z, Az);
    projectOut(Az, this.kernel);
  }

  /** The norm of the residual that rounding alone leaves at x. */
  attainableResidual(x: Float64Array): number {
    return 4 * Number.EPSILON * this.sizeOfTerms(x);
  }

  /** About vᵀ·diag(A)·v, without reading entries. */
  magnitudeOfEnergy(v: Float64Array): number {
    const scrambled = scrambleSigns(v, new Float64Array(v.length));
    return Math.abs(dot(scrambled, this.times(scrambled)));
  }

  /** Compares uᵀAv with vᵀAu for one pair of pseudo-random vectors. */
  looksSymmetric(): boolean {
    const size = this.A.rows;
    const u = this.clearLoneRows(noiseVector(size, 0));
    const v = this.clearLoneRows(noiseVector(size, size));
    const Au = this.times(u);
    const Av = this.times(v);
    return !(Math.abs(dot(u, Av) - dot(v, Au)) > 1e-6 * (norm(Au) + norm(Av)));
  }

  /** The norm of a vector outside the lone rows. */
  freeNorm(v: Float64Array): number {
    return norm(this.clearLoneRows(v.slice()));
  }

  /** About ‖ |A|·|x| ‖. In a tiny system the signs may all agree, so there the sizes vary too. */
  private sizeOfTerms(x: Float64Array): number {
    const scrambled = scrambleSigns(x, new Float64Array(x.length));
    if (x.length < 32) for (let i = 0; i < x.length; i++) scrambled[i]! *= 1 + noise(i + 32) / 2;
    return norm(this.clearLoneRows(this.times(scrambled)));
  }

  private times(x: Float64Array): Float64Array {
    const out = new Float64Array(x.length);
    this.A.apply(x, out);
    return out;
  }

  private clearLoneRows(v: Float64Array): Float64Array {
    for (const row of this.loneRows) v[row] = 0;
    return v;
  }

  private findLoneRows(A: CsrMatrix): void {
    for (let i = 0; i < A.rows; i++) {
      if (!isLoneRow(A, i) || A.get(i, i) === 0) continue;
      this.loneRows.push(i);
      this.loneDiagonal.push(A.get(i, i));
    }
  }
}

/** Whether every entry of a row but the diagonal one is zero. */
export function isLoneRow({ rowStart, columnIndex, values }: CsrMatrix, i: number): boolean {
  for (let k = rowStart[i]!; k < rowStart[i + 1]!; k++) if (values[k] !== 0 && columnIndex[k] !== i) return false;
  return true;
}
