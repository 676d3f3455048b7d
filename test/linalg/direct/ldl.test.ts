import { availableParallelism } from 'node:os';
import { CsrMatrix, directSolver, runTask, setThreads, type Progress } from 'barchan';
import { afterAll, describe, expect, it } from 'vitest';
import { Factoriser } from '../../../src/linalg/direct/factoriser.js';
import { withoutWebAssembly } from '../../../src/linalg/engine/heap.js';
import { stateOfThreads } from '../../../src/linalg/engine/threads.js';
import { noise } from '../../../src/linalg/vectors.js';
import { fromDense, range, relativeResidual, stiffness } from '../matrices.js';

afterAll(() => setThreads(availableParallelism()));

const random = (size: number, seed = 0) => new Float64Array(size).map((_, i) => noise(seed + i));
const distance = (x: Float64Array, y: Float64Array) => x.reduce((most, v, i) => Math.max(most, Math.abs(v - y[i]!)), 0);
const factorised = (A: CsrMatrix) => runTask(new Factoriser().factorise(A));
const changed = (A: CsrMatrix, change: (value: number, k: number) => number) => new CsrMatrix(A, A.values.map(change));

/** A bare solve for a known answer. */
function solved(A: CsrMatrix) {
  const { method, isPositive, apply, release } = factorised(A);
  const [b, x] = [A.apply(random(A.rows)), new Float64Array(A.rows)];
  apply(b, x);
  release();
  return { method, isPositive, x, error: distance(x, random(A.rows)), residual: relativeResidual(A, b, x) };
}

/** Flows along the edges of a grid of n × n nodes, which balance at the nodes. Without a leak, the level is free. */
function network(n: number, hasLeak: boolean) {
  const edges = range(n * n).flatMap((i) => [...(i % n > 0 ? [[i, i - 1]] : []), ...(i >= n ? [[i, i - n]] : [])]);
  if (hasLeak) edges.push([0]);
  const dense = range(edges.length + n * n).map((_, __, all) => all.map(() => 0));
  edges.forEach((ends, edge) => {
    dense[edge]![edge] = 2 + noise(edge);
    ends.forEach((node, k) => (dense[edge]![edges.length + node] = dense[edges.length + node]![edge] = 1 - 2 * k));
  });
  return fromDense(dense);
}

/** Its top fronts are wider than a panel and taller than a block. */
const body = stiffness({ cells: [10, 10, 10], elastic: true, fixed: (x) => x[0] === 0 }).A;

