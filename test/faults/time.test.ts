import { composite, convectionDiffusion, defineLocalOperator, diffusion, discontinuous, elasticity } from 'barchan';
import { embedded, functionSpace, gridOperator, l2Error, lagrange, load, mass, nedelec, periodic } from 'barchan';
import { pointwise, power, scaled, secondOrderSteps, stokes, structuredGrid, sum, taylorHood } from 'barchan';
import { timeSteps, vectorWave, type ConvectionDiffusionOptions, type TimeScheme } from 'barchan';
import { describe, expect, test } from 'vitest';
import { warned, warningsOf } from '../support/warnings.js';
import { expectNear, last } from './problems.js';

const { PI, abs, cos, exp, log2, sin, sqrt } = Math;
const line = (cells: number, degree = 1) => functionSpace(structuredGrid({ cells: [cells] }), lagrange(degree));
const square = structuredGrid({ cells: [6, 6], shape: 'simplex' });
const cold = { boundary: [{ dirichlet: 0 }] } as const;

function rod(cells: number, data: ConvectionDiffusionOptions<1>, degree = 1) {
  const space = line(cells, degree);
  return { spatial: gridOperator(space, convectionDiffusion(space, data)), temporal: gridOperator(space, mass(space)) };
}

/** From the results at dt, dt/2 and dt/4. */
function orderOf(dt: number, result: (dt: number) => number): number {
  const [a, b, c] = [1, 2, 4].map((parts) => result(dt / parts));
  return log2(abs((a! - b!) / (b! - c!)));
}

describe('a start that misses its constraints', () => {
  test.each(['crankNicolson', 'fractionalStep'] as const)('leaves %s accurate', (scheme) => {
    const exact = 1 - (4 / PI) * (exp(-0.1 * PI ** 2) - exp(-0.9 * PI ** 2) / 3);
    for (const dirichlet of [1, (_: unknown, t: number) => (t > 0 ? 1 : 0)]) {
      const steps = timeSteps(rod(100, { boundary: [{ dirichlet }] }), { dt: 0.01, end: 0.1, scheme });
      expectNear(last(steps).u.at([0.5]), exact, 2e-3);
    }
  });

  // prettier-ignore
  test.each([['crankNicolson', 2], ['heun', 2], ['shu3', 3], ['rk4', 4]] as const)('leaves %s the order %i', (scheme, order) => {
    const problem = rod(4, { boundary: [{ on: 'x0', dirichlet: 1 }] });
    const found = orderOf(1e-3, (dt) => last(timeSteps(problem, { dt, end: 0.01, scheme })).u.at([0.5]));
    expect(found).toBeGreaterThan(order - 0.15);
  });

  test('may be a start that is not periodic', () => {
    const space = line(8);
    const constraints = [periodic(space, { from: 'x0', to: 'x1' })];
    const spatial = gridOperator(space, diffusion(space), { constraints });
    const operators = { spatial, temporal: gridOperator(space, mass(space)) };
    const options = { initial: ([x]: readonly [number]) => x, end: 0.05, scheme: 'crankNicolson' } as const;
    expect(orderOf(2e-3, (dt) => last(timeSteps(operators, { ...options, dt })).u.at([0.25]))).toBeGreaterThan(1.85);
  });

  test('may be a lid that starts to move, where the pressure has no mass', () => {
    const space = functionSpace(structuredGrid({ cells: [2, 2] }), taylorHood(2));
    const lid = stokes(space, { boundary: [{ dirichlet: ([x, y]) => [y * x * (1 - x), 0] }] });
    const temporal = gridOperator(space, embedded(space, ['velocity'], mass));
    const speed = (dt: number) =>
      last(timeSteps({ spatial: gridOperator(space, lid), temporal }, { dt, end: 0.02, scheme: 'crankNicolson' }));
    expect(orderOf(1e-3, (dt) => speed(dt).u.at([0.5, 0.5])[0][0])).toBeGreaterThan(1.85);
  });

  test.each(['newmark', 'centralDifferences'] as const)('leaves %s the order 2', (scheme) => {
    const { spatial: R0, temporal: R2 } = rod(4, {
      boundary: [{ on: 'x0', dirichlet: (_, t) => (t > 0 ? 1 + t : 0) }],
    });
    const found = orderOf(5e-3, (dt) => last(secondOrderSteps({ R0, R2 }, { dt, end: 0.5, scheme })).u.at([0.5]));
    expect(found).toBeGreaterThan(1.85);
  });

  test('may be an end that starts to move', () => {
    const { spatial: R0, temporal: R2 } = rod(200, { boundary: [{ on: 'x0', dirichlet: (_, t) => t }] });
    const step = last(secondOrderSteps({ R0, R2 }, { dt: 0.0025, end: 0.5 }));
    expectNear(step.u.at([0.25]), 0.25, 1e-3);
    expectNear(step.velocity().at([0]), 1, 1e-8);
  });

  // prettier-ignore
  test.each([['heun', 2, 1e-3], ['shu3', 3, 1e-3], ['rk4', 4, 1e-3], ['alexander2', 2, 0.01]] as const)(
    'is not seen where data move smoothly, and %s has the order %i', (scheme, order, dt) => {
    const exact = ([x]: readonly [number], t: number) => sin(5 * t) * (1 + x * x);
    const f = ([x]: readonly [number], t: number) => 5 * cos(5 * t) * (1 + x * x) - 2 * sin(5 * t);
    const problem = rod(4, { f, boundary: [{ dirichlet: exact }] }, 2);
    const error = (dt: number) => l2Error(last(timeSteps(problem, { dt, end: 0.2, scheme })).u, exact, { time: 0.2 });
    expect(log2(error(dt) / error(dt / 2))).toBeGreaterThan(order - 0.15);
  });
});

