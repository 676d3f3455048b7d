import { runTask } from '../../src/base/progress.js';
import { conjugateGradients } from '../../src/linalg/conjugate-gradients.js';
import { CsrMatrix, findEntry } from '../../src/linalg/csr-matrix.js';
import { multigrid } from '../../src/linalg/multigrid/multigrid.js';
import type { LinearMap, LinearSolver, SolverHints } from '../../src/linalg/solver.js';

export const range = (n: number) => Array.from({ length: n }, (_, i) => i);

/** The sparse matrix of the entries that are not zero. */
export function fromDense(dense: readonly (readonly number[])[], columns = dense.length) {
  const kept = dense.map((row) => range(columns).filter((j) => row[j] !== 0));
  const rowStart = new Int32Array(dense.length + 1);
  kept.forEach((row, i) => (rowStart[i + 1] = rowStart[i]! + row.length));
  const values = Float64Array.from(kept.flatMap((row, i) => row.map((j) => dense[i]![j]!)));
  return new CsrMatrix({ rows: dense.length, columns, rowStart, columnIndex: Int32Array.from(kept.flat()) }, values);
}

/** ∫ φᵢ⁽ᵃ⁾·φⱼ⁽ᵇ⁾ over [0, 1] as [a][b][i][j], for the equispaced Lagrange basis. */
function lineIntegrals(degree: number) {
  // Coefficients in t = 2x − 1, which keeps them small.
  const node = (i: number) => (2 * i) / degree - 1;
  const basis = range(degree + 1).map((i) =>
    range(degree + 1)
      .filter((j) => j !== i)
      .reduce((p, j) => [...p, 0].map((c, k) => ((p[k - 1] ?? 0) - node(j) * c) / (node(i) - node(j))), [1]),
  );
  const both = [basis, basis.map((p) => p.slice(1).map((c, k) => 2 * (k + 1) * c))];
  const integral = (p: number[], q: number[]) =>
    p.flatMap((c, k) => q.map((d, l) => ((k + l) % 2 ? 0 : (c * d) / (k + l + 1)))).reduce((a, b) => a + b);
  return both.map((left) => both.map((right) => left.map((p) => right.map((q) => integral(p, q)))));
}

export interface Problem {
  cells: number[];
  degree?: number;
  /** A factor for each cell, from its centre in the unit cube. */
  coefficient?: (centre: number[]) => number;
  /** Diffusion along each axis. */
  axes?: number[];
  reaction?: number;
  /** Elasticity with λ = 1.5 and μ = 1, in place of diffusion. */
  elastic?: boolean;
  /** Which unknowns have identity rows; by default the whole boundary. */
  fixed?: (point: number[], component: number) => boolean;
}

/** The Qk matrix on cells of side 1, with a load of 1 on each free unknown, and the unknowns' places in the unit cube. */
export function stiffness(problem: Problem) {
  const { cells, degree = 1, coefficient = () => 1, elastic = false } = problem;
  const { fixed = (x: number[]) => x.some((c) => c === 0 || c === 1) } = problem;
  const block = elastic ? cells.length : 1;
  const sizes = cells.map((n) => n * degree + 1);
  const nodeAt = (index: number[]) => index.reduceRight((sum, i, d) => sum * sizes[d]! + i, 0);
  const A = new CsrMatrix(patternOf(sizes, degree, block));
  const localSizes = cells.map(() => degree + 1);
  const locals = range(product(localSizes)).map((i) => digits(i, localSizes));
  const offsets = locals.flatMap((index) => range(block).map((c) => nodeAt(index) * block + c));
  const local = cellMatrix(problem, locals, block);
  const point = (i: number) => digits(Math.floor(i / block), sizes).map((k, d) => k / (sizes[d]! - 1));
  const b = new Float64Array(A.rows).map((_, i) => (fixed(point(i), i % block) ? 0 : 1));

  for (let cell = 0; cell < product(cells); cell++) {
    const index = digits(cell, cells);
    const factor = coefficient(index.map((k, d) => (k + 0.5) / cells[d]!));
    const first = nodeAt(index) * degree * block;
    offsets.forEach((i, row) => {
      offsets.forEach((j, column) => {
        if (b[first + i] && b[first + j])
          A.values[findEntry(A, first + i, first + j)]! += factor * local[row]![column]!;
      });
    });
  }
  for (let i = 0; i < A.rows; i++) if (b[i] === 0) A.values[findEntry(A, i, i)] = 1;
  return { A, b, point, block };
}

