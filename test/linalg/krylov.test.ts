import {
  bicgstab,
  conjugateGradients,
  CsrMatrix,
  gmres,
  ilu0,
  jacobi,
  minres,
  multigrid,
  SolverError,
  ssor,
} from 'barchan';
import { describe, expect, it } from 'vitest';
import { noise } from '../../src/linalg/vectors.js';
import { fromDense, range, relativeResidual, solveWith, stiffness, upwind } from './matrices.js';

const random = (size: number) => new Float64Array(size).map((_, i) => noise(i));
const general = Object.entries({ bicgstab, gmres });
const all = Object.entries({ bicgstab, gmres, minres });
const preconditioners = Object.entries({ jacobi, ssor, ilu0, multigrid });

describe.each(all)('%s', (_, method) => {
  const { A, b } = stiffness({ cells: [16, 16] });

  it.each(preconditioners)('solves with %s, and reports the true residual', (_, preconditioner) => {
    const { x, history } = solveWith(method({ preconditioner: preconditioner() }), A, b);
    expect(relativeResidual(A, b, x)).toBeLessThan(1e-8);
    expect(history.at(-1)! / history[0]!).toBeCloseTo(relativeResidual(A, b, x), 12);
  });

  it('solves an indefinite system without a matrix, whatever the size of the data', () => {
    const shifted = stiffness({ cells: [10, 10], reaction: -0.6 }).A;
    const map = { rows: shifted.rows, columns: shifted.rows, apply: shifted.apply.bind(shifted) };
    const exact = random(map.rows);
    for (const scale of [1e-200, 1, 1e200]) {
      const { x } = solveWith(
        method(),
        map,
        shifted.apply(exact).map((v) => v * scale),
        {},
        1e-12,
      );
      expect(Math.max(...x.map((v, i) => Math.abs(v / scale - exact[i]!)))).toBeLessThan(1e-8);
    }
  });

  it('solves a saddle point on which the first step gains nothing', () => {
    const { x } = solveWith(
      method(),
      fromDense([
        [0, 2],
        [2, 0],
      ]),
      Float64Array.of(1, 0),
    );
    expect([...x]).toEqual([expect.closeTo(0, 8), expect.closeTo(0.5, 8)]);
  });

  it('stops at the level of rounding', () => {
    expect(relativeResidual(A, b, solveWith(method(), A, b, {}, 1e-30).x)).toBeLessThan(1e-13);
  });

  it('solves around a known kernel, and throws where there is no solution', () => {
    const free = stiffness({ cells: [12, 12], fixed: () => false });
    const load = free.A.apply(random(free.A.rows));
    const { x } = solveWith(
      method({ preconditioner: ilu0() }),
      free.A,
      load.map((v) => v + 1),
      { nullSpace: [free.b] },
    );
    expect(relativeResidual(free.A, load, x)).toBeLessThan(1e-8);
    for (const preconditioner of [undefined, ilu0(), multigrid()])
      expect(() =>
        solveWith(
          method({ preconditioner }),
          free.A,
          load.map((v) => v + 1),
        ),
      ).toThrow(/singular/);
  });

  it('names the iteration limit and a NaN', () => {
    expect(() => solveWith(method({ maxIterations: 2 }), A, b)).toThrow('maxIterations');
    const preconditioner = {
      name: 'broken',
      prepare: () => ({ apply: (_: unknown, out: Float64Array) => out.fill(NaN) }),
    };
    expect(() => solveWith(method({ preconditioner }), A, b)).toThrow('NaN');
  });
});

describe.each(general)('%s on convection', (_, method) => {
  it.each(preconditioners)('solves with %s', (_, preconditioner) => {
    for (const speed of [10, 1e4]) {
      const A = upwind(24, speed);
      const b = random(A.rows);
      expect(relativeResidual(A, b, solveWith(method({ preconditioner: preconditioner() }), A, b).x)).toBeLessThan(
        1e-8,
      );
    }
  });
});

describe('the Krylov methods', () => {
  it.each([gmres, minres])('need an iteration for each distinct eigenvalue (%#)', (method) => {
    // Each block has the eigenvalues 1 ± c.
    const A = fromDense(
      range(12).map((i) => range(12).map((j) => (i === j ? 1 : (i ^ 1) === j ? (i < 6 ? 2 : 5) : 0))),
    );
    expect(solveWith(method(), A, random(12)).iterations).toBe(4);
  });

  it('find that GMRES stalls on a cyclic shift longer than its memory', () => {
    const A = fromDense(range(8).map((i) => range(8).map((j) => Number(j === (i + 1) % 8))));
    const b = Float64Array.from(range(8), (i) => Number(i === 0));
    expect(solveWith(gmres({ restart: 8 }), A, b).iterations).toBe(8);
    expect(() => solveWith(gmres({ restart: 7 }), A, b)).toThrow('stalled');
  });

  it('refuse what they cannot do', () => {
    expect(() => solveWith(minres(), upwind(5, 10), random(25))).toThrow('not symmetric');
    expect(() =>
      solveWith(
        minres({ preconditioner: jacobi() }),
        fromDense([
          [-2, 1],
          [1, -2],
        ]),
        random(2),
      ),
    ).toThrow('not positive definite');
    expect(() => gmres({ restart: 0 })).toThrow('restart');
    expect(() => ssor({ relaxation: 2 })).toThrow('between 0 and 2');
  });
});

describe('the preconditioners', () => {
  it('ILU(0) is exact on a band, and SSOR on a triangle', () => {
    const banded = (above: number) =>
      fromDense(
        range(30).map((i) =>
          range(30).map((j) => (i === j ? 5 : j - i <= above && i - j <= 2 ? noise(30 * i + j) : 0)),
        ),
      );
    expect(solveWith(gmres({ preconditioner: ilu0() }), banded(2), random(30), {}, 1e-13).iterations).toBe(1);
    expect(solveWith(gmres({ preconditioner: ssor() }), banded(0), random(30), {}, 1e-13).iterations).toBe(1);
  });

  it('SSOR gains from over-relaxation', () => {
    const { A, b } = stiffness({ cells: [40, 40] });
    const count = (relaxation: number) =>
      solveWith(conjugateGradients({ preconditioner: ssor({ relaxation }) }), A, b).iterations;
    expect(count(1.7)).toBeLessThan(count(1));
  });

  it.each([jacobi, ssor, ilu0])('name a missing diagonal and a missing matrix (%#)', (preconditioner) => {
    const A: CsrMatrix = fromDense([
      [1, 1],
      [1, 0],
    ]);
    const solver = gmres({ preconditioner: preconditioner() });
    expect(() => solveWith(solver, A, random(2))).toThrow(SolverError);
    expect(() => solveWith(solver, { rows: 2, columns: 2, apply: A.apply.bind(A) }, random(2))).toThrow('matrix-free');
  });
});
