import { conjugateGradients, CsrMatrix, directSolver, gmres, jacobi, multigrid, runTask, solveLinear } from 'barchan';
import { describe, expect, it } from 'vitest';
import { fromDense, upwind } from './matrices.js';

const A = fromDense([
  [2, 1],
  [1, 3],
]);
const b = Float64Array.of(4, 7);
const near = (...values: number[]) => values.map((value): unknown => expect.closeTo(value, 7));
const mapOf = (M: CsrMatrix) => ({ rows: M.rows, columns: M.columns, apply: M.apply.bind(M) });

describe('solveLinear', () => {
  it.each([
    ['a matrix', A, 'sparse LU', A],
    ['a symmetric map', mapOf(A), 'MINRES', A],
    ['any other map', mapOf(upwind(4, 10)), 'GMRES', upwind(4, 10)],
  ])('chooses a method for %s', (_, map, method, matrix) => {
    const exact = new Float64Array(map.rows).map((_, i) => i + 1);
    const messages: string[] = [];
    const x = solveLinear(map, matrix.apply(exact), { onProgress: ({ message }) => messages.push(message) });
    expect([...x]).toEqual(near(...exact));
    expect(messages.at(-1)).toContain(method);
  });

  it('takes a solver and a tolerance', () => {
    // One step of steepest descent gives x = (bᵀb / bᵀAb)·b.
    const x = solveLinear(A, b, { solver: conjugateGradients(), tolerance: 0.5 });
    expect([...x]).toEqual(near((4 * 65) / 235, (7 * 65) / 235));
  });

  it("keeps the start's part along the kernel, and changes no argument", () => {
    const spring = fromDense([
      [1, -1],
      [-1, 1],
    ]);
    const [load, initial] = [Float64Array.of(-2, 2), Float64Array.of(5, 5)];
    expect([...solveLinear(spring, load, { initial, hints: { nullSpace: [initial] } })]).toEqual(near(4, 6));
    expect([...load, ...initial]).toEqual([-2, 2, 5, 5]);
    expect(() => solveLinear(spring, load)).toThrow('singular');
  });

  it('throws where the solution overflows', () => {
    expect(() => solveLinear(fromDense([[1e-300]]), Float64Array.of(1e300))).toThrow('NaN or infinite');
  });

  it('tests the matrix where symmetry is not promised', () => {
    expect([...solveLinear(A, b, { solver: conjugateGradients(), hints: { symmetric: false } })]).toEqual(near(1, 2));
  });

  it.each([
    [{ tol: 1e-8 }, 'no option "tol"'],
    [{ tolerance: 1 }, 'tolerance must be below 1'],
    [{ initial: new Float64Array(3) }, 'initial must have 2 entries'],
    [{ solver: directSolver }, 'such as directSolver(), not a function'],
    [{ solver: multigrid() }, 'an object with a solve method'],
    [{ solver: { name: 'mine', prepare: () => ({}) } }, 'must be a generator'],
    [{ hints: null }, 'takes an object'],
    [{ hints: { symmetric: 'no' } }, 'symmetric must be true or false'],
    [{ hints: { positiveDefinite: true } }, 'it has symmetric, positiveSemidefinite'],
    [{ hints: { nodes: Int32Array.of(0, 2e9) } }, 'node numbers'],
  ])('refuses the options %o', (options, message) => {
    expect(() => solveLinear(A, b, options as never)).toThrow(message);
  });

  it('refuses plain lists', () => {
    expect(() => solveLinear(A.toDense() as never, b)).toThrow('needs a CsrMatrix or');
    expect(() => solveLinear(A, [4, 7] as never)).toThrow('must be a Float64Array');
  });

  it('refuses a map or a preconditioner that returns its result', () => {
    const apply = (x: Float64Array) => A.apply(x);
    expect(() => solveLinear({ rows: 2, columns: 2, apply }, b)).toThrow("map's apply(x, out) must write");
    const solver = gmres({ preconditioner: { name: 'mine', prepare: () => ({ apply }) } });
    expect(() => solveLinear(A, b, { solver })).toThrow("preconditioner's apply(x, out) must write");
  });
});

describe('work by hand', () => {
  it('refuses options that the direct solver would ignore', () => {
    expect(() => (directSolver as (options: object) => unknown)({ tolerance: 1e-3 })).toThrow('takes no options');
  });

  it('refuses a solution that overlaps its right-hand side, and a tolerance that asks for nothing', () => {
    const factors = runTask(directSolver().prepare(A));
    expect(() => runTask(factors.solve(b, b.subarray(), { tolerance: 1e-8 }))).toThrow('overlap');
    expect(() => runTask(factors.solve(b, b.slice(), { tolerance: 1e8 }))).toThrow('below 1');
  });

  it('refuses vectors that do not fit a preconditioner', () => {
    const preparation = jacobi().prepare(A, {});
    const prepared = 'apply' in preparation ? preparation : runTask(preparation);
    expect(() => {
      prepared.apply(b, new Float64Array(3));
    }).toThrow('out must have 2 entries');
    expect(() => {
      prepared.apply(b, b);
    }).toThrow('overlap');
  });
});
