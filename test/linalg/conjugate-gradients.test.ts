import { describe, expect, it } from 'vitest';
import { runTask, runTaskAsync } from '../../src/base/progress.js';
import { conjugateGradients } from '../../src/linalg/conjugate-gradients.js';
import { CsrMatrix } from '../../src/linalg/csr-matrix.js';
import { SolverError } from '../../src/linalg/solver-error.js';
import type { LinearMap, Preconditioner } from '../../src/linalg/solver.js';
import { fromDense, range, relativeResidual, solveWith, stiffness, withMultigrid } from './matrices.js';

const matrixFree = (A: CsrMatrix): LinearMap => ({ rows: A.rows, columns: A.columns, apply: (x, y) => A.apply(x, y) });
const diagonal = (values: number[]) => fromDense(values.map((value, i) => values.map((_, j) => (i === j ? value : 0))));
const ones = (n: number) => new Float64Array(n).fill(1);

function failureOf(work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (error instanceof SolverError) return error;
    throw error;
  }
  throw new Error('The solver did not fail');
}

describe.each([
  ['conjugate gradients', conjugateGradients()],
  ['conjugate gradients with multigrid', withMultigrid()],
])('%s', (name, solver) => {
  it('has its name', () => {
    expect(solver.name).toBe(name);
  });

  it('finds the parabola that solves −u″ = 1', () => {
    const { A, b } = stiffness({ cells: [400] });
    const { x, history, iterations } = solveWith(solver, A, b, {}, 1e-12);
    for (const i of range(401)) expect(x[i]).toBeCloseTo((i * (400 - i)) / 2, 6);
    expect(history).toHaveLength(iterations + 1);
    expect(history[0]).toBeCloseTo(Math.sqrt(399), 12);
  });

  it.each([1e-100, 1e-18, 1e18, 1e100])('meets boundary values beside a matrix of scale %d', (scale) => {
    const { A, b, point } = stiffness({ cells: [20, 20], coefficient: () => scale });
    const exact = b.map((_, i) => 1 + Math.sin(point(i)[0]! + 3 * point(i)[1]!));
    const { x } = solveWith(solver, A, A.apply(exact), {}, 1e-12);
    exact.forEach((value, i) => {
      expect(x[i]).toBeCloseTo(value, 9);
    });
  });

  it.each([1e-200, 1e200])('takes a right-hand side of size %d', (scale) => {
    const { x } = solveWith(
      solver,
      fromDense([
        [2, -1],
        [-1, 2],
      ]),
      Float64Array.of(3 * scale, 0),
    );
    expect(x[0]! / scale).toBeCloseTo(2, 12);
  });

  it('solves empty, single and diagonal systems, and a zero right-hand side', () => {
    expect(solveWith(solver, diagonal([]), ones(0)).iterations).toBe(0);
    expect([...solveWith(solver, diagonal([4]), ones(1)).x]).toEqual([0.25]);
    const values = range(300).map((i) => 2 ** (i - 150));
    expect([...solveWith(solver, diagonal(values), ones(300)).x]).toEqual(values.map((value) => 1 / value));
    expect(solveWith(solver, stiffness({ cells: [9] }).A, new Float64Array(10)).history).toEqual([0]);
  });

  it('stops where rounding allows no better, and does nothing from there', () => {
    const { A, b } = stiffness({ cells: [20, 20] });
    const { x, history } = solveWith(solver, A, b, {}, 1e-300);
    expect(relativeResidual(A, b, x)).toBeLessThan(1e-13);
    expect(history.at(-1)! / history[0]!).toBeCloseTo(relativeResidual(A, b, x), 20);
    expect(runTask(runTask(solver.prepare(A)).solve(b, x, { tolerance: 1e-8 })).iterations).toBe(0);
  });

  it.each([[[1]], [[4]], [[300]], [[5, 5]], [[40, 40]], [[8, 8, 8]]])(
    'handles a floating body of %j cells',
    (cells) => {
      const { A, b, point } = stiffness({ cells, degree: cells.length < 3 ? 2 : 1, fixed: () => false });
      const exact = b.map((_, i) => (point(i)[0]! - 0.5) ** 3);
      const load = A.apply(exact);
      const { x } = solveWith(
        solver,
        A,
        load.map((value) => value + 0.01),
        { nullSpace: [b] },
        1e-12,
      );
      expect(x.reduce((worst, value, i) => Math.max(worst, Math.abs(value - exact[i]!)), 0)).toBeLessThan(1e-9);
      expect(relativeResidual(A, load, solveWith(solver, A, load).x)).toBeLessThan(1e-8);

      for (const unbalanced of [b, load.map((value) => value + 1e-3), b.map((_, i) => Number(i === 0))]) {
        const error = failureOf(() => solveWith(solver, A, unbalanced));
        expect(error.code).toBe('singular');
        expect(error.message).toContain('Dirichlet');
        expect(error.history.length).toBeLessThan(name.includes('multigrid') ? 40 : 1000);
      }
    },
  );

  it('finds an unknown that no equation holds', () => {
    expect(failureOf(() => solveWith(solver, diagonal([1, 0, 1]), ones(3))).code).toBe('singular');
  });

  it('refuses a matrix that is indefinite, negative or not symmetric', () => {
    for (const problem of [{ reaction: -0.1 }, { coefficient: () => -1 }]) {
      const { A, b } = stiffness({ cells: [30, 30], ...problem });
      expect(failureOf(() => solveWith(solver, A, b)).reason).toBe('not-positive-definite');
    }
    expect(
      failureOf(() =>
        solveWith(
          solver,
          fromDense([
            [2, 1],
            [-1, 2],
          ]),
          ones(2),
        ),
      ).reason,
    ).toBe('not-symmetric');
  });

  it('names the entry that is not finite', () => {
    expect(() =>
      solveWith(
        solver,
        fromDense([
          [2, 1],
          [NaN, 2],
        ]),
        ones(2),
      ),
    ).toThrow('(1, 0) of the matrix is NaN');
    expect(() => solveWith(solver, diagonal([1, 1]), Float64Array.of(0, Infinity))).toThrow('1 of the right-hand side');
    expect(failureOf(() => solveWith(solver, diagonal([1e-300]), Float64Array.of(1e300))).code).toBe('not-finite');
  });

  it('gives the same numbers when run asynchronously, and reports each iteration', async () => {
    const { A, b } = stiffness({ cells: [20, 20] });
    const x = new Float64Array(A.rows);
    const seen: unknown[] = [];
    const prepared = await runTaskAsync(solver.prepare(A));
    const { iterations } = await runTaskAsync(prepared.solve(b, x, { tolerance: 1e-8 }), {
      onProgress: ({ iteration }) => seen.push(iteration),
    });
    expect(x).toEqual(solveWith(solver, A, b).x);
    expect(seen).toEqual(range(iterations).map((i) => i + 1));
  });
});

