import { BarchanError } from '../../base/errors.js';
import { times } from '../../kernels/compile.js';
import type { Recipe } from '../../kernels/pull-back.js';

/* How the numbers of a matrix term make the matrix D between a quantity of v and a quantity of u. */

/** One number, times the identity. */
export const MULTIPLE = 0;
/** Every entry, row after row. */
export const FULL = 1;
/** One small matrix, the same for each component of the two nodes. */
export const PER_COMPONENT = 2;
/** λ and μ, between two gradients. */
export const ELASTIC = 3;

interface TermSizes {
  /** The numbers in the quantity of v, and of u. */
  readonly rows: number;
  readonly columns: number;
  /** The components of the two nodes. */
  readonly testComponents: number;
  readonly trialComponents: number;
}

function checkEqual(test: number, trial: number): void {
  if (test !== trial)
    throw new BarchanError('invalid-operator', `a term cannot pair ${test} components of lfsv with ${trial} of lfsu`);
}

function pairs<T>(rows: number, columns: number, f: (i: number, j: number) => T): T[] {
  return times(rows * columns, (k) => f(Math.floor(k / columns), k % columns));
}

export function recipeOf(form: number, { rows, columns, testComponents, trialComponents: n }: TermSizes): Recipe {
  if (form === FULL) return pairs(rows, columns, (i, j) => [i, j, i * columns + j]);
  if (form === MULTIPLE) {
    checkEqual(rows, columns);
    return times(rows, (i) => [i, i, 0]);
  }
  checkEqual(testComponents, n);
  const [height, width] = [rows / n, columns / n];
  if (form === PER_COMPONENT)
    return times(n, (c) =>
      pairs(height, width, (i, j) => [c * height + i, c * width + j, i * width + j] as const),
    ).flat();
  checkEqual(width, n);
  return pairs(n, n, (i, j): Recipe => [
    [i * n + i, j * n + j, 0],
    [i * n + j, i * n + j, 1],
    [i * n + j, j * n + i, 1],
  ]).flat();
}
