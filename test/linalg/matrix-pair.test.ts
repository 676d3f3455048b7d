import { CsrMatrix, diffusion, functionSpace, gridOperator, lagrange, structuredGrid } from 'barchan';
import { expect, it } from 'vitest';
import { withoutWebAssembly } from '../../src/linalg/engine/heap.js';
import { MatrixPair } from '../../src/linalg/packed/matrix-pair.js';
import { noiseVector } from '../../src/linalg/vectors.js';
import { expectClose } from '../spaces/samples.js';

it('a pair of matrices adds both products, with the same bits in WebAssembly and without', () => {
  const space = functionSpace(structuredGrid({ cells: [90, 90] }), lagrange(1));
  const x = noiseVector(space.size, 0);
  const A = gridOperator(space, diffusion(space)).jacobian(x);
  const B = new CsrMatrix(A, noiseVector(A.values.length, 7));
  const products = (): Float64Array[] => {
    const [pair, first, second] = [new MatrixPair(A), new Float64Array(x.length), x.slice()];
    [A, B].forEach(({ values }, place) => pair.set(place, values));
    pair.addProducts(x, first, second);
    return [first, second];
  };
  const [first, second] = products();
  expectClose(first!, A.apply(x), 1e-13);
  expectClose(
    second!,
    B.apply(x).map((entry, i) => entry + x[i]!),
    1e-13,
  );
  expect(withoutWebAssembly(products)).toEqual([first, second]);
});
