/*
 * Whether to trust factors that were found without pivoting. If all pivots have one sign, they are Cholesky's, which are
 * always stable. Any others must show that refinement with them takes a random error to nothing in a few steps, which
 * they cannot if they have grown, or if a substitute hides that the matrix is singular. Every doubt goes to the LU.
 */
import type { Task } from '../../../base/progress.js';
import { addScaled, noise, norm, scaleAndAdd } from '../../vectors.js';
import type { Factorisation } from '../factorisation.js';
import { stretchOf } from '../stretch.js';
import type { ScaledMatrix } from './left-looking.js';
import { SymmetricFactors, type SymmetricPlan } from './symmetric-factors.js';

export interface SymmetricMatrix extends ScaledMatrix {
  readonly substitutes: Float64Array;
  readonly asymmetry: number;
}

/** √ε, which balances the change of the matrix against the growth of the factors. */
const SUBSTITUTE = 1e-8;
/** A hundredth of the condition at which a matrix counts as singular. */
const DOUBTFUL_CONDITION = 1e13;
/** A backward error that pivoting could leave too. */
const ROUNDING = 1e-13;
/** The share of a random error that may be left after so many solves. A vector of the kernel would have more. */
const PROOF = { error: 1e-10, solves: 4 };

/** Only a multiplier, whose diagonal entry is about zero, has a substitute for its pivot. Any other small pivot is real. */
export function substitutesOf({ A, scale }: ScaledMatrix): Float64Array {
  const diagonal = A.diagonal();
  let trace = 0;
  for (let i = 0; i < diagonal.length; i++) trace += diagonal[i] = diagonal[i]! * scale[i]! * scale[i]!;
  const substitute = trace < 0 ? SUBSTITUTE : -SUBSTITUTE;
  for (let i = 0; i < diagonal.length; i++) diagonal[i] = Math.abs(diagonal[i]!) < SUBSTITUTE ? substitute : 0;
  return diagonal;
}

/** LDLᵀ, with as many steps of refinement as make it as exact as pivoting would. Nothing if it is not to be trusted. */
export function* stableFactorisation(
  matrix: SymmetricMatrix,
  plan: SymmetricPlan,
  message: string,
): Task<Factorisation | undefined> {
  const factors = new SymmetricFactors(plan);
  let trusted: Factorisation | undefined;
  try {
    const largest = yield* factors.compute(matrix, matrix.substitutes, message);
    const ones = new Float64Array(matrix.A.rows).fill(1);
    const condition = Math.max(1, largest) * stretchOf((b, x) => factors.solve([b], [x], ones), ones.length);
    yield;
    if (!(condition < DOUBTFUL_CONDITION)) return undefined;
    const sign = signOf(matrix, factors);
    const steps = sign !== 0 && matrix.asymmetry <= ROUNDING / 10 ? 0 : yield* refinementsOf(matrix, factors);
    if (steps === undefined) return undefined;
    const applyToAll = refined(matrix, factors, steps);
    return (trusted = {
      method: 'LDLᵀ',
      isPositive: sign > 0,
      apply: (b, x) => applyToAll([b], [x]),
      applyToAll,
      keep: () => factors.keep(),
      release: () => factors.release(),
    });
  } finally {
    if (!trusted) factors.release();
  }
}

/** The sign of a definite matrix, and 0 for any other. */
function signOf({ scale, substitutes }: SymmetricMatrix, factors: SymmetricFactors): number {
  const pivots = factors.pivots();
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < pivots.length; i++) {
    if (scale[i] === 0) continue;
    if (substitutes[i] !== 0) return 0;
    least = Math.min(least, pivots[i]!);
    most = Math.max(most, pivots[i]!);
  }
  return least > 0 ? 1 : most < 0 ? -1 : 0;
}

/** How many steps a solve needs, found by solving A·x = 0 from a random start. Nothing if that fails. */
function* refinementsOf({ A, scale }: ScaledMatrix, factors: SymmetricFactors): Task<number | undefined> {
  const error = scale.map((size, i) => size * noise(i));
  const [residual, scaled] = [A.apply(error), new Float64Array(A.rows)];
  const sizeOf = (vector: Float64Array, isResidual: boolean): number => {
    for (let i = 0; i < scaled.length; i++)
      scaled[i] = isResidual ? vector[i]! * scale[i]! : vector[i]! / (scale[i]! || 1);
    return norm(scaled);
  };
  const first = sizeOf(error, false);
  let steps: number | undefined;
  for (let solve = 0; solve < PROOF.solves; solve++) {
    factors.solve([residual], [residual], scale);
    addScaled(error, -1, residual);
    if (sizeOf(A.apply(error, residual), true) <= ROUNDING * first) steps ??= solve;
    if (steps !== undefined && sizeOf(error, false) <= PROOF.error * first) return steps;
    yield;
  }
  return undefined;
}

function refined({ A, scale }: ScaledMatrix, factors: SymmetricFactors, steps: number): Factorisation['applyToAll'] {
  return (loads, solutions) => {
    factors.solve(loads, solutions, scale);
    for (let step = 0; step < steps; step++) {
      const corrections = solutions.map((x) => A.apply(x));
      corrections.forEach((product, i) => scaleAndAdd(product, -1, loads[i]!));
      factors.solve(corrections, corrections, scale);
      solutions.forEach((x, i) => addScaled(x, 1, corrections[i]!));
    }
  };
}
