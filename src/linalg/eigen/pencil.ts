import { rounded } from '../../base/describe.js';
import type { Task } from '../../base/progress.js';
import { checkSystem } from '../checks.js';
import { CsrMatrix } from '../csr-matrix.js';
import { Factoriser } from '../direct/factoriser.js';
import { LinearSystem } from '../linear-system.js';
import { sizesOfTerms } from '../residual-rounding.js';
import { SolverError } from '../solver-error.js';
import type { SolverHints } from '../solver.js';
import { buildByRows } from '../sparse-row.js';
import { addScaled, dot, noise, norm } from '../vectors.js';
import type { Pair } from './dense.js';

const SPURIOUS = { size: 1e4, residual: 1e-4 };

/** (K − σM)⁻¹. It must be released. */
export interface ShiftedInverse {
  /** Whether the shift is known to lie below all eigenvalues. */
  readonly isPositive: boolean;
  /** Gives new arrays, and uses the loads up. */
  solve(loads: readonly Float64Array[]): Float64Array[];
  release(): void;
}

/** K·x = λM·x for the x that are orthogonal to each of `normals`. K is symmetric, M positive semidefinite. */
export class Pencil {
  /** At least the number of finite eigenvalues, and equal to it if M is definite where its diagonal is not zero. */
  readonly dimension: number;
  /** The median and the maximum of |Kᵢᵢ| / Mᵢᵢ, which are of the size of the highest eigenvalues. */
  readonly scale: { readonly typical: number; readonly largest: number };
  /** One for all shifts, so that they share its analysis. */
  private readonly factoriser = new Factoriser();
  private readonly stiffnesses: Float64Array;
  private readonly masses: Float64Array;
  private drawn = 0;

  constructor(
    readonly K: CsrMatrix,
    readonly M: CsrMatrix,
    private readonly normals: readonly Float64Array[],
    /** `nullSpace` has the vectors with neither stiffness nor mass, such as the constant pressure of an enclosed flow. */
    private readonly hints: Pick<SolverHints, 'nullSpace' | 'positions'>,
  ) {
    const masses = M.diagonal();
    if (masses.some((mass) => mass < 0)) throw indefiniteMass();
    this.masses = masses;
    this.stiffnesses = K.diagonal().map(Math.abs);
    const ratios = this.stiffnesses
      .map((stiffness, i) => stiffness / masses[i]!)
      .filter((ratio) => ratio > 0 && ratio < Infinity)
      .sort();
    this.scale = { typical: ratios[ratios.length >> 1] ?? 1, largest: ratios.at(-1) ?? 1 };
    const weighty = normals.filter((normal) => normal.some((entry, i) => entry !== 0 && masses[i]! > 0));
    this.dimension = masses.filter((mass) => mass > 0).length - weighty.length;
  }

  /** A new pseudo-random vector, in which small cells weigh as much as large ones. */
  randomVector(): Float64Array {
    return this.masses.map((mass) => (mass > 0 ? noise(this.drawn++) / Math.sqrt(mass) : 0));
  }

  /** How far rounding in K moves the Rayleigh quotient of a normalised x. */
  roundingAt(x: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < x.length; i++) sum += this.stiffnesses[i]! * x[i]! ** 2;
    return 8 * Number.EPSILON * sum;
  }

  /**
   * A constraint such as ∇·u = 0 makes some eigenvalues infinite. Rounding turns them into huge ones, whose vectors break
   * the equations without mass.
   */
  isSpurious({ value, vector }: Pair): boolean {
    if (Math.abs(value) < SPURIOUS.size * this.scale.largest) return false;
    const massless = (v: Float64Array): number => norm(v.filter((_, i) => this.masses[i] === 0));
    return massless(this.K.apply(vector)) > SPURIOUS.residual * massless(sizesOfTerms(this.K, vector));
  }

  *invertAt(shift: number): Task<ShiftedInverse> {
    yield { stage: 'eigenpairs', message: `factorising at the shift ${rounded(shift)}` };
    const A = yield* shifted(this.K, this.M, shift);
    checkSystem('the shifted stiffness', A, {});
    const { kernel } = new LinearSystem(A, this.hints);
    const factors = yield* this.factoriser.factorise(A, { kernel, positions: this.hints.positions });
    const borders: { normal: Float64Array; response: Float64Array; pivot: number }[] = [];

    /** Eliminates a Lagrange multiplier for each normal, from b too, lest a nearly singular matrix magnify it. */
    function solve(loads: readonly Float64Array[]): Float64Array[] {
      const solutions = loads.map((b) => new Float64Array(b.length));
      for (const { normal, response, pivot } of borders)
        for (const b of loads) addScaled(b, -dot(response, b) / pivot, normal);
      factors.applyToAll(loads, solutions);
      for (const { normal, response, pivot } of borders)
        for (const x of solutions) addScaled(x, -dot(normal, x) / pivot, response);
      return solutions;
    }

    for (const normal of this.normals) {
      const response = solve([normal.slice()])[0]!;
      const pivot = dot(normal, response);
      if (pivot !== 0) borders.push({ normal, response, pivot });
    }
    factors.keep();
    return { isPositive: factors.isPositive, solve, release: factors.release };
  }
}

/** K − σM, in the pattern of K if that holds M. */
function* shifted(K: CsrMatrix, M: CsrMatrix, shift: number): Task<CsrMatrix> {
  const sum = new CsrMatrix(K);
  sum.values.set(K.values);
  if (addWithin(sum, -shift, M)) return sum;
  return yield* buildByRows(K.rows, K.columns, (i, row) => {
    row.count = 0;
    row.addRow(1, K, i);
    row.addRow(-shift, M, i);
  });
}

/** A ← A + factor·B. False, with the work half done, if B has an entry that A lacks. */
function addWithin({ rows, rowStart, columnIndex, values }: CsrMatrix, factor: number, B: CsrMatrix): boolean {
  for (let i = 0; i < rows; i++)
    for (let k = B.rowStart[i]!, at = rowStart[i]!, end = rowStart[i + 1]!; k < B.rowStart[i + 1]!; k++, at++) {
      while (at < end && columnIndex[at] !== B.columnIndex[k]) at++;
      if (at === end) return false;
      values[at]! += factor * B.values[k]!;
    }
  return true;
}

export function indefiniteMass(): SolverError {
  return new SolverError(
    'not-positive-definite',
    'The mass is not positive. Check the sign of its density, and that the stiffness is the first argument',
  );
}
