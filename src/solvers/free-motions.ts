/* The constants and rigid motions that neither constraints nor the operator resist. */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { DiscreteProblem } from '../assembly/grid/discrete-problem.js';
import { describe, rounded } from '../base/describe.js';
import { memo } from '../base/memo.js';
import { isScalar } from '../elements/element.js';
import { CsrMatrix } from '../linalg/csr-matrix.js';
import { sizesOfTerms } from '../linalg/residual-rounding.js';
import { SolverError } from '../linalg/solver-error.js';
import type { LinearMap } from '../linalg/solver.js';
import { addScaled } from '../linalg/vectors.js';
import { piecesOf } from '../spaces/constraints/connection.js';
import type { ConstraintMap } from '../spaces/constraints/constraint-map.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { roundingAt, type Reductions } from './reductions.js';
import { rigidBodyModes } from './space-hints.js';

type Leaves = FunctionSpace['leaves'];

/** The share of a row's terms that rounding may leave of their sum. */
const ROUNDING = 200 * Number.EPSILON;
/** Each piece costs some products with the matrix, so a grid in more pieces than this is taken as a whole. */
const MOST_PIECES = 16;

/** The error that names what a linear problem with the reduced matrix `A` leaves free, if anything. */
export function findFreeMotion(
  { trial: space, constraints, hints }: Pick<DiscreteProblem, 'trial' | 'constraints' | 'hints'>,
  A: LinearMap,
  reductions: Reductions,
): SolverError | undefined {
  for (const leaves of fieldsOf(space)) {
    const isVector = leaves.length > 1;
    const modes = isVector ? rigidBodyModes(space, leaves) : [onNodes(space, leaves, () => true)];
    const pieces = piecesIn(space, leaves, constraints);
    for (const piece of pieces) {
      const kernel = new Kernel(A, constraints, reductions, piece);
      const all = kernel.within(modes);
      if (all.length === 0) continue;
      const path = leaves[0]!.path.slice(0, isVector ? -1 : undefined);
      const where =
        (path.length > 0 ? ` in the child ${describe(path)}` : '') +
        (pieces.length > 1 ? ` on one of the grid's ${pieces.length} separate pieces` : '');
      const shifts = kernel.within(modes.slice(0, leaves.length));
      if (!isVector && !hints.rigidBodyModes) return freeLevel(where);
      return freeBody(where, shifts, all.length - shifts.length, hints.rigidBodyModes === true);
    }
  }
  return undefined;
}

/** The scalar leaves: together where siblings could be a displacement, and else one by one. */
function fieldsOf({ leaves, dimWorld }: FunctionSpace): Leaves[] {
  const siblings = new Map<string, Leaves[number][]>();
  for (const leaf of leaves)
    if (isScalar(leaf.element)) memo(siblings, leaf.path.slice(0, -1).join(), () => []).push(leaf);
  return [...siblings.values()].flatMap((field) =>
    field.length === dimWorld && field.every(({ numbering }) => numbering === field[0]!.numbering)
      ? [field]
      : field.map((leaf) => [leaf]),
  );
}

/** 1 in the DOFs of the chosen nodes, and 0 in all others. */
function onNodes({ size }: FunctionSpace, leaves: Leaves, isChosen: (node: number) => boolean): Float64Array {
  const marks = new Float64Array(size);
  for (const { indices } of leaves)
    for (let node = 0; node < indices.length; node++) if (isChosen(node)) marks[indices[node]!] = 1;
  return marks;
}

/** The marks of each connected piece of a field. A distributed grid is taken as a whole. */
function piecesIn(space: FunctionSpace, leaves: Leaves, { ties, distribution }: ConstraintMap): Float64Array[] {
  const whole = [onNodes(space, leaves, () => true)];
  if (distribution) return whole;
  const pieces = piecesOf(space, leaves[0]!, ties);
  const labels = leaves[0]!.indices.map((dof) => pieces.find(dof));
  const distinct = [...new Set(labels)];
  if (distinct.length === 1 || distinct.length > MOST_PIECES) return whole;
  return distinct.map((label) => onNodes(space, leaves, (node) => labels[node] === label));
}

/** The kernel of a reduced matrix, among the functions on one piece. */
class Kernel {
  constructor(
    private readonly A: LinearMap,
    private readonly constraints: ConstraintMap,
    private readonly reductions: Reductions,
    private readonly piece: Float64Array,
  ) {}

