import { CsrMatrix, directSolver, runTask } from 'barchan';
import { describe, expect, it } from 'vitest';
import { noise } from '../../../src/linalg/vectors.js';
import { fromDense, range, relativeResidual, rigidBodyHints, solveWith, stiffness } from '../matrices.js';

const random = (size: number, seed = 0) => new Float64Array(size).map((_, i) => noise(seed + i));
const distance = (x: Float64Array, y: Float64Array) => x.reduce((most, v, i) => Math.max(most, Math.abs(v - y[i]!)), 0);
const free = () => false;

function solution(A: CsrMatrix, b: Float64Array, hints = {}, x = new Float64Array(A.rows)) {
  runTask(runTask(directSolver().prepare(A, hints)).solve(b, x, { tolerance: 1e-12 }));
  return x;
}

function error(A: CsrMatrix, exact = random(A.rows)) {
  return distance(solution(A, A.apply(exact)), exact);
}

describe('directSolver', () => {
  it.each([{ cells: [200] }, { cells: [40, 40], degree: 2 }, { cells: [7, 7, 7], elastic: true }])(
    'solves a stiffness matrix in one step: %j',
    (problem) => {
      const { A } = stiffness(problem);
      const [b, x] = [A.apply(random(A.rows)), new Float64Array(A.rows)];
      const { iterations } = runTask(runTask(directSolver().prepare(A)).solve(b, x, { tolerance: 1e-12 }));
      expect(iterations).toBe(1);
      expect(distance(x, random(A.rows))).toBeLessThan(1e-10);
    },
  );

  it('solves unsymmetric matrices whose large entries are off the diagonal', () => {
    for (let seed = 0; seed < 150; seed++) {
      const n = 1 + seed;
      const shuffled = range(n).sort((i, j) => noise(seed * 999 + i) - noise(seed * 999 + j));
      const small = (k: number) => (Math.abs(noise(k)) < 2 / n ? noise(k + 1e7) : 0);
      const dense = range(n).map((i) => range(n).map((j) => (j === shuffled[i] ? 9 : small(seed * 3e4 + i * n + j))));
      expect(error(fromDense(dense))).toBeLessThan(1e-10);
    }
  });

  it.each([1e-18, 1, 1e21])('solves a saddle point whose definite block has the size %d', (size) => {
    const K = stiffness({ cells: [14, 14], fixed: (x) => x[0] === 0 }).A.toDense();
    const B = range(70).map((i) => K.map((_, j) => (j === 3 * i ? 2 : j === 3 * i + 4 ? -1 : 0)));
    const A = fromDense([
      ...K.map((row, i) => [...row.map((v) => size * v), ...B.map((constraint) => constraint[i]!)]),
      ...B.map((row) => [...row, ...B.map(() => 0)]),
    ]);
    const unit = (i: number) => (i < K.length ? 1 : size);
    const x = solution(A, A.apply(random(A.rows).map((v, i) => v * unit(i))));
    expect(
      distance(
        x.map((v, i) => v / unit(i)),
        random(A.rows),
      ),
    ).toBeLessThan(1e-10);
  });

  it('solves a matrix with a full row and column', () => {
    const n = 1200;
    const dense = range(n).map((i) => range(n).map((j) => (i === j ? (i === 7 ? 0 : 2) : Number(i === 7 || j === 7))));
    expect(error(fromDense(dense))).toBeLessThan(1e-10);
  });

  it('solves the empty system', () => {
    expect(solution(fromDense([]), new Float64Array(0))).toHaveLength(0);
  });

  it.each([
    [
      'a zero row',
      fromDense([
        [1, 1],
        [0, 0],
      ]),
    ],
    [
      'dependent rows',
      fromDense([
        [0.1, 0.2, 0.3],
        [0.4, 0.5, 0.6],
        [0.7, 0.8, 0.9],
      ]),
    ],
    ['no Dirichlet values', stiffness({ cells: [70, 70], fixed: free }).A],
    ['no Dirichlet values, degree 2', stiffness({ cells: [5, 5, 5], degree: 2, fixed: free }).A],
    ['a body free to turn', stiffness({ cells: [20, 20], elastic: true, fixed: (x) => x.every((c) => c === 0) }).A],
  ])('refuses a singular matrix: %s', (name, A) => {
    const words = name.includes('Dirichlet') ? /singular.*Dirichlet/ : /singular(?!.*Dirichlet)/;
    expect(() => runTask(directSolver().prepare(A))).toThrow(words);
  });

  it('does not take a floating inclusion of high contrast for singular', () => {
    const coefficient = (x: number[]) => (x.every((c) => Math.abs(c - 0.5) < 0.25) ? 1e10 : 1);
    expect(error(stiffness({ cells: [24, 24], coefficient }).A)).toBeLessThan(1e-3);
  });

  it('leaves out the load along the kernel, and keeps that part of the start', () => {
    const body = stiffness({ cells: [4, 4, 4], elastic: true, fixed: free });
    const nullSpace = rigidBodyHints(body).nearNullSpace;
    const exact = body.A.apply(random(body.A.rows));
    const b = body.A.apply(exact).map((v, i) => v + nullSpace[0]![i]!);
    const x = solution(body.A, b, { nullSpace }, nullSpace[4]!.slice());
    expect(
      distance(
        x,
        exact.map((v, i) => v + nullSpace[4]![i]!),
      ),
    ).toBeLessThan(1e-10);
    expect(() => solution(body.A, b, { nullSpace: nullSpace.slice(1) })).toThrow(/singular/);
  });

  it('solves a singular matrix whose transpose has another kernel', () => {
    const A = fromDense([
      [1, -1, 0],
      [-3, 4, -1],
      [0, -3, 3],
    ]);
    const exact = Float64Array.of(1, 2, -3);
    expect(distance(solution(A, A.apply(exact), { nullSpace: [Float64Array.of(1, 1, 1)] }), exact)).toBeLessThan(1e-13);
  });

  it('orders again only when the nonzeros change, and keeps earlier factors valid', () => {
    const solver = directSolver();
    const { A } = stiffness({ cells: [9, 9] });
    const matrices = [
      A,
      new CsrMatrix(
        A,
        A.values.map((v) => 3 * v),
      ),
      stiffness({ cells: [4, 19] }).A,
    ];
    const stages: string[] = [];
    const prepared = matrices.map((M) => runTask(solver.prepare(M), { onProgress: ({ stage }) => stages.push(stage) }));
    expect(stages).toEqual(['ordering', 'factorisation', 'factorisation', 'ordering', 'factorisation']);
    for (const seed of [0, 500])
      matrices.forEach((M, i) => {
        const [b, x] = [random(M.rows, seed), new Float64Array(M.rows)];
        runTask(prepared[i]!.solve(b, x, { tolerance: 1e-30 }));
        expect(relativeResidual(M, b, x)).toBeLessThan(1e-14);
      });
  });

  it('refuses a matrix-free map and entries that are not finite', () => {
    expect(() => solveWith(directSolver(), { rows: 1, columns: 1, apply() {} }, Float64Array.of(1))).toThrow(
      /matrix-free/,
    );
    expect(() => error(fromDense([[NaN]]))).toThrow(/Entry \(0, 0\)/);
  });
});
