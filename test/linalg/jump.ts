import { atCellCentres, diffusion, functionSpace, gridFunction, gridOperator, lagrange, type Grid } from 'barchan';
import { range, solveWith, withMultigrid } from './matrices.js';

/** The iterations to 1e-8 for −∇·(K∇u) = 1 with u = 0 on the boundary. */
export function poissonIterations(grid: Grid, degree = 1, K: (centre: readonly number[]) => number = () => 1) {
  const space = functionSpace(grid, lagrange(degree));
  const operator = gridOperator(space, diffusion(space, { K: atCellCentres(K), f: 1, boundary: [{ dirichlet: 0 }] }));
  const zero = gridFunction(space);
  const { iterations, history } = solveWith(withMultigrid(), operator.jacobian(zero), operator.residual(zero));
  return { unknowns: space.size, iterations, reduction: history.at(-1)! / history[0]! };
}

/** The same for degree 2, where K is 1 or 10⁶ on a chequerboard of four fields a side, which the cells do not follow. */
export function jumpIterations(grid: Grid) {
  const points = range(grid.vertexCount).map((i): readonly number[] => grid.vertex(i));
  const lower = points.reduce((a, b) => a.map((c, d) => Math.min(c, b[d]!)));
  const upper = points.reduce((a, b) => a.map((c, d) => Math.max(c, b[d]!)));
  const field = (x: readonly number[]) =>
    x.reduce((sum, c, d) => sum + Math.floor((4 * (c - lower[d]!)) / (upper[d]! - lower[d]!)), 0);
  return poissonIterations(grid, 2, (x) => (field(x) % 2 === 0 ? 1e6 : 1));
}
