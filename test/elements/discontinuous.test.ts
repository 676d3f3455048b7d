import { defineLocalOperator, discontinuous, dot, functionSpace, gridOperator, l2Error, solve } from 'barchan';
import { checkJacobian, type Face, type Grid } from 'barchan';
import { expect, test } from 'vitest';
import { linear, mapped, MESHES, rateOf, sphere, wave, type MeshName, type Point } from './meshes.js';

/** −Δu + u = f by symmetric interior penalties, with u = g on the boundary. */
function interiorPenalty(grid: Grid, k: number, f: (x: Point) => number, g: (x: Point) => number) {
  const space = functionSpace(grid as Grid<3>, discontinuous(k));
  const penalty = (ig: Face) =>
    (3 * (k + 1) ** 2 * ig.measure) / Math.min(ig.inside.measure, (ig.outside ?? ig.inside).measure);
  const operator = defineLocalOperator(space, {
    doAlphaVolume: true,
    doAlphaSkeleton: true,
    doAlphaBoundary: true,
    alphaVolume(eg, u, x, v, r) {
      for (const q of eg.quadrature()) {
        r.addFlux(v, q, u.gradient(q, x));
        r.addSource(v, q, u.value(q, x) - f(q.position));
      }
    },
    jacobianVolume(eg, u, x, v, mat) {
      for (const q of eg.quadrature()) {
        mat.addLaplace(v, u, q, 1);
        mat.addMass(v, u, q, 1);
      }
    },
    alphaSkeleton(ig, uIn, xIn, vIn, uOut, xOut, vOut, rIn, rOut) {
      const sigma = penalty(ig);
      for (const q of ig.quadrature()) {
        const jump = uIn.value(q, xIn) - uOut.value(q, xOut);
        const mean = (dot(uIn.gradient(q, xIn), q.normal) + dot(uOut.gradient(q, xOut), q.normal)) / 2;
        rIn.addSource(vIn, q, sigma * jump - mean);
        rOut.addSource(vOut, q, mean - sigma * jump);
        rIn.addFlux(vIn, q, q.normal, -jump / 2);
        rOut.addFlux(vOut, q, q.normal, -jump / 2);
      }
    },
    jacobianSkeleton(ig, uIn, xIn, vIn, uOut, xOut, vOut, inIn, inOut, outIn, outOut) {
      const sigma = penalty(ig);
      const blocks = [
        [inIn, vIn, 1, uIn, 1],
        [inOut, vIn, 1, uOut, -1],
        [outIn, vOut, -1, uIn, 1],
        [outOut, vOut, -1, uOut, -1],
      ] as const;
      for (const q of ig.quadrature())
        for (const [mat, v, signOfV, u, signOfU] of blocks) {
          mat.addMass(v, u, q, sigma * signOfV * signOfU);
          mat.addAdvection(v, u, q, q.normal, -signOfV / 2);
          mat.addAdvectionTransposed(v, u, q, q.normal, -signOfU / 2);
        }
    },
    alphaBoundary(ig, u, x, v, r) {
      const sigma = penalty(ig);
      for (const q of ig.quadrature()) {
        const jump = u.value(q, x) - g(q.position);
        r.addSource(v, q, sigma * jump - dot(u.gradient(q, x), q.normal));
        r.addFlux(v, q, q.normal, -jump);
      }
    },
    jacobianBoundary(ig, u, x, v, mat) {
      const sigma = penalty(ig);
      for (const q of ig.quadrature()) {
        mat.addMass(v, u, q, sigma);
        mat.addAdvection(v, u, q, q.normal, -1);
        mat.addAdvectionTransposed(v, u, q, q.normal, -1);
      }
    },
  });
  return gridOperator(space, operator);
}

test.each<MeshName>(['lines', 'mixed polygons', 'tetrahedra', 'hexahedra', 'all four solids'])(
  'interior penalties pass the patch test on distorted %s',
  (name) => {
    const operator = interiorPenalty(mapped(MESHES[name](2), 1), 1, linear, linear);
    expect(checkJacobian(operator)).toContain('jacobianSkeleton');
    expect(l2Error(solve(operator, { tolerance: 1e-13 }), linear)).toBeLessThan(1e-10);
  },
);

test.each([
  ['all four solids', 1, 1],
  ['mixed polygons', 2, 2],
] as const)('interior penalties on %s of order %d converge with degree %d', (name, order, k) => {
  const { value, source } = wave(MESHES[name](1).dim);
  const f = (x: Point) => source(x) + value(x);
  const error = (n: number) =>
    l2Error(solve(interiorPenalty(mapped(MESHES[name](n), order), k, f, value)), value, { quadratureOrder: 2 * k + 2 });
  expect(rateOf(error, 2 * k, 4 * k)).toBeGreaterThan(k + 0.8);
});

test('interior penalties converge on a sphere', () => {
  const exact = (x: Point) => x[2]! / Math.hypot(...x);
  const error = (n: number) =>
    l2Error(solve(interiorPenalty(sphere(MESHES.tetrahedra(n), 2), 1, (x) => 3 * exact(x), exact)), exact);
  expect(rateOf(error, 4, 8)).toBeGreaterThan(1.8);
});
