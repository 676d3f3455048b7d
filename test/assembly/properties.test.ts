/* eslint-disable
  @typescript-eslint/no-explicit-any,
  @typescript-eslint/no-unsafe-argument,
  @typescript-eslint/no-unsafe-assignment,
  @typescript-eslint/no-unsafe-call,
  @typescript-eslint/no-unsafe-member-access
  -- the trees are drawn at run time */
import {
  affine,
  checkJacobian,
  dirichlet,
  functionSpace,
  gridOperator,
  interpolate,
  restricted,
  scaled,
  subspace,
  sum,
} from 'barchan';
import { afterEach, describe, expect, test } from 'vitest';
import { usePlainLoops } from '../../src/kernels/compile.js';
import { gridOf, leavesOf, randomMesh, randomOf, randomOperator, randomTree, renumbered } from './random-problems.js';

/** Set BARCHAN_SEEDS for a longer search. */
const SEEDS = Array.from({ length: Number(process.env.BARCHAN_SEEDS ?? 12) }, (_, seed) => seed);

function expectClose(actual: Float64Array, expected: Float64Array, tolerance: number) {
  const largest = (values: Float64Array) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  expect(actual.length).toBe(expected.length);
  expect(largest(actual.map((value, i) => value - expected[i]!))).toBeLessThan(tolerance * (1 + largest(expected)));
}

const combine = (a: number, x: Float64Array, b: number, y: Float64Array) => x.map((value, i) => a * value + b * y[i]!);

function problemOf(seed: number) {
  const random = randomOf(seed);
  const mesh = randomMesh(random);
  const tree = randomTree(random, mesh);
  const space: any = functionSpace(gridOf(mesh), tree);
  const [operatorOn, otherOn] = [randomOperator(random, tree), randomOperator(random, tree)];
  const [x, z] = [random.vector(space.size), random.vector(space.size)];
  const resultsOf = (operator: any, on = space): Float64Array[] => {
    const assembled = gridOperator(on, operator);
    return [assembled.residual(x), assembled.jacobian(x).apply(z), assembled.jacobianApply(x, z)];
  };
  return { random, mesh, tree, space, operatorOn, otherOn, x, z, resultsOf };
}

/** A polynomial field in the shape of the tree. */
function fieldOf(tree: any, p: readonly number[], k: number): unknown {
  const scalar = (shift: number) => p.reduce((value, c, i) => value + c * Math.sin(k + shift + i), Math.cos(k));
  if (tree.kind === 'leaf') return leavesOf(tree)[0]!.isScalar ? scalar(0) : p.map((_, i) => scalar(5 * i));
  const children = tree.kind === 'power' ? [tree.child, tree.child] : tree.children;
  return children.map((child: unknown, i: number) => fieldOf(child, p, 3 * k + i));
}

afterEach(() => usePlainLoops(false));

// In 61 the jump of a continuous function cancels to rounding, which checkJacobian must not take for a fault.
describe.each([...new Set([...SEEDS, 61])])('the random problem %i', (seed) => {
  test("has its residual's derivative as Jacobian, with and without constraints", () => {
    const { random, tree, space, operatorOn, x, z } = problemOf(seed);
    const fixed = leavesOf(tree)
      .map(({ path }): any => subspace(space, path as any))
      .filter((leaf) => leaf.tree.data.family === 'lagrange')
      .map((leaf) => dirichlet(leaf, { on: ([first]: any) => first < 0.5, value: 0.7 } as any));
    const isFixed = new Set(gridOperator(space, operatorOn(space), { constraints: fixed }).constrainedDofs);
    const free = random.permutation(space.size).filter((dof) => !isFixed.has(dof));
    // The masters may be fixed or tied themselves. Small weights keep cycles solvable.
    const term = () => [Math.floor(random.number() * space.size), 0.8 * random.number() - 0.4] as const;
    const ties = free.slice(0, 6).map((dof) => ({ dof, terms: [term(), term()], constant: random.number() }));
    for (const constraints of [[], ...(fixed.length > 0 ? [fixed] : []), [...fixed, affine(space, ties)]]) {
      const assembled = gridOperator(space, operatorOn(space), { constraints });
      // The residual is at most quadratic, so a central difference is exact.
      const slope = combine(
        0.5,
        assembled.residual(combine(1, x, 1, z)),
        -0.5,
        assembled.residual(combine(1, x, -1, z)),
      );
      expectClose(assembled.jacobianApply(x, z), slope, 1e-8);
      expectClose(assembled.jacobian(x).apply(z), slope, 1e-8);
    }
    checkJacobian(gridOperator(space, operatorOn(space)));
  });

  test('is linear in sums and multiples, and splits into its restrictions', () => {
    const { space, operatorOn, otherOn, resultsOf } = problemOf(seed);
    const [a, b] = [operatorOn(space), otherOn(space)];
    const [ofA, ofB] = [resultsOf(a), resultsOf(b)];
    resultsOf(sum(scaled(sum(a, scaled(b, 3)), -0.5), a, scaled(b, 0))).forEach((result, k) =>
      expectClose(result, combine(0.5, ofA[k]!, -1.5, ofB[k]!), 1e-12),
    );
    // A one-sided face between the two parts belongs to both.
    if (!a.flags.doSkeletonTwoSided && (a.flags.doAlphaSkeleton || a.flags.doLambdaSkeleton)) return;
    const halves = [true, false].map((side) => restricted(a, ([first]) => first! < 0.6 === side));
    resultsOf(sum(...halves)).forEach((result, k) => expectClose(result, ofA[k]!, 1e-12));
  });

  test('does not depend on the numbering of cells and vertices', () => {
    const { random, mesh, tree, operatorOn } = problemOf(seed);
    const [first, second] = [mesh, renumbered(mesh, random)].map((lists) => {
      const space: any = functionSpace(gridOf(lists), tree);
      const assembled = gridOperator(space, operatorOn(space));
      const [u, v, w] = [1, 2, 3].map((k) => interpolate(space, ((p: any) => fieldOf(tree, p, k)) as any).coefficients);
      const results = [assembled.residual(u!), assembled.jacobian(u!).apply(w!), assembled.jacobianApply(u!, w!)];
      return Float64Array.from(results, (result) => result.reduce((total, value, i) => total + value * v![i]!, 0));
    });
    expectClose(first!, second!, 1e-8);
  });

  test('gives the same numbers with plain loops, and again at a second call', () => {
    const { mesh, tree, space, operatorOn, x, z, resultsOf } = problemOf(seed);
    const assembled = gridOperator(space, operatorOn(space));
    const evaluate = (at: Float64Array) => [
      assembled.residual(at),
      assembled.jacobian(at).apply(z),
      assembled.jacobianApply(at, z),
    ];
    evaluate(z);
    const generated = evaluate(x);
    usePlainLoops(true);
    const plain = functionSpace(gridOf(mesh), tree);
    resultsOf(operatorOn(plain), plain).forEach((result, k) => expectClose(result, generated[k]!, k ? 1e-8 : 1e-12));
  });
});
