import { convectionDiffusion, discontinuous, functionSpace, gridFunction, gridOperator, structuredGrid } from 'barchan';
import { readGmsh } from 'barchan/node';
import { describe, expect, it } from 'vitest';
import { runTask, type Task } from '../../src/base/progress.js';
import { CsrMatrix } from '../../src/linalg/csr-matrix.js';
import { gmres } from '../../src/linalg/gmres.js';
import { galerkinProduct } from '../../src/linalg/multigrid/galerkin-product.js';
import { multigrid } from '../../src/linalg/multigrid/multigrid.js';
import { tentativeProlongator } from '../../src/linalg/multigrid/tentative-prolongator.js';
import type { PreparedPreconditioner, SolverHints } from '../../src/linalg/solver.js';
import { multiply, transpose } from '../../src/linalg/sparse-product.js';
import { dot, noise } from '../../src/linalg/vectors.js';
import { jumpIterations } from './jump.js';
import {
  fromDense,
  range,
  relativeResidual,
  rigidBodyHints,
  solveWith,
  stiffness,
  upwind,
  withMultigrid,
  type Problem,
} from './matrices.js';
import { projectPath } from '../support/environment.js';

/** The iterations to 1e-8, once the residual is seen to be that small. */
function iterationsFor(A: CsrMatrix, b: Float64Array, hints: SolverHints = {}) {
  const { x, iterations } = solveWith(withMultigrid(), A, b, hints);
  expect(relativeResidual(A, b, x)).toBeLessThan(1e-8);
  return iterations;
}

function iterations(problem: Problem) {
  const system = stiffness(problem);
  return iterationsFor(system.A, system.b, problem.elastic ? rigidBodyHints(system) : {});
}

const random = (size: number, seed: number) => new Float64Array(size).map((_, i) => noise(seed * size + i));
const clamped = (x: number[]) => x[0] === 0;

