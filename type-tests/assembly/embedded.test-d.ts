import { composite, defineLocalOperator, diffusion, elasticity, embedded, functionSpace, gridOperator } from 'barchan';
import { lagrange, mass, named, pointwise, power, restricted, scaled, solve, stokes, structuredGrid } from 'barchan';
import { subspace, sum, taylorHood, withNumericalJacobian, type Dim, type Grid, type Mat, type Vec } from 'barchan';
import { expectType } from 'tsd';

const grid = structuredGrid({ cells: [2, 2] });
const space = functionSpace(grid, composite(named('u', power(lagrange(2), 2)), named('T', lagrange(1))));

const heat = embedded(space, ['T'], (T) => diffusion(T, { f: ([x, y]) => x * y }));
expectType<true>(heat.flags.doAlphaVolume);
expectType<false>(heat.flags.doAlphaSkeleton);
expectType<false>(embedded(space, ['u'], mass).flags.doLambdaVolume);
expectType<false>(embedded(space, ['T'], (T) => pointwise(T, { source: (_, u) => u * u })).flags.isLinear);
const nested = embedded(space, ['u'], (u) => embedded(u, [1], diffusion));
expectType<Vec<2>>(
  solve(gridOperator(space, sum(heat, scaled(nested, 2), restricted(nested, 'a'))))
    .child('u')
    .at([0, 0]),
);

const lacking = embedded(space, ['T'], (T) => defineLocalOperator(T, { doAlphaVolume: true, alphaVolume() {} }));
expectType<readonly ('jacobianVolume' | 'jacobianApplyVolume')[]>(lacking.lacks);
// @ts-expect-error The Jacobian is missing.
solve(gridOperator(space, lacking));
solve(gridOperator(space, withNumericalJacobian(lacking)));

// @ts-expect-error There is no such child.
embedded(space, ['p'], mass);
// @ts-expect-error The operator is for another part.
embedded(space, ['u'], () => diffusion(subspace(space, ['T'])));
// @ts-expect-error The operator is for the whole.
embedded(space, ['T'], () => mass(space));
// @ts-expect-error The part is not a displacement.
embedded(space, ['T'], (T) => elasticity(T, { E: 1, nu: 0 }));
// @ts-expect-error The result acts on the whole.
gridOperator(subspace(space, ['T']), heat);

export function overDimensions<D extends Dim>(anyGrid: Grid<D>): void {
  const whole = functionSpace(anyGrid, composite(named('flow', taylorHood(anyGrid.dim)), named('T', lagrange(1))));
  const flow = embedded(whole, ['flow'], (part) => stokes(part));
  solve(gridOperator(whole, sum(flow, embedded(whole, ['T'], diffusion))));
  pointwise(whole, { flux: (_x, _u, gradU) => gradU });
}

pointwise(space, {
  flux(_, [u, T], [gradU, gradT]) {
    expectType<Vec<2>>(u);
    expectType<number>(T);
    expectType<Mat<2>>(gradU);
    return { u: gradU, T: gradT };
  },
  source: (_, [u, T]) => [[T, 0], u[0]],
  boundary: [{ dirichlet: ([x]) => ({ u: [x, 0], T: 1 }) }, { on: 'x1', normalFlux: (_, [, T]) => ({ u: [0, 0], T }) }],
});
// @ts-expect-error No child is given.
pointwise(space, { source: () => ({}) });
// @ts-expect-error A component is missing.
pointwise(space, { source: () => [[0, 0], 0], boundary: [{ dirichlet: () => ({ u: [0], T: 1 }) }] });
// @ts-expect-error A child is missing.
pointwise(space, { source: (_, [u]) => ({ u }) });
// @ts-expect-error The children are swapped.
pointwise(space, { source: (_, [u, T]) => [T, u] });