function cellMatrix({ cells, degree = 1, axes, reaction = 0, elastic }: Problem, locals: number[][], block: number) {
  const line = lineIntegrals(degree);
  /** ∫ ∂ₐφᵢ·∂ᵦφⱼ, where −1 means no derivative. */
  const term = (i: number[], a: number, j: number[], b: number) =>
    product(i.map((_, d) => line[Number(d === a)]![Number(d === b)]![i[d]!]![j[d]!]!));
  const laplace = (i: number[], j: number[]) =>
    cells.reduce((sum, _, d) => sum + (axes?.[d] ?? 1) * term(i, d, j, d), reaction * term(i, -1, j, -1));
  const entry = (i: number[], a: number, j: number[], b: number) =>
    (a === b ? laplace(i, j) : 0) + (elastic ? 1.5 * term(i, a, j, b) + term(i, b, j, a) : 0);
  const unknowns = locals.flatMap((index) => range(block).map((c) => [index, c] as const));
  return unknowns.map(([i, a]) => unknowns.map(([j, b]) => entry(i, a, j, b)));
}

function patternOf(sizes: number[], degree: number, block: number) {
  const neighbours = sizes.map((size) =>
    range(size).map((i) => {
      const low = Math.max(0, Math.floor((i - 1) / degree) * degree);
      return range(Math.min(size - 1, Math.ceil((i + 1) / degree) * degree) - low + 1).map((k) => low + k);
    }),
  );
  const rows = product(sizes) * block;
  const rowStart = new Int32Array(rows + 1);
  const columnIndex = new Int32Array(block * block * product(neighbours.map((line) => line.flat().length)));
  for (let i = 0, k = 0; i < rows; i++) {
    const index = digits(Math.floor(i / block), sizes);
    const visit = (d: number, node: number) => {
      if (d < 0) for (let c = 0; c < block; c++) columnIndex[k++] = node * block + c;
      else for (const j of neighbours[d]![index[d]!]!) visit(d - 1, node * sizes[d]! + j);
    };
    visit(sizes.length - 1, 0);
    rowStart[i + 1] = k;
  }
  return { rows, columns: rows, rowStart, columnIndex };
}

const product = (factors: number[]) => factors.reduce((a, b) => a * b, 1);

function digits(number: number, bases: number[]) {
  let rest = number;
  return bases.map((base) => {
    const digit = rest % base;
    rest = (rest - digit) / base;
    return digit;
  });
}

/** Nodes and rigid-body modes of an elastic problem on equally many cells along each axis. */
export function rigidBodyHints({ A, point, block }: ReturnType<typeof stiffness>) {
  const field = (f: (x: number[], c: number) => number) =>
    new Float64Array(A.rows).map((_, i) => f(point(i), i % block));
  const translations = range(block).map((a) => field((_, c) => Number(c === a)));
  const rotations = range(block).flatMap((a) =>
    range(a).map((b) => field((x, c) => (c === a ? x[b]! : c === b ? -x[a]! : 0))),
  );
  const nodes = new Int32Array(A.rows).map((_, i) => Math.floor(i / block));
  return { nodes, nearNullSpace: [...translations, ...rotations] };
}

export const withMultigrid = () => conjugateGradients({ preconditioner: multigrid() });

export function solveWith(
  solver: LinearSolver,
  A: LinearMap,
  b: Float64Array,
  hints: SolverHints = {},
  tolerance = 1e-8,
) {
  const x = new Float64Array(b.length);
  return { x, ...runTask(runTask(solver.prepare(A, hints)).solve(b, x, { tolerance })) };
}

/** ‖b − A·x‖ / ‖b‖ */
export function relativeResidual(A: CsrMatrix, b: Float64Array, x: Float64Array) {
  const squares = (v: Float64Array) => v.reduce((sum, value) => sum + value * value, 0);
  return Math.sqrt(squares(A.apply(x).map((value, i) => b[i]! - value)) / squares(b));
}

/** Upwind differences for −Δu + β·∇u on n × n inner points of the unit square, where β turns about the centre. */
export function upwind(n: number, speed: number) {
  const rowStart = new Int32Array(n * n + 1);
  const [columns, values]: [number[], number[]] = [[], []];
  for (let row = 0; row < n * n; row++) {
    const [i, j] = [row % n, Math.floor(row / n)];
    const [bx, by] = [(speed * (0.5 - j / n)) / n, (speed * (i / n - 0.5)) / n];
    const add = (isInside: boolean, column: number, value: number) => {
      if (!isInside) return;
      columns.push(column);
      values.push(value);
    };
    add(j > 0, row - n, -1 - Math.max(by, 0));
    add(i > 0, row - 1, -1 - Math.max(bx, 0));
    add(true, row, 4 + Math.abs(bx) + Math.abs(by));
    add(i < n - 1, row + 1, -1 - Math.max(-bx, 0));
    add(j < n - 1, row + n, -1 - Math.max(-by, 0));
    rowStart[row + 1] = columns.length;
  }
  return new CsrMatrix(
    { rows: n * n, columns: n * n, rowStart, columnIndex: Int32Array.from(columns) },
    Float64Array.from(values),
  );
}