describe('multigrid', () => {
  it.each<[string, Problem, number[]]>([
    ['1D', { cells: [500] }, [5000]],
    ['2D', { cells: [30, 30] }, [200, 200]],
    ['3D', { cells: [10, 10, 10] }, [24, 24, 24]],
    ['anisotropy', { cells: [30, 30], axes: [1, 1e-4] }, [100, 100]],
    ['2D elasticity', { cells: [16, 16], elastic: true, fixed: clamped }, [64, 64]],
    ['3D elasticity', { cells: [5, 5, 5], elastic: true, fixed: clamped }, [10, 10, 10]],
    ['elasticity on rollers', { cells: [16, 16], elastic: true, fixed: (x, c) => x[c] === 0 }, [48, 48]],
  ])('keeps its iteration count under refinement: %s', (_, problem, cells) => {
    expect(iterations({ ...problem, cells })).toBeLessThanOrEqual(Math.min(20, 1.5 * iterations(problem)));
  });

  it.each([2, 3, 4, 5, 6])('needs under 60 iterations for degree %i', (degree) => {
    expect(iterations({ cells: [10, 10], degree })).toBeLessThan(60);
  });

  it.each<[string, (x: number[]) => boolean]>([
    ['a chequerboard', ([x, y]) => (Math.floor(5 * x!) + Math.floor(5 * y!)) % 2 === 0],
    ['islands', (x) => x.every((c) => Math.floor(7 * c) % 2 === 1)],
    ['random cells', ([x, y]) => noise(Math.floor(1e3 * x! + 1e6 * y!)) > 0],
  ])('needs under 30 iterations for degree 2 with a jump of 10⁶ on %s', (_, isStiff) => {
    const { A, b } = stiffness({ cells: [30, 30], degree: 2, coefficient: (x) => (isStiff(x) ? 1e6 : 1) });
    // A load of 1 would make the solution so large that rounding alone left more than 1e-8.
    expect(iterationsFor(A, A.apply(random(b.length, 0)))).toBeLessThan(30);
    expect(solveWith(withMultigrid(), A, b).iterations).toBeLessThan(30);
  });

  it('needs under 60 iterations for degree 2 with a jump of 10⁶ on an unstructured mesh', async () => {
    expect(jumpIterations(await readGmsh(projectPath('docs/examples/meshes/plate.msh'))).iterations).toBeLessThan(60);
  });

  it.each([10, 1e3, 1e5])('lets GMRES finish without a restart on a vortex of speed %d', (speed) => {
    const A = upwind(120, speed);
    const b = new Float64Array(A.rows).fill(1);
    const { x, iterations } = solveWith(gmres({ preconditioner: multigrid() }), A, b);
    expect(relativeResidual(A, b, x)).toBeLessThan(1e-8);
    expect(iterations).toBeLessThan(50);
  });

  it.each([1, 2])('keeps its iteration count under refinement for SIPG of degree %i', (degree) => {
    const [coarse, fine] = [8, 24].map((n) => {
      const space = functionSpace(structuredGrid({ cells: [n, n] }), discontinuous(degree));
      const operator = gridOperator(space, convectionDiffusion(space, { f: 1, boundary: [{ dirichlet: 0 }] }));
      return iterationsFor(operator.jacobian(gridFunction(space)), operator.residual(gridFunction(space)));
    });
    expect(fine).toBeLessThan(Math.min(60, 2 * coarse!));
  });

  it('forms PᵀAP for nodes of any size', () => {
    const sparse = (columns: number) =>
      fromDense(
        range(20).map((i) => range(columns).map((j) => Math.max(0, noise(i * columns + j) - 0.5))),
        columns,
      );
    const [A, P] = [sparse(20), sparse(12)];
    const nodeOf = Int32Array.of(0, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2);
    const expected = multiply(transpose(P), multiply(A, P)).toDense().flat();
    expect(
      runTask(galerkinProduct(A, P, { vectors: [], nodeOf, nodeCount: 3 }))
        .toDense()
        .flat(),
    ).toEqual(expected.map((value): unknown => expect.closeTo(value, 13)));
  });

  it.each([false, true])('does not depend on the scale (elastic: %s)', (elastic) => {
    const counts = [2 ** -60, 1, 2 ** 60].map((scale) =>
      iterations({ cells: [30, 30], elastic, coefficient: () => scale }),
    );
    expect(new Set(counts).size).toBe(1);
  });

  it('follows a near-null vector that changes sign', () => {
    const { A, b } = stiffness({ cells: [50, 50] });
    const signs = random(A.rows, 0).map(Math.sign);
    const flipped = new CsrMatrix(A, A.values.slice());
    for (let i = 0; i < A.rows; i++)
      for (let k = A.rowStart[i]!; k < A.rowStart[i + 1]!; k++)
        flipped.values[k]! *= signs[i]! * signs[A.columnIndex[k]!]!;
    const load = b.map((value, i) => value * signs[i]!);
    expect(iterationsFor(flipped, load, { nearNullSpace: [signs] })).toBeLessThanOrEqual(iterationsFor(A, b) + 1);
  });

  it('gains from rigid-body modes over the constants of each component', () => {
    const system = stiffness({ cells: [40, 40], elastic: true, fixed: clamped });
    const hints = rigidBodyHints(system);
    expect(iterationsFor(system.A, system.b, hints)).toBeLessThan(
      iterationsFor(system.A, system.b, { nodes: hints.nodes }),
    );
  });

  it('solves for a free elastic body, and finds a load that is out of balance', () => {
    const system = stiffness({ cells: [30, 30], elastic: true, fixed: () => false });
    const { A, b } = system;
    const hints = rigidBodyHints(system);
    expect(iterationsFor(A, A.apply(random(A.rows, 0)), { ...hints, nullSpace: hints.nearNullSpace })).toBeLessThan(20);
    expect(() => solveWith(withMultigrid(), A, b, hints)).toThrow('singular');
  });

  it('copes with hundreds of floating parts', () => {
    const { A, b } = stiffness({
      cells: [2999],
      fixed: () => false,
      coefficient: ([x]) => Number(Math.floor(2999 * x!) % 5 !== 4) / 3,
    });
    expect(iterationsFor(A, A.apply(random(A.rows, 0)))).toBeLessThan(20);
    expect(() => solveWith(withMultigrid(), A, b)).toThrow('singular');
  });

  it('falls back on its smoother where nothing can be coarsened', () => {
    expect(iterations({ cells: [40, 40], axes: [0, 0], reaction: 1 })).toBeLessThan(15);
    const { A, b } = stiffness({ cells: [300] });
    expect(iterationsFor(A, b, { nearNullSpace: [0, 1, 2, 3, 4, 5].map((seed) => random(A.rows, seed)) })).toBeLessThan(
      300,
    );
  });

  it('is symmetric and positive, and leaves the matrix as it was', () => {
    const { A } = stiffness({ cells: [30, 30], degree: 2 });
    const before = A.values.slice();
    const cycle = runTask(multigrid().prepare(A, {}) as Task<PreparedPreconditioner>);
    const [u, v, Mu, Mv] = [0, 1, 2, 3].map((seed) => random(A.rows, seed));
    cycle.apply(u!, Mu!);
    cycle.apply(v!, Mv!);
    expect(dot(u!, Mv!) / dot(v!, Mu!)).toBeCloseTo(1, 10);
    expect(dot(u!, Mu!)).toBeGreaterThan(0);
    expect(A.values.every((value, k) => value === before[k])).toBe(true);
  });

  it('gives an aggregate as many orthonormal columns as the modes have rank there', () => {
    const vectors = [Float64Array.of(1, 1, 1, 1, 1, 0), Float64Array.of(2, 2, 0, 1, 5, 0)];
    const { T, coarse } = tentativeProlongator(
      { vectors, nodeOf: Int32Array.of(0, 1, 2, 3, 4, 5), nodeCount: 6 },
      { of: Int32Array.of(0, 0, 1, 1, 1, 1), count: 2 },
    );
    const closeTo = (values: Iterable<number>) => [...values].map((value): unknown => expect.closeTo(value, 12));
    expect([...coarse.nodeOf]).toEqual([0, 1, 1]);
    expect(multiply(transpose(T), T).toDense().flat()).toEqual(closeTo([1, 0, 0, 0, 1, 0, 0, 0, 1]));
    expect(coarse.vectors.map((vector) => [...T.apply(vector)])).toEqual(vectors.map(closeTo));
  });
});
