import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import type { TimeScheme } from 'barchan';
import { convectionDiffusion, defineLocalOperator, diffusion, directSolver, discontinuous, embedded } from 'barchan';
import { functionSpace, gridOperator, integrate, interpolate, l2Error, l2Norm, lagrange, mass } from 'barchan';
import { navierStokes, structuredGrid, taylorHood, timeSteps, timeStepsAsync, withNumericalJacobian } from 'barchan';
import { warned } from '../../support/warnings.js';

const last = <T>(steps: Iterable<T>): T => [...steps].at(-1)!;
const point = functionSpace(structuredGrid({ cells: [1] }), discontinuous(0));
const unitMass = gridOperator(point, mass(point));

/** A residual f(u, t) on one cell of size 1. */
function ode(f: (u: number, t: number) => number, hooks = {}) {
  const operator = defineLocalOperator(point, {
    doAlphaVolume: true,
    isLinear: false,
    ...hooks,
    alphaVolume(eg, lfsu, x, lfsv, r) {
      r.accumulate(lfsv, 0, f(x.get(lfsu, 0), eg.time));
    },
  });
  return gridOperator(point, withNumericalJacobian(operator));
}

const line = functionSpace(structuredGrid({ cells: [4] }), lagrange(2));
const lineMass = gridOperator(line, mass(line));
const heat = gridOperator(line, diffusion(line, { f: 2, boundary: [{ dirichlet: 0 }] }));

describe('the schemes', () => {
  // prettier-ignore
  const orders: [TimeScheme, number][] = [
    ['explicitEuler', 1], ['implicitEuler', 1], [{ theta: 0.7 }, 1], ['crankNicolson', 2], ['alexander2', 2],
    ['fractionalStep', 2], ['heun', 2], ['alexander3', 3], ['shu3', 3], ['rk4', 4],
    [{ a: [[-2, 2], [-1, 0, 1]], b: [[0, 1], [0, 1, 0]], d: [0.5, 1] }, 2],
  ];
  it.each(orders)('%j has order %i on u′ = −(1 + t)u²', (scheme, order) => {
    const spatial = ode((u, t) => (1 + t) * u * u);
    const error = (dt: number) => {
      const { u } = last(
        timeSteps({ spatial, temporal: unitMass }, { scheme, initial: [1], dt, end: 1, tolerance: 1e-13 }),
      );
      return Math.abs(u.coefficients[0]! - 0.4);
    };
    expect(Math.abs(Math.log2(error(1 / 64) / error(1 / 128)) - order)).toBeLessThan(0.1);
  });

  it.each(['alexander3', 'rk4'] as const)('%s follows Dirichlet values that move', (scheme) => {
    const exact = ([x]: readonly [number], t = 0) => x * x + 2 * t;
    const spatial = gridOperator(line, diffusion(line, { boundary: [{ dirichlet: exact }] }));
    const { u } = last(
      timeSteps({ spatial, temporal: lineMass }, { scheme, initial: interpolate(line, exact), dt: 1e-3, end: 0.01 }),
    );
    expect(l2Error(u, (x) => exact(x, 0.01))).toBeLessThan(1e-10);
  });

  it('takes a nonlinear temporal operator', () => {
    const [source, cube] = [ode(() => -7), ode((u) => u ** 3)];
    expect(
      last(timeSteps({ spatial: source, temporal: cube }, { initial: [1], dt: 0.25, end: 1 })).u.coefficients[0],
    ).toBeCloseTo(2, 8);
  });

  it.each([
    [{ scheme: 'euler' }, /no scheme "euler".*implicitEuler/],
    [{ scheme: { theta: 2 } }, /theta must/],
    [{ scheme: { a: [[-1, 1]], b: [[1]], d: [1] } }, /scheme.b must/],
    [{ scheme: { a: [[-1, 1]], b: [[1, 1]], d: [1] } }, /not consistent/],
    [{ dt: 0 }, /dt must/],
    [{ end: -1 }, /before the start/],
    [{ steps: 3 }, /no option "steps"/],
  ])('refuses %j before the loop', (options, message) => {
    expect(() => timeSteps({ spatial: heat, temporal: lineMass }, { dt: 0.1, end: 1, ...(options as object) })).toThrow(
      message,
    );
  });
});

