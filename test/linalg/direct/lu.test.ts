import { availableParallelism } from 'node:os';
import { CsrMatrix, functionSpace, gridOperator, runTask, setThreads, stokes, structuredGrid } from 'barchan';
import { taylorHood, type Progress } from 'barchan';
import { afterAll, describe, expect, it } from 'vitest';
import { analyse } from '../../../src/linalg/direct/assembly-tree.js';
import { couplings } from '../../../src/linalg/direct/graph.js';
import { factorise } from '../../../src/linalg/direct/lu/multifrontal.js';
import { equilibrate } from '../../../src/linalg/direct/scaling.js';
import { workOf } from '../../../src/linalg/direct/work.js';
import { withoutWebAssembly } from '../../../src/linalg/engine/heap.js';
import { Region } from '../../../src/linalg/engine/region.js';
import { transpose } from '../../../src/linalg/sparse-product.js';
import { noise, norm } from '../../../src/linalg/vectors.js';
import { positionsOf } from '../../../src/solvers/positions.js';
import { fromDense, range, relativeResidual, stiffness, upwind } from '../matrices.js';

const treeOf = (A: CsrMatrix) => runTask(analyse(couplings(A, transpose(A))));
const load = (A: CsrMatrix) => new Float64Array(A.rows).map((_, i) => noise(i));

function solved(A: CsrMatrix, onProgress?: (progress: Progress) => void) {
  const factors = runTask(factorise(A, treeOf(A)), { onProgress })!;
  const x = new Float64Array(A.rows);
  factors.solve(load(A), x);
  factors.release();
  return { x, entries: factors.entries };
}

/** Random entries in the pattern of A, times a weight. */
function randomised(A: CsrMatrix, weight: (i: number, j: number) => number) {
  const values = A.values.map((_, k) => noise(k));
  for (let i = 0; i < A.rows; i++)
    for (let k = A.rowStart[i]!; k < A.rowStart[i + 1]!; k++) values[k]! *= weight(i, A.columnIndex[k]!);
  return new CsrMatrix(A, values);
}

const patternOf = (cells: number[]) => stiffness({ cells, elastic: true, fixed: () => false }).A;
const dense = (n: number) => fromDense(range(n).map((i) => range(n).map((j) => noise(i * n + j))));
/** Each large entry is in a row four grid lines from its column, so the pivots of many fronts must wait. */
function shifted(side: number) {
  const { rows, rowStart, columnIndex } = upwind(side, 0);
  const far = (i: number) => (i + 4 * side) % rows;
  const lists = range(rows).map((i) => [...columnIndex.subarray(rowStart[i], rowStart[i + 1]), far(i)]);
  const start = Int32Array.from([0, ...lists.map((_, i) => rowStart[i + 1]! + i + 1)]);
  const sorted = Int32Array.from(lists.flatMap((list) => list.sort((a, b) => a - b)));
  const A = new CsrMatrix({ rows, columns: rows, rowStart: start, columnIndex: sorted });
  return randomised(A, (i, j) => (j === far(i) ? 1 : 1e-9));
}

afterAll(() => setThreads(availableParallelism()));

describe('the pivoting LU', () => {
  it.each<[string, () => CsrMatrix]>([
    ['convection', () => upwind(70, 500)],
    ['a dense matrix of several panels', () => dense(333)],
    ['random entries in 3D', () => randomised(patternOf([6, 6, 6]), () => 1)],
    ['a saddle point', () => randomised(patternOf([7, 6, 5]), (i, j) => (i % 3 === 0 && j % 3 === 0 ? 0 : 1))],
    ['pivots that must wait', () => shifted(48)],
  ])('solves to the same bits in WebAssembly, on two threads and in plain JavaScript: %s', (_, make) => {
    const A = make();
    setThreads(1);
    const { x } = solved(A);
    expect(relativeResidual(A, load(A), x)).toBeLessThan(1e-9);
    setThreads(2);
    for (const other of [solved(A).x, withoutWebAssembly(() => solved(A).x)])
      expect(other.findIndex((value, i) => value !== x[i])).toBe(-1);
  });

  it('keeps about six digits in single precision, with the same bits in plain JavaScript', () => {
    const A = upwind(90, 500);
    const coarse = () => {
      const factors = runTask(factorise(A, treeOf(A)))!;
      const x = new Float64Array(A.rows);
      factors.coarsen();
      factors.coarsen();
      factors.solve(load(A), x);
      factors.release();
      return x;
    };
    const [x, exact] = [coarse(), solved(A).x];
    const error = norm(x.map((value, i) => value - exact[i]!)) / norm(exact);
    expect(error).toBeGreaterThan(1e-10);
    expect(error).toBeLessThan(1e-5);
    expect(withoutWebAssembly(coarse).findIndex((value, i) => value !== x[i])).toBe(-1);
  });

  it('stores what was forecast, and finds more room if pivots must wait', () => {
    const share = (A: CsrMatrix) => solved(A).entries / (2 * workOf(treeOf(A)).entries - A.rows);
    expect(share(upwind(50, 500))).toBeCloseTo(1, 2);
    expect(share(shifted(48))).toBeGreaterThan(1.5);
  });

  it('delays hardly any pivots of Stokes flow', () => {
    const space = functionSpace(structuredGrid({ cells: [20, 20], shape: 'simplex' }), taylorHood(2));
    const flow = gridOperator(space, stokes(space, { mu: 1, boundary: [{ on: ['x0', 'y0', 'y1'], dirichlet: 0 }] }));
    const A = equilibrate(flow.jacobian(new Float64Array(space.size)), []).matrix;
    const tree = runTask(analyse(couplings(A, transpose(A)), () => positionsOf(space)));
    const factors = runTask(factorise(A, tree))!;
    expect(factors.entries).toBeLessThan(2 * workOf(tree).entries);
    factors.release();
  });

  it('gives no factors if a column is zero', () => {
    const A = randomised(dense(400), (_, j) => Number(j !== 123));
    expect(runTask(factorise(A, treeOf(A)))).toBeUndefined();
  });

  it('reports growing fractions, and survives a move of its memory at each', () => {
    const A = dense(800);
    const fractions: number[] = [];
    const { x } = solved(A, ({ fraction }) => {
      fractions.push(fraction!);
      new Region(2 ** 26, 'a test').release();
    });
    expect(relativeResidual(A, load(A), x)).toBeLessThan(1e-9);
    expect(fractions.length).toBeGreaterThan(1);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBeGreaterThan(0.7);
    expect(fractions.at(-1)).toBeLessThanOrEqual(1);
  });

  it('refuses factors that cannot fit, and says how large they are', () => {
    const A = dense(3);
    const tree = treeOf(A);
    tree.widths[0] = 2 ** 22;
    expect(() => runTask(factorise(A, tree))).toThrow(
      /no room for the factors of the matrix: at least \d+ TB .* Choose an iterative solver/,
    );
  });
});
