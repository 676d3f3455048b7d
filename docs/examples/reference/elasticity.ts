import {
  elasticity,
  functionSpace,
  gridOperator,
  interpolate,
  lagrange,
  power,
  solve,
  type Dim,
  type Grid,
} from 'barchan';
import { boundaryList, degreeOf, forms, norms, quadratureOrderOf, scalar, vector } from './case.js';
import type { Case, Expression, Sides, Values } from './case.js';

interface Data extends Record<'f' | 'g' | 'u' | 'v', readonly Expression[]> {
  readonly lambda: Expression;
  readonly mu: Expression;
  readonly w?: readonly Expression[];
  readonly boundary: Sides;
}

export function elasticityCase(grid: Grid<Dim>, problem: Case<Data>): Values {
  const { data } = problem;
  const space = functionSpace(grid, power(lagrange(degreeOf(problem)), grid.dim));
  const quadratureOrder = quadratureOrderOf(problem);
  const body = { lambda: scalar(data.lambda), mu: scalar(data.mu), f: vector(data.f), quadratureOrder };
  const boundary = boundaryList(data.boundary, {
    dirichlet: () => ({ dirichlet: vector(data.g) }),
    neumann: () => ({ traction: 0 as const }),
  });
  const probe = (field: readonly Expression[]) => interpolate(space, vector(field));
  const free = gridOperator(space, elasticity(space, body));
  const held = gridOperator(space, elasticity(space, { ...body, boundary }));
  return {
    ...forms(free, probe(data.u), probe(data.v), probe(data.w ?? data.u)),
    constrainedDofs: held.constrainedDofs.length,
    ...norms('solution', solve(held, { tolerance: 1e-13 }), quadratureOrder),
  };
}
