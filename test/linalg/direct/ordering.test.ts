import { CsrMatrix, discontinuous, functionSpace, lagrange, runTask, structuredGrid, taylorHood } from 'barchan';
import { describe, expect, it } from 'vitest';
import { analyse, serves, type AssemblyTree } from '../../../src/linalg/direct/assembly-tree.js';
import { estimateWork } from '../../../src/linalg/direct/forecast.js';
import { couplings } from '../../../src/linalg/direct/graph.js';
import type { Positions } from '../../../src/linalg/direct/point-graph.js';
import { workOf } from '../../../src/linalg/direct/work.js';
import { transpose } from '../../../src/linalg/sparse-product.js';
import { noise } from '../../../src/linalg/vectors.js';
import { positionsOf } from '../../../src/solvers/positions.js';
import { fromDense, range, stiffness, type Problem } from '../matrices.js';

const free = () => false;
const graphOf = (A: CsrMatrix) => couplings(A, transpose(A));
const treeOf = (A: CsrMatrix, positions?: Positions) => runTask(analyse(graphOf(A), positions && (() => positions)));

function placed(problem: Problem, move = (x: number[]) => x) {
  const { A, point } = stiffness({ fixed: free, ...problem });
  const coordinates = Float64Array.from(range(A.rows).flatMap((i) => move(point(i))));
  return { A, positions: { dim: coordinates.length / A.rows, coordinates } };
}

/** A symbolic factorisation with sets. It checks that each front's border lies above it, and within the forecast. */
function checkTree(A: CsrMatrix, { unknowns, frontOf, childCount, widths, borders }: AssemblyTree) {
  const { start, items } = graphOf(A);
  const pending: Set<number>[] = [];
  const isSound = range(childCount.length).every((front) => {
    const own = [...unknowns.items.subarray(unknowns.start[front], unknowns.start[front + 1])];
    const inherited = pending.splice(pending.length - childCount[front]!).flatMap((border) => [...border]);
    const reached = [...inherited, ...own.flatMap((i) => [...items.subarray(start[i], start[i + 1])])];
    pending.push(new Set(reached.filter((i) => frontOf[i]! > front)));
    const fits = own.length === widths[front] && pending.at(-1)!.size <= borders[front]!;
    return fits && inherited.every((i) => frontOf[i]! >= front);
  });
  expect(isSound).toBe(true);
  expect(pending).toEqual([new Set()]);
  expect(unknowns.items).toHaveLength(A.rows);
}

