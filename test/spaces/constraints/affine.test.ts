import { affine, composite, createGrid, defineLocalOperator, diffusion, dirichlet, functionSpace } from 'barchan';
import { gridFunction, gridOperator, integrate, lagrange, ordered, pointwise, power, solve } from 'barchan';
import { facetSet, structuredGrid, subspace, sum } from 'barchan';
import type { Constraint } from 'barchan';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { noise } from '../../../src/linalg/vectors.js';
import { solveDense } from '../../support/dense.js';

const line = functionSpace(structuredGrid({ cells: [4] }), lagrange(1));
const solveOnLine = (constraints: Constraint[]) =>
  solve(gridOperator(line, diffusion(line), { constraints })).coefficients;
const close = (values: ArrayLike<number>, digits = 9) =>
  Array.from(values, (value) => expect.closeTo(value, digits) as unknown);

test('a constraint may refer to a constrained DOF, in either order', () => {
  const tie = affine(line, [{ dof: 4, terms: [[0, 2]], constant: 1 }]);
  for (const first of [dirichlet(line, { on: 'x0', value: 1 }), affine(line, [{ dof: 0, constant: 1 }])])
    for (const constraints of [
      [first, tie],
      [tie, first],
    ])
      expect([...solveOnLine(constraints)]).toEqual(close([1, 1.5, 2, 2.5, 3]));
});

test('a cycle is solved, a repeat is harmless, and a contradiction is an error', () => {
  const cycle = affine(line, [
    { dof: 4, terms: [[0, 2]], constant: 1 },
    { dof: 0, terms: [[4, 1]], constant: -2 },
  ]);
  expect([...solveOnLine([cycle, cycle])]).toEqual(close([1, 1.5, 2, 2.5, 3]));
  expect(() => solveOnLine([cycle, affine(line, [{ dof: 0, constant: 5 }])])).toThrow(/contradict/);
});

test('random equations hold at the solution, and the Jacobian is the derivative of the residual', () => {
  const space = functionSpace(structuredGrid({ cells: [3, 3] }), lagrange(1));
  const local = pointwise(space, { flux: (x, u, [ux, uy]) => [-ux, -uy], source: (x, u) => 1 - u, isLinear: true });
  const dof = fc.nat(space.size - 1);
  const terms = fc.array(fc.tuple(dof, fc.constantFrom(-0.3, 0.1, 0.25)), { maxLength: 3 });
  const equation = fc.record({ dof, terms, constant: fc.integer({ min: -2, max: 2 }) });
  const z = new Float64Array(space.size).map((_, i) => noise(i));
  const property = fc.property(fc.uniqueArray(equation, { selector: (e) => e.dof, maxLength: 8 }), (equations) => {
    const operator = gridOperator(space, local, { constraints: [affine(space, equations)] });
    const x = solveDense(operator).coefficients;
    for (const { dof, terms, constant } of equations)
      expect(x[dof]).toBeCloseTo(
        terms.reduce((total, [other, weight]) => total + weight * x[other]!, constant),
        9,
      );
    expect([...solve(operator).coefficients]).toEqual(close(x, 7));
    const change = close(operator.residual(x.map((value, i) => value + z[i]!)), 8);
    expect([...operator.jacobianApply(x, z)]).toEqual(change);
    expect([...operator.jacobian(x).apply(z, new Float64Array(z.length))]).toEqual(change);
    expect(operator.pattern().columnIndex).toEqual(operator.jacobian(x).columnIndex);
  });
  fc.assert(property, { seed: 4, numRuns: 30 });
});

test('the rows of constraints are in the Jacobian where the operator has no entries', () => {
  const constraints = [affine(line, [{ dof: 4, terms: [[0, 2]] }])];
  const matrix = gridOperator(line, defineLocalOperator(line, {}), { constraints }).jacobian(gridFunction(line));
  expect(matrix.toDense()[4]).toEqual([-2, 0, 0, 0, 1]);
});

test.each(['lexicographic', 'entityBlocked'] as const)('constraints on one component, in %s order', (ordering) => {
  const space = functionSpace(line.grid, ordered(composite(lagrange(2), power(lagrange(1), 2)), ordering));
  const constraints = [
    dirichlet(subspace(space, [1, 1]), { on: 'x1', value: 7 }),
    affine(subspace(space, [1, 0]), [{ dof: 2, constant: 3 }]),
  ];
  const operator = gridOperator(space, defineLocalOperator(space, {}), { constraints });
  const imposed = gridFunction(
    space,
    operator.residual(gridFunction(space)).map((entry) => -entry),
  );
  expect(operator.constrainedDofs).toHaveLength(2);
  expect(imposed.at([1])[1]).toEqual(close([0, 7]));
  expect(imposed.at([0.5])[1]).toEqual(close([3, 0]));
});

test.each([
  [{ dof: 1 }, /must be a list/],
  [[{ dof: 5 }], /no DOF 5/],
  [[{ dof: 1, terms: [[0.5, 1]] }], /no DOF 0.5/],
  [[{ dof: 1, terms: [0, 1] }], /\[other, weight\]/],
  [[{ dof: 1, terms: [[0, NaN]] }], /finite/],
  [[{ dof: 1, value: 1 }], /no option "value"/],
])('%j is refused', (equations, message) => {
  expect(() => affine(line, equations as never)).toThrow(message);
});

test('a tagged interior line carries a source or a value, but no boundary flux', () => {
  const grid = createGrid({
    vertices: [0, 1].flatMap((y) => [0, 1, 2].map((x) => [x, y])),
    cells: [
      [0, 1, 4, 3],
      [1, 2, 5, 4],
    ],
    groups: {
      middle: { facets: [[1, 4]] },
      ends: {
        facets: [
          [0, 3],
          [2, 5],
        ],
      },
    },
  });
  expect(integrate(grid, () => 1, { facets: 'middle' })).toBeCloseTo(1, 14);
  const space = functionSpace(grid, lagrange(1));
  const ends = { on: 'ends', dirichlet: 0 };
  const middle = facetSet(grid, 'middle');
  const source = defineLocalOperator(space, {
    doLambdaSkeleton: true,
    lambdaSkeleton(ig, lfsv, _outside, r) {
      if (middle.has(ig)) for (const q of ig.quadrature()) r.addSource(lfsv, q, -1);
    },
  });
  const heated = solve(gridOperator(space, sum(diffusion(space, { boundary: [ends] }), source)));
  for (const y of [0, 0.3, 1]) expect(heated.at([1, y])).toBeCloseTo(0.5, 12);
  const held = solve(
    gridOperator(space, diffusion(space, { boundary: [ends] }), {
      constraints: [dirichlet(space, { on: 'middle', value: 2 })],
    }),
  );
  expect(held.at([0.5, 0.3])).toBeCloseTo(1, 12);
  expect(() => diffusion(space, { boundary: [{ on: 'middle', neumann: 1 }] })).toThrow(/interior.*no outward normal/);
});

test('a facet set holds its own facets alone', () => {
  const point = facetSet(line.grid, ([x]) => x === 0.25);
  const load = defineLocalOperator(line, {
    doLambdaSkeleton: true,
    lambdaSkeleton(ig, lfsv, _outside, r) {
      if (point.has(ig)) for (const q of ig.quadrature()) r.addSource(lfsv, q, 1);
    },
  });
  expect([...gridOperator(line, load).residual(gridFunction(line))]).toEqual(close([0, 1, 0, 0, 0]));
});
