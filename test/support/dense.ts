import { gridFunction } from 'barchan';
import type { CsrMatrix, Dim, GridOperator, SpaceTree } from 'barchan';
import { LuDecomposition, Matrix } from 'ml-matrix';

const MAX_STEPS = 30;

export const toDense = (matrix: CsrMatrix) => new Matrix(matrix.toDense());

/** Newton's method with dense LU: a reference that shares nothing with the library's solvers. */
export function solveDense<D extends Dim, T extends SpaceTree, W extends Dim>(
  operator: GridOperator<D, T, W>,
  start?: Float64Array | { readonly coefficients: Float64Array },
) {
  const x = start
    ? ('coefficients' in start ? start.coefficients : start).slice()
    : new Float64Array(operator.space.size);
  let lu: LuDecomposition | undefined;
  const correction = (factors: LuDecomposition) => factors.solve(Matrix.columnVector([...operator.residual(x)]));
  for (let step = 0; step < MAX_STEPS; step++) {
    // The last factors are good enough to tell that nothing is left to correct.
    if (lu && correction(lu).norm() <= 1e-12 * Math.hypot(...x)) return gridFunction(operator.space, x);
    lu = new LuDecomposition(toDense(operator.jacobian(x)));
    correction(lu)
      .to1DArray()
      .forEach((change, i) => (x[i]! -= change));
  }
  throw new Error(`Newton's method did not converge in ${MAX_STEPS} steps`);
}
