import {
  createGrid,
  diffusion,
  elasticity,
  functionSpace,
  gridOperator,
  interpolate,
  lagrange,
  power,
  stokes,
  structuredGrid,
  taylorHood,
  type CsrMatrix,
} from 'barchan';
import { expect, test } from 'vitest';
import type { AnyGridOperator } from '../../src/assembly/grid/grid-operator.js';
import { dot, noise } from '../../src/linalg/vectors.js';

const cube = structuredGrid({ cells: [2, 2, 2] });
/** The unit cube with its middle vertex moved, so that no cell is affine. */
const bent = createGrid({
  vertices: Array.from({ length: cube.vertexCount }, (_, k) => {
    const x = cube.vertex(k);
    return x.every((entry) => entry === 0.5) ? ([0.6, 0.45, 0.57] as const) : x;
  }),
  cells: Array.from({ length: cube.cellCount }, (_, cell) => cube.cell(cell).vertices),
});

const energy = (A: CsrMatrix, u: Float64Array) => dot(u, A.apply(u));

/** The residual of a linear operator without a load takes another way through the kernels. */
function expectMatchesResidual({ space, problem }: AnyGridOperator, A: CsrMatrix) {
  const x = Float64Array.from({ length: space.size }, (_, i) => noise(i));
  const residual = new Float64Array(space.size);
  Array.from(problem.residual(x, residual));
  expect(A.apply(x).findIndex((value, i) => !(Math.abs(value - residual[i]!) < 1e-11))).toBe(-1);
}

test.each([1, 2])('on distorted hexahedra of degree %i, a uniform strain has its energy', (k) => {
  const space = functionSpace(bent, power(lagrange(k), 3));
  const operator = gridOperator(space, elasticity(space, { lambda: 2, mu: 3 }));
  const u = interpolate(space, ([x, y, z]) => [x + 2 * y, 0, 3 * z]).coefficients;
  const A = operator.jacobian(u);
  // λ tr(ε)² + 2μ ε:ε
  expect(energy(A, u)).toBeCloseTo(2 * 16 + 6 * 12, 10);
  expectMatchesResidual(operator, A);
});

test('coefficients that vary within a cell are weighed at each point', () => {
  const space = functionSpace(bent, lagrange(2));
  const heat = gridOperator(space, diffusion(space, { K: ([x]) => 1 + x }));
  const u = interpolate(space, ([x, y]) => x + y).coefficients;
  expect(energy(heat.jacobian(u), u)).toBeCloseTo(3, 11);

  const body = functionSpace(bent, power(lagrange(1), 3));
  const flow = functionSpace(structuredGrid({ cells: [2, 2] }), taylorHood(2));
  const operators = [
    heat,
    gridOperator(body, elasticity(body, { lambda: 2, mu: ([x]) => 1 + x })),
    gridOperator(flow, stokes(flow, { mu: ([x]) => 1 + x })),
  ];
  for (const operator of operators)
    expectMatchesResidual(operator, operator.jacobian(new Float64Array(operator.space.size)));
});

test('fewer points on simplices give the integrals of the default order', () => {
  const grid = createGrid({
    vertices: [
      [0, 0, 0],
      [1, 0, 0],
      [0, 2, 0],
      [0.3, 0, 1],
      [1, 1, 1],
    ],
    cells: [
      [0, 1, 2, 3],
      [1, 2, 3, 4],
    ],
  });
  for (const k of [1, 2, 3]) {
    const space = functionSpace(grid, lagrange(k));
    const x = Float64Array.from({ length: space.size }, (_, i) => noise(i));
    const options = { K: 2, f: 3, boundary: [{ robin: { coefficient: 5, ambient: 1 } }] };
    const [few, many] = [undefined, 2 * k].map((quadratureOrder) =>
      gridOperator(space, diffusion(space, { ...options, quadratureOrder })).residual(x),
    );
    few!.forEach((value, i) => expect(value).toBeCloseTo(many![i]!, 11));
  }
});
