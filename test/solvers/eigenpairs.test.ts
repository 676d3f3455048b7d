import {
  defineLocalOperator,
  diffusion,
  dirichlet,
  eigenpairs,
  eigenpairsAsync,
  fromJacobian,
  functionSpace,
  gridOperator,
  lagrange,
  mass,
  nedelec,
  periodic,
  scaled,
  structuredGrid,
  sum,
  vectorWave,
  zeroMean,
  type Constraint,
  type Dim,
  type Eigenpair,
  type FunctionSpace,
  type GridOperator,
  type Progress,
  type ScalarLeaf,
  embedded,
  stokes,
  taylorHood,
} from 'barchan';
import { describe, expect, it } from 'vitest';

const range = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const ascending = (values: number[]) => [...values].sort((a, b) => a - b);
const nearest = (values: number[], target: number, count: number) =>
  ascending([...values].sort((a, b) => Math.abs(a - target) - Math.abs(b - target)).slice(0, count));
const inner = (x: Float64Array, y: Float64Array) => x.reduce((total, entry, i) => total + entry * y[i]!, 0);

/** The eigenvalue of cos(kπx) or sin(kπx) for linear elements on n equal cells. On tensor grids they add. */
const wave = (n: number, k: number) =>
  (6 * n * n * (1 - Math.cos((k * Math.PI) / n))) / (2 + Math.cos((k * Math.PI) / n));
const spectrum = (n: number, waves: number[], dim: number): number[] =>
  dim === 0 ? [0] : ascending(spectrum(n, waves, dim - 1).flatMap((rest) => waves.map((k) => rest + wave(n, k))));

function laplace(
  n: number,
  dim: number,
  constrain: (space: FunctionSpace<Dim, ScalarLeaf>) => Constraint[] = () => [],
) {
  const space = functionSpace(structuredGrid({ cells: Array<number>(dim).fill(n) }), lagrange(1));
  const K = gridOperator(space, diffusion(space), { constraints: constrain(space) });
  return { space, K, M: gridOperator(space, mass(space)) };
}
const clamped = (space: FunctionSpace<Dim, ScalarLeaf>) => [dirichlet(space, { value: 7 })];

function expectValues(pairs: Eigenpair[], exact: number[], unit = 1) {
  expect(pairs).toHaveLength(exact.length);
  pairs.forEach(({ value }, i) => {
    expect(Math.abs(value / unit - exact[i]!)).toBeLessThan(1e-9 * (1 + Math.abs(exact[i]!)));
  });
}

function expectModes(pairs: Eigenpair[], K: GridOperator, M: GridOperator) {
  const fixed = new Set(K.constrainedDofs);
  for (const [i, { value, mode }] of pairs.entries()) {
    const [Kx, Mx] = [K.unconstrainedResidual(mode), M.unconstrainedResidual(mode)];
    const residual = Kx.map((entry, dof) => (fixed.has(dof) ? mode.coefficients[dof]! : entry - value * Mx[dof]!));
    expect(Math.sqrt(inner(residual, residual) / inner(Mx, Mx))).toBeLessThan(1e-8 * (1 + Math.abs(value)));
    pairs.forEach((other, j) => {
      expect(inner(other.mode.coefficients, Mx)).toBeCloseTo(i === j ? 1 : 0, 11);
    });
  }
}

