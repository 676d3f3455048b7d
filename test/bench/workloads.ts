// The workloads of peer/peer.cc, through the public API.
import { CsrMatrix, diffusion, functionSpace, gridOperator, interpolate, lagrange, structuredGrid } from 'barchan';

/** A problem that is set up, as `Conforming` is in the baseline. */
export interface Problem {
  readonly matrix: CsrMatrix;
  /** The coefficients of the function at which the checksums are taken. */
  probe(): Float64Array;
  residual(x: Float64Array, r: Float64Array): unknown;
  jacobian(x: Float64Array): unknown;
}

/** Builds the grid, which is not timed, and returns the set-up, which is. */
export type Workload = () => () => Problem;

export const workloads: Record<string, Workload> = {
  W1() {
    const grid = structuredGrid({ cells: [512, 512], shape: 'simplex' });
    return () => {
      const space = functionSpace(grid, lagrange(1));
      const operator = gridOperator(space, diffusion(space, { K: 1, f: 1, quadratureOrder: 2 }));
      const matrix = new CsrMatrix(operator.pattern());
      // Memory is only mapped when first written to, and the baseline pays for that in its set-up.
      matrix.values.fill(0);
      return {
        matrix,
        probe: () => interpolate(space, ([x, y]) => x * x + x * y + y).coefficients,
        residual: (x, r) => operator.residual(x, r),
        jacobian: (x) => operator.jacobian(x, matrix),
      };
    };
  },
};
