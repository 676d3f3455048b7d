import { expect, test } from 'vitest';
import { packedLength, subtractProduct } from '../../../src/linalg/direct/dense-product.js';
import { withoutWebAssembly } from '../../../src/linalg/engine/heap.js';
import { Layout, Region } from '../../../src/linalg/engine/region.js';

const STRIDE = 401;
const entry = (i: number, j: number): number => Math.sin(i + STRIDE * j);

/** The Schur update of a square matrix by its first `depth` rows and columns. */
function updated(rows: number, columns: number, depth: number): Float64Array {
  const layout = new Layout();
  const matrix = layout.reserve(STRIDE ** 2, 8);
  const packs = layout.reserve(packedLength(rows, columns, depth), 8);
  const region = new Region(layout.bytes, 'a test');
  const values = region.f64(matrix, STRIDE ** 2);
  values.forEach((_, k) => (values[k] = entry(k, 0)));
  const at = (i: number, j: number): number => matrix + 8 * (i + STRIDE * j);
  const [a, b, c] = [at(depth, 0), at(0, depth), at(depth, depth)];
  subtractProduct(region, { rows, columns, depth, a, b, c, stride: STRIDE, packs });
  const result = values.slice();
  region.release();
  return result;
}

test.each([
  [1, 1, 1],
  [7, 130, 5],
  [262, 129, 33],
  [8, 4, 0],
])('C − A·B of %i × %i and depth %i changes C alone, to the same bits on both paths', (rows, columns, depth) => {
  const expected = new Float64Array(STRIDE ** 2).map((_, k) => entry(k, 0));
  for (let j = depth; j < depth + columns; j++)
    for (let i = depth; i < depth + rows; i++) {
      let sum = 0;
      for (let k = 0; k < depth; k++) sum += entry(i, k) * entry(k, j);
      expected[i + STRIDE * j]! -= sum;
    }
  for (const result of [updated(rows, columns, depth), withoutWebAssembly(() => updated(rows, columns, depth))])
    expect(result.findIndex((value, k) => value !== expected[k])).toBe(-1);
});
