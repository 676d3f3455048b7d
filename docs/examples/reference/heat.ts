/** The kind `heat`: the equation of `fem` with a time derivative, by each one-step method. */
import type { TimeScheme } from 'barchan';
import { convectionDiffusion, functionSpace, gridOperator, interpolate, lagrange, mass, timeSteps } from 'barchan';
import { degreeOf, norms, quadratureOrderOf, scalar, type Expression, type Kind } from './case.js';
import { optionsOf, type EquationData } from './convection-diffusion.js';

interface HeatData extends EquationData, Record<'t0' | 'dt' | 'steps', number> {
  readonly scheme: TimeScheme;
  readonly initial: Expression;
}

export const heat: Kind<HeatData> = (grid, problem) => {
  const { scheme, t0: start, dt, steps, initial } = problem.data;
  const space = functionSpace(grid, lagrange(degreeOf(problem)));
  const quadratureOrder = quadratureOrderOf(problem);
  const spatial = gridOperator(space, convectionDiffusion(space, { ...optionsOf(problem.data), quadratureOrder }));
  const temporal = gridOperator(space, mass(space, { quadratureOrder }));
  let u = interpolate(space, (x) => scalar(initial)(x, start));
  const options = { scheme, initial: u, start, dt, end: start + steps * dt, tolerance: 1e-13 };
  for (const step of timeSteps({ spatial, temporal }, options)) u = step.u;
  return { dofs: space.size, ...norms('solution', u, quadratureOrder) };
};
