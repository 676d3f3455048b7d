/* eslint-disable
  @typescript-eslint/no-explicit-any,
  @typescript-eslint/no-unsafe-argument,
  @typescript-eslint/no-unsafe-assignment,
  @typescript-eslint/no-unsafe-call,
  @typescript-eslint/no-unsafe-member-access,
  @typescript-eslint/no-unsafe-return
  -- these are the calls that only JavaScript lets through */
import { checkJacobian, functionSpace, gridOperator, lagrange, power, structuredGrid } from 'barchan';
import { expect, test } from 'vitest';
import { define } from './recording.js';

const grid = structuredGrid({ cells: [3, 3] });
const scalars = functionSpace(grid, lagrange(1));
const vectors = functionSpace(grid, power(lagrange(1), 2));

type Call = (given: Record<'out' | 'u' | 'v' | 'q' | 'x', any>) => unknown;

/** An operator that makes `call` from cell `from` on, and before that `right`. */
function problemOf(space: any, method: string, call: Call, from = 0, right: Call = () => undefined) {
  const body = (eg: any, u: any, x: any, v: any, out: any) => {
    for (const q of eg.quadrature()) (eg.index >= from ? call : right)({ out, u, v, q, x });
  };
  const nothing = () => undefined;
  const spec = { doAlphaVolume: true, alphaVolume: nothing, jacobianVolume: nothing, [method]: body };
  const problem = gridOperator<2, any, 2>(space, define(space, spec));
  const x = new Float64Array(problem.space.size);
  return { problem, run: () => (method === 'alphaVolume' ? problem.residual(x) : problem.jacobian(x)) };
}

const misuse = (method: string, cell: number, says: RegExp) =>
  expect.objectContaining({
    name: 'BarchanError',
    message: expect.stringMatching(
      new RegExp(`^${method} calls \\w+\\(.*\\) wrongly in cell ${cell}\\b.*${says.source}`),
    ),
  });

const inResidual: [unknown, Call, RegExp][] = [
  [scalars, ({ out, v, q }) => out.addFlux(v, q, undefined), /flux must be made of numbers, not undefined/],
  [scalars, ({ out, v }) => out.addFlux(v, [1, 2]), /q must be a quadrature point, not \[1, 2\]/],
  [scalars, ({ out, v, q }) => out.addFlux(q, v, [1, 2]), /lfsv must be a local space, not a quadrature point/],
  [scalars, ({ out, v, q }) => out.addFlux(v, q, 1), /given 1 where it needs a list of 2/],
  [scalars, ({ out, v, q }) => out.addFlux(v, q, [1, 2, 3]), /needs a list of 2/],
  [scalars, ({ out, v, q }) => out.addSource(v, q, [1, 2]), /given \[1, 2\]/],
  [scalars, ({ out, v, q }) => out.addSource(v, q), /source must be made of numbers/],
  [scalars, ({ out, v }) => out.addSource(v, 1), /q must be/],
  [scalars, ({ out, v }) => out.accumulate(v, 0, '2'), /value must be made of numbers, not "2"/],
  [scalars, ({ out, v }) => out.accumulate(v, 4, 1), /no shape function 4/],
  [scalars, ({ u, x }) => u.gradient(x), /q must be a quadrature point, not a local vector/],
  [scalars, ({ u, q }) => u.value(q), /x must be a local vector, not undefined/],
  [scalars, ({ x }) => x.get(0), /lfsu must be a local space/],
  [vectors, ({ u, q, x }) => u.child(1).gradient(x, q), /q must be/],
  [vectors, ({ out, v, q }) => out.addSource(v, q, 1), /needs a list of 2/],
  [vectors, ({ out, v, q }) => out.addFlux(v, q, [1, 2]), /needs a list of 2/],
  [vectors, ({ out, v, q }) => out.addDivergence(v, q, 1, -1), /takes 3 arguments, not 4/],
  [vectors, ({ out, v, q }) => out.addDivergence(v, q, [1]), /needs a number/],
];

const inJacobian: [unknown, Call, RegExp][] = [
  [scalars, ({ out, v, u, q }) => out.addLaplace(v, u, q), /K must be made of numbers/],
  [scalars, ({ out, v, q }) => out.addLaplace(v, q, 1), /lfsu must be a local space/],
  [scalars, ({ out, v, u, q }) => out.addLaplace(v, u, q, [1, 2]), /needs a list of 2/],
  [scalars, ({ out, v, u, q }) => out.addLaplace(v, u, q, 1, 2), /takes 4 arguments, not 5/],
  [scalars, ({ out, v, u, q }) => out.addMass(v, u, q, 1, 2), /takes 4 arguments, not 5/],
  [scalars, ({ out, v, u, q }) => out.addAdvection(v, u, q, 1), /needs a list of 2/],
  [scalars, ({ out, v, u, q }) => out.addTerm(v, u, q, 1), /ofV must be the name of a quantity/],
  [vectors, ({ out, v, u, q }) => out.addElasticity(v, u, q, 1), /mu must be made of numbers/],
  [vectors, ({ out, v, u, q }) => out.addDivDiv(v, u, q, '1'), /c must be made of numbers/],
];

test('a wrong call names the method, the cell and the argument', () => {
  for (const [method, calls] of [
    ['alphaVolume', inResidual],
    ['jacobianVolume', inJacobian],
  ] as const)
    for (const [space, call, says] of calls)
      for (const cell of [0, 5])
        expect(problemOf(space, method, call, cell).run, String(call)).toThrow(misuse(method, cell, says));
});

test('so does one that follows right calls of the same term, also in checkJacobian', () => {
  const flux =
    (given: unknown): Call =>
    ({ out, v, q }) =>
      out.addFlux(v, q, given);
  for (const wrong of [undefined, 1, [1]]) {
    const { problem, run } = problemOf(scalars, 'alphaVolume', flux(wrong), 7, flux([1, 2]));
    expect(run).toThrow(misuse('alphaVolume', 7, /./));
    expect(() => checkJacobian(problem)).toThrow(misuse('alphaVolume', 7, /./));
  }
});

test('on a face, the sides mixed up name the method', () => {
  const operator = define(scalars, {
    doLambdaSkeleton: true,
    lambdaSkeleton(ig: any, _vIn: any, vOut: any, rIn: any) {
      for (const q of ig.quadrature()) rIn.addSource(vOut, q, 1);
    },
  });
  const x = new Float64Array(scalars.size);
  expect(() => gridOperator(scalars, operator).residual(x)).toThrow(misuse('lambdaSkeleton', 0, /mixed up/));
});

test("an operator's own TypeError passes unchanged", () => {
  const own = new TypeError('mine');
  const { run } = problemOf(scalars, 'alphaVolume', () => {
    throw own;
  });
  expect(run).toThrow(own);
});
