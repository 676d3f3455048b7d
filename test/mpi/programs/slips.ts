/** Prints the warnings of faulty input on a distributed grid, where some processes hold no part of the fault. */
import assert from 'node:assert/strict';
import { convectionDiffusion, diffusion, discontinuous, elasticity, functionSpace, gridOperator } from 'barchan';
import { integrate, lagrange, mass, power, setWarningHandler, solve, timeSteps } from 'barchan';
import { structuredGrid } from 'barchan/mpi';

setWarningHandler(({ code }) => console.log(code));
const grid = structuredGrid({ cells: [30, 3], upper: [10, 1] });
const [nodes, cells] = [functionSpace(grid, lagrange(1)), functionSpace(grid, discontinuous(0))];
const displacements = functionSpace(grid, power(lagrange(1), 2));
const ends = [
  { on: 'x0', dirichlet: 0 },
  { on: 'x1', dirichlet: 1 },
];

diffusion(nodes, {
  boundary: [
    { on: ['x0', 'x1'], neumann: 1 },
    { on: 'x1', dirichlet: 0 },
  ],
});
diffusion(nodes, { boundary: [{ on: 'x1', neumann: 1 }, ...ends] });
diffusion(nodes, { boundary: [{ on: undefined, dirichlet: 0 }] });
diffusion(nodes, { f: (_, y) => y });
solve(gridOperator(nodes, convectionDiffusion(nodes, { K: 0.05, b: [1, 0], boundary: ends })));
solve(
  gridOperator(
    cells,
    convectionDiffusion(cells, {
      K: [
        [1, 0.5],
        [0.5, 1],
      ],
      boundary: ends,
    }),
  ),
);
const rubber = elasticity(displacements, { E: 1, nu: 0.499, f: [0, 1], boundary: [{ on: 'x0', dirichlet: 0 }] });
solve(gridOperator(displacements, rubber));

// u' = 1, with a lumped mass whose nodes the processes share.
const spatial = gridOperator(nodes, diffusion(nodes, { f: 1 }));
const temporal = gridOperator(nodes, mass(nodes, { lumped: true }));
for (const { u, time } of timeSteps({ spatial, temporal }, { dt: 0.01, end: 0.03, scheme: 'explicitEuler' }))
  assert.ok(Math.abs(integrate(u) - 10 * time) < 1e-8);
