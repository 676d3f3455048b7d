import type { Dim } from 'barchan';
import { functionSpace, gridOperator, interpolate, navierStokes, solve, stokes, taylorHood } from 'barchan';
import { boundaryList, degreeOf, forms, norms, quadratureOrderOf, scalar, vector } from './case.js';
import type { Expression, Kind, Sides } from './case.js';

interface Flow extends Record<'f' | 'g' | 'j' | 'u' | 'v', Expression[]> {
  readonly viscousForm: 'gradient' | 'symmetric';
  readonly rho: Expression;
  readonly mu: Expression;
  readonly boundary: Sides;
  readonly w?: Expression[];
}

export const stokesCase: Kind<Flow> = (grid, problem) => {
  const { data } = problem;
  const space = functionSpace(grid, taylorHood<Dim>(grid.dim, degreeOf(problem)));
  const quadratureOrder = quadratureOrderOf(problem);
  const boundary = boundaryList(data.boundary, {
    dirichlet: () => ({ dirichlet: vector(data.g) }),
    neumann: () => ({ neumann: vector(data.j) }),
  });
  const assembled = (entries: typeof boundary) => {
    const options = {
      mu: scalar(data.mu),
      f: vector(data.f),
      viscousForm: data.viscousForm,
      boundary: entries,
      quadratureOrder,
    };
    return gridOperator(
      space,
      Number(data.rho) === 0 ? stokes(space, options) : navierStokes(space, { ...options, rho: scalar(data.rho) }),
    );
  };
  const probe = (components: Expression[]) => {
    const [velocity, pressure] = [vector(components.slice(0, -1)), scalar(components.at(-1)!)];
    return interpolate(space, (x) => [velocity(x), pressure(x)] as const);
  };
  const unconstrained = assembled(boundary.filter((entry) => 'neumann' in entry));
  const constrained = assembled(boundary);
  const solution = solve(constrained, { tolerance: 1e-13 });
  return {
    ...forms(unconstrained, probe(data.u), probe(data.v), probe(data.w ?? data.u)),
    constrainedDofs: constrained.constrainedDofs.length,
    ...norms('velocity', solution.child('velocity'), quadratureOrder),
    ...norms('pressure', solution.child('pressure'), quadratureOrder),
  };
};