  /** An orthonormal basis of the weights with which `given` combine to a function of the kernel. */
  within(given: readonly Float64Array[]): number[][] {
    const modes = given.map((mode) => this.onPiece(mode));
    // Most problems end here, at no product with the matrix.
    const allowed = this.nearlyDependent(
      modes.map((mode) => this.violation(mode)),
      1,
    );
    if (allowed.length === 0) return [];
    const candidates = allowed.map((weights) => this.reduced(combined(modes, weights)));
    const images = candidates.map((mode) => this.image(mode));
    return this.nearlyDependent(images, Infinity)
      .filter((weights) => this.vanishes(combined(candidates, weights)))
      .map((weights) => [
        ...combined(
          allowed.map((row) => Float64Array.from(row)),
          weights,
        ),
      ]);
  }

  /** Cut off, and scaled to a largest entry of 1, so that the unit of length does not matter. */
  private onPiece(mode: Float64Array): Float64Array {
    const part = mode.map((value, dof) => value * this.piece[dof]!);
    const largest = -this.reductions.min(-part.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
    return largest > 0 ? part.map((value) => value / largest) : part;
  }

  /** By how much a function misses the constraints, with their values set to zero. */
  private violation(mode: Float64Array): Float64Array {
    const { dot } = this.reductions;
    const gap = mode.slice();
    this.constraints.extend(gap);
    addScaled(gap, -1, mode);
    for (const { weights, constant } of this.constraints.means)
      addScaled(gap, dot(weights, mode) / dot(weights, constant), constant);
    return gap;
  }

  /** Orthonormal weights under which the vectors cancel, as against `scale` or their own size. All, for no bound. */
  private nearlyDependent(vectors: readonly Float64Array[], scale: number): number[][] {
    const gram = new Matrix(vectors.map((a) => vectors.map((b) => this.reductions.dot(a, b))));
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(gram, { assumeSymmetric: true });
    const bound = ROUNDING * Math.max(scale, ...realEigenvalues);
    return realEigenvalues.flatMap((value, k) => (value <= bound ? [eigenvectorMatrix.getColumn(k)] : []));
  }

  private reduced(mode: Float64Array): Float64Array {
    for (const dof of this.constraints.dofs) mode[dof] = 0;
    return mode;
  }

  private image(mode: Float64Array): Float64Array {
    const image = new Float64Array(mode.length);
    this.A.apply(mode, image);
    return this.reductions.accumulated(image);
  }

  /** Row by row where the entries are known, so that a soft part still holds a very stiff one. */
  private vanishes(mode: Float64Array): boolean {
    const { A, reductions } = this;
    if (reductions.norm(mode) <= ROUNDING) return false;
    const image = this.image(mode);
    if (!(A instanceof CsrMatrix)) return reductions.norm(image) <= roundingAt(A, mode, reductions);
    const sizes = reductions.accumulated(sizesOfTerms(A, this.piece));
    return !reductions.anywhere(image.some((value, row) => !(Math.abs(value) <= ROUNDING * sizes[row]!)));
  }
}

function combined(vectors: readonly Float64Array[], weights: readonly number[]): Float64Array {
  const sum = new Float64Array(vectors[0]!.length);
  vectors.forEach((vector, k) => addScaled(sum, weights[k]!, vector));
  return sum;
}

const LEVEL_CURE = 'Give a Dirichlet value, a Robin term or a reaction, or constrain it with zeroMean';

function freeLevel(where: string): SolverError {
  return new SolverError(
    'singular',
    `nothing fixes the level of the solution${where}, so any constant could be added to it. ${LEVEL_CURE}`,
  );
}

/** `shifts` is an orthonormal basis of the free translations. Without the hint, the field may be no displacement. */
function freeBody(where: string, shifts: readonly number[][], rotations: number, isBody: boolean): SolverError {
  const axes = ['x', 'y', 'z'].filter((_, axis) => Math.hypot(...shifts.map((shift) => shift[axis] ?? 0)) > 1 - 1e-9);
  const directions = shifts.map((shift) => describe(shift.map((part) => rounded(Number(part.toFixed(9)), 3))));
  const along = axes.length === shifts.length ? `in ${axes.join(' and ')}` : `along ${directions.join(' and ')}`;
  const motions = [...(shifts.length > 0 ? [`move ${along}`] : []), ...(rotations > 0 ? ['rotate'] : [])].join(
    ', and to ',
  );
  return new SolverError(
    'singular',
    isBody
      ? `the supports leave the body free to ${motions}${where}, so its displacement is not determined. Add a support ` +
          'against that, such as a Dirichlet value; under a balanced load, one at a point bears no force'
      : `the solution${where} is not determined: taken as a vector, it is free to ${motions}. ${LEVEL_CURE}`,
  );
}
