import type { DiscreteProblem } from '../assembly/grid/discrete-problem.js';
import { rounded } from '../base/describe.js';
import type { Task } from '../base/progress.js';
import { isScalar } from '../elements/element.js';
import type { Pair } from '../linalg/eigen/dense.js';
import type { Pencil } from '../linalg/eigen/pencil.js';
import { addScaled, dot, norm } from '../linalg/vectors.js';
import type { ConstraintMap } from '../spaces/constraints/constraint-map.js';
import { findFreeMotion, findHinge } from './free-motions.js';
import { LOST_DIGITS_CURE } from './singularity.js';

const HARMLESS_ROUNDING = 1e-7;

/**
 * The eigenvalue of a pair, whose vector meets the constraints. Where the matrix has lost digits, it is the Rayleigh
 * quotient of the operator itself, which takes differences first. Its error is about the square of that of the matrix.
 */
export function* eigenvalueOf(
  { value, vector }: Pair,
  pencil: Pencil,
  stiffness: DiscreteProblem,
  constraints: ConstraintMap,
): Task<number> {
  const rounding = pencil.roundingAt(vector);
  if (rounding <= HARMLESS_ROUNDING * Math.abs(value) || !stiffness.operator.flags.isLinear) return value;
  const [load, image] = [new Float64Array(vector.length), new Float64Array(vector.length)];
  yield* stiffness.assembler.addVector(image, undefined, load);
  // So large a multiple that a load in the operator takes no digits.
  const factor = Math.max(1, (norm(load) * norm(vector)) / rounding);
  const multiple = vector.map((entry) => factor * entry);
  yield* stiffness.assembler.addVector(multiple, undefined, image);
  addScaled(image, -1, load);
  const energy = dot(vector, image) / factor;

  const { trial, hints } = stiffness;
  const problem = { trial, hints, constraints };
  const mayBeZero = (): boolean =>
    !hints.positiveSemidefinite ||
    !trial.leaves.every(({ element }) => isScalar(element)) ||
    (findFreeMotion(problem, pencil.K) ?? findHinge(problem, pencil.K, true)) !== undefined;
  if (Math.abs(energy - value) > 0.03 * Math.abs(energy) && (Math.abs(energy) > rounding / 4 || !mayBeZero()))
    stiffness.warnings.once(
      'rounding',
      `The stiffness is so badly conditioned that rounding has taken digits from the eigenvalue ${rounded(energy, 3)} ` +
        `and its mode. ${LOST_DIGITS_CURE}`,
    );
  return energy;
}
