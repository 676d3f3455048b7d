import { composite, createGrid, defineLocalOperator, dirichlet, discontinuous, dot, functionSpace } from 'barchan';
import {
  checkJacobian,
  gridOperator,
  integrate,
  interpolate,
  l2Error,
  l2Norm,
  nedelec,
  raviartThomas,
  solve,
} from 'barchan';
import { gridFunction, structuredGrid, type Grid, type Vec } from 'barchan';
import { describe, expect, test } from 'vitest';
import { listsOf, rows } from '../grid/samples.js';
import { wiggle } from '../spaces/samples.js';
import { solveDense } from '../support/dense.js';
import {
  linear,
  mapped,
  MESHES,
  rateOf,
  shuffled,
  SLOPE,
  sphere,
  symmetries,
  wave,
  type MeshName,
  type Point,
} from './meshes.js';

type Field = (x: Point) => never;

/** a·curl curl E + b·E = f, with the tangential part of E given on the boundary if `value` is. */
function maxwell(grid: Grid, a: number, b: number, f?: Field, value?: Field) {
  const space = functionSpace(grid as Grid<3>, nedelec(1));
  const operator = defineLocalOperator(space, {
    doAlphaVolume: true,
    alphaVolume(eg, lfsu, x, lfsv, r) {
      for (const q of eg.quadrature()) {
        r.addCurl(lfsv, q, lfsu.curl(q, x), a);
        r.addSource(lfsv, q, lfsu.value(q, x), b);
        if (f) r.addSource(lfsv, q, f(q.position), -1);
      }
    },
    jacobianVolume(eg, lfsu, x, lfsv, mat) {
      for (const q of eg.quadrature()) {
        mat.addCurlCurl(lfsv, lfsu, q, a);
        mat.addMass(lfsv, lfsu, q, b);
      }
    },
  });
  return gridOperator(space, operator, { constraints: value ? [dirichlet(space, { value })] : [] });
}

/** σ = ∇u and −∇·σ = f, with u given on the boundary. */
function mixedPoisson(grid: Grid, f: (x: Point) => number, g: (x: Point) => number) {
  const space = functionSpace(grid as Grid<3>, composite(raviartThomas(1), discontinuous(0)));
  const operator = defineLocalOperator(space, {
    doAlphaVolume: true,
    doLambdaBoundary: true,
    alphaVolume(eg, lfsu, x, lfsv, r) {
      for (const q of eg.quadrature()) {
        r.addSource(lfsv.child(0), q, lfsu.child(0).value(q, x));
        r.addDivergence(lfsv.child(0), q, lfsu.child(1).value(q, x));
        r.addSource(lfsv.child(1), q, lfsu.child(0).divergence(q, x) + f(q.position));
      }
    },
    jacobianVolume(eg, lfsu, x, lfsv, mat) {
      for (const q of eg.quadrature()) {
        mat.addMass(lfsv.child(0), lfsu.child(0), q, 1);
        mat.addDivergenceTransposed(lfsv.child(0), lfsu.child(1), q, 1);
        mat.addDivergence(lfsv.child(1), lfsu.child(0), q, 1);
      }
    },
    lambdaBoundary(ig, lfsv, r) {
      for (const q of ig.quadrature()) r.addSource(lfsv.child(0), q, q.normal, -g(q.position));
    },
  });
  return gridOperator(space, operator);
}

/** (−y, x, 0), whose curl has length 2. */
const rotation = ((x: Point) => [-x[1]!, x[0]!, 0].slice(0, x.length)) as Field;

function curlEnergy(grid: Grid) {
  const operator = maxwell(grid, 1, 0);
  const { coefficients } = interpolate(operator.space, rotation);
  return operator.residual(coefficients).reduce((sum, entry, i) => sum + entry * coefficients[i]!, 0);
}

test.each(symmetries('quadrilateral'))(
  'two squares agree on their edge, the second listed as %d %d %d %d',
  (...order) => {
    const grid = createGrid({
      vertices: rows('0 0, 1 0, 2 0, 0 1, 1 1, 2 1'),
      cells: [[0, 1, 4, 3], order.map((corner) => [1, 2, 5, 4][corner]!)],
    });
    const space = functionSpace(grid, nedelec(1));
    expect(space.size).toBe(7);
    expect(curlEnergy(grid)).toBeCloseTo(8, 12);
    expect(l2Norm(interpolate(space, rotation)) ** 2).toBeCloseTo(10 / 3, 12);
  },
);

/** The squared jump, over interior faces, of the tangential part of an edge field and the normal part of a flux. */
function jumps(grid: Grid) {
  return [nedelec(1), raviartThomas(1)].map((element) => {
    const space = functionSpace(grid as Grid<3>, element as ReturnType<typeof nedelec>);
    let square = 0;
    const probe = defineLocalOperator(space, {
      doAlphaSkeleton: true,
      alphaSkeleton(ig, uIn, xIn, vIn, uOut, xOut) {
        for (const q of ig.quadrature()) {
          const jump = uIn.value(q, xIn).map((entry, w) => entry - uOut.value(q, xOut)[w]!) as unknown as Vec<3>;
          const normal = dot(jump, q.normal);
          square +=
            (element.data.family === 'nedelec'
              ? Math.hypot(...jump.map((entry, w) => entry - normal * q.normal[w]!))
              : normal) ** 2;
        }
      },
    });
    gridOperator(space, probe).residual(gridFunction(space, wiggle(space.size)));
    return square;
  });
}