describe('the times of steps', () => {
  test('let a pulse end on a step', () => {
    const problem = rod(2, { f: (_, t) => (t <= 0.3 ? 1 : 0) });
    expectNear(last(timeSteps(problem, { dt: 0.1, end: 1, scheme: 'implicitEuler' })).u.at([0.5]), 0.3, 1e-9);
  });

  test.each([
    [-0.3, 0.1, [-0.2, -0.1, 0, 0.1]],
    [1.1, 0.07, [1.17, 1.24, 1.31, 1.38]],
    [1e-9, 3e-10, [1.3e-9, 1.6e-9, 1.9e-9, 2.2e-9]],
    [0, 0.7 / 7, [0.1, 0.2, 0.3, 0.4]],
    [1 / 6, 1 / 6, [2 / 6, 3 / 6, 4 / 6, 5 / 6, 1]],
  ])('from %d by %d are those that one writes', (start, dt, times) => {
    const steps = timeSteps(rod(1, {}), { start, dt, end: times.at(-1)! });
    expect([...steps].map(({ time }) => time)).toEqual(times);
  });

  // prettier-ignore
  test.each([[0.1, 0.42, 5], [1 / 65, 1, 65], [0.1, 0.3, 3], [1e-15, 1e-14, 10]])('of %d land on %d', (dt, end, count) => {
    const step = last(timeSteps(rod(2, { f: 1 }), { dt, end }));
    expect([step.index, step.time]).toEqual([count, end]);
    expectNear(step.u.at([0.5]), end, 1e-10);
  });
});

