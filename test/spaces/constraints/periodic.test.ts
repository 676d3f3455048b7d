import { composite, createGrid, diffusion, dirichlet, discontinuous, functionSpace, gridFunction } from 'barchan';
import { defineLocalOperator, gridOperator, interpolate, l2Error, lagrange, nedelec, ordered, periodic } from 'barchan';
import { power, raviartThomas, solve, structuredGrid, subspace, zeroMean } from 'barchan';
import type { Constraint, Dim, FunctionSpace, GridOperator, SpaceTree, Vec } from 'barchan';
import { EigenvalueDecomposition, inverse } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { noise } from '../../../src/linalg/vectors.js';
import { toDense } from '../../support/dense.js';

type Space = FunctionSpace<Dim, SpaceTree, Dim>;
type Point = readonly number[];

const { PI, sin, cos } = Math;
const AXES = ['x', 'y', 'z'];
const across = (space: Space, axis: string) => periodic(space, { from: `${axis}0`, to: `${axis}1` });
const at = (axis: number, value: number) => (x: Point) => Math.abs(x[axis]! - value) < 1e-9;

/** An operator with no terms, whose residual is x − (Cx + g) in the constrained rows. */
const constrained = (space: Space, constraints: Constraint[]) =>
  gridOperator(space, defineLocalOperator(space, {}), { constraints });
const violation = (operator: GridOperator, u: { coefficients: Float64Array }) =>
  Math.max(...operator.residual(u.coefficients).map(Math.abs));

/** The unit box with shuffled vertex numbers, and with each simplex started at another corner. */
function shuffledBox(dim: number, shape: 'simplex' | 'cube') {
  const box = structuredGrid({ cells: Array<number>(dim).fill(2), shape });
  const order = Array.from({ length: box.vertexCount }, (_, v) => v).sort((a, b) => noise(a) - noise(b));
  const cells = Array.from({ length: box.cellCount }, (_, cell) => {
    const corners = box.cell(cell).vertices.map((v) => order.indexOf(v));
    if (corners.length === 8) return corners.map((_, k) => corners[(k & 4) + ((k + cell) % 4)]!);
    return corners.map((_, k) => corners[(k + cell) % corners.length]!);
  });
  return createGrid({ vertices: order.map((v) => box.vertex(v)), cells });
}

describe.each([
  [2, 'simplex'],
  [2, 'cube'],
  [3, 'simplex'],
  [3, 'cube'],
] as const)('on a torus of dimension %i and shape %s', (dim, shape) => {
  const grid = shuffledBox(dim, shape);
  const axes = AXES.slice(0, dim);
  const torus = (space: Space) =>
    constrained(
      space,
      axes.map((_, d) => periodic(space, { from: at(d, 0), to: at(d, 1) })),
    );
  const bumps = (x: Point) => x.reduce((sum, s, d) => sum + (d + 1) * s * (1 - s) * (s + 0.3), 1);
  const edges = shape === 'cube' ? dim : 2 ** dim - 1;
  const facets = shape === 'cube' ? dim : dim === 2 ? 3 : 12;
  const field = (x: Point) => axes.map((_, d) => (d + 2) * bumps(x));

  test.each([
    ['lagrange(1)', lagrange(1), bumps, 1],
    ['lagrange(4)', lagrange(4), bumps, 4 ** dim],
    ['nedelec', nedelec(1), field, edges],
    ['raviartThomas', raviartThomas(1), field, facets],
  ])('%s keeps a periodic function, and has the DOFs of the torus', (_, tree, f, perBox) => {
    const space = functionSpace(grid, tree);
    const operator = torus(space);
    expect(space.size - operator.constrainedDofs.length).toBe(perBox * 2 ** dim);
    expect(violation(operator, interpolate(space, f as never))).toBeLessThan(1e-12);
  });
});

test('a corner on two periodic pairs: the eigenvalues of the 4×4 torus', () => {
  const space = functionSpace(structuredGrid({ cells: [4, 4], shape: 'cube' }), lagrange(1));
  const constraints = [across(space, 'x'), across(space, 'y')];
  const [stiffness, mass] = [{ K: 1 }, { K: 0, a0: 1 }].map((options) => {
    const operator = gridOperator(space, diffusion(space, options), { constraints });
    const free = [...Array(space.size).keys()].filter((dof) => !operator.constrainedDofs.includes(dof));
    expect(free).toHaveLength(16);
    return toDense(operator.jacobian(gridFunction(space))).selection(free, free);
  });
  const values = new EigenvalueDecomposition(inverse(mass!).mmul(stiffness!)).realEigenvalues.sort((a, b) => a - b);
  [0, 48, 48, 48, 48, 96, 96, 96, 96].forEach((value, k) => expect(values[k]).toBeCloseTo(value, 8));
});

