/** The kinds `estimatorSpace` and `estimatorTime`. */
import { errorIndicators, functionSpace, interpolate, lagrange, spatialEstimator, temporalEstimator } from 'barchan';
import { degreeOf, quadratureOrderOf, scalar, type Expression, type Kind, type Values } from './case.js';
import { optionsOf, type EquationData } from './convection-diffusion.js';

type SpaceData = Pick<EquationData, 'A' | 'boundary'> & Partial<EquationData> & { readonly u: Expression };
type TimeData = Record<'f' | 'u', Expression> & Record<'t0' | 'dt', number>;

const summary = (indicators: Float64Array): Values => ({
  cells: indicators.length,
  sum: indicators.reduce((a, b) => a + b),
  max: indicators.reduce((a, b) => Math.max(a, b)),
  min: indicators.reduce((a, b) => Math.min(a, b)),
});

export const estimatorSpace: Kind<SpaceData> = (grid, problem) => {
  const { data } = problem;
  const space = functionSpace(grid, lagrange(degreeOf(problem)));
  const zeros = { b: data.A.map(() => 0), c: 0, f: 0, g: 0, j: 0, o: 0 };
  const options = optionsOf({ ...zeros, ...data, AAt: 'cellCentre' });
  const estimator = spatialEstimator(space, { ...options, quadratureOrder: quadratureOrderOf(problem) });
  return { dofs: space.size, ...summary(errorIndicators(estimator, interpolate(space, scalar(data.u)))) };
};

export const estimatorTime: Kind<TimeData> = (grid, problem) => {
  const { f, u, t0, dt } = problem.data;
  const space = functionSpace(grid, lagrange(degreeOf(problem)));
  const quadratureOrder = quadratureOrderOf(problem);
  const estimator = temporalEstimator(space, { f: scalar(f), time: t0, dt, quadratureOrder });
  return { dofs: space.size, ...summary(errorIndicators(estimator, interpolate(space, scalar(u)))) };
};
