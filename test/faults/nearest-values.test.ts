import {
  createGrid,
  functionSpace,
  interpolate,
  l2Error,
  lagrange,
  nedelec,
  structuredGrid,
  withGroups,
  type Grid,
} from 'barchan';
import { describe, expect, it } from 'vitest';
import { linear, mapped, MESHES, shuffled, sphere, type Point } from '../elements/meshes.js';
import { expectNear } from './problems.js';

const { PI, cos, sin, hypot } = Math;
const nearest = { outside: 'nearest' } as const;

/** The unit disk as a fan of n triangles. */
function disk(n: number) {
  const rim = Array.from({ length: n }, (_, i) => [cos((2 * PI * i) / n), sin((2 * PI * i) / n)] as const);
  return createGrid({ vertices: [...rim, [0, 0] as const], cells: rim.map((_, i) => [i, (i + 1) % n, n]) });
}

/** The largest error at the vertices of `target`, of a linear function that comes from `source`. */
function worstError(source: Grid, degree: number, target: Grid, nearestTo: (x: Point) => Point): number {
  const u = interpolate(functionSpace(source, lagrange(degree)), linear);
  const space = functionSpace(target, lagrange(1));
  const want = interpolate(space, (x) => linear(nearestTo(x))).coefficients;
  return Math.max(...interpolate(space, u, nearest).coefficients.map((value, i) => Math.abs(value - want[i]!)));
}

const around = (dim: number, lower: number, upper: number, n = 7): Grid =>
  structuredGrid({
    cells: Array<number>(dim).fill(n),
    lower: Array<number>(dim).fill(lower),
    upper: Array<number>(dim).fill(upper),
  });
const intoUnitBox = (x: Point) => x.map((c) => Math.min(1, Math.max(0, c)));

describe("interpolate with outside: 'nearest'", () => {
  const u = interpolate(functionSpace(disk(24), lagrange(1)), ([x]) => x);
  const other = functionSpace(disk(37), lagrange(1));

  it('goes between two meshes of one disk', () => {
    expectNear(interpolate(other, u, nearest).at([0.5, 0]), 0.5, 0.01);
  });

  it('is named by the error without it, and is the only value of its option', () => {
    expect(() => interpolate(other, u)).toThrow(/is outside the grid.*outside: 'nearest'/);
    expect(() => interpolate(other, u, { outside: 'zero' as never })).toThrow(/outside must be "nearest"/);
  });

  it('changes nothing within the grid', () => {
    const inner = functionSpace(structuredGrid({ cells: [3, 3], upper: [0.5, 0.5] }), lagrange(2));
    expect(interpolate(inner, u, nearest).coefficients).toEqual(interpolate(inner, u).coefficients);
  });

  it.each(Object.entries(MESHES))('finds the nearest face, edge or corner of %s', (_, mesh) => {
    // The cells are distorted, and the box stays as it is.
    const distort = (x: Point) => x.map((c, w) => c + 0.2 * c * (1 - c) * x.at(w - 1)!);
    const source = mapped(mesh(2), 1, distort);
    expect(worstError(source, 1, around(source.dim, -0.4, 1.5), intoUnitBox)).toBeLessThan(1e-10);
    expect(worstError(shuffled(mesh(2)), 1, around(source.dim, -1000, 0.3, 2), intoUnitBox)).toBeLessThan(1e-9);
  });

  it.each(['triangles', 'quadrilaterals', 'tetrahedra', 'hexahedra'] as const)(
    'follows a curved side of %s',
    (name) => {
      // The top is y = 2 − x², which order 2 holds exactly. Its normal at x is (2x, 1).
      const source = mapped(MESHES[name](2), 2, ([x, y, ...z]) => [x!, y! + 1 - x! ** 2, ...z]);
      const u = interpolate(functionSpace(source, lagrange(2)), ([x]) => x!);
      const rest = source.dim === 3 ? [0.4] : [];
      for (const distance of [1e-3, 0.3, 20]) {
        const vertices = [0.2, 0.7].map((x) => [x + 2 * x * distance, 2 - x * x + distance, ...rest]);
        const line = functionSpace(createGrid({ dim: 1, vertices, cells: [[0, 1]] }), lagrange(1));
        const [first, second] = interpolate(line, u, nearest).coefficients;
        expectNear(first!, 0.2, 1e-8);
        expectNear(second!, 0.7, 1e-8);
      }
    },
  );

  it.each(['triangles', 'quadrilaterals'] as const)('projects onto a sheet of %s', (name) => {
    const sheet = mapped(MESHES[name](3), 1, (x) => [...x, 0]);
    expect(worstError(sheet, 1, around(3, -0.4, 1.5), ([x, y]) => [...intoUnitBox([x!, y!]), 0])).toBeLessThan(1e-10);
  });

  it.each(['quadrilaterals', 'tetrahedra', 'hexahedra'] as const)('projects onto the sphere made from %s', (name) => {
    const source = sphere(MESHES[name](8), 3);
    const onto = (x: Point) => x.map((c) => c / hypot(...x));
    // The normals of cubic cells of size 0.2 are good to about 0.2³, and the slope of the function is under 4.
    expect(worstError(source, 3, around(source.dimWorld, -1.1, 1.1, 3), onto)).toBeLessThan(4 * 0.2 ** 3);
  });

  it('takes edge elements, in a table by cell group', () => {
    const field = interpolate(functionSpace(structuredGrid({ cells: [2, 2], shape: 'simplex' }), nedelec(1)), [2, -1]);
    const wide = withGroups(structuredGrid({ cells: [3, 3], upper: [2, 2] }), { all: { cells: () => true } });
    expect(l2Error(interpolate(functionSpace(wide, nedelec(1)), { all: field }, nearest), [2, -1])).toBeLessThan(1e-12);
  });
});
