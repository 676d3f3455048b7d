import {
  convectionDiffusion,
  defineLocalOperator,
  discontinuous,
  functionSpace,
  gridOperator,
  type Grid,
} from 'barchan';
import { afterEach, describe, expect, test } from 'vitest';
import { usePlainLoops } from '../../src/kernels/compile.js';
import { box, distorted, expectClose, SHAPES, wiggle } from '../spaces/samples.js';

afterEach(() => usePlainLoops(false));

const cases = SHAPES.flatMap((shape) => [
  { name: `even ${shape.name}`, grid: box(shape, 2) },
  { name: `uneven ${shape.name}`, grid: distorted(box(shape, 2)) },
]);

/** The residual and the Jacobian of the interior penalty method, with its data as constants or as functions. */
function penalised(grid: Grid, asFunctions: boolean) {
  const space = functionSpace(grid, discontinuous(1));
  const velocity = [1, -2, 0.5].slice(0, grid.dim) as [number];
  const data = asFunctions ? { K: () => 3, b: () => velocity } : { K: 3, b: velocity };
  const operator = gridOperator(space, convectionDiffusion(space, { ...data, boundary: [{ dirichlet: 1 }] }));
  const x = wiggle(space.size);
  return [...operator.residual(x), ...operator.jacobian(x).values];
}

describe.each(cases)('on $name', ({ grid }) => {
  test("a face's measure is the sum of its weights, and ∮ x·n = dim · volume", () => {
    const space = functionSpace(grid, discontinuous(0));
    const operator = defineLocalOperator(space, {
      doLambdaVolume: true,
      doLambdaBoundary: true,
      lambdaVolume: (eg, lfsv, r) => r.accumulate(lfsv, 0, -grid.dim * eg.measure),
      lambdaBoundary(ig, lfsv, r) {
        let area = 0;
        for (const q of ig.quadrature(4)) {
          area += q.weight;
          r.addSource(
            lfsv,
            q,
            q.normal.reduce((sum, n, w) => sum + n * q.position[w]!, 0),
          );
        }
        expect(ig.measure).toBeCloseTo(area, 12);
      },
    });
    const residual = gridOperator(space, operator).residual(new Float64Array(space.size));
    expect(residual.reduce((sum, entry) => sum + entry)).toBeCloseTo(0, 12);
  });

  test('constant data in generated routines agree with functions in plain loops', () => {
    const generated = penalised(grid, false);
    usePlainLoops(true);
    expectClose(generated, penalised(grid, true));
  });
});
