import { atCellCentres, boundaryConditions, coefficient, composite, dirichlet, facetSet, functionSpace } from 'barchan';
import { gridFunction, gridOperator, h1SeminormError, integrate, interpolate, l2Error, lagrange, load } from 'barchan';
import { createGrid, defineLocalOperator, mass, named, power, project, solve, structuredGrid, sum } from 'barchan';
import type { Face, Grid, QuadraturePoint, Vec } from 'barchan';
import { describe, expect, test } from 'vitest';
import { failure } from '../io/gmsh/files.js';
import { box, distorted, expectClose, SHAPES, strip } from './samples.js';

const square = structuredGrid({ cells: [2, 2] });
const scalar = functionSpace(square, lagrange(2));
const tree = composite(named('velocity', power(lagrange(2), 2)), named('pressure', lagrange(1)));
const mixed = functionSpace(square, tree);

describe('named children', () => {
  const byName = ([x, y]: Vec<2>) => ({ pressure: x - y, velocity: [x * y, 2] as const });
  const byPlace = interpolate(mixed, ([x, y]) => [[x * y, 2], x - y]).coefficients;

  test('may be returned as an object, wherever data have a value for each leaf', () => {
    const u = interpolate(mixed, byName);
    expectClose(u.coefficients, byPlace);
    expectClose(project(mixed, byName).coefficients, byPlace, 1e-10);
    expectClose(solve(gridOperator(mixed, sum(mass(mixed), load(mixed, { f: byName })))).coefficients, byPlace, 1e-7);
    const constraints = [dirichlet(mixed, { value: byName })];
    expectClose(
      solve(gridOperator(mixed, mass(mixed), { constraints }))
        .at([1, 0.25])
        .flat(),
      [0.25, 2, 0.75],
    );
    expect(l2Error(u, byName)).toBeLessThan(1e-14);
    expect(
      h1SeminormError(u, ([x, y]) => ({
        velocity: [
          [y, x],
          [0, 0],
        ],
        pressure: [1, -1],
      })),
    ).toBeLessThan(1e-13);
  });

  test('may be nested, and stand in a table', () => {
    const space = functionSpace(strip(), power(composite(named('a', lagrange(1)), named('b', lagrange(1))), 2));
    const f = ([x]: Vec<2>) => [{ b: 2, a: x }, [3, 4]] as const;
    expectClose(interpolate(space, { steel: f, copper: f }).at([1.5, 0.2]).flat(), [1.5, 2, 3, 4]);
  });

  test('must all be there, and no others', () => {
    const refusal = (value: unknown) => failure(() => interpolate(mixed, (() => value) as never));
    expect(refusal({ velocty: [0, 0], pressure: 0 })).toMatch(/object { velocty, pressure }.*{ velocity, pressure }/);
    expect(refusal({ velocity: [0, 0], pressure: 0, heat: 1 })).toMatch(/^invalid-argument/);
    expect(refusal({ velocity: [0, NaN], pressure: 0 })).toMatch(/^not-finite/);
  });

  test('are no constant, since an object is a table by group', () => {
    expect(failure(() => interpolate(mixed, { velocity: [1, 0], pressure: 0 } as never))).toMatch(
      /"velocity" is no cell group.*write \(\) => \({ velocity: …, pressure: … }\)/,
    );
    const metals = functionSpace(strip(), composite(named('steel', lagrange(1)), named('copper', lagrange(1))));
    expectClose(interpolate(metals, { steel: [1, 2], copper: [3, 4] }).at([2, 1]), [3, 4]);
  });
});

