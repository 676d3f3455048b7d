import {
  defineLocalOperator,
  discontinuous,
  fromJacobian,
  functionSpace,
  gridOperator,
  interpolate,
  raviartThomas,
  type Grid,
} from 'barchan';
import { describe, expect, it } from 'vitest';
import { MESHES, shuffled } from '../elements/meshes.js';

// Fluxes have signs by the orientation of their facets, and constants have none. With div (x, y) = 2, the form is 2∫p.
const grid = shuffled(MESHES.triangles(4)) as Grid<2>;
const fluxes = functionSpace(grid, raviartThomas(1));
const constants = functionSpace(grid, discontinuous(0));
const u = interpolate(fluxes, ([x, y]) => [x, y]).coefficients;
const p = interpolate(constants, ([x]) => x).coefficients;
const dot = (a: Float64Array, b: Float64Array) => a.reduce((sum, x, i) => sum + x * b[i]!, 0);

// An operator that may skip cells is assembled cell by cell, and any other in a generated loop.
describe.each<[string, object]>([
  ['in a generated loop', {}],
  ['cell by cell', { doSkipEntity: true, skipEntity: () => false }],
])('a matrix %s', (_, skipping) => {
  it('has the signs of the trial space, if that alone has any', () => {
    const spaces = { trial: fluxes, test: constants };
    const divergence = defineLocalOperator(spaces, {
      ...skipping,
      doAlphaVolume: true,
      alphaVolume: fromJacobian,
      jacobianVolume(eg, lfsu, _x, lfsv, mat) {
        for (const q of eg.quadrature()) mat.addDivergence(lfsv, lfsu, q, 1);
      },
    });
    expect(dot(p, gridOperator(spaces, divergence).jacobian(u).apply(u))).toBeCloseTo(1, 12);
  });

  it('has the signs of the test space, if that alone has any', () => {
    const spaces = { trial: constants, test: fluxes };
    const transposed = defineLocalOperator(spaces, {
      ...skipping,
      doAlphaVolume: true,
      alphaVolume: fromJacobian,
      jacobianVolume(eg, lfsu, _x, lfsv, mat) {
        for (const q of eg.quadrature()) mat.addDivergenceTransposed(lfsv, lfsu, q, 1);
      },
    });
    expect(dot(u, gridOperator(spaces, transposed).jacobian(p).apply(p))).toBeCloseTo(1, 12);
  });
});
