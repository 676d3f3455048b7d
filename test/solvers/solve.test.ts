import { defineLocalOperator, diffusion, dirichlet, functionSpace, gridOperator, l2Error, lagrange } from 'barchan';
import { convectionDiffusion, solve, solveAsync, structuredGrid } from 'barchan';
import { describe, expect, test } from 'vitest';
import { failure } from '../io/gmsh/files.js';
import { box, SHAPES, solveDiffusion } from '../spaces/samples.js';

function poisson(n: number) {
  const space = functionSpace(structuredGrid({ cells: [n, n] }), lagrange(1));
  return gridOperator(space, diffusion(space, { f: 1, boundary: [{ dirichlet: 0 }] }));
}

describe('solve', () => {
  test('meets its tolerance, and spends less on a looser one', () => {
    const operator = poisson(60);
    const start = Math.hypot(...operator.residual(new Float64Array(operator.space.size)));
    const [loose, tight] = [1e-3, 1e-10].map((tolerance) => {
      let iterations = 0;
      const u = solve(operator, { tolerance, onProgress: ({ iteration }) => (iterations = iteration ?? iterations) });
      expect(Math.hypot(...operator.residual(u))).toBeLessThan(tolerance * start);
      return iterations;
    });
    expect(loose).toBeLessThan(tight!);
  });

  test.each([0, 1e-100, 1e100])('takes data of size %d', (size) => {
    const u = solveDiffusion(box(SHAPES[1], 4), 1, { boundary: [{ dirichlet: ([x]) => size * x! }] });
    expect(Math.abs(u.at([0.5, 0.5]) - size / 2)).toBeLessThanOrEqual(1e-12 * size);
  });

  test('takes GMRES with multigrid for an unsymmetric system whose factors are dear', () => {
    // 28³ unknowns, and the solution u = x lies in the space.
    const space = functionSpace(structuredGrid({ cells: [27, 27, 27], shape: 'cube' }), lagrange(1));
    const drift = convectionDiffusion(space, { b: [5, 2, 1], f: 5, boundary: [{ dirichlet: ([x]) => x }] });
    const methods: string[] = [];
    const u = solve(gridOperator(space, drift), {
      onProgress: ({ stage, message }) => stage === 'solver' && methods.push(message),
    });
    expect(methods).toEqual([expect.stringMatching(/using GMRES.*multigrid/)]);
    expect(u.at([0.3, 0.6, 0.5])).toBeCloseTo(0.3, 8);
  });

  test('takes a problem with no free unknown', () => {
    expect(l2Error(solveDiffusion(box(SHAPES[2], 1), 1, { f: 1, boundary: [{ dirichlet: 2 }] }), 2)).toBeLessThan(
      1e-14,
    );
  });

  test('notices a nonlinear operator that forgot isLinear: false', () => {
    const { space } = poisson(4);
    const cubic = defineLocalOperator(space, {
      doAlphaVolume: true,
      alphaVolume(eg, lfsu, x, lfsv, r) {
        for (const q of eg.quadrature()) {
          r.addFlux(lfsv, q, lfsu.gradient(q, x));
          r.addSource(lfsv, q, lfsu.value(q, x) ** 3);
        }
      },
      jacobianVolume(eg, lfsu, x, lfsv, mat) {
        for (const q of eg.quadrature()) {
          mat.addLaplace(lfsv, lfsu, q, 1);
          mat.addMass(lfsv, lfsu, q, 3 * lfsu.value(q, x) ** 2);
        }
      },
    });
    const operator = gridOperator(space, cubic, { constraints: [dirichlet(space, { value: 1 })] });
    expect(failure(() => solve(operator))).toMatch(/^not-converged.*isLinear: false/);
  });

  test.each(SHAPES)('refuses a source with insulation all round, on $name', (kind) => {
    for (const n of [1, 4, [0, 2000, 50, 9][kind.dim]!])
      for (const k of n > 4 ? [1] : [1, 2])
        expect(failure(() => solveDiffusion(box(kind, n), k, { f: 1 }))).toMatch(/^singular.*Dirichlet/);
  });

  test('refuses bad arguments', () => {
    const operator = poisson(2);
    expect(failure(() => solve(diffusion(operator.space) as never))).toMatch(/takes the result of gridOperator/);
    expect(failure(() => solve(operator, { tolerance: 0 }))).toMatch(/^invalid-argument.*tolerance/);
    expect(failure(() => solve(operator, { tol: 1 } as never))).toMatch(/^invalid-argument.*tolerance/);
  });
});

describe('solveAsync', () => {
  test('gives what solve gives', async () => {
    expect((await solveAsync(poisson(30))).coefficients).toEqual(solve(poisson(30)).coefficients);
  });

  test('lets the event loop cancel it', async () => {
    const controller = new AbortController();
    setImmediate(() => controller.abort('enough'));
    const solving = solveAsync(poisson(300), { signal: controller.signal });
    await expect(solving).rejects.toMatchObject({ code: 'aborted', cause: 'enough' });
  });

  test.each([1, 2, 4])('leaves the operator usable when cancelled at report %d', async (last) => {
    const [operator, controller] = [poisson(60), new AbortController()];
    let reports = 0;
    const onProgress = () => {
      if (++reports === last) controller.abort();
    };
    const solving = solveAsync(operator, { signal: controller.signal, onProgress });
    await expect(solving).rejects.toMatchObject({ code: 'aborted' });
    expect(solve(operator).coefficients).toEqual(solve(poisson(60)).coefficients);
  });

  test('rejects, and does not throw, on bad arguments', async () => {
    await expect(solveAsync(poisson(2), { tolerance: -1 })).rejects.toMatchObject({ code: 'invalid-argument' });
  });
});