describe('nested dissection', () => {
  it.each<[string, (x: number[]) => number[]]>([
    ['square', (x) => x],
    ['graded', (x) => x.map((c) => c ** 6)],
    ['stretched, far from the origin', ([x, y]) => [1e6 + x! + 1e-4 * y!, x! - 1e-4 * y!]],
    ['rolled up in space', ([x, y]) => [Math.cos(6 * x!), Math.sin(6 * x!), y!]],
  ])("stays below George's 31/4·k²·log₂k entries on a k × k grid that is %s", (_, move) => {
    const { A, positions } = placed({ cells: [64, 64] }, move);
    const tree = treeOf(A, positions);
    checkTree(A, tree);
    expect(workOf(tree).entries).toBeLessThan((31 / 4) * 64 ** 2 * 6);
  });

  it('takes far fewer flops than minimum degree on a cube', () => {
    const { A, positions } = placed({ cells: [18, 18, 18] });
    expect(workOf(treeOf(A, positions)).flops).toBeLessThan(0.6 * workOf(treeOf(A)).flops);
  });

  it('keeps the components at a point in one front', () => {
    const { A, positions } = placed({ cells: [40, 40], elastic: true });
    const tree = treeOf(A, positions);
    checkTree(A, tree);
    expect(tree.frontOf.every((front, i) => front === tree.frontOf[i ^ 1])).toBe(true);
  });

  it.each<[string, (x: number[]) => number[]]>([
    ['random', ([x, y]) => [noise(Math.round(4000 * x! + 60 * y!)), noise(Math.round(60 * x! + 5000 * y!))]],
    ['all the same', () => [1, 1]],
    ['not numbers', () => [NaN, NaN]],
  ])('is sound with positions that are %s', (_, move) => {
    const { A, positions } = placed({ cells: [60, 60] }, move);
    checkTree(A, treeOf(A, positions));
  });

  it('leaves an unknown that is coupled to all others for last', () => {
    const { A, positions } = placed({ cells: [60, 60] });
    const columnIndex = Int32Array.from([...range(A.rows), ...A.columnIndex.subarray(A.rowStart[1])]);
    const rowStart = A.rowStart.map((k, i) => (i === 0 ? 0 : k - A.rowStart[1]! + A.rows));
    const pattern = { rows: A.rows, columns: A.rows, rowStart, columnIndex };
    const bordered = new CsrMatrix(pattern, new Float64Array(columnIndex.length).fill(1));
    const tree = treeOf(bordered, positions);
    checkTree(bordered, tree);
    expect(tree.frontOf[0]).toBe(tree.widths.length - 1);
    expect(workOf(tree).entries).toBeLessThan(1.2 * workOf(treeOf(A, positions)).entries);
  });

  it('serves a matrix with more nonzeros between the same points, and none that joins other points', () => {
    const { A, positions } = placed({ cells: [40, 40], elastic: true });
    const without = (isDropped: (i: number, j: number) => boolean) => {
      const values = A.values.map(() => 1);
      for (let i = 0; i < A.rows; i++)
        for (let k = A.rowStart[i]!; k < A.rowStart[i + 1]!; k++) if (isDropped(i, A.columnIndex[k]!)) values[k] = 0;
      return new CsrMatrix(A, values);
    };
    const coupledAtPoints = without((i, j) => (i + j) % 2 === 1 && i >> 1 !== j >> 1);
    const cracked = without((i, j) => i < 100 !== j < 100);
    expect(serves(treeOf(coupledAtPoints, positions), graphOf(A))).toBe(true);
    expect(serves(treeOf(cracked, positions), graphOf(A))).toBe(false);
    expect(serves(treeOf(cracked, positions), { start: A.rowStart, items: A.columnIndex }, cracked.values)).toBe(true);
    expect(serves(treeOf(A, positions), graphOf(fromDense([[1]])))).toBe(false);
  });
});

describe('the positions of a space', () => {
  const grid = structuredGrid({ cells: [2, 1] });
  const sorted = ({ coordinates }: Positions) =>
    range(coordinates.length / 2)
      .map((i) => coordinates.subarray(2 * i, 2 * i + 2).join(' '))
      .sort();
  const lattice = (xs: number[], ys: number[]) => xs.flatMap((x) => ys.map((y) => `${x} ${y}`));
  const [corners, nodes] = [lattice([0, 0.5, 1], [0, 1]), lattice([0, 0.25, 0.5, 0.75, 1], [0, 0.5, 1])];

  it('are the middles of the entities that carry its unknowns', () => {
    expect(sorted(positionsOf(functionSpace(grid, lagrange(1))))).toEqual(corners.toSorted());
    expect(sorted(positionsOf(functionSpace(grid, taylorHood(2))))).toEqual([...nodes, ...nodes, ...corners].sort());
    expect(new Set(sorted(positionsOf(functionSpace(grid, discontinuous(2)))))).toEqual(
      new Set(['0.25 0.5', '0.75 0.5']),
    );
  });
});

describe('the estimate without an ordering', () => {
  it.each<Problem>([
    { cells: [70, 70] },
    { cells: [30, 30], degree: 2, elastic: true },
    { cells: [15, 15, 15] },
    { cells: [150, 4, 4] },
    { cells: [40, 40, 1] },
  ])('is within a factor of 2.5 in the entries and 3 in the flops: %j', (problem) => {
    const { A, positions } = placed(problem);
    const [estimate, work] = [estimateWork(A), workOf(treeOf(A, positions))];
    expect(Math.abs(Math.log(estimate.entries / work.entries))).toBeLessThan(Math.log(2.5));
    expect(Math.abs(Math.log(estimate.flops / work.flops))).toBeLessThan(Math.log(3));
  });

  it('counts one entry for each unknown that nothing is coupled to', () => {
    expect(estimateWork(stiffness({ cells: [5, 5], fixed: () => true }).A).entries).toBe(36);
    expect(estimateWork(fromDense([]))).toEqual({ entries: 0, flops: 0 });
  });
});
