/** Chains of springs, whose links are dealt out to all processes but the last. Every process holds every unknown. */
import assert from 'node:assert/strict';
import { petsc } from 'barchan/mpi';
import { runTask } from '../../../src/base/progress.js';
import { CsrMatrix } from '../../../src/linalg/csr-matrix.js';
import type { Distribution } from '../../../src/linalg/distribution.js';
import type { SolverHints } from '../../../src/linalg/solver.js';
import { communicator } from '../../../src/mpi/communicator.js';

const processes = communicator();
const { rank, size } = processes;
const vector = (n: number, f: (i: number) => number) => new Float64Array(n).map((_, i) => f(i));

/** `chains` chains of n unknowns each, one after the other. */
function springs(n: number, { chains = 1, ground = 0, drift = 0 } = {}) {
  const total = n * chains;
  const ownerOf = (i: number) => Math.floor(((i % n) * Math.max(1, size - 1)) / n);
  const order = [...new Array(total).keys()].sort((i, j) => ownerOf(i) - ownerOf(j) || i - j);
  const globalIndex = new Float64Array(total);
  order.forEach((i, position) => (globalIndex[i] = position));
  const isOwned = new Uint8Array(vector(total, (i) => Number(ownerOf(i) === rank)));
  const distribution: Distribution = {
    communicator: processes,
    globalSize: total,
    firstOwned: order.filter((i) => ownerOf(i) < rank).length,
    ownedCount: order.filter((i) => isOwned[i]).length,
    globalIndex,
    isOwned,
    accumulate(x) {
      processes.allReduce(x, 'sum');
    },
    synchronise(x) {
      x.set(x.map((value, i) => (isOwned[i] ? value : 0)));
      this.accumulate(x);
    },
  };
  const [starts, columns, values] = [[0], [] as number[], [] as number[]];
  for (let i = 0; i < total; i++) {
    const left = i % n > 0 ? isOwned[i - 1]! : 0;
    const right = i % n < n - 1 ? isOwned[i]! : 0;
    [-left * (1 + drift), left * (1 + drift) + right + ground * isOwned[i]!, -right].forEach((value, k) => {
      if (value === 0) return;
      columns.push(i + k - 1);
      values.push(value);
    });
    starts.push(columns.length);
  }
  const pattern = {
    rows: total,
    columns: total,
    rowStart: new Int32Array(starts),
    columnIndex: new Int32Array(columns),
  };
  return { A: new CsrMatrix(pattern, new Float64Array(values)), distribution };
}

type Springs = ReturnType<typeof springs>;

/** Returns a check that the solver finds a known solution, of mean zero, with the given method. */
function prepare({ A, distribution }: Springs, hints: SolverHints, method: string, options = '') {
  const log: string[] = [];
  const listen = { onProgress: ({ message }: { message: string }) => log.push(message) };
  const prepared = runTask(petsc({ options }).prepare(A, { ...hints, distribution }), listen);
  return () => {
    const exact = vector(A.rows, (i) => Math.cos((14 * Math.PI * i) / A.rows));
    const [b, x] = [new Float64Array(A.rows), new Float64Array(A.rows)];
    A.apply(exact, b);
    distribution.accumulate(b);
    const { iterations, history } = runTask(prepared.solve(b, x, { tolerance: 1e-12 }), listen);
    assert.equal(history.length, iterations + 1);
    assert.ok(x.every((value, i) => Math.abs(value - exact[i]!) < 1e-8));
    assert.ok(log.findLast((message) => !message.includes('residual'))!.endsWith(method), log.join('\n'));
  };
}

const symmetric = { symmetric: true };
const grounded = springs(3000, { ground: 0.01 });
const first = prepare(grounded, symmetric, 'hypre');
first();
prepare(springs(3000, { ground: 0.01, drift: 0.5 }), {}, 'hypre')();
prepare(springs(50, { ground: -1.5 }), symmetric, 'LU factors')();
prepare(springs(3000, { ground: -0.7 }), symmetric, 'LU factors')();
for (const [n, method] of [[50, 'LU factors'] as const, [3000, 'hypre'] as const])
  prepare(springs(n), { ...symmetric, nullSpace: [vector(n, () => 1)] }, method)();

const nodes = new Int32Array(vector(3000, (i) => i % 1500));
const nearNullSpace = [vector(3000, () => 1), vector(3000, (i) => Number(i < 1500))];
prepare(springs(1500, { chains: 2, ground: 0.01 }), { ...symmetric, nodes, nearNullSpace }, 'GAMG')();

// Its PETSc objects have been freed by now.
first();

for (const options of ['-pc_type bjacobi -sub_pc_type icc', '-ksp_type preonly -pc_type cholesky'])
  prepare(grounded, symmetric, 'the given options', options)();
assert.throws(prepare(grounded, symmetric, '', '-pc_tpye jacobi'), /did not use the option -pc_tpye/);
assert.throws(prepare(grounded, symmetric, '', '-pc_type magic'), /PC type magic/);
assert.throws(prepare(springs(3000), symmetric, '', '-pc_type none -ksp_max_it 2'), { reason: 'iteration-limit' });

const solve = (A: CsrMatrix, hints: SolverHints, b: Float64Array) => {
  const x = new Float64Array(b.length);
  runTask(runTask(petsc().prepare(A, hints)).solve(b, x, { tolerance: 1e-10 }));
  return x;
};
for (const n of [50, 3000]) {
  const { A, distribution } = springs(n);
  const load = vector(n, () => 1);
  assert.throws(() => solve(A, { ...symmetric, distribution }, load), { code: 'singular' });
  if (rank === 0) load[0] = NaN;
  assert.throws(() => solve(A, { distribution }, load), { code: 'not-finite' });
}

// Data whose squares underflow or overflow.
for (const scale of [1e-200, 1e200]) {
  const { A, distribution } = springs(50, { ground: 0.5 });
  const x = solve(
    A,
    { distribution },
    vector(50, () => scale),
  );
  assert.ok(x.every((value) => Math.abs(value / scale - 2) < 1e-8));
}

// A system that one process has to itself, with a lone row: 2x = 2, x + 4y = 9.
if (rank === 0) {
  const pattern = { rows: 2, columns: 2, rowStart: Int32Array.of(0, 1, 3), columnIndex: Int32Array.of(0, 0, 1) };
  assert.deepEqual([...solve(new CsrMatrix(pattern, Float64Array.of(2, 1, 4)), {}, Float64Array.of(2, 9))], [1, 2]);
  assert.throws(() => solve(new CsrMatrix(pattern, Float64Array.of(1e-300, 0, 1)), {}, Float64Array.of(1e300, 1)), {
    code: 'not-finite',
  });
  assert.throws(
    () =>
      solve(
        grounded.A,
        null as never,
        vector(3000, () => 1),
      ),
    { code: 'invalid-argument' },
  );
  console.log('solved');
}
