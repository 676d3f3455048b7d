/* Why a problem's matrix is singular. Each cause is tested before it is named. */
import type { DiscreteProblem } from '../assembly/grid/discrete-problem.js';
import { runTask } from '../base/progress.js';
import { firstOfAll } from '../base/together.js';
import { isScalar } from '../elements/element.js';
import { unjoinedParts } from '../grid/unjoined/unjoined-parts.js';
import { CsrMatrix } from '../linalg/csr-matrix.js';
import { sizesOfTerms } from '../linalg/residual-rounding.js';
import type { LinearMap } from '../linalg/solver.js';
import { subspaceAt, type FunctionSpace } from '../spaces/function-space.js';
import { interpolated } from '../spaces/interpolate.js';
import { findCutOffPart } from './cut-off-parts.js';
import { findFreeMotion, findHinge, type FreeMotion } from './free-motions.js';
import { childWords, placeOfDof } from './places.js';
import { reductionsOf } from './reductions.js';

type Problem = Pick<DiscreteProblem, 'trial' | 'constraints' | 'hints' | 'apply'>;
type Leaf = FunctionSpace['leaves'][number];

export const LOST_DIGITS_CURE =
  'Usual causes are a very slender or thin body, very flat cells, or coefficients that differ by 10¹² or more. ' +
  'Model a thin body with fewer dimensions or fewer cells along it, or lessen the contrast';

/** The cause, for a reduced Jacobian `A` at `x` that a solver has found singular. */
export function causeOfSingularity(problem: Problem, A: LinearMap, x: Float64Array): string {
  const free = emptyRows(problem.trial, A) ?? findFreeMotion(problem, A);
  if (free !== undefined) return typeof free === 'string' ? free : explainFreeMotion(problem.trial, free);
  return (
    missingGauge(problem, A, x) ??
    multiplierModes(problem.trial, A) ??
    findHinge(problem, A, true) ??
    findCutOffPart(problem, A)?.cause ??
    lostDigits(problem)
  );
}

/** A piece that is free was more often meant to be joined to the rest than to be held by itself. */
export function explainFreeMotion({ grid }: FunctionSpace, { cause, cure, isOnOnePiece }: FreeMotion): string {
  if (!isOnOnePiece) return `${cause}. ${cure}`;
  const own = unjoinedParts(grid);
  const unjoined = grid.partition ? firstOfAll(grid.partition.communicator, own)?.value : own;
  return unjoined ? `${cause}. ${unjoined}. If they are meant to be apart: ${cure}` : `${cause}. ${cure}`;
}

/** The size of each row within the chosen columns. */
function termsIn(space: FunctionSpace, A: LinearMap, columns: Iterable<number>): Float64Array {
  const marks = new Float64Array(space.size);
  for (const column of columns) marks[column] = 1;
  return reductionsOf(space).accumulated(sizesOfTerms(A, marks));
}

/** Whether a leaf's equations do not hold its own unknowns, as with the pressure of an incompressible flow. */
function isMultiplier(space: FunctionSpace, A: LinearMap, { indices }: Leaf): boolean {
  const { anywhere } = reductionsOf(space);
  const [own, all] = [termsIn(space, A, indices), termsIn(space, A, space.dofs.ofCell)];
  const [hasOwn, hasOthers] = [(dof: number) => own[dof]! > 0, (dof: number) => all[dof]! > own[dof]!];
  return anywhere(indices.some(hasOthers)) && !anywhere(indices.some((dof) => hasOwn(dof) && hasOthers(dof)));
}

const CORNER_CURE =
  'A cell in a corner whose vertices all lie on fixed walls does that. Mesh so that every triangle or tetrahedron has a ' +
  'vertex inside the fluid, and give the velocity a higher degree than the pressure';

export function emptyRows(space: FunctionSpace, A: LinearMap): string | undefined {
  const { anywhere, dot } = reductionsOf(space);
  const isEmpty = termsIn(space, A, space.dofs.ofCell).map((size) => Number(size === 0));
  const leaf = space.leaves.find(({ indices }) => anywhere(indices.some((dof) => isEmpty[dof] === 1)));
  if (!leaf) return undefined;
  const where = childWords(leaf.path) + placeOfDof(space, leaf.indices.find((dof) => isEmpty[dof] === 1) ?? -1);
  if (isMultiplier(space, A, leaf))
    return `the pressure, or other multiplier,${where} is not determined, since no free velocity meets it. ${CORNER_CURE}`;
  return (
    `the matrix is singular, with only zeros in ${dot(isEmpty, isEmpty)} of its ` +
    `${reductionsOf(space).distribution?.globalSize ?? space.size} rows, so those equations depend on no unknown; one ` +
    `is${where}. A coefficient such as K may be zero there, or the operator may have no term for some cells or some field`
  );
}

/** A constant vector has no curl and no divergence. Where it has no energy either, nor has any such field. */
function missingGauge(problem: Problem, A: LinearMap, x: Float64Array): string | undefined {
  const { trial: space, constraints } = problem;
  for (const leaf of space.leaves.filter(({ element }) => !isScalar(element))) {
    const direction = [1, Math.SQRT2, Math.PI].slice(0, space.dimWorld);
    const [constant, image] = [new Float64Array(space.size), new Float64Array(space.size)];
    interpolated(subspaceAt(space, leaf.path), 'a constant', direction, 0).forEach(
      (value, node) => (constant[leaf.indices[node]!] = value),
    );
    runTask(problem.apply(x, constant, image));
    const terms = reductionsOf(space).accumulated(sizesOfTerms(A, constant));
    const isIdle = (dof: number): boolean =>
      !constraints.isConstrained[dof] && Math.abs(image[dof]!) < 1e-12 * terms[dof]!;
    if (!reductionsOf(space).anywhere(leaf.indices.some(isIdle))) continue;
    const [what, operator] = leaf.element.family === 'nedelec' ? ['gradient', 'curl'] : ['curl', 'divergence'];
    return (
      `any ${what} could be added to the solution${childWords(leaf.path)}, since it has no ${operator} and the operator ` +
      `has no other term${placeOfDof(space, leaf.indices.find(isIdle) ?? -1)}. Choose a gauge: add a small mass, as in ` +
      'sum(operator, scaled(mass(space), 1e-6)) for coefficients and lengths of size 1'
    );
  }
  return undefined;
}

function multiplierModes(space: FunctionSpace, A: LinearMap): string | undefined {
  const leaf = A instanceof CsrMatrix ? space.leaves.find((leaf) => isMultiplier(space, A, leaf)) : undefined;
  return (
    leaf &&
    `the matrix is singular, though all levels are fixed. Most likely the pressure, or other multiplier,` +
      `${childWords(leaf.path)} has a mode that no free velocity meets. ${CORNER_CURE}`
  );
}

function lostDigits({ hints }: Problem): string {
  return (
    'the matrix is singular to working precision, though every level and rigid motion is held. It is so badly ' +
    `conditioned that rounding takes all digits${hints.positiveSemidefinite ? '' : ', or the problem is at a resonance'}. ` +
    LOST_DIGITS_CURE
  );
}