describe('a step past the stability limit', () => {
  /** The largest eigenvalue of linear elements on n cells with fixed ends. */
  const fastest = (n: number) => (6 * n * n * (1 + cos(PI / n))) / (2 - cos(PI / n));
  const initial = ([x]: readonly [number]) => 4 * x * (1 - x);

  function expectLimit(limit: number, run: (dt: number) => unknown, excess = 1.05): void {
    run(0.95 * limit);
    const { warnings } = warningsOf(() => run(excess * limit));
    expect(warnings.map(({ code }) => code)).toEqual(['unstable-step']);
    expectNear(Number(/about (\S+)/.exec(warnings[0]!.message)![1]), limit, excess - 1.03);
  }

  test('is named before the first step is taken', () => {
    const steps = timeSteps(rod(16, cold), { initial, dt: 0.01, end: 0.1, scheme: 'explicitEuler' });
    warned('unstable-step', /stability limit.*6\.7\de-4.*dt = 0.01/, () => steps.next());
    last(steps);
  });

  // prettier-ignore
  const reaches: [TimeScheme, number][] = [
    ['explicitEuler', 2], ['heun', 2], ['shu3', 2.5127], ['rk4', 2.7853], [{ theta: 0.25 }, 4],
    [{ a: [[-1, 1], [-1, 0, 1]], b: [[0.5, 0], [0, 1, 0]], d: [0.5, 1] }, 2],
  ];
  test.each(reaches)('of %j is %d over the largest eigenvalue', (scheme, reach) => {
    expectLimit(reach / fastest(200), (dt) => last(timeSteps(rod(200, cold), { initial, dt, end: 10 * dt, scheme })));
  });

  test.each([0, 1 / 6])('of Newmark with β = %d is found', (beta) => {
    const { spatial: R0, temporal: R2 } = rod(100, cold);
    const run = (dt: number) => last(secondOrderSteps({ R0, R2 }, { initial, dt, end: 10 * dt, scheme: { beta } }));
    expectLimit(1 / sqrt((1 / 4 - beta) * fastest(100)), run);
  });

  test.each([1, 1e9])('is found for a wave as two fields, one in units of %d', (unit) => {
    const space = functionSpace(structuredGrid({ cells: [50] }), composite(lagrange(1), lagrange(1)));
    const wave = pointwise(space, {
      flux: (_x, _u, [[slope]]) => [[0], [-unit * slope]],
      source: (_, [, v]) => [v / unit, 0],
    });
    const operators = { spatial: gridOperator(space, wave), temporal: gridOperator(space, mass(space)) };
    const run = (dt: number) =>
      last(timeSteps(operators, { initial: ([x]) => [cos(PI * x), 0], dt, end: 10 * dt, scheme: 'rk4' }));
    expectLimit(sqrt(8 / 12) / 50, run);
  });

  test('is found for upwinding with no Jacobian', () => {
    const space = functionSpace(structuredGrid({ cells: [100] }), discontinuous(0));
    const upwind = defineLocalOperator(space, {
      doAlphaSkeleton: true,
      alphaSkeleton(ig, lfsuIn, xIn, lfsvIn, lfsuOut, xOut, lfsvOut, rIn, rOut) {
        const flux = ig.normal[0] * (ig.normal[0] > 0 ? xIn.get(lfsuIn, 0) : xOut.get(lfsuOut, 0));
        rIn.accumulate(lfsvIn, 0, flux);
        rOut.accumulate(lfsvOut, 0, -flux);
      },
    });
    const operators = { spatial: gridOperator(space, upwind), temporal: gridOperator(space, mass(space)) };
    const run = (dt: number) => last(timeSteps(operators, { initial, dt, end: 50 * dt, scheme: 'explicitEuler' }));
    expectLimit(0.01, run, 1.15);
    run(0.01);
  });

  test('is found when a growing conductivity lowers the limit, before any harm', () => {
    const space = line(16);
    const law = pointwise(space, { flux: (_, u, [slope]) => [-(1 + u * u) * slope], source: () => 40 });
    const spatial = gridOperator(space, sum(law, diffusion(space, { K: 0, ...cold })));
    const options = { dt: 0.5 * (2 / fastest(16)), end: 1, scheme: 'explicitEuler' } as const;
    const steps = timeSteps({ spatial, temporal: gridOperator(space, mass(space)) }, options);
    let highest = 0;
    expect(() => {
      for (const { u } of steps) highest = Math.max(...u.coefficients.map(abs));
    }).toThrow(/stability limit/);
    expect(highest).toBeGreaterThan(1);
    expect(highest).toBeLessThan(2);
  });

  test('is not one that the operator suggests, unless the density is not 1', () => {
    const space = functionSpace(square, discontinuous(0));
    const spatial = gridOperator(space, convectionDiffusion(space, { K: 0, b: [1, 2], boundary: [{ dirichlet: 1 }] }));
    const run = (rho: number) => () =>
      last(
        timeSteps({ spatial, temporal: gridOperator(space, mass(space, { rho })) }, { dt: 1, end: 1, scheme: 'heun' }),
      );
    run(1)();
    warned('unstable-step', /limit/, run(0.2));
  });

  test('is not a solution that truly grows', () => {
    last(timeSteps(rod(4, { K: 1e-3, a0: -5 }), { initial: 1, dt: 0.1, end: 2, scheme: 'rk4' }));
  });
});

describe('swapped operators', () => {
  const once = { dt: 0.1, end: 0.2 };

  test.each([lagrange(1), lagrange(2), lagrange(4), discontinuous(1)])('are named on $data', (element) => {
    const space = functionSpace(square, element);
    const temporal = gridOperator(space, mass(space, { rho: 4e6 }));
    for (const data of [cold, { a0: 2, f: 1, b: [1, 0] } as const]) {
      const spatial = gridOperator(space, convectionDiffusion(space, data));
      last(timeSteps({ spatial, temporal }, once));
      const steps = timeSteps({ spatial: temporal, temporal: spatial }, once);
      warned('swapped-operators', /spatial and temporal.*swapped/, () => last(steps));
    }
  });

  test('are named in second-order problems', () => {
    const solid = functionSpace(square, power(lagrange(1), 2));
    const [K, M] = [gridOperator(solid, elasticity(solid, { E: 1, nu: 0, ...cold })), gridOperator(solid, mass(solid))];
    warned('swapped-operators', /R0 and R2/, () => last(secondOrderSteps({ R0: M, R2: K }, once)));
    const edges = functionSpace(square, nedelec(1));
    const wave = vectorWave(edges, cold);
    const swapped = { R0: gridOperator(edges, wave.R2), R2: gridOperator(edges, wave.R0) };
    warned('swapped-operators', /R0 and R2/, () => last(secondOrderSteps(swapped, once)));
  });

  test('are not a pseudo-parabolic equation', () => {
    const space = functionSpace(square, lagrange(2));
    const temporal = gridOperator(space, sum(mass(space), scaled(diffusion(space, cold), 100)));
    last(timeSteps({ spatial: gridOperator(space, diffusion(space)), temporal }, once));
    last(timeSteps({ spatial: gridOperator(space, sum(mass(space), load(space, { f: 1 }))), temporal }, once));
  });
});