describe('conjugate gradients on maps and preconditioners of a user', () => {
  const { A, b } = stiffness({ cells: [20, 20] });
  const using = (apply: (r: Float64Array, out: Float64Array) => void) =>
    conjugateGradients({ preconditioner: { name: 'mine', prepare: () => ({ apply }) } satisfies Preconditioner });

  it('needs as many iterations as there are distinct eigenvalues', () => {
    const map = matrixFree(diagonal([1, 2, 3, 1, 2, 3]));
    expect(solveWith(conjugateGradients(), map, ones(6)).iterations).toBe(3);
    const inverse = using((r, out) => {
      out.set(r.map((value, i) => value / (1 + (i % 3))));
    });
    expect(solveWith(inverse, map, ones(6)).iterations).toBe(1);
  });

  it('says that multigrid needs entries', () => {
    expect(() => solveWith(withMultigrid(), matrixFree(A), b)).toThrow(/multigrid needs the entries.*matrix-free/);
  });

  it('throws at the iteration limit, with the history', () => {
    const error = failureOf(() => solveWith(conjugateGradients({ maxIterations: 3 }), A, b));
    expect(error).toMatchObject({ code: 'not-converged', reason: 'iteration-limit' });
    expect(error.history).toHaveLength(4);
    expect(error.message).toContain('Residuals up to iteration 3: 1.9e+1');
  });

  it('notices a stall, a map that is not linear and a preconditioner that gives NaN', () => {
    const skew = new CsrMatrix(
      A,
      A.values.map((value, k) => (value < 0 ? value * (1 + 3 * Math.sin(k)) : 4 * value)),
    );
    const rotation = fromDense([
      [1, 5],
      [-5, 1],
    ]);
    expect(failureOf(() => solveWith(conjugateGradients(), skew, b)).reason).toBe('not-symmetric');
    expect(failureOf(() => solveWith(conjugateGradients(), rotation, ones(2), { symmetric: true })).reason).toBe(
      'stalled',
    );
    const rounded: LinearMap = { ...matrixFree(A), apply: (x, out) => A.apply(x.map(Math.fround), out) };
    expect(failureOf(() => solveWith(conjugateGradients(), rounded, b, {}, 1e-12)).reason).toBe('stalled');
    expect(
      failureOf(() =>
        solveWith(
          using((_, out) => out.fill(NaN)),
          A,
          b,
        ),
      ).code,
    ).toBe('not-finite');
  });

  it('refuses wrong options, sizes and hints', () => {
    const solver = conjugateGradients();
    expect(() => conjugateGradients({ maxIteration: 3 } as never)).toThrow('no option "maxIteration"');
    expect(() => conjugateGradients({ preconditioner: withMultigrid as never })).toThrow('such as multigrid()');
    expect(() => solveWith(solver, fromDense([[1, 2]], 2), ones(1))).toThrow('square');
    expect(() => solveWith(solver, A, ones(3))).toThrow('must have 441 entries');
    expect(() => solveWith(solver, A, b, {}, 0)).toThrow('tolerance must be a positive number');
    expect(() => solveWith(solver, A, b, { nodes: new Int32Array(3) })).toThrow('441 node numbers');
    expect(() => solveWith(solver, A, b, { nullSpace: [b] })).toThrow('does not map nullSpace[0] to zero');
  });
});