test.each(['walls', 'zero mean'])('a periodic problem with %s converges at third order in P2', (kind) => {
  const exact = ([x, y]: Vec<2>) => sin(2 * PI * x + 1) * cos(2 * PI * y);
  const [coarse, fine] = [8, 16].map((n) => {
    const space = functionSpace(structuredGrid({ cells: [n, n], shape: 'simplex' }), lagrange(2));
    const rest =
      kind === 'walls' ? [dirichlet(space, { on: ['y0', 'y1'], value: exact })] : [across(space, 'y'), zeroMean(space)];
    const operator = diffusion(space, { f: (x) => 8 * PI * PI * exact(x) });
    return l2Error(solve(gridOperator(space, operator, { constraints: [across(space, 'x'), ...rest] })), exact);
  });
  expect(Math.log2(coarse! / fine!)).toBeCloseTo(3, 0);
});

describe('on the unit square', () => {
  const grid = structuredGrid({ cells: [3, 3], shape: 'cube' });
  const scalar = functionSpace(grid, lagrange(2));
  const quarterTurn = { from: 'y0', to: 'x0', map: ([x, y]: Vec<2>): Vec<2> => [-y, x] };
  const swirl = ([x, y]: Vec<2>): Vec<2> => [2 * x - y, x + 2 * y];

  test.each([nedelec(1), raviartThomas(1)])('$data.family turns with the map', (tree) => {
    const space = functionSpace(grid, tree);
    const operator = constrained(space, [periodic(space, quarterTurn)]);
    expect(violation(operator, interpolate(space, swirl))).toBeLessThan(1e-14);
    expect(violation(operator, interpolate(space, [1, 0]))).toBeCloseTo(1 / 3, 12);
  });

  test('a matrix turns the components of a subspace, and pins them on the axis', () => {
    const tree = ordered(composite(discontinuous(0), power(lagrange(2), 2)), 'entityBlocked');
    const space = functionSpace(grid, tree);
    const factor = [
      [0, -1],
      [1, 0],
    ];
    const operator = constrained(space, [periodic(subspace(space, [1]), { ...quarterTurn, factor })]);
    expect(operator.constrainedDofs).toHaveLength(14);
    expect(
      violation(
        operator,
        interpolate(space, (x) => [x[0], swirl(x)]),
      ),
    ).toBeLessThan(1e-14);
  });

  test('an antiperiodic function on an interval', () => {
    const space = functionSpace(structuredGrid({ cells: [4] }), lagrange(2));
    const constraints = [periodic(space, { from: 'x0', to: 'x1', factor: -1 })];
    const u = solve(gridOperator(space, diffusion(space, { f: 2 }), { constraints }));
    expect(l2Error(u, ([x]) => x * (1 - x))).toBeLessThan(1e-10);
  });

  test.each([1e-9, 1e6])('the sides are paired at scale %d', (s) => {
    const space = functionSpace(
      structuredGrid({ cells: [3, 3], lower: [99 * s, 0], upper: [100 * s, s] }),
      lagrange(1),
    );
    expect(constrained(space, [across(space, 'x')]).constrainedDofs).toHaveLength(4);
  });

  test.each([
    [{ from: 'x0' }, /needs the option to/],
    [{ from: 'x0', to: 'x0' }, /paired with itself/],
    [{ from: 'x0', to: 'y1' }, /no facet of to.*a map unless/],
    [{ from: 'x0', to: ['x1', 'y1'] }, /3 facets and to has 6/],
    [{ from: 'x0', to: 'x1', map: ([x, y]: Vec<2>) => [x - 1, y] }, /map must take/],
    [{ from: 'x0', to: 'x1', map: () => [NaN, 0] }, /2 finite coordinates/],
    [{ from: 'x0', to: 'x1', factor: [[1, 0]] }, /1×1 matrix/],
    [{ from: 'x0', to: 'x1', shift: [1, 0] }, /no option "shift"/],
  ])('%j is refused', (options, message) => {
    expect(() => periodic(scalar, options as never)).toThrow(message);
  });

  test('a discontinuous leaf and Dirichlet values that differ across the pair are refused', () => {
    expect(() => across(functionSpace(grid, discontinuous(1)), 'x')).toThrow(/no DOFs on facets/);
    const constraints = [across(scalar, 'x'), dirichlet(scalar, { on: 'y0', value: ([x]) => x })];
    expect(() => solve(gridOperator(scalar, diffusion(scalar), { constraints }))).toThrow(/contradict/);
  });
});