test.each([
  ['triangle', 'simplex', [1, 1]],
  ['tetrahedron', 'simplex', [1, 1, 1]],
  ['hexahedron', 'cube', [2, 1, 1]],
] as const)('edge and flux elements conform however a %s is listed', (name, shape, counts) => {
  const { vertices, cells } = listsOf(structuredGrid({ cells: counts as Point, shape }));
  for (const order of symmetries(name)) {
    const grid = createGrid({ vertices, cells: [order.map((corner) => cells[0]![corner]!), ...cells.slice(1)] });
    expect(Math.max(...jumps(grid))).toBeLessThan(1e-24);
    expect(curlEnergy(grid)).toBeCloseTo(4, 12);
  }
});

const NAMES: MeshName[] = ['triangles', 'quadrilaterals', 'mixed polygons', 'tetrahedra', 'hexahedra'];

describe.each(NAMES)('on shuffled %s', (name) => {
  const mesh = MESHES[name];
  const { dim } = mesh(1);

  test.each([1, 2])('edge and flux elements conform on distorted cells of order %d', (order) => {
    expect(Math.max(...jumps(mapped(mesh(2), order)))).toBeLessThan(1e-22);
  });

  test('the Jacobians are the derivatives of the residuals on curved cells', () => {
    const grid = mapped(mesh(2), 2);
    expect(checkJacobian(maxwell(grid, 2, 3))).toContain('jacobianVolume');
    expect(checkJacobian(mixedPoisson(grid, linear, linear))).toContain('jacobianVolume');
  });

  test('edge elements pass the patch test', () => {
    const E = solveDense(maxwell(shuffled(mesh(2)), 1, 1, rotation, rotation));
    expect(l2Error(E, rotation)).toBeLessThan(1e-12);
  });

  test('mixed Poisson passes the patch test', () => {
    const solution = solveDense(mixedPoisson(shuffled(mesh(2)), () => 0, linear));
    expect(l2Error(solution.child(0), SLOPE.slice(0, dim) as never)).toBeLessThan(1e-12);
    expect(integrate(solution.child(1))).toBeCloseTo(linear(Array<number>(dim).fill(0.5)), 12);
  });

  test.each(dim === 2 ? [1, 2] : [2])('edge elements converge at order 1 on distorted cells of order %d', (order) => {
    // Each component depends on another coordinate alone, so that curl curl E = E.
    const exact = (scale: number) => ((x: Point) => x.map((_, w) => scale * Math.sin(w + x[(w + 1) % dim]!))) as Field;
    const error = (n: number) =>
      l2Error(solve(maxwell(mapped(mesh(n), order), 1, 1, exact(2), exact(1))), exact(1), { quadratureOrder: 4 });
    expect(dim === 2 ? rateOf(error, 4, 8) : rateOf(error, 2, 4)).toBeGreaterThan(0.9);
  });

  test.each(dim === 2 ? [1, 2] : [2])('mixed Poisson converges at order 1 on distorted cells of order %d', (order) => {
    const { value, gradient, source } = wave(dim);
    const [coarse, fine] = dim === 2 ? [4, 8] : name === 'hexahedra' ? [2, 4] : [2, 3];
    const u = new Map([coarse, fine].map((n) => [n, solveDense(mixedPoisson(mapped(mesh(n), order), source, value))]));
    expect(rateOf((n) => l2Error(u.get(n)!.child(0), gradient), coarse, fine)).toBeGreaterThan(0.85);
    expect(rateOf((n) => l2Error(u.get(n)!.child(1), value), coarse, fine)).toBeGreaterThan(0.85);
  });
});

test.each([
  ['lines', 1],
  ['lines', 3],
  ['mixed polygons', 3],
] as const)('mixed Poisson passes the patch test on %s in dimension %d', (name, dimWorld) => {
  const grid = mapped(MESHES[name](3), 1, ([s, t = 0]) => [s!, 0.6 * t, 0.8 * t].slice(0, dimWorld));
  const solution = solveDense(
    mixedPoisson(
      grid,
      () => 0,
      (x) => 2 * x[0]! + 5 * (x[1] ?? 0),
    ),
  );
  const tangential = grid.dim === 1 ? [2, 0, 0].slice(0, dimWorld) : [2, 1.8, 2.4];
  expect(l2Error(solution.child(0), tangential as never)).toBeLessThan(1e-12);
});

test('edge elements converge on a sphere whose cells face either way', () => {
  // A rigid rotation has curl curl E = 2E on the unit sphere.
  const f = ((x: Point) => (rotation(x) as Point).map((entry) => 3 * entry)) as Field;
  expect(
    rateOf((n) => l2Error(solve(maxwell(sphere(MESHES.tetrahedra(n), 2), 1, 1, f)), rotation), 3, 6),
  ).toBeGreaterThan(0.9);
});
