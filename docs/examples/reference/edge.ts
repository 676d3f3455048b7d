import { functionSpace, gridOperator, interpolate, nedelec, vectorWave, type Dim, type Grid } from 'barchan';
import { scalar, tested, vector, type Case, type Expression, type Values } from './case.js';

interface Data {
  readonly eps: Expression;
  readonly mu: Expression;
  readonly u: readonly Expression[];
  readonly v: readonly Expression[];
}

/** High enough for the rational integrands of 1/μ and of distorted cells. */
const quadratureOrder = 16;

export function edgeCase(grid: Grid<Dim>, { data }: Case<Data>): Values {
  const space = functionSpace(grid, nedelec(1));
  const { R0, R2 } = vectorWave(space, { epsilon: scalar(data.eps), mu: scalar(data.mu), quadratureOrder });
  const u = interpolate(space, vector(data.u));
  const v = interpolate(space, vector(data.v));
  return {
    dofs: space.size,
    massForm: tested(gridOperator(space, R2).residual(u), v),
    curlCurlForm: tested(gridOperator(space, R0).residual(u), v),
  };
}
