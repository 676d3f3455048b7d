import { discontinuous, functionSpace, lagrange, pointwise, power, project, structuredGrid } from 'barchan';
import type { Mat, Vec } from 'barchan';
import { expectType } from 'tsd';

const grid = structuredGrid({ cells: [2, 2] });
const scalar = functionSpace(grid, lagrange(1));
const vector = functionSpace(grid, power(lagrange(1), 3));

expectType<false>(pointwise(scalar, { source: (_, u) => u }).flags.isLinear);
expectType<true>(pointwise(scalar, { source: (_, u) => u, isLinear: true }).flags.isLinear);
pointwise(vector, {
  flux(x, u, gradU) {
    expectType<Vec<2>>(x);
    expectType<Vec<3>>(u);
    expectType<Mat<3, 2>>(gradU);
    return gradU;
  },
});
// @ts-expect-error A flux has one entry for each dimension.
pointwise(scalar, { flux: (_, u) => [u, u, u] });
// @ts-expect-error Nothing would couple the cells.
pointwise(functionSpace(grid, discontinuous(1)), { source: () => 1 });

expectType<Vec<3>>(project(vector, ([x, y]) => [x, y, 0]).at([0, 0]));
// @ts-expect-error A component is missing.
project(vector, [1, 2]);
