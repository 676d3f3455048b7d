import {
  composite,
  defineLocalOperator,
  discontinuous,
  embedded,
  functionSpace,
  gmres,
  gridOperator,
  l2Error,
  lagrange,
  mass,
  named,
  navierStokes,
  power,
  raviartThomas,
  solve,
  stokes,
  structuredGrid,
  sum,
  taylorHood,
  timeSteps,
  ordered,
  withNumericalJacobian,
  type Dim,
  type GridFunction,
} from 'barchan';
import { describe, expect, test } from 'vitest';
import { blockPreconditioner } from '../../src/linalg/saddle/block-preconditioner.js';
import { shuffled } from '../elements/meshes.js';
import { counting, listening } from './iterations.js';

const blocks = () => counting(gmres({ preconditioner: blockPreconditioner(), restart: 100 }));

/** Poiseuille flow between plates a width w apart: u = 4y(w − y)/w², and p = 8μ(length − x)/w². */
function channel(cells: number[], { length = 2, width = 1, mu = 1, equations = stokes as never } = {}) {
  const grid = shuffled(structuredGrid({ cells, upper: cells.map((_, axis) => (axis === 0 ? length : width)) }));
  const space = functionSpace(grid, taylorHood(grid.dim));
  const dirichlet = (x: number[]) => x.map((_, axis) => (axis === 0 ? (4 * x[1]! * (width - x[1]!)) / width ** 2 : 0));
  const boundary = [{ dirichlet }, { on: (x: number[]) => x[0]! > length * (1 - 1e-9), pressure: 0 }];
  const flow = (equations as typeof stokes)(space, { mu, boundary: boundary as never });
  const inlet = cells.map((_, axis) => (axis === 0 ? 0 : 0.3 * width));
  const error = (u: GridFunction<Dim, typeof space.tree>) =>
    Math.abs(u.child('pressure').at(inlet) / ((8 * mu * length) / width ** 2) - 1);
  return { space, flow, operator: gridOperator(space, flow), error };
}

function iterationsOf({ operator, error }: ReturnType<typeof channel>) {
  const solver = blocks();
  expect(error(solve(operator, { solver }))).toBeLessThan(1e-7);
  return Math.max(...solver.counts);
}

describe('the block preconditioner', () => {
  test.each([
    [
      [16, 8],
      [48, 24],
    ],
    [
      [8, 5, 5],
      [13, 8, 8],
    ],
  ])('keeps its iteration count from %j to %j cells', (coarse, fine) => {
    expect(iterationsOf(channel(fine))).toBeLessThan(Math.min(80, 1.3 * iterationsOf(channel(coarse))));
  });

  test('is not slowed by a long channel', () => {
    expect(iterationsOf(channel([200, 4], { length: 100 }))).toBeLessThan(60);
  });

  test.each([
    { mu: 1e-3, width: 1e-4, length: 2e-4 },
    { mu: 1e21, width: 1e6, length: 2e6 },
  ])('does not depend on units: %j', (units) => {
    expect(iterationsOf(channel([16, 8], units))).toBeLessThan(80);
  });

  test.each([0.1, 0.01])('serves Navier-Stokes at a viscosity of %d', (mu) => {
    expect(iterationsOf(channel([32, 16], { mu, equations: navierStokes as never }))).toBeLessThan(100);
  });

  test('serves short time steps', () => {
    const { space, flow, operator } = channel([24, 12]);
    const temporal = gridOperator(space, embedded(space, ['velocity'], mass));
    const [solver, initial] = [blocks(), solve(operator).coefficients];
    const pushed = sum(flow, embedded(space, ['velocity'], mass));
    const spatial = gridOperator(space, pushed);
    const end = (options: object) =>
      [
        ...timeSteps(
          { spatial, temporal },
          {
            initial,
            dt: 1e-5,
            end: 2e-5,
            scheme: 'implicitEuler',
            ...options,
          },
        ),
      ].at(-1)!.u;
    const [iterated, factored] = [end({ solver }), end({})];
    expect(Math.max(...solver.counts)).toBeLessThan(60);
    iterated.coefficients.forEach((value, i) => expect(value).toBeCloseTo(factored.coefficients[i]!, 6));
  });

  test('gives an enclosed flow its zero mean, in any ordering', () => {
    const space = functionSpace(structuredGrid({ cells: [12, 12] }), ordered(taylorHood(2), 'entityBlocked'));
    const resting = stokes(space, { f: [0, -1], boundary: [{ dirichlet: 0 }] });
    const pressure = solve(gridOperator(space, resting), { solver: blocks() }).child('pressure');
    expect(l2Error(pressure, ([, y]) => 0.5 - y)).toBeLessThan(1e-9);
  });

  test('refuses an unstable pair of elements, whose pressure is not determined', () => {
    const tree = composite(named('velocity', power(lagrange(1), 2)), named('pressure', discontinuous(0)));
    const space = functionSpace(structuredGrid({ cells: [16, 16], shape: 'cube' }), tree);
    const resting = stokes(space, { f: [0, -1], boundary: [{ dirichlet: 0 }] });
    expect(() => solve(gridOperator(space, resting), { solver: blocks() })).toThrow(/singular|not determined|free/);
  });

  test.each([1, -1])('solves the mixed form of −Δp = 2, with the sign %d on the constraint', (sign) => {
    const grid = structuredGrid({ cells: [24, 24], shape: 'cube' });
    const space = functionSpace(grid, composite(raviartThomas(1), discontinuous(0)));
    const darcy = defineLocalOperator(space, {
      doAlphaVolume: true,
      alphaVolume(eg, lfsu, x, lfsv, r) {
        for (const q of eg.quadrature()) {
          r.addSource(lfsv.child(0), q, lfsu.child(0).value(q, x));
          r.addDivergence(lfsv.child(0), q, -lfsu.child(1).value(q, x));
          r.addSource(lfsv.child(1), q, sign * (lfsu.child(0).divergence(q, x) - 2));
        }
      },
    });
    const solver = blocks();
    // The series for the torsion of a square gives 0.14734 at its centre.
    expect(
      solve(gridOperator(space, withNumericalJacobian(darcy)), { solver })
        .child(1)
        .at([0.49, 0.49]),
    ).toBeCloseTo(0.1473, 3);
    expect(solver.counts[0]).toBeLessThan(60);
  });
});

test('solve takes it for a flow in 3D, and factors for the same size in 2D', () => {
  const methodsOf = ({ operator, error }: ReturnType<typeof channel>) => {
    const { messages, onProgress } = listening('solver');
    expect(error(solve(operator, { onProgress }))).toBeLessThan(1e-7);
    return messages.join();
  };
  expect(methodsOf(channel([14, 14, 14], { length: 1 }))).toBe('using GMRES with a block preconditioner');
  expect(methodsOf(channel([40, 20]))).toMatch(/^using sparse/);
});
