/* One solve for each family of kernels of the engine. They need nothing of Node. */
import { conjugateGradients, diffusion, directSolver, eigenpairs, elasticity, functionSpace } from 'barchan';
import { convectionDiffusion, gridOperator, lagrange, mass, multigrid, power, solve } from 'barchan';
import { structuredGrid, timeSteps } from 'barchan';

/** Two results with the same `bits` are equal, and `sum` compares those that are not. */
export interface Fingerprint {
  readonly bits: number;
  readonly sum: number;
}

function fingerprintOf(x: Float64Array): Fingerprint {
  const words = new Int32Array(x.slice().buffer);
  return {
    bits: words.reduce((hash, word) => (Math.imul(hash, 31) + word) | 0, 0),
    sum: x.reduce((sum, entry) => sum + Math.abs(entry), 0),
  };
}

const cube = (cells: number) => structuredGrid({ cells: [cells, cells, cells] });

function body(cells: number) {
  const space = functionSpace(cube(cells), power(lagrange(1), 3));
  const solid = elasticity(space, { E: 1, nu: 0.3, f: [0, 1, 2], boundary: [{ on: 'x0', dirichlet: 0 }] });
  return { stiffness: gridOperator(space, solid), mass: gridOperator(space, mass(space)) };
}

function square(cells: number) {
  return functionSpace(structuredGrid({ cells: [cells, cells], shape: 'simplex' }), lagrange(2));
}

const HELD = { f: 1, boundary: [{ dirichlet: 0 }] };

/** Each takes a size, from 1 for the largest down. */
const SOLVES = {
  ldl: (size: number) => solve(body(Math.ceil(10 * size)).stiffness, { solver: directSolver() }).coefficients,
  lu(size: number) {
    const space = functionSpace(cube(Math.ceil(16 * size)), lagrange(1));
    const plume = convectionDiffusion(space, { ...HELD, b: [1, 0.5, 0] });
    return solve(gridOperator(space, plume), { solver: directSolver() }).coefficients;
  },
  multigrid(size: number) {
    const solver = conjugateGradients({ preconditioner: multigrid() });
    return solve(body(Math.ceil(12 * size)).stiffness, { solver }).coefficients;
  },
  modes: (size: number) => Float64Array.from(eigenpairs(body(Math.ceil(8 * size)), { count: 3 }), ({ value }) => value),
  steps(size: number) {
    const space = square(Math.ceil(50 * size));
    const terms = { spatial: gridOperator(space, diffusion(space, HELD)), temporal: gridOperator(space, mass(space)) };
    return [...timeSteps(terms, { dt: 0.01, end: 0.05 })].at(-1)!.u.coefficients;
  },
};

export type Fingerprints = Readonly<Record<string, Fingerprint>>;

/** At a size of 0.3, none has more than 1,000 unknowns. */
export function solveAll(size = 1, names = Object.keys(SOLVES)): Fingerprints {
  return Object.fromEntries(names.map((name) => [name, fingerprintOf(SOLVES[name as keyof typeof SOLVES](size))]));
}