describe('the hooks', () => {
  function record(scheme: TimeScheme) {
    const calls: string[] = [];
    const names = ['preStep', 'preStage', 'postStage', 'postStep'];
    const hooks = (log: string[]) =>
      Object.fromEntries(names.map((name) => [name, (...args: number[]) => log.push([name, ...args].join(' '))]));
    const evaluate = (u: number, t: number) => {
      if (calls.at(-1) !== `r ${t}`) calls.push(`r ${t}`);
      return u;
    };
    const suggestTimestep = (dt: number) => (calls.push(`suggest ${dt}`), dt / 2);
    const ofTemporal: string[] = [];
    const [spatial, temporal] = [ode(evaluate, { ...hooks(calls), suggestTimestep }), ode((u) => u, hooks(ofTemporal))];
    const [step] = timeSteps({ spatial, temporal }, { scheme, initial: [1], start: 2, dt: 1, end: 9 });
    expect(ofTemporal).toEqual(calls.filter((call) => /^p/.test(call)));
    return [calls.join(', '), step!.time];
  }

  it('surround the stages of an implicit step', () => {
    expect(record('crankNicolson')).toEqual(['preStep 2 1 1, preStage 3 1, r 2, r 3, postStage, postStep', 3]);
  });

  it('shorten an explicit step after the first residual', () => {
    expect(record('heun')).toEqual([
      'preStep 2 1 2, preStage 3 1, r 2, suggest 1, postStage, preStage 2.5 2, r 2.5, postStage, postStep',
      2.5,
    ]);
  });
});

describe('the loop', () => {
  it('lands on the end, with no sliver of a step', () => {
    const times = (dt: number, end: number) =>
      [...timeSteps({ spatial: heat, temporal: lineMass }, { dt, end })].map(({ time }) => time);
    expect(times(0.4, 1)).toEqual([0.4, 0.8, 1]);
    expect(times(0.3, 0.9)).toEqual([0.3, 0.6, 0.9]);
    expect(times(0.1, 0)).toEqual([]);
  });

  it.each(['alexander3', 'fractionalStep', 'rk4'] as const)('prepares one matrix for all steps of %s', (scheme) => {
    let count = 0;
    const direct = directSolver();
    const prepare: typeof direct.prepare = (A, hints) => (count++, direct.prepare(A, hints));
    last(
      timeSteps(
        { spatial: heat, temporal: lineMass },
        { scheme, dt: 1e-3, end: 0.023, solver: { name: 'counted', prepare } },
      ),
    );
    expect(count).toBe(1);
  });

  it('runs on into the steady state', () => {
    expect(last(timeSteps({ spatial: heat, temporal: lineMass }, { dt: 0.5, end: 50 })).u.at([0.5])).toBeCloseTo(
      0.25,
      12,
    );
  });

  it('keeps the last good state when a step fails', () => {
    const spatial = ode((_, t) => (t > 1.5 ? NaN : -1));
    const steps = timeSteps({ spatial, temporal: unitMass }, { dt: 1, end: 3 });
    const first = steps.next().value!;
    expect(() => steps.next()).toThrow(/In step 2, from time 1/);
    expect(first.u.coefficients[0]).toBeCloseTo(1, 9);
  });

  it('reports a blow-up', () => {
    const steps = timeSteps({ spatial: heat, temporal: lineMass }, { scheme: 'heun', dt: 1, end: 500 });
    warned('unstable-step', /limit/, () =>
      expect(() => last(steps)).toThrow(expect.objectContaining({ code: 'not-finite' })),
    );
  });

  it('lets a timer cancel many short steps', async () => {
    const run = async () => {
      const steps = timeStepsAsync(
        { spatial: heat, temporal: lineMass },
        { dt: 1, end: 1e9, signal: AbortSignal.timeout(20) },
      );
      for await (const { time, index } of steps) expect(time).toBe(index);
    };
    await expect(run()).rejects.toMatchObject({ code: 'aborted' });
  });

  it('sets the time back when a step is cancelled half way', async () => {
    const controller = new AbortController();
    const local = diffusion(heat.space, { f: 1 });
    const options = { start: 2, dt: 1, end: 3, signal: controller.signal, onProgress: () => controller.abort() };
    const steps = timeStepsAsync({ spatial: gridOperator(heat.space, local), temporal: lineMass }, options);
    await expect(steps.next()).rejects.toMatchObject({ code: 'aborted' });
    expect(local.getTime()).toBe(2);
  });

  it('keeps memory flat over 10,000 steps', () => {
    setFlagsFromString('--expose-gc');
    const collect = runInNewContext('gc') as () => void;
    const used: number[] = [];
    for (const { index } of timeSteps(
      { spatial: heat, temporal: lineMass },
      { scheme: 'implicitEuler', dt: 1e-4, end: 1.3 },
    )) {
      if (index !== 3000 && index !== 13000) continue;
      collect();
      const { heapUsed, arrayBuffers } = process.memoryUsage();
      used.push(heapUsed + arrayBuffers);
    }
    // One typed array kept in each step would take 2 MB.
    expect(used[1]! - used[0]!).toBeLessThan(1e6);
  });
});

