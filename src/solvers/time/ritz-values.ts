/* The outermost eigenvalues of M⁻¹J by Arnoldi's method, where J is the derivative of a residual. */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { DiscreteProblem } from '../../assembly/grid/discrete-problem.js';
import type { Task } from '../../base/progress.js';
import { addScaled, divide } from '../../linalg/vectors.js';
import { noiseOn, type Fields } from '../../spaces/fields.js';
import type { Inertia } from './inertia.js';

/** An estimate of an eigenvalue, which may lie as far off as its `residual`. */
export interface RitzValue {
  readonly re: number;
  readonly im: number;
  readonly residual: number;
}

/** A vector z that meets the homogeneous constraints, with Mz. */
interface Direction {
  readonly z: Float64Array;
  readonly weighed: Float64Array;
}

/** The change of a field in a difference quotient, as a share of its size. */
const NUDGE = 1e-6;
/** The size of a field that is zero and at rest. Nothing cancels there, so any small number does. */
const AT_REST = 1e-12;
/** Below this share of a new vector, what is left of it is the error of the differences. */
const EXHAUSTED = 1e-4;

/** Needs no Jacobian methods of `spatial`. Its inner product is that of M, so a symmetric J is never overestimated. */
export class Arnoldi {
  private readonly basis: Direction[] = [];
  /** Of the Hessenberg matrix. */
  private readonly columns: number[][] = [];
  private readonly residual: Float64Array;
  private sizes: Float64Array;
  private weights: Float64Array;

  constructor(
    private readonly spatial: DiscreteProblem,
    private readonly inertia: Inertia,
    private readonly fields: Fields,
    private readonly x: Float64Array,
  ) {
    this.residual = new Float64Array(x.length);
    this.sizes = fields.sizes(x);
    this.weights = new Float64Array(fields.count).fill(1);
  }

  /** A step changes x by about `span` · M⁻¹r. `suspect` is a vector that is thought to be near the worst mode. */
  *begin(span: number, suspect: Float64Array | undefined): Task<void> {
    const { inertia, fields, x } = this;
    const { constraints, trial } = inertia.problem;
    yield* inertia.linearise(x);
    yield* this.residualAt(x, this.residual);
    const rates = fields.sizes(yield* inertia.solve(this.residual));
    this.sizes = this.sizes.map((size, field) => Math.max(size, 1e-3 * span * rates[field]!) || AT_REST);

    // M⁻¹ favours the small cells, where the fastest modes live.
    const weighed = noiseOn(trial);
    constraints.restrict(weighed);
    let start: Direction = { z: yield* inertia.solve(weighed), weighed };
    if (fields.count > 1 && !this.spatial.hints.symmetric) start = yield* this.balanced(start);
    this.normalise(start);
    if (suspect) {
      const other = yield* this.directionOf(suspect.slice());
      if (this.normalise(other) > 0) add(start, 10, other);
    }
    if (this.normalise(start) > 0) this.basis.push(start);
  }

  /** Goes on to a Krylov space of this dimension, or to the largest that there is. */
  *valuesAt(dimension: number): Task<RitzValue[]> {
    const { basis, columns } = this;
    while (columns.length < Math.min(dimension, basis.length)) {
      const next = yield* this.times(basis.at(-1)!);
      const column = basis.map((known) => {
        const share = this.inner(next, known);
        add(next, -share, known);
        return share;
      });
      const left = this.normalise(next);
      const goesOn = left > EXHAUSTED * Math.hypot(...column);
      columns.push([...column, goesOn ? left : 0]);
      if (goesOn) basis.push(next);
    }
    return ritzValuesOf(columns);
  }

  /**
   * Weighs the fields so that their units drop out. In u′ = v, v′ = Δu the sizes of u and v take turns, and so the
   * geometric mean over two products is taken.
   */
  private *balanced(start: Direction): Task<Direction> {
    const { fields } = this;
    const energies = ({ z, weighed }: Direction): Float64Array =>
      fields.sums((dof) => z[dof]! * weighed[dof]!).map(Math.abs);
    const once = yield* this.times(start);
    const [first, second] = [energies(once), energies(yield* this.times(once))];
    const means = first.map((energy, field) => Math.sqrt(energy) * Math.sqrt(second[field]!));
    this.weights = means.map((mean) => (mean > 0 ? 1 / mean : 0));
    const factors = energies(start).map((energy, field) => (energy > 0 ? Math.sqrt(means[field]! / energy) : 0));
    return yield* this.directionOf(fields.scaled(start.z, factors));
  }

  private *directionOf(z: Float64Array): Task<Direction> {
    const { problem } = this.inertia;
    const weighed = new Float64Array(z.length);
    problem.constraints.extend(z);
    yield* problem.apply(this.x, z, weighed);
    return { z, weighed };
  }

  /** M⁻¹Jz, by a difference for each field. */
  private *times({ z }: Direction): Task<Direction> {
    const { fields, x } = this;
    const [weighed, moved] = [new Float64Array(x.length), new Float64Array(x.length)];
    for (const [field, length] of fields.sizes(z).entries()) {
      if (length === 0) continue;
      const step = (NUDGE * this.sizes[field]!) / length;
      const nudged = x.map((value, dof) => (fields.ofDof[dof] === field ? value + step * z[dof]! : value));
      yield* this.residualAt(nudged, moved);
      addScaled(moved, -1, this.residual);
      addScaled(weighed, 1 / step, moved);
    }
    return { z: yield* this.inertia.solve(weighed), weighed };
  }

  private *residualAt(x: Float64Array, out: Float64Array): Task<void> {
    yield* this.spatial.assembler.addVector(x, undefined, out.fill(0));
    this.inertia.problem.constraints.restrict(out);
  }

  private inner({ weighed }: Direction, { z }: Direction): number {
    const sums = this.fields.sums((dof) => weighed[dof]! * z[dof]!);
    return sums.reduce((total, sum, field) => total + this.weights[field]! * sum, 0);
  }

  /** Returns the length that it had. */
  private normalise(direction: Direction): number {
    const length = Math.sqrt(Math.max(this.inner(direction, direction), 0));
    if (length > 0) for (const vector of [direction.z, direction.weighed]) divide(vector, length);
    return length;
  }
}

function add(to: Direction, factor: number, { z, weighed }: Direction): void {
  addScaled(to.z, factor, z);
  addScaled(to.weighed, factor, weighed);
}

function ritzValuesOf(columns: readonly number[][]): RitzValue[] {
  const size = columns.length;
  const scale = Math.hypot(...columns.flat());
  if (!(scale > 0 && scale < Infinity)) return [];
  const hessenberg = new Matrix(columns.map((_, i) => columns.map((column) => (column[i] ?? 0) / scale)));
  const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(hessenberg);
  return imaginaryEigenvalues.flatMap((im, k) => {
    if (im < 0) return [];
    // The next column holds the imaginary part of a complex eigenvector.
    const parts = (im > 0 ? [k, k + 1] : [k]).map((column) => eigenvectorMatrix.getColumn(column));
    const tail = Math.hypot(...parts.map((part) => part[size - 1]!)) / Math.hypot(...parts.flat());
    return { re: scale * realEigenvalues[k]!, im: scale * im, residual: columns[size - 1]![size]! * tail };
  });
}