describe('LDLᵀ', () => {
  it.each([
    ['definite', body],
    ['negative definite', changed(stiffness({ cells: [30, 30], reaction: 1, fixed: () => false }).A, (v) => -v)],
    ['shifted', stiffness({ cells: [40, 40], degree: 2, reaction: -1.3 }).A],
    ['tridiagonal', stiffness({ cells: [20_000], reaction: 1 }).A],
    ['a saddle point', network(20, true)],
    ['symmetric to eight digits', changed(stiffness({ cells: [30, 30] }).A, (v, k) => v * (1 + 1e-8 * noise(k)))],
  ])('solves a matrix that is %s, to the same bits without WebAssembly', (kind, A) => {
    const { method, isPositive, x, error, residual } = solved(A);
    expect(isPositive).toBe(!/negative|shifted|saddle/.test(kind));
    expect(method).toBe('LDLᵀ');
    expect(error).toBeLessThan(1e-9);
    expect(residual).toBeLessThan(1e-12);
    expect(distance(withoutWebAssembly(() => solved(A)).x, x)).toBe(0);
  });

  it('solves small matrices of any pattern and signs, by one method or the other', () => {
    for (let n = 1; n < 90; n++) {
      const draw = (i: number, j: number) => noise(1e4 * n + 100 * Math.max(i, j) + Math.min(i, j));
      const entry = (i: number, j: number) => {
        if (i + j === n - 1) return 9;
        return Math.abs(draw(i, j)) < (i === j ? 0.7 : 3 / n) ? draw(i + 1e6, j + 1e6) : 0;
      };
      expect(solved(fromDense(range(n).map((i) => range(n).map((j) => entry(i, j))))).error).toBeLessThan(1e-11);
    }
  });

  it('takes entries whose mirror image is zero or missing for rounding', () => {
    const entry = (i: number, j: number) => {
      if (i === j) return 3;
      return Math.abs(i - j) === 1 ? -1 : noise(200 * i + j) > 0.9 ? 1e-17 : 0;
    };
    const { method, error } = solved(fromDense(range(200).map((i) => range(200).map((j) => entry(i, j)))));
    expect(method).toBe('LDLᵀ');
    expect(error).toBeLessThan(1e-14);
  });

  it('leaves to pivoting a matrix that is not symmetric, whatever the hint says', () => {
    const A = fromDense([
      [2, 1],
      [0, 2],
    ]);
    const x = new Float64Array(2);
    runTask(
      runTask(directSolver().prepare(A, { symmetric: true })).solve(Float64Array.of(3, 2), x, { tolerance: 0.1 }),
    );
    expect([...x]).toEqual([expect.closeTo(1, 14), expect.closeTo(1, 14)]);
    expect(solved(A).method).toBe('LU');
  });

  it('leaves to pivoting a matrix whose second pivot is zero in any order', () => {
    const { method, error } = solved(
      fromDense([
        [1, 1, 1],
        [1, 1, -1],
        [1, -1, 1],
      ]),
    );
    expect(method).toBe('LU');
    expect(error).toBeLessThan(1e-15);
  });

  it('does not let a substitute for a pivot hide that a saddle point is singular', () => {
    const A = network(12, false);
    expect(() => factorised(A)).toThrow('singular');
    const level = new Float64Array(A.rows).fill(1 / 12, A.rows - 144);
    const { method, apply } = runTask(new Factoriser().factorise(A, { kernel: [level] }));
    const [exact, x] = [A.apply(random(A.rows)), new Float64Array(A.rows)];
    apply(A.apply(exact), x);
    expect(method).toBe('LDLᵀ');
    expect(distance(x, exact)).toBeLessThan(1e-10);
  });

  it.each([
    ['in WebAssembly', () => factorised(body)],
    ['in JavaScript', () => withoutWebAssembly(() => factorised(body))],
  ])('gives several right-hand sides the bits that each gets alone, %s', (_, factorise) => {
    const { apply, applyToAll, release } = factorise();
    for (const count of [3, 5]) {
      const loads = range(count).map((i) => random(body.rows, 1e5 * i));
      const [solutions, alone] = [loads.map((b) => b.slice()), new Float64Array(body.rows)];
      applyToAll(loads, solutions);
      loads.forEach((b, i) => {
        apply(b, alone);
        expect(distance(solutions[i]!, alone)).toBe(0);
      });
    }
    release();
  });

  it('gives the same bits on any number of threads', () => {
    setThreads(1);
    const { x } = solved(body);
    setThreads(3);
    do expect(distance(solved(body).x, x)).toBe(0);
    while (stateOfThreads() !== 'helped');
  });

  it('solves as well after many solves, when it has packed the matrix for its residuals', () => {
    const prepared = runTask(directSolver().prepare(body));
    for (const seed of range(10)) {
      const [exact, x] = [random(body.rows, seed), random(body.rows, 1e5)];
      expect(runTask(prepared.solve(body.apply(exact), x, { tolerance: 1e-12 })).iterations).toBe(1);
      expect(distance(x, exact)).toBeLessThan(1e-10);
    }
  });

  it('reports a rising fraction of a long factorisation', () => {
    const { A } = stiffness({ cells: [14, 14, 14], elastic: true, fixed: (x) => x[0] === 0 });
    const reports: Progress[] = [];
    runTask(new Factoriser().factorise(A), { onProgress: (report) => reports.push(report) }).release();
    const fractions = reports.filter(({ stage }) => stage === 'factorisation').map(({ fraction }) => fraction!);
    expect(fractions.length).toBeGreaterThan(2);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBeGreaterThan(0.7);
    expect(fractions.at(-1)).toBeLessThanOrEqual(1);
  });
});
