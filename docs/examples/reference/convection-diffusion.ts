/** The kinds `fem`, `dg` and `ccfv`: one equation on three kinds of space. */
import type { ConvectionDiffusionOptions, Dim, FunctionSpace, ScalarLeaf } from 'barchan';
import { atCellCentres, convectionDiffusion, discontinuous, functionSpace, gridOperator, interpolate } from 'barchan';
import { lagrange, solve } from 'barchan';
import { boundaryList, degreeOf, forms, matrix, norms, quadratureOrderOf, scalar, vector } from './case.js';
import type { Expression, Kind, Sides, Values } from './case.js';

export interface EquationData extends Record<'c' | 'f' | 'g' | 'j' | 'o', Expression> {
  readonly A: Expression[][];
  readonly AAt?: 'cellCentre';
  readonly b: Expression[];
  readonly boundary: Sides;
}

interface Probes extends Record<'u' | 'v', Expression> {
  readonly w?: Expression;
}

interface PenaltyData extends Record<'uCellFactor' | 'vCellFactor', Expression> {
  readonly method: 'SIPG' | 'NIPG' | 'IIPG';
  readonly alpha: number;
}

type Space = FunctionSpace<Dim, ScalarLeaf>;

export function optionsOf(data: EquationData): ConvectionDiffusionOptions {
  return {
    K: data.AAt === 'cellCentre' ? atCellCentres(matrix(data.A)) : matrix(data.A),
    b: vector(data.b),
    a0: scalar(data.c),
    f: scalar(data.f),
    boundary: boundaryList(data.boundary, {
      dirichlet: () => ({ dirichlet: scalar(data.g) }),
      neumann: () => ({ neumann: scalar(data.j) }),
      outflow: () => ({ outflow: scalar(data.o) }),
    }),
  };
}

const probe = (space: Space, expression: Expression) => interpolate(space, scalar(expression));

function solutionNorms(space: Space, options: ConvectionDiffusionOptions): Values {
  const u = solve(gridOperator(space, convectionDiffusion(space, options)), { tolerance: 1e-13 });
  return norms('solution', u, options.quadratureOrder ?? 4);
}

export const fem: Kind<EquationData & Probes> = (grid, problem) => {
  const { u, v, w = u } = problem.data;
  const space = functionSpace(grid, lagrange(degreeOf(problem)));
  const options = { ...optionsOf(problem.data), quadratureOrder: quadratureOrderOf(problem) };
  const boundary = options.boundary?.filter(({ dirichlet }) => dirichlet === undefined);
  const unconstrained = gridOperator(space, convectionDiffusion(space, { ...options, boundary }));
  return {
    ...forms(unconstrained, probe(space, u), probe(space, v), probe(space, w)),
    constrainedDofs: gridOperator(space, convectionDiffusion(space, options)).constrainedDofs.length,
    ...solutionNorms(space, options),
  };
};

export const dg: Kind<EquationData & Probes & PenaltyData> = (grid, problem) => {
  const { u, v, w = u, uCellFactor, vCellFactor, method, alpha } = problem.data;
  const space = functionSpace(grid, discontinuous(degreeOf(problem)));
  const options = { ...optionsOf(problem.data), method, penalty: alpha, quadratureOrder: quadratureOrderOf(problem) };
  // The basis is nodal, so the coefficients of a product with a cellwise constant are products.
  const jumping = (expression: Expression, cellFactor: Expression) => {
    const factors = interpolate(space, atCellCentres(scalar(cellFactor))).coefficients;
    return { coefficients: probe(space, expression).coefficients.map((value, i) => value * factors[i]!) };
  };
  const operator = gridOperator(space, convectionDiffusion(space, options));
  return {
    ...forms(operator, jumping(u, uCellFactor), jumping(v, vCellFactor), jumping(w, uCellFactor)),
    ...solutionNorms(space, options),
  };
};

export const ccfv: Kind<EquationData & Probes> = (grid, { data }) => {
  const { u, v, w = u } = data;
  const space = functionSpace(grid, discontinuous(0));
  const options = optionsOf(data);
  const operator = gridOperator(space, convectionDiffusion(space, options));
  const values = solutionNorms(space, options);
  delete values.solutionH1Semi;
  return { ...forms(operator, probe(space, u), probe(space, v), probe(space, w)), ...values };
};
