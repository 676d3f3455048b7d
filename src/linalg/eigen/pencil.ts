import { rounded } from '../../base/describe.js';
import type { Task } from '../../base/progress.js';
import type { CsrMatrix } from '../csr-matrix.js';
import { directSolver } from '../direct/direct-solver.js';
import { SolverError } from '../solver-error.js';
import { buildByRows } from '../sparse-row.js';
import { addScaled, divide, dot, noise } from '../vectors.js';

/** Writes (K − σM)⁻¹·M·x to a new array. Its eigenvalues are θ = 1/(λ − σ). */
export type ShiftInverted = (x: Float64Array) => Task<Float64Array>;

/** K·x = λM·x for the x that are orthogonal to each of `normals`. K is symmetric, M positive semidefinite. */
export class Pencil {
  /** At least the number of finite eigenvalues, and equal to it if M is definite where its diagonal is not zero. */
  readonly dimension: number;
  /** The median and the maximum of |Kᵢᵢ| / Mᵢᵢ, which are of the size of the highest eigenvalues. */
  readonly scale: { readonly typical: number; readonly largest: number };
  private readonly stiffnesses: Float64Array;
  private readonly masses: Float64Array;
  private drawn = 0;

  constructor(
    readonly K: CsrMatrix,
    readonly M: CsrMatrix,
    private readonly normals: readonly Float64Array[],
    /** The vectors that have neither stiffness nor mass, such as the constant pressure of an enclosed flow. */
    private readonly nullSpace: readonly Float64Array[] = [],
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

  /** Makes x M-orthonormal to an M-orthonormal basis. Returns its parts along the basis, and the length of the rest. */
  orthonormalise(x: Float64Array, basis: readonly Float64Array[]): { parts: Float64Array; rest: number } {
    const parts = new Float64Array(basis.length);
    const Mx = this.M.apply(x);
    let square = dot(x, Mx);
    if (square < 0) throw indefiniteMass();
    // A pass that cancels much leaves much rounding, which the next removes.
    for (let pass = 0, before = Infinity; pass < 4 && square < before / 2; pass++) {
      basis.forEach((vector, i) => {
        const part = dot(vector, Mx);
        parts[i]! += part;
        addScaled(x, -part, vector);
      });
      [before, square] = [square, dot(x, this.M.apply(x, Mx))];
      if (square < -1e-8 * before && pass === 0) throw indefiniteMass();
    }
    const rest = Math.sqrt(Math.max(square, 0));
    if (rest > 0) divide(x, rest);
    return { parts, rest };
  }

  *invertAt(shift: number): Task<ShiftInverted> {
    const { K, M } = this;
    yield { stage: 'eigenpairs', message: `factorising at the shift ${rounded(shift)}` };
    const solver = yield* directSolver().prepare(yield* shifted(K, M, shift), {
      symmetric: true,
      nullSpace: this.nullSpace,
    });
    const borders: { normal: Float64Array; response: Float64Array; pivot: number }[] = [];

    /** Eliminates a Lagrange multiplier for each normal, from b too, lest a nearly singular matrix magnify it. */
    function* solve(b: Float64Array): Task<Float64Array> {
      const x = new Float64Array(b.length);
      for (const { normal, response, pivot } of borders) addScaled(b, -dot(response, b) / pivot, normal);
      // The reports of each solve would drown those of the search.
      for (const _ of solver.solve(b, x, { tolerance: 1e-12 })) yield;
      for (const { normal, response, pivot } of borders) addScaled(x, -dot(normal, x) / pivot, response);
      return x;
    }

    for (const normal of this.normals) {
      const response = yield* solve(normal.slice());
      const pivot = dot(normal, response);
      if (pivot !== 0) borders.push({ normal, response, pivot });
    }
    return (x) => solve(M.apply(x));
  }
}

/** K − σM. The two patterns may differ. */
function shifted(K: CsrMatrix, M: CsrMatrix, shift: number): Task<CsrMatrix> {
  return buildByRows(K.rows, K.columns, (i, row) => {
    row.count = 0;
    row.addRow(1, K, i);
    row.addRow(-shift, M, i);
  });
}

function indefiniteMass(): SolverError {
  return new SolverError(
    'not-positive-definite',
    'The mass is not positive. Check the sign of its density, and that the stiffness is the first argument',
  );
}
