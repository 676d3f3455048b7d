/* Run by limits.test.ts in a process with little memory. It prints the outcome of each case as JSON. */
import {
  BarchanError,
  convectionDiffusion,
  diffusion,
  discontinuous,
  eigenpairs,
  embedded,
  composite,
  functionSpace,
  gridFunction,
  gridOperator,
  lagrange,
  mass,
  pointwise,
  power,
  refine,
  solve,
  structuredGrid,
  toVtu,
} from 'barchan';
import { allocate } from '../../src/base/allocate.js';

const cube = (n: number) => structuredGrid({ cells: [n, n, n] });
const square = structuredGrid({ cells: [2, 2] });

function wideLaw() {
  const space = functionSpace(square, power(lagrange(1), 8000));
  return gridOperator(space, pointwise(space, { source: (_x, u) => u }));
}

const cases: Record<string, () => unknown> = {
  grid: () => cube(368),
  highDegree: () => functionSpace(cube(110), lagrange(10)),
  manyComponents: () => functionSpace(structuredGrid({ cells: [300, 300] }), power(lagrange(1), 1e4)),
  wideMass() {
    const space = functionSpace(square, power(lagrange(1), 3000));
    return gridOperator(space, mass(space)).jacobian(gridFunction(space));
  },
  wideLaw: () => solve(wideLaw()),
  wideLawWithoutMatrix: () => solve(wideLaw(), { matrixFree: true }),
  embeddedMass() {
    const space = functionSpace(square, composite(power(lagrange(1), 3000), lagrange(1)));
    const operator = embedded(space, [0], (part) => mass(part));
    return gridOperator(space, operator).jacobian(gridFunction(space));
  },
  solve() {
    const space = functionSpace(cube(10), lagrange(10));
    return solve(gridOperator(space, diffusion(space, { f: 1, boundary: [{ dirichlet: 0 }] })));
  },
  modes() {
    const space = functionSpace(structuredGrid({ cells: [200, 200] }), lagrange(1));
    const [stiffness, inertia] = [gridOperator(space, diffusion(space)), gridOperator(space, mass(space))];
    return eigenpairs({ stiffness, mass: inertia }, { count: 20_000 });
  },
  faces() {
    const space = functionSpace(cube(50), discontinuous(2));
    return gridOperator(space, convectionDiffusion(space, { b: [1, 0, 0] })).jacobian(gridFunction(space));
  },
  quadrature() {
    const space = functionSpace(cube(1), power(lagrange(1), 1000));
    return gridOperator(space, mass(space, { quadratureOrder: 60 })).residual(gridFunction(space));
  },
  plate: () => refine(structuredGrid({ cells: [500, 500, 1] })),
  vtu() {
    const grid = cube(20);
    const [fine, wide] = [functionSpace(grid, lagrange(10)), functionSpace(grid, power(lagrange(1), 100))];
    return toVtu({ fine: gridFunction(fine), wide: gridFunction(wide) });
  },
  array: () => allocate(Float64Array, 1e9, 'the vector'),
  // Two of these do not fit, but each is garbage when the next is asked for.
  garbage() {
    for (let i = 0; i < 3; i++) allocate(Uint8Array, 2.8e9, 'the bytes');
  },
};

function outcomeOf(work: () => unknown): string {
  try {
    work();
    return 'done';
  } catch (error) {
    return error instanceof BarchanError ? `${error.code}: ${error.message}` : String(error);
  }
}

console.log(JSON.stringify(Object.fromEntries(Object.entries(cases).map(([name, work]) => [name, outcomeOf(work)]))));