describe('a coefficient', () => {
  const atEachPoint = (grid: Grid, check: (q: QuadraturePoint) => void) => integrate(grid, (q) => (check(q), 0));

  test('has a value at any time', () => {
    const f = coefficient(square, 'f', 'scalar', ([x], t) => x * t);
    const g = coefficient(
      square,
      'g',
      'scalar',
      interpolate(scalar, ([x]) => x),
    );
    expect(integrate(square, (q) => f.atTime(q, 4) + f.at(q) + g.atTime(q, 9), { time: 1 })).toBeCloseTo(3, 13);
    expect(failure(() => integrate(square, (q) => f.atTime(q, NaN)))).toMatch(/time must be a finite/);
  });

  test.each(SHAPES)('has partial derivatives on distorted $name', (kind) => {
    const grid = distorted(box(kind, 2));
    const buffer = Array<number>(kind.dim);
    const b = coefficient(grid, 'b', 'vector', (x) =>
      buffer.fill(x.reduce((total, c, w) => total + (w + 1) * c * c, 0)),
    );
    atEachPoint(grid, (q) => {
      const expected = q.position.flatMap((c, w) => Array<number>(kind.dim).fill(2 * (w + 1) * c));
      expectClose(b.partialsAt(q).flat(), expected, 1e-8);
    });
  });

  test('has them in every form', () => {
    const field = coefficient(
      square,
      'f',
      'scalar',
      interpolate(scalar, ([x, y]) => x * y),
    );
    const steps = coefficient(
      square,
      'f',
      'scalar',
      atCellCentres(([x]) => x),
    );
    const K = coefficient(square, 'K', 'tensor', ([x, y]) => [
      [x, 0],
      [3 * y, 1],
    ]);
    atEachPoint(square, (q) => {
      expectClose(field.partialsAt(q), q.position.toReversed(), 1e-8);
      expectClose(steps.partialsAt(q), [0, 0]);
      expectClose(K.partialsAt(q).flat(2), [1, 0, 0, 0, 0, 0, 3, 0], 1e-8);
    });
    const onFaces = () => integrate(square, (q) => field.partialsAt(q)[0]!, { boundary: true });
    expect(failure(onFaces)).toMatch(/quadrature\(\) of a cell/);
  });

  test('has tangential ones on a curve', () => {
    const slope = createGrid({
      dim: 1,
      vertices: [
        [0, 0],
        [3, 4],
      ],
      cells: [[0, 1]],
    });
    const f = coefficient(slope, 'f', 'scalar', ([x]) => x);
    integrate(slope, (q) => (expectClose(f.partialsAt(q), [9 / 25, 12 / 25], 1e-8), 0));
  });

  test('refuses a missing name and an unknown kind', () => {
    expect(failure(() => coefficient(square, 1 as never, 'scalar', 1))).toMatch(/takes a name/);
    expect(failure(() => coefficient(square, 'K', 'matrix' as 'scalar', 1))).toMatch(/kind of K must be 'scalar'/);
  });
});

describe('a boundary list', () => {
  test('prepares coefficients of the kinds that it is told', () => {
    const boundary = boundaryConditions(square, [{ heat: ([x]) => x }, { on: 'x1', push: [3, 4] }], {
      heat: 'scalar',
      push: 'vector',
    });
    const operator = defineLocalOperator(scalar, {
      doLambdaBoundary: true,
      lambdaBoundary(ig, lfsv, r) {
        const { heat, push } = boundary.at(ig);
        for (const q of ig.quadrature()) r.addSource(lfsv, q, heat?.at(q) ?? push!.at(q)[1]);
      },
    });
    const residual = gridOperator(scalar, operator).residual(gridFunction(scalar));
    expect(residual.reduce((a, b) => a + b)).toBeCloseTo(5, 13);
  });

  test('refuses bad handlers', () => {
    const refusal = (handlers: unknown) => failure(() => boundaryConditions(square, [], handlers as never));
    expect(refusal(undefined)).toMatch(/takes the kinds of entry last/);
    expect(refusal({ on: 'scalar' })).toMatch(/takes the kinds of entry last/);
    expect(refusal({ neumann: 1 })).toMatch(/kind of neumann must be/);
    expect(refusal({ dirichlet: functionSpace(strip(), lagrange(1)) })).toMatch(/^space-mismatch.*another grid/);
  });
});

test('tables, boundary lists and facet sets refuse the cells of another grid', () => {
  const other = strip();
  const table = coefficient(other, 'K', 'scalar', { steel: 1, copper: 2 });
  expect(failure(() => integrate(structuredGrid({ cells: [1, 1] }), (q) => table.at(q)))).toMatch(/K.*another grid/);
  const [boundary, left] = [boundaryConditions(other, [{ flux: 1 }], { flux: 'scalar' }), facetSet(other, 'left')];
  for (const ask of [(ig: Face) => boundary.at(ig), (ig: Face) => left.has(ig)]) {
    const operator = defineLocalOperator(scalar, { doLambdaBoundary: true, lambdaBoundary: (ig) => void ask(ig) });
    expect(failure(() => gridOperator(scalar, operator).residual(gridFunction(scalar)))).toMatch(/another grid/);
  }
});

test('a missing argument is not read as a default', () => {
  expect(failure(() => gridFunction(scalar, null as never))).toMatch(/^invalid-argument/);
  expect(failure(() => facetSet(square, undefined as never))).toMatch(/takes a selection/);
  expect(failure(() => integrate(gridFunction(scalar), null as never))).toMatch(/object of options/);
  expect(failure(() => integrate(scalar as never))).toMatch(/a grid and an integrand, not a function space/);
});
