import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { defineLocalOperator, directSolver, dirichlet, discontinuous, elasticity, functionSpace } from 'barchan';
import { diffusion, gridOperator, interpolate, l2Error, lagrange, mass, nedelec, power, scaled } from 'barchan';
import {
  secondOrderSteps,
  secondOrderStepsAsync,
  structuredGrid,
  vectorWave,
  withNumericalJacobian,
  type LinearSolver,
} from 'barchan';
import { describe, expect, it } from 'vitest';
import { warned } from '../../support/warnings.js';

const { PI, sin, cos, exp, abs, log2, sqrt } = Math;
const last = <T>(steps: Iterable<T>) => [...steps].at(-1)!;
const inner = (a: Float64Array, b: Float64Array) => a.reduce((total, x, i) => total + x * b[i]!, 0);

// On one cell of measure 1, a constant obeys an ordinary differential equation.
const point = functionSpace(structuredGrid({ cells: [1] }), discontinuous(0));
const term = (f: (u: number, t: number) => number) =>
  gridOperator(
    point,
    withNumericalJacobian(
      defineLocalOperator(point, {
        isLinear: false,
        doAlphaVolume: true,
        alphaVolume(eg, lfsu, x, lfsv, r) {
          r.accumulate(lfsv, 0, f(x.get(lfsu, 0), eg.time));
        },
      }),
    ),
  );
const oscillator = { R0: gridOperator(point, mass(point)), R2: gridOperator(point, mass(point)) };
const one = interpolate(point, 1);

describe('the order of convergence', () => {
  // u = eᵗ solves (u³ − f) + d/dt u² + d²/dt² ((1 + t) u) = 0.
  const f = (t: number) => exp(3 * t) + 2 * exp(2 * t) + (3 + t) * exp(t);
  const system = { R0: term((u, t) => u ** 3 - f(t)), R1: term((u) => u * u), R2: term((u, t) => (1 + t) * u) };

  it.each([
    ['newmark', 2],
    ['centralDifferences', 2],
    [{ beta: 1 / 6 }, 2],
    [{ beta: 0.4225, gamma: 0.8 }, 1],
  ] as const)('of %o is %i, in value and velocity, with a short last step', (scheme, order) => {
    const [coarse, fine] = [100.5, 200.5].map((count) => {
      const options = { scheme, initial: one, initialVelocity: one, end: 1, dt: 1 / count };
      const { time, u, velocity } = last(secondOrderSteps(system, options));
      expect(time).toBe(1);
      return [u, velocity()].map((value) => abs(value.at([0.5]) - Math.E));
    });
    for (const k of [0, 1]) expect(abs(log2(coarse![k]! / fine![k]!) - order)).toBeLessThan(0.1);
  });
});

it.each(['newmark', 'centralDifferences'] as const)('%s is exact for u = x² + t² + xt with moving ends', (scheme) => {
  const space = functionSpace(structuredGrid({ cells: [3] }), lagrange(2));
  const constraints = [dirichlet(space, { value: ([x], t) => x * x + t * t + x * t })];
  const [initial, initialVelocity] = [interpolate(space, ([x]) => x * x + 1 + x), interpolate(space, ([x]) => 2 + x)];
  const options = { scheme, initial, initialVelocity, start: 1, end: 1.25, dt: 0.03 };
  const { u, velocity } = last(
    secondOrderSteps(
      { R0: gridOperator(space, diffusion(space, {}), { constraints }), R2: gridOperator(space, mass(space)) },
      options,
    ),
  );
  expect(l2Error(u, ([x]) => x * x + 1.25 ** 2 + 1.25 * x)).toBeLessThan(1e-8);
  expect(l2Error(velocity(), ([x]) => 2.5 + x)).toBeLessThan(1e-7);
});

it.each(['newmark', 'centralDifferences'] as const)('%s calls the hooks of all three operators in order', (scheme) => {
  const logs: string[][] = [[], [], []];
  const [R0, R1, R2] = logs.map((log) =>
    gridOperator(
      point,
      defineLocalOperator(point, {
        preStep: (...given) => void log.push(`preStep ${given.join(' ')}`),
        preStage: (...given) => void log.push(`preStage ${given.join(' ')}`),
        postStage: () => void log.push('postStage'),
        postStep: () => void log.push('postStep'),
        doAlphaVolume: true,
        alphaVolume(eg, lfsu, x, lfsv, r) {
          if (log.includes('postStep') && log.at(-1) !== `at ${eg.time}`) log.push(`at ${eg.time}`);
          r.accumulate(lfsv, 0, x.get(lfsu, 0));
        },
        jacobianVolume: (_eg, lfsu, _x, lfsv, mat) => mat.accumulate(lfsv, 0, lfsu, 0, 1),
      }),
    ),
  );
  last(secondOrderSteps({ R0: R0!, R1: R1!, R2: R2! }, { scheme, initial: one, start: 1, end: 1.75, dt: 0.5 }));
  const first = ['preStep 1 0.5 1', 'preStage 1.5 1', 'postStage', 'postStep'];
  const second = ['preStep 1.5 0.25 1', 'preStage 1.75 1', 'at 1.75', 'postStage', 'postStep'];
  for (const log of logs) expect(log).toEqual([...first, ...second]);
});

