import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runTask } from '../../src/base/progress.js';
import { CsrMatrix } from '../../src/linalg/csr-matrix.js';
import { multiply, transpose, tripleProduct } from '../../src/linalg/sparse-product.js';
import { fromDense, range } from './matrices.js';

const entry = fc.constantFrom(0, 0, 0, 1, -1, 2, 3);
const exactly = <T>(item: fc.Arbitrary<T>, length: number) => fc.array(item, { minLength: length, maxLength: length });
const matrix = (m: number, n: number) => exactly(exactly(entry, n), m).map((dense) => fromDense(dense, n));
const size = fc.nat(9);
const chain = fc
  .tuple(size, size, size, size)
  .chain(([k, l, m, n]) => fc.tuple(matrix(k, l), matrix(l, m), matrix(m, n)));
const denseProduct = (A: CsrMatrix, B: CsrMatrix) =>
  A.toDense().map((row) => range(B.columns).map((j) => row.reduce((sum, a, k) => sum + a * B.get(k, j), 0)));

describe('CsrMatrix', () => {
  const A = fromDense(
    [
      [1, 0, 2],
      [0, 0, 3],
    ],
    3,
  );

  it('gives its entries, diagonal and products', () => {
    expect([A.get(0, 2), A.get(1, 0)]).toEqual([2, 0]);
    expect([...A.diagonal()]).toEqual([1, 0]);
    expect([...A.apply(Float64Array.of(1, 10, 100))]).toEqual([201, 300]);
    expect([...new CsrMatrix(A).values]).toEqual([0, 0, 0]);
  });

  it('refuses wrong indices and vectors', () => {
    const x = new Float64Array(3);
    expect(() => A.get(2, 0)).toThrow('has no entry (2, 0)');
    expect(() => A.get(0, 0.5)).toThrow('has no entry');
    expect(() => A.apply(new Float64Array(2))).toThrow('x must have 3 entries');
    expect(() => A.apply(x, x.subarray(1))).toThrow('overlap');
    expect(() => new CsrMatrix(A, new Float64Array(2))).toThrow('values must have 3 entries');
  });

  it.each([
    ['unsorted columns', [0, 2, 2], [1, 0]],
    ['a repeated column', [0, 2, 2], [1, 1]],
    ['a column past the last', [0, 1, 2], [0, 2]],
    ['a negative column', [0, 1, 2], [0, -1]],
    ['falling offsets', [0, 3, 2], [0, 1]],
    ['too few offsets', [0, 2], [0, 1]],
  ])('refuses a pattern with %s', (_, starts, columns) => {
    const pattern = { rows: 2, columns: 2, rowStart: Int32Array.from(starts), columnIndex: Int32Array.from(columns) };
    expect(() => new CsrMatrix(pattern)).toThrow('rowStart must');
  });

  const pattern = { rows: 1, columns: 1, rowStart: Int32Array.of(0, 1), columnIndex: Int32Array.of(0) };
  it.each([
    ['nothing', null, 'A sparsity pattern is'],
    ['dense rows', [[1]], 'A sparsity pattern is'],
    ['plain lists', { ...pattern, rowStart: [0, 1] }, 'as Int32Arrays'],
    ['no count of columns', { ...pattern, columns: undefined }, 'columns must be an integer from 0 up, not undefined'],
    ['more columns than can be numbered', { ...pattern, columns: 2 ** 31 }, 'past the limit'],
    ['offsets from 1', { ...pattern, rowStart: Int32Array.of(1, 2) }, 'from 0'],
    ['values inside the pattern', { ...pattern, values: Float64Array.of(3) }, 'give them after it'],
  ])('refuses %s from JavaScript', (_, given, message) => {
    expect(() => new CsrMatrix(given as never)).toThrow(message);
  });
});

describe('sparse products', () => {
  it('agree with dense ones', () => {
    fc.assert(
      fc.property(chain, ([A, B, C]) => {
        const AB = multiply(A, B);
        expect(AB.toDense()).toEqual(denseProduct(A, B));
        expect(transpose(A).toDense()).toEqual(range(A.columns).map((j) => range(A.rows).map((i) => A.get(i, j))));
        const ABC = runTask(tripleProduct(A, B, C)).toDense();
        expect(ABC.map((row) => row.map((value) => value + 0))).toEqual(denseProduct(AB, C));
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('sort long rows', () => {
    const reversal = fromDense(range(200).map((i) => range(200).map((j) => Number(i + j === 199))));
    const row = range(200).map((i) => i + 1);
    expect([...multiply(fromDense([row], 200), reversal).values]).toEqual(row.toReversed());
  });

  it('keep an entry that cancels', () => {
    expect([...multiply(fromDense([[1, -1]], 2), fromDense([[1], [1]], 1)).values]).toEqual([0]);
  });

  it('refuse sizes that do not fit', () => {
    expect(() => multiply(fromDense([[1, 2]], 2), fromDense([[1]]))).toThrow('inner sizes differ');
  });
});