describe('a field without mass', () => {
  const space = functionSpace(structuredGrid({ cells: [3, 3] }), taylorHood(2));
  const inertia = gridOperator(space, embedded(space, ['velocity'], mass));
  const flow = gridOperator(space, navierStokes(space, { boundary: [{ dirichlet: (_, t) => [t, 0] }] }));

  it('gets the pressure that accelerates an enclosed fluid', () => {
    const { u } = last(timeSteps({ spatial: flow, temporal: inertia }, { dt: 0.1, end: 0.3 }));
    expect(l2Error(u.child('pressure'), ([x]) => 0.5 - x)).toBeLessThan(1e-8);
  });

  it('does not inherit the divergence of the start', () => {
    const initial = interpolate(space, ([x, y]) => [[x * (1 - x) * y * (1 - y), 0], 0]);
    const { u } = last(
      timeSteps({ spatial: flow, temporal: inertia }, { scheme: 'crankNicolson', initial, dt: 0.1, end: 0.1 }),
    );
    const residual = flow.unconstrainedResidual(u);
    const ofPressure = interpolate(space, () => [[0, 0], 1]).coefficients;
    expect(Math.max(...residual.map((entry, i) => Math.abs(entry * ofPressure[i]!)))).toBeLessThan(1e-10);
  });

  it('is refused by an explicit scheme', () => {
    expect(() => last(timeSteps({ spatial: flow, temporal: inertia }, { scheme: 'rk4', dt: 0.1, end: 1 }))).toThrow(
      /implicit scheme/,
    );
  });
});

describe('explicit transport', () => {
  it('steps finite volumes at Courant number 1, which is exact', () => {
    const space = functionSpace(structuredGrid({ cells: [8] }), discontinuous(0));
    const boundary = [{ dirichlet: 1 }, { on: 'x1', outflow: 0 }];
    const spatial = gridOperator(space, convectionDiffusion(space, { K: 0, b: [2], boundary }));
    const step = last(
      timeSteps({ spatial, temporal: gridOperator(space, mass(space)) }, { scheme: 'explicitEuler', dt: 1, end: 0.25 }),
    );
    expect(step.index).toBe(4);
    expect(l2Error(step.u, ([x]) => (x < 0.5 ? 1 : 0))).toBeLessThan(1e-12);
  });

  const cases = (['simplex', 'cube'] as const).flatMap((shape) =>
    [1, 3].flatMap((k) => [0, 1].map((K) => ({ shape, k, K }))),
  );
  it.each(cases)('keeps DG stable and inverts by cell: %j', ({ shape, k, K }) => {
    const space = functionSpace(structuredGrid({ cells: [3, 3], shape }), discontinuous(k));
    const spatial = gridOperator(space, convectionDiffusion(space, { K, b: [1, 0.5], boundary: [{ dirichlet: 0 }] }));
    const initial = interpolate(space, ([x, y]) => 1 + Math.sin(40 * x + 70 * y * y));
    const messages = new Set<string>();
    const onProgress = ({ message }: { message: string }) => messages.add(message);
    const options = { scheme: 'shu3', initial, dt: 1, end: 100, onProgress } as const;
    for (const { index, u } of timeSteps({ spatial, temporal: gridOperator(space, mass(space)) }, options)) {
      if (index < 30) continue;
      expect(l2Norm(u)).toBeLessThan(l2Norm(initial));
      expect(integrate(u)).toBeLessThan(integrate(initial));
      break;
    }
    expect(messages).toContain('using the inverse of each cell');
  });
});
