import { CsrMatrix, runTask } from 'barchan';
import { describe, expect, it } from 'vitest';
import { BlockStore } from '../../../src/linalg/eigen/block-store.js';
import { pushOrthonormal } from '../../../src/linalg/eigen/orthonormalise.js';
import { Pencil } from '../../../src/linalg/eigen/pencil.js';
import { lowestPairs, pairsNear } from '../../../src/linalg/eigen/shifts.js';
import { withoutWebAssembly } from '../../../src/linalg/engine/heap.js';
import { addScaled, dot, noise, noiseVector, norm } from '../../../src/linalg/vectors.js';
import { range, stiffness } from '../matrices.js';

const tolerance = 1e-10;

function diagonal(values: readonly number[]) {
  const [rows, rowStart] = [values.length, Int32Array.from(range(values.length + 1))];
  return new CsrMatrix(
    { rows, columns: rows, rowStart, columnIndex: rowStart.slice(0, -1) },
    Float64Array.from(values),
  );
}

/** A pencil with these eigenvalues, and with three unknowns that have no mass. */
function pencilOf(values: readonly number[]) {
  const masses = values.map((_, i) => 100 ** noise(i));
  const K = diagonal([...values.map((value, i) => value * masses[i]!), 1, 1, 1]);
  return new Pencil(K, diagonal([...masses, 0, 0, 0]), [], {});
}

describe('block Lanczos', () => {
  describe.each([0, 1e-12, 1e-8, 1e-4])('with clusters whose gaps are %d', (gap) => {
    it.each([3, 4, 5, 9])('misses no member of one of %i', (size) => {
      const values = [1, ...range(size).map((k) => 2 + k * gap), ...range(200).map((k) => 3 + k)];
      const request = { count: size + 2, tolerance };
      for (const task of [lowestPairs(pencilOf(values), true, request), pairsNear(pencilOf(values), 2.1, request)]) {
        const found = runTask(task).map(({ value }) => value);
        expect(found.sort((a, b) => a - b)).toEqual(
          values.slice(0, size + 2).map((v): unknown => expect.closeTo(v, 9)),
        );
      }
    });
  });

  it('needs one short run for double eigenvalues, and gives the same bits without WebAssembly', () => {
    const n = 60;
    const K = stiffness({ cells: [n, n] });
    const M = stiffness({ cells: [n, n], axes: [0, 0], reaction: 1 }).A;
    for (let i = 0; i < M.rows; i++) if (K.b[i] === 0) M.values.fill(0, M.rowStart[i], M.rowStart[i + 1]);
    let checks = 0;
    const search = () =>
      runTask(lowestPairs(new Pencil(K.A, M, [], {}), true, { count: 6, tolerance }), {
        onProgress: ({ residual }) => (checks += Number(residual !== undefined)),
      });
    const pairs = search();
    expect(checks).toBeLessThan(18);
    const wave = (k: number) => (6 * (1 - Math.cos((k * Math.PI) / n))) / (2 + Math.cos((k * Math.PI) / n));
    const exact = [1, 2, 3].flatMap((i) => [1, 2, 3].map((j) => wave(i) + wave(j))).sort((a, b) => a - b);
    pairs.forEach(({ value }, i) => expect(value / exact[i]!).toBeCloseTo(1, 11));
    expect(withoutWebAssembly(search)).toEqual(pairs);
  });
});

describe('the orthonormalisation of a block', () => {
  const size = 50;
  const M = diagonal(range(size).map((i) => 2 + noise(i)));
  const random = (seed: number) => noiseVector(size, size * seed);
  const beside = (x: Float64Array, distance: number, seed: number) => random(seed).map((v, i) => x[i]! + distance * v);

  it.each([
    ['apart', [5, 6, 7, 8].map(random), 4, 4],
    ['nearly parallel', [0, 1e-4, 1e-8, 1e-12].map((distance, k) => beside(random(5), distance, 6 + k)), 4, 4],
    ['nearly spanned', [1, 2].map((k) => beside(random(k), 1e-11, 6 + k)), 4, 2],
    ['spanned or zero', [random(2), random(5), new Float64Array(size), random(5)], 4, 1],
    ['more than there is room for', [5, 6, 7].map(random), 2, 2],
  ])('takes vectors that are %s', (_, vectors, room, count) => {
    const store = new BlockStore(M, 2);
    const earlier = pushOrthonormal(store, [1, 2, 3].map(random), 4).places;
    const { places, parts } = pushOrthonormal(store, vectors, room);
    expect(places).toHaveLength(count);
    const basis = [...earlier, ...places].map((place) => ({ place, vector: store.vector(place) }));
    for (const a of basis)
      for (const b of basis) expect(dot(a.vector, M.apply(b.vector))).toBeCloseTo(Number(a === b), 14);
    vectors.slice(0, room).forEach((given, q) => {
      const rest = given.slice();
      for (const { place, vector } of basis) addScaled(rest, -parts[q]![place]!, vector);
      expect(norm(rest)).toBeLessThan(1e-14);
    });
    store.release();
  });
});
