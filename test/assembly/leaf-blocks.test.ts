import {
  composite,
  createGrid,
  diffusion,
  discontinuous,
  elasticity,
  embedded,
  functionSpace,
  gridOperator,
  interpolate,
  lagrange,
  mass,
  navierStokes,
  ordered,
  power,
  stokes,
  sum,
  taylorHood,
  type CsrMatrix,
} from 'barchan';
import { afterEach, describe, expect, test } from 'vitest';
import type { AnyGridOperator } from '../../src/assembly/grid/grid-operator.js';
import { runTask } from '../../src/base/progress.js';
import { localOrder } from '../../src/grid/local-order.js';
import { usePlainLoops } from '../../src/kernels/compile.js';
import { noise } from '../../src/linalg/vectors.js';
import type { FunctionSpace } from '../../src/spaces/function-space.js';

/** The unit square in quadrilaterals and pairs of triangles, listed in no order. */
function shuffledSquare(n: number) {
  const vertices = Array.from(
    { length: (n + 1) ** 2 },
    (_, k) => [(k % (n + 1)) / n, Math.floor(k / (n + 1)) / n] as const,
  );
  const cells = Array.from({ length: n * n }, (_, k) => k + Math.floor(k / n)).flatMap((a) => {
    const [b, c, d] = [a + 1, a + n + 2, a + n + 1];
    return a % 3 === 0
      ? [[a, b, c, d]]
      : [
          [a, b, c],
          [a, c, d],
        ];
  });
  const order = [...cells.keys()].sort((a, b) => noise(a) - noise(b));
  return createGrid({ vertices, cells: order.map((k) => cells[k]!) });
}

const [small, large] = [shuffledSquare(3), shuffledSquare(52)];
const noiseOf = (size: number, seed: number) => Float64Array.from({ length: size }, (_, i) => noise(seed * size + i));
const leanJacobian = ({ problem }: AnyGridOperator, x: Float64Array) => runTask(problem.jacobian(x, undefined, true));

/** The pairs of DOFs that share a cell and whose leaves are linked, with the diagonal. */
function expectPattern(
  A: CsrMatrix,
  { leaves, grid, size }: FunctionSpace,
  isLinked: (a: number, b: number) => boolean,
) {
  const rows = Array.from({ length: size }, (_, i) => new Set([i]));
  for (let cell = 0; cell < grid.cellCount; cell++) {
    const dofs = leaves.map(({ indices, numbering: { ofCell, offsets } }) =>
      ofCell.slice(offsets[cell], offsets[cell + 1]).map((node) => indices[node]!),
    );
    for (const [a, own] of dofs.entries())
      for (const [b, others] of dofs.entries())
        if (isLinked(a, b)) for (const i of own) for (const j of others) rows[i]!.add(j);
  }
  const differs = (row: Set<number>, i: number) =>
    Int32Array.from(row).sort().join() !== A.columnIndex.subarray(A.rowStart[i], A.rowStart[i + 1]).join();
  expect(rows.findIndex(differs)).toBe(-1);
}

/** The product without a matrix knows nothing of patterns. */
function expectJacobian(operator: AnyGridOperator, isLinked: (a: number, b: number) => boolean) {
  const { space, problem } = operator;
  const [x, z, expected] = [noiseOf(space.size, 1), noiseOf(space.size, 2), new Float64Array(space.size)];
  const A = leanJacobian(operator, x);
  expectPattern(A, space, isLinked);
  runTask(problem.apply(x, z, expected));
  expect(A.apply(z).findIndex((value, i) => !(Math.abs(value - expected[i]!) < 1e-11))).toBe(-1);
}

afterEach(() => usePlainLoops(false));

describe.each([
  ['a small grid', small, false],
  ['a small grid in plain loops', small, true],
  ['a grid that is walked in another order', large, false],
])('on %s, the pattern has just the blocks that can be other than zero', (_, grid, isPlain) => {
  const flow = functionSpace(grid, taylorHood(2));

  test('in flow', () => {
    usePlainLoops(isPlain);
    const notBothPressure = (a: number, b: number) => a < 2 || b < 2;
    expectJacobian(gridOperator(flow, stokes(flow)), (a, b) => (a === 2 || b === 2) !== (a === b));
    expectJacobian(gridOperator(flow, navierStokes(flow)), notBothPressure);
    if (grid === small) expectJacobian(gridOperator(flow, stokes(flow, { viscousForm: 'symmetric' })), notBothPressure);
  });

  test('in a sum with an embedded mass', () => {
    usePlainLoops(isPlain);
    const operator = sum(
      stokes(flow),
      embedded(flow, ['pressure'], (p) => mass(p)),
    );
    expectJacobian(gridOperator(flow, operator), (a, b) => a === b || a === 2 || b === 2);
  });

  test('in one leaf', () => {
    usePlainLoops(isPlain);
    const space = functionSpace(grid, lagrange(2));
    const boundary = [{ robin: { coefficient: 2, ambient: 0 } }];
    expectJacobian(gridOperator(space, diffusion(space, { boundary })), () => true);
  });
});

test('each ordering of a tree gives the right matrix', () => {
  for (const tree of [
    power(power(lagrange(1), 2), 2),
    ordered(power(lagrange(2), 2), 'lexicographic'),
    composite(discontinuous(0), power(lagrange(3), 2), lagrange(3)),
  ]) {
    const space = functionSpace(small, tree);
    expectJacobian(gridOperator(space, mass(space)), (a, b) => a === b);
  }
  const mixed = functionSpace(small, ordered(taylorHood(2), 'entityBlocked'));
  expectJacobian(gridOperator(mixed, stokes(mixed)), () => true);
});

test('the matrices that a user gets keep the full pattern, and share it', () => {
  const space = functionSpace(small, power(lagrange(2), 2));
  const x = new Float64Array(space.size);
  const K = gridOperator(space, elasticity(space, { E: 1, nu: 0.3 })).jacobian(x);
  const M = gridOperator(space, mass(space)).jacobian(x);
  expectPattern(M, space, () => true);
  expect(M.columnIndex).toBe(K.columnIndex);
});

test('a walk in local order takes each cell once, near the one before', () => {
  const order = localOrder(large)!;
  expect(order.toSorted()).toEqual(order.map((_, cell) => cell));
  const centres = Array.from(order, (cell) => large.cellCentre(cell));
  const way = centres
    .slice(1)
    .reduce((total, [x, y], k) => total + Math.hypot(x - centres[k]![0], y - centres[k]![1]), 0);
  // Two random points of the unit square are 0.52 apart on average.
  expect(way / order.length).toBeLessThan(0.06);
});

test('in that order, the energy is that of the mathematics', () => {
  const space = functionSpace(large, lagrange(2));
  const operator = gridOperator(space, diffusion(space, { boundary: [{ robin: { coefficient: 1, ambient: 0 } }] }));
  const u = interpolate(space, ([x]) => x * x).coefficients;
  // ∫4x² over the square, and ∮x⁴ around it.
  for (const Au of [operator.residual(u), operator.jacobian(u).apply(u)])
    expect(Au.reduce((total, value, i) => total + value * u[i]!, 0)).toBeCloseTo(4 / 3 + 7 / 5, 9);
});