it('keeps the energy of a cavity mode over 1,000 steps, at its frequency, with one factorisation', () => {
  const space = functionSpace(structuredGrid({ cells: [12, 2], shape: 'cube' }), nedelec(1));
  const wave = vectorWave(space, { boundary: [{ dirichlet: 0 }] });
  const [K, M] = [gridOperator(space, wave.R0), gridOperator(space, wave.R2)];
  const initial = interpolate(space, ([x]) => [0, sin(PI * x)] as const);
  let factorisations = 0;
  const solver: LinearSolver = {
    name: 'counting',
    prepare: (A, hints) => (factorisations++, directSolver().prepare(A, hints)),
  };
  const energies = [inner(initial.coefficients, K.residual(initial))];
  const zeros: number[] = [];
  let before = 1;
  for (const { time, u, velocity } of secondOrderSteps(
    { R0: K, R1: gridOperator(space, wave.R1), R2: M },
    { initial, end: 10, dt: 0.01, solver },
  )) {
    const v = velocity();
    energies.push(inner(u.coefficients, K.residual(u)) + inner(v.coefficients, M.residual(v)));
    const value = u.at([0.49, 0.51])[1];
    if (value * before < 0) zeros.push(time - (0.01 * value) / (value - before));
    before = value;
  }
  expect(energies.length).toBeGreaterThan(1000);
  expect(Math.max(...energies.map((energy) => abs(energy / energies[0]! - 1)))).toBeLessThan(1e-10);
  // One for the steps, and one for the velocities.
  expect(factorisations).toBe(2);
  // ω = π, with the dispersion errors (kh)²/24 of the mesh and −(ω dt)²/12 of the steps.
  const omega = (PI * (zeros.length - 1)) / (zeros.at(-1)! - zeros[0]!);
  expect(omega / PI - 1).toBeCloseTo((PI / 12) ** 2 / 24 - (PI * 0.01) ** 2 / 12, 4);
});

it('follows the damped first mode of an elastic bar', () => {
  const space = functionSpace(structuredGrid({ cells: [6, 1], upper: [1, 0.1] }), power(lagrange(2), 2));
  const R0 = elasticity(space, { E: 8, nu: 0, plane: 'stress', boundary: [{ on: 'x0', dirichlet: 0 }] });
  const R2 = mass(space, { rho: 2 });
  const initial = interpolate(space, ([x]) => [sin((PI * x) / 2), 0] as const);
  const terms = { R0: gridOperator(space, R0), R1: gridOperator(space, scaled(R2, 0.4)), R2: gridOperator(space, R2) };
  // c = √(E/ρ) = 2, so the tip obeys a″ + 0.4 a′ + π² a = 0.
  const omega = sqrt(PI ** 2 - 0.04);
  for (const { time, u } of secondOrderSteps(terms, { initial, end: 1, dt: 0.01 })) {
    const exact = exp(-0.2 * time) * (cos(omega * time) + (0.2 / omega) * sin(omega * time));
    expect(abs(u.at([1, 0.05])[0] - exact)).toBeLessThan(3e-4);
  }
});

it('leaves the last good state when a step fails', () => {
  const R0 = term((u, t) => (t > 0.25 ? NaN : u));
  const seen: { value: number; u: typeof one }[] = [];
  expect(() => {
    for (const { u } of secondOrderSteps({ ...oscillator, R0 }, { initial: one, end: 1, dt: 0.1 }))
      seen.push({ value: u.at([0.5]), u });
  }).toThrow(/NaN|finite/);
  expect(seen.at(-1)!.value).toBeCloseTo(cos(0.2), 4);
  expect(seen.at(-1)!.u.at([0.5])).toBe(seen.at(-1)!.value);
  expect(one.at([0.5])).toBe(1);
});

it.each([
  [{ scheme: 'leapfrog' }, 'centralDifferences'],
  [{ scheme: { beta: -1 } }, 'beta'],
  [{ scheme: { beta: 0.25, gamma: 0.4 } }, 'gamma'],
  [{ velocity: one }, 'no option "velocity"'],
  [{ initialVelocity: [1, 2] }, 'initialVelocity has 2 entries'],
  [{ dt: 0 }, 'dt'],
])('refuses %o at the call', (options, message) => {
  expect(() => secondOrderSteps(oscillator, { end: 1, dt: 0.1, ...(options as object) })).toThrow(message);
});

it('says when central differences have blown up', () => {
  const options = { scheme: 'centralDifferences', initial: one, dt: 10, end: 1e4 } as const;
  warned('unstable-step', /about 2.00e\+0/, () =>
    expect(() => last(secondOrderSteps(oscillator, options))).toThrow('lower dt'),
  );
});

it('takes the same steps asynchronously, until it is cancelled', async () => {
  const controller = new AbortController();
  const options = { initial: one, dt: 0.1, end: 1 };
  const values: number[] = [];
  await expect(async () => {
    for await (const { u } of secondOrderStepsAsync(oscillator, { ...options, signal: controller.signal }))
      if (values.push(u.at([0.5])) === 3) controller.abort();
  }).rejects.toMatchObject({ code: 'aborted' });
  expect(values).toEqual([...secondOrderSteps(oscillator, options)].slice(0, 3).map(({ u }) => u.at([0.5])));
});

it('holds no more memory after 10,000 steps than after 2,000', () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  const space = functionSpace(structuredGrid({ cells: [32] }), lagrange(1));
  const terms = {
    R0: gridOperator(space, diffusion(space, { f: 1, boundary: [{ dirichlet: 0 }] })),
    R2: gridOperator(space, mass(space)),
  };
  const used: number[] = [];
  for (const { index } of secondOrderSteps(terms, { dt: 0.01, end: 100 })) {
    if (index !== 2000 && index !== 10_000) continue;
    // The second collection waits for the buffers of the first to be freed.
    collect();
    collect();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    used.push(heapUsed + arrayBuffers);
  }
  // One vector kept from each step would take over 2 MB.
  expect(used[1]! - used[0]!).toBeLessThan(500_000);
});
