import { composite, defineLocalOperator, functionSpace, gridOperator, interpolate, lagrange, type Grid } from 'barchan';
import { expect, test } from 'vitest';
import { nodalBasis } from '../../src/geometry/nodal-basis.js';
import { referenceCells } from '../../src/geometry/reference-cell.js';
import { linear, mapped, MESHES, rateOf, sphere, type MeshName, type Point } from '../elements/meshes.js';

/** The largest error in the Hessian of the interpolant, in cells and on both sides of faces. */
function hessianError(
  grid: Grid,
  k: number,
  f: (x: Point) => number,
  exact: (x: Point, v: number, w: number) => number,
) {
  const space = functionSpace(grid as Grid<3>, composite(lagrange(1), lagrange(k)));
  let largest = -Infinity;
  const compare = (hessian: readonly Point[], x: Point) =>
    hessian.forEach((row, v) =>
      row.forEach((entry, w) => (largest = Math.max(largest, Math.abs(entry - exact(x, v, w))))),
    );
  const probe = defineLocalOperator(space, {
    doAlphaVolume: true,
    doAlphaSkeleton: true,
    alphaVolume(eg, lfsu, x) {
      for (const q of eg.quadrature(2)) compare(lfsu.child(1).hessian(q, x), q.position);
    },
    alphaSkeleton(ig, uIn, xIn, vIn, uOut, xOut) {
      for (const q of ig.quadrature(2))
        for (const hessian of [uIn.child(1).hessian(q, xIn), uOut.child(1).hessian(q, xOut)])
          compare(hessian, q.position);
    },
  });
  gridOperator(space, probe).residual(interpolate(space, (x) => [7, f(x)]));
  return Math.abs(largest);
}

const A = [
  [2, -1, 3],
  [-1, 4, 0.5],
  [3, 0.5, -6],
];
const quadratic = (x: Point) =>
  x.reduce((sum, a, v) => x.reduce((own, b, w) => own + (a * A[v]![w]! * b) / 2, sum), linear(x));

test.each<[MeshName, number]>([
  ['lines', 2],
  ['triangles', 2],
  ['mixed polygons', 1],
  ['mixed polygons', 2],
  ['tetrahedra', 1],
  ['hexahedra and prisms', 1],
])('the Hessian of a quadratic is exact on distorted %s of order %d', (name, order) => {
  expect(hessianError(mapped(MESHES[name](2), order), 2 * order, quadratic, (_, v, w) => A[v]![w]!)).toBeLessThan(1e-9);
});

test('the Hessian stays right on a grid large enough for the generated cell loop', () => {
  const space = functionSpace(mapped(MESHES.quadrilaterals(72), 1) as Grid<2>, lagrange(2));
  const laplacian = defineLocalOperator(space, {
    doAlphaVolume: true,
    alphaVolume(eg, lfsu, x, lfsv, r) {
      for (const q of eg.quadrature()) r.addSource(lfsv, q, lfsu.hessian(q, x)[0][0] + lfsu.hessian(q, x)[1][1]);
    },
  });
  const residual = gridOperator(space, laplacian).residual(interpolate(space, quadratic));
  expect(residual.reduce((sum, entry) => sum + entry)).toBeCloseTo(6 * space.grid.measure(), 8);
});

test('a linear function has no Hessian on distorted solids', () => {
  expect(hessianError(mapped(MESHES['all four solids'](2), 1), 1, linear, () => 0)).toBeLessThan(1e-10);
});

test('on the unit sphere, z has the tangential Hessian −z(I − xxᵀ)', () => {
  const error = (n: number) =>
    hessianError(
      sphere(MESHES.hexahedra(n), 3),
      3,
      (x) => x[2]!,
      (x, v, w) => -x[2]! * (Number(v === w) - x[v]! * x[w]!),
    );
  expect(rateOf(error, 8, 16)).toBeGreaterThan(1.7);
});

test.each(referenceCells.slice(1))(
  'second derivatives on a $shape are the differences of the first',
  ({ shape, dim }) => {
    const { size, evaluate, hessians } = nodalBasis(shape, 3);
    const at = [0.21, 0.13, 0.34].slice(0, dim);
    const found = new Float64Array(size * dim * dim);
    hessians(at, found);
    const gradients = (b: number, step: number) => {
      const out = new Float64Array(size * dim);
      evaluate(
        at.map((x, d) => x + (d === b ? step : 0)),
        new Float64Array(size),
        out,
      );
      return out;
    };
    for (const b of at.keys()) {
      const [ahead, behind] = [gradients(b, 1e-6), gradients(b, -1e-6)];
      ahead.forEach((entry, k) => expect(found[k * dim + b]).toBeCloseTo((entry - behind[k]!) / 2e-6, 6));
    }
  },
);
