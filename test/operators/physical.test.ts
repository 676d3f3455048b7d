import { atCellCentres, convectionDiffusion, diffusion, discontinuous, functionSpace, gridOperator } from 'barchan';
import { interpolate, lagrange, mass, spatialEstimator, structuredGrid, temporalEstimator } from 'barchan';
import { createGrid, l2Error, refine, solve } from 'barchan';
import type { ConvectionDiffusionOptions, Dim, Grid, ScalarLeaf } from 'barchan';
import { describe, expect, it } from 'vitest';
import { strip } from '../spaces/samples.js';

const square = structuredGrid({ cells: [2, 2] });
const space = functionSpace(square, lagrange(1));

function assemble(grid: Grid, options: ConvectionDiffusionOptions, element: ScalarLeaf = lagrange(1)) {
  const any = functionSpace(grid, element);
  return () => gridOperator(any, convectionDiffusion(any, options)).residual(new Float64Array(any.size));
}

describe('a conductivity', () => {
  it('that is a negative constant or table entry is refused at once', () => {
    expect(() => diffusion(space, { K: -2 })).toThrow('K is -2; it must not be negative');
    const grid = strip();
    const [first, second] = grid.groups.filter(({ dim }) => dim === 2).map(({ name }) => name!);
    const K = { [first!]: 1, [second!]: -3 };
    expect(() => diffusion(functionSpace(grid, lagrange(1)), { K })).toThrow(`K is -3 in the group "${second!}"`);
  });

  it.each([lagrange(1), discontinuous(0), discontinuous(1)])('is refused where it turns negative: %#', (element) => {
    const dip = ([x]: readonly number[]) => 0.5 - x!;
    for (const K of [dip, atCellCentres<number, Dim>(dip), interpolate(space, dip)])
      expect(assemble(square, { K }, element)).toThrow(/K is -0\.\d+ at \[0\.[5-9]/);
    expect(assemble(square, { K: () => 0 }, element)).not.toThrow();
  });

  // prettier-ignore
  it.each([
    [[[-1]], false],
    [[[1, 2], [2, 1]], false],
    [[[1, 4], [0, 1]], false],
    [[[0, 1e-3], [1e-3, 1]], false],
    [[[1, 0, 0], [0, 0, 0], [0, 0, -1e-6]], false],
    // Each pair of axes is positive, and (1, 1, 1) has the eigenvalue −0.2.
    [[[1, -0.6, -0.6], [-0.6, 1, -0.6], [-0.6, -0.6, 1]], false],
    [[[1, -0.5, -0.5], [-0.5, 1, -0.5], [-0.5, -0.5, 1]], true],
    [[[1, 9], [-9, 1]], true],
    [[[0, 0], [0, 0]], true],
  ])('%j is judged by its symmetric part, at every scale', (matrix, isAllowed) => {
    const grid = structuredGrid({ cells: matrix.map(() => 1) });
    for (const scale of [1e-200, 1, 1e200]) {
      const K = matrix.map((row) => row.map((entry) => scale * entry));
      for (const run of [assemble(grid, { K }), assemble(grid, { K: () => K })])
        if (isAllowed) expect(run).not.toThrow();
        else expect(run).toThrow('must not be negative in any direction');
    }
  });

  it.each([lagrange(1), discontinuous(1)])('may vanish on a slanted side, whatever its rounding: %#', (element) => {
    // prettier-ignore
    const triangle = refine(refine(createGrid({ vertices: [[0, 0], [1, 0], [0, 1]], cells: [[0, 1, 2]] })));
    const any = functionSpace(triangle, element);
    const fading = ([x, y]: readonly number[]) => 1 - x! - y!;
    const slanted = ([x, y]: readonly number[]) => x! + y! > 0.99;
    const exact = ([x]: readonly number[]) => x!;
    // For u = x, the flux out through x = 0 is ∫ (1 − y) dy.
    const heat = convectionDiffusion(any, {
      K: fading,
      f: 1,
      boundary: [{ dirichlet: exact }, { on: slanted, robin: { coefficient: fading, ambient: 0 } }],
    });
    const u = solve(gridOperator(any, heat), { tolerance: 1e-13 });
    expect(l2Error(u, exact)).toBeLessThan(1e-10);
    expect(heat.outwardFlux(u, ([x]) => x === 0)).toBeCloseTo(0.5, 9);
    const below = (x: readonly number[]) => fading(x) - 1e-6;
    expect(assemble(triangle, { boundary: [{ robin: { coefficient: below, ambient: 0 } }] }, element)).toThrow(
      'negative',
    );
  });

  it('may act along one direction alone, whatever its rounding', () => {
    const along = ([x, y, z]: readonly number[]) => {
      const fibre = [Math.cos(9 * x!), Math.sin(7 * y!), z! - 0.3];
      return fibre.map((a) => fibre.map((b) => a * b));
    };
    expect(assemble(structuredGrid({ cells: [4, 4, 4] }), { K: along })).not.toThrow();
  });
});

it('refuses a negative density or transfer, and takes a negative reaction', () => {
  expect(() => mass(space, { rho: -1 })).toThrow('rho is -1; it must not be negative');
  const varying = gridOperator(space, mass(space, { rho: () => -1 }));
  expect(() => varying.jacobian(interpolate(space, 0))).toThrow('rho is -1 at');
  for (const coefficient of [-1, () => -1])
    expect(assemble(square, { boundary: [{ robin: { coefficient, ambient: 0 } }] })).toThrow('Robin coefficient is -1');
  expect(assemble(square, { a0: -1 })).not.toThrow();
});

it('does not take null for missing data in an estimator', () => {
  expect(() => spatialEstimator(space, { boundary: null as never })).toThrow('not null');
  expect(() => temporalEstimator(space, { time: 0, dt: 1, f: null as never })).toThrow('f is null');
});
