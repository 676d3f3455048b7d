import { diffusion, functionSpace, gridOperator, lagrange, type Grid } from 'barchan';
import { afterEach, describe, expect, test } from 'vitest';
import { usePlainLoops } from '../../src/kernels/compile.js';
import { bent } from '../grid/samples.js';
import { failure } from '../io/gmsh/files.js';
import { box, distorted, expectClose, SHAPES, strip, wiggle } from '../spaces/samples.js';

/** Diffusion with every term, and a full matrix for K or a number. */
function problem(grid: Grid, degree: number, isotropic = false) {
  const space = functionSpace(grid, lagrange(degree));
  const K = (x: readonly number[]) => x.map((a, i) => x.map((b, j) => a * b + Number(i === j))) as never;
  const heat = diffusion(space, {
    K: isotropic ? 2 : K,
    a0: isotropic ? 0 : ([x]) => 1 + x!,
    f: ([x]) => Math.cos(x!),
    boundary: [{ robin: { coefficient: 2, ambient: 3 } }, { on: ([x]) => x! < 0.3, dirichlet: ([x]) => 1 + x! }],
  });
  return { operator: gridOperator(space, heat), x: wiggle(space.size), z: wiggle(space.size, 2) };
}

const cases = [
  ...SHAPES.flatMap((kind) => [1, 2].map((k) => ({ name: kind.name, k, grid: distorted(box(kind, 2)) }))),
  { name: 'mixed cells', k: 3, grid: strip() as Grid },
  { name: 'curved cells', k: 2, grid: bent(box(SHAPES[1], 2), 2, ([x, y]) => [x!, y! + 0.2 * x! * x!]) },
  { name: 'a surface', k: 2, grid: bent(box(SHAPES[2], 2), 2, ([x, y]) => [x!, y!, x! * y!]) },
];

afterEach(() => usePlainLoops(false));

describe.each(cases)('on $name at degree $k', ({ grid, k }) => {
  test('the Jacobian is symmetric, with the identity in Dirichlet rows', () => {
    const { operator, x } = problem(grid, k);
    const dense = operator.jacobian(x).toDense();
    expectClose(
      dense.flatMap((row, i) => row.map((_, j) => dense[j]![i]!)),
      dense.flat(),
    );
    expect(operator.constrainedDofs).not.toHaveLength(0);
    for (const i of operator.constrainedDofs) expect(dense[i]!.map(Math.abs)).toEqual(dense.map((_, j) => +(i === j)));
  });

  test("the Jacobian is the residual's derivative, and jacobianApply is its product", () => {
    const { operator, x, z } = problem(grid, k);
    const product = operator.jacobian(x).apply(z);
    const before = operator.residual(x);
    const after = operator.residual(x.map((entry, i) => entry + z[i]!));
    expectClose(operator.jacobianApply(x, z), product);
    expectClose(
      after.map((entry, i) => entry - before[i]!),
      product,
    );
  });

  test.each([false, true])('generated routines agree with plain loops (isotropic: %s)', (isotropic) => {
    const [plain, generated] = [true, false].map((isPlain) => {
      usePlainLoops(isPlain);
      const { operator, x, z } = problem(grid, k, isotropic);
      return [operator.residual(x), operator.jacobian(x).values, operator.jacobianApply(x, z)];
    });
    generated!.forEach((result, i) => expectClose(result, plain![i]!));
  });
});

test('an output is overwritten, and refused where it does not fit', () => {
  const { operator, x, z } = problem(strip(), 2);
  const [vector, matrix] = [wiggle(x.length, 3), operator.jacobian(x)];
  const values = matrix.values.slice();
  expect(operator.residual(x, vector)).toBe(vector);
  expect(vector).toEqual(operator.residual(x));
  expect(operator.jacobianApply(x, z, vector)).toEqual(operator.jacobianApply(x, z));
  expect(operator.jacobian(x, matrix)).toBe(matrix);
  expect(matrix.values).toEqual(values);
  expect(failure(() => operator.residual(x, x))).toMatch(/must not be one of the inputs/);
  expect(failure(() => operator.residual(x.subarray(1)))).toMatch(/^space-mismatch/);
});