describe('eigenpairs', () => {
  it.each([1, 3, 11, 17, 64])('finds the lowest %i modes of a cube, with all multiple ones', (count) => {
    const { K, M } = laplace(5, 3, clamped);
    const pairs = eigenpairs({ stiffness: K, mass: M }, { count });
    expectValues(pairs, spectrum(5, range(1, 4), 3).slice(0, count));
    expectModes(pairs, K, M);
  });

  it.each([-50, 0, 300, 2 * wave(12, 3), wave(12, 1) + wave(12, 2) + 1e-7, 5000])('finds those nearest %d', (near) => {
    const { K, M } = laplace(12, 2);
    const pairs = eigenpairs({ stiffness: K, mass: M }, { count: 7, near });
    expectValues(pairs, nearest(spectrum(12, range(0, 12), 2), near, 7));
    expectModes(pairs, K, M);
  });

  it.each([1e-20, 1, 1e20])('finds the modes of a free body whose stiffness is %d', (unit) => {
    const { space, M } = laplace(10, 2);
    const K = gridOperator(space, scaled(diffusion(space), unit));
    expectValues(eigenpairs({ stiffness: K, mass: M }, { count: 6 }), spectrum(10, range(0, 10), 2).slice(0, 6), unit);
  });

  it.each([0, 30, 1e6])('finds the lowest of a stiffness that is lowered by %d', (depth) => {
    const { space, M } = laplace(10, 2);
    const K = gridOperator(space, sum(diffusion(space), scaled(mass(space), -depth)));
    const exact = spectrum(10, range(0, 10), 2).map((value) => value - depth);
    expectValues(eigenpairs({ stiffness: K, mass: M }, { count: 4 }), exact.slice(0, 4));
  });

  it('finds a lone negative eigenvalue far below the rest', () => {
    const { space, M } = laplace(400, 1);
    const well = defineLocalOperator(space, {
      doAlphaBoundary: true,
      alphaBoundary: fromJacobian,
      jacobianBoundary(ig, lfsu, _x, lfsv, mat) {
        for (const q of ig.quadrature()) mat.addMass(lfsv, lfsu, q, -40);
      },
    });
    // u = exp(−40x) at each end
    const pairs = eigenpairs({ stiffness: gridOperator(space, sum(diffusion(space), well)), mass: M }, { count: 2 });
    for (const { value } of pairs) expect(value / 1600).toBeCloseTo(-1, 2);
  });

  it('applies the constraints of both operators to both', () => {
    const { space, K } = laplace(10, 1, (own) => [dirichlet(own, { on: 'x0', value: 1 })]);
    const M = gridOperator(space, mass(space), { constraints: [dirichlet(space, { on: 'x1', value: 2 })] });
    const pairs = eigenpairs({ stiffness: K, mass: M }, { count: 9 });
    expectValues(pairs, spectrum(10, range(1, 9), 1));
    expect(pairs[0]!.mode.at([1])).toBeCloseTo(0, 14);
    expect(pairs[0]!.mode.at([0.5])).toBeGreaterThan(1);
  });

  it('meets periodic and zero-mean constraints', () => {
    const { K, M } = laplace(20, 1, (space) => [periodic(space, { from: 'x0', to: 'x1' }), zeroMean(space)]);
    const pairs = eigenpairs({ stiffness: K, mass: M }, { count: 4 });
    expectValues(pairs, spectrum(20, [2, 2, 4, 4], 1));
    for (const { mode } of pairs) expect(mode.at([1])).toBeCloseTo(mode.at([0]), 13);
  });

  describe('beside a kernel of 1521 gradients', () => {
    const n = 40;
    const space = functionSpace(structuredGrid({ cells: [n, n] }), nedelec(1));
    const { R0, R2 } = vectorWave(space);
    const K = gridOperator(space, R0, { constraints: [dirichlet(space, { value: 0 })] });
    const M = gridOperator(space, R2);
    const exact = [...Array<number>((n - 1) ** 2 - 1).fill(0), ...spectrum(n, range(0, n - 1), 2)];

    it.each([
      [30, 7],
      [20, 5],
      [19.76, 5],
      [10, 8],
      [0, 4],
      [1e-6, 4],
      [undefined, 4],
    ])('finds those nearest %s', (near, count) => {
      const pairs = eigenpairs({ stiffness: K, mass: M }, { count, near });
      expectValues(pairs, nearest(exact, near ?? 0, count));
      expectModes(pairs, K, M);
    });
  });

  it('finds all multiple modes of a cubic cavity when the shift all but meets one', () => {
    const space = functionSpace(structuredGrid({ cells: [3, 3, 3] }), nedelec(1));
    const { R0, R2 } = vectorWave(space, { boundary: [{ dirichlet: 0 }] });
    const [K, M] = [gridOperator(space, R0), gridOperator(space, R2)];
    // One gradient for each inner vertex; one mode for each wave vector with a zero, and two for the others.
    const planar = spectrum(3, [1, 2], 2);
    const spatial = spectrum(3, [1, 2], 3);
    const exact = ascending([...Array<number>(8).fill(0), ...planar, ...planar, ...planar, ...spatial, ...spatial]);
    for (const near of [0, 12, planar[0]!, spatial[0]!, spatial[7]!]) {
      // The eight gradients and six other modes are equally far from spatial[0], so all of them are asked for.
      const count = near === spatial[0] ? 19 : 13;
      expectValues(
        eigenpairs({ stiffness: K, mass: M }, { count, near: near + 1e-11 }),
        nearest(exact, near + 1e-3, count),
      );
    }
  });

  it('reports progress, and can be cancelled', async () => {
    const { K, M } = laplace(8, 2);
    expectValues(await eigenpairsAsync({ stiffness: K, mass: M }, { count: 2 }), [0, wave(8, 1)]);
    const controller = new AbortController();
    const onProgress = ({ residual }: Progress) => {
      if (residual !== undefined) controller.abort();
    };
    await expect(
      eigenpairsAsync({ stiffness: K, mass: M }, { count: 2, onProgress, signal: controller.signal }),
    ).rejects.toMatchObject({
      code: 'aborted',
    });
  });

  it('refuses what has no answer', () => {
    const { space, K, M } = laplace(4, 1, clamped);
    const drift = defineLocalOperator(space, {
      doAlphaVolume: true,
      alphaVolume: fromJacobian,
      jacobianVolume(_eg, lfsu, _x, lfsv, mat) {
        mat.accumulate(lfsv, 0, lfsu, 1, 1);
      },
    });
    expect(() => eigenpairs({ stiffness: K, mass: M }, { count: 4 })).toThrow('only 3 eigenpairs');
    expect(() => eigenpairs({ stiffness: K, mass: M }, { count: 0 })).toThrow('count must be');
    expect(() => eigenpairs({ stiffness: K, mass: M }, { count: 1, near: NaN })).toThrow('near must be');
    expect(() => eigenpairs({ stiffness: K, mass: M }, { count: 1, shift: 1 } as never)).toThrow('no option "shift"');
    expect(() => eigenpairs({ stiffness: K, mass: mass(space) as never }, { count: 1 })).toThrow('gridOperator');
    expect(() => eigenpairs({ stiffness: K, mass: laplace(5, 1).M }, { count: 1 })).toThrow('the mass');
    expect(() =>
      eigenpairs({ stiffness: K, mass: gridOperator(space, scaled(mass(space), -1)) }, { count: 1 }),
    ).toThrow('not positive');
    expect(() => eigenpairs({ stiffness: gridOperator(space, drift), mass: M }, { count: 1 })).toThrow('not symmetric');
  });
});

it('a flow has as many modes as its velocities have freedom beside ∇·u = 0', () => {
  const space = functionSpace(structuredGrid({ cells: [3, 3] }), taylorHood(2));
  const stiffness = gridOperator(space, stokes(space, { boundary: [{ dirichlet: 0 }] }));
  const operators = { stiffness, mass: gridOperator(space, embedded(space, ['velocity'], mass)) };
  const count = 2 * 5 ** 2 - (4 ** 2 - 1);
  expect(eigenpairs(operators, { count })).toHaveLength(count);
  expect(() => eigenpairs(operators, { count: count + 1 })).toThrow(`only ${count} eigenpairs`);
});
