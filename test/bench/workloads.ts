// The workloads of peer/peer.cc, through the public API.
import {
  conjugateGradients,
  convectionDiffusion,
  CsrMatrix,
  diffusion,
  discontinuous,
  elasticity,
  functionSpace,
  gridOperator,
  interpolate,
  lagrange,
  multigrid,
  power,
  runTask,
  stokes,
  structuredGrid,
  taylorHood,
  type Dim,
  type Grid,
} from 'barchan';

/** A problem that is set up, as `Conforming` is in the baseline. */
export interface Problem {
  readonly matrix: CsrMatrix;
  /** The coefficients of the function at which the checksums are taken. */
  probe(): Float64Array;
  residual(x: Float64Array, r: Float64Array): unknown;
  jacobian(x: Float64Array): unknown;
  /** Solves `matrix` x = b from x = 0, where the workload has a solve. */
  readonly solve?: (b: Float64Array, x: Float64Array) => { iterations: number };
}

/** Builds the grid, which is not timed, and returns the set-up, which is. */
export type Workload = () => () => Problem;

interface Assembling {
  pattern(): ConstructorParameters<typeof CsrMatrix>[0];
  residual(x: Float64Array, r: Float64Array): unknown;
  jacobian(x: Float64Array, matrix: CsrMatrix): unknown;
}

export function problemOf(operator: Assembling, probe: () => Float64Array): Problem {
  const matrix = new CsrMatrix(operator.pattern());
  // Memory is only mapped when first written to, and the baseline pays for that in its set-up.
  matrix.values.fill(0);
  return {
    matrix,
    probe,
    residual: (x, r) => operator.residual(x, r),
    jacobian: (x) => operator.jacobian(x, matrix),
  };
}

/** Component c of the function at which the checksums are taken. */
const probeAt = (x: readonly number[], c = 0): number => (1 + c) * x[0]! ** 2 + x[0]! * x[1]! + x.at(-1)!;

function poisson(grid: Grid<Dim>, degree: number): () => Problem {
  return () => {
    const space = functionSpace(grid, lagrange(degree));
    const operator = gridOperator(space, diffusion(space, { K: 1, f: 1, quadratureOrder: 2 * degree }));
    return problemOf(operator, () => interpolate(space, (x) => probeAt(x)).coefficients);
  };
}

export const workloads: Record<string, Workload> = {
  W1: () => poisson(structuredGrid({ cells: [512, 512], shape: 'simplex' }), 1),
  W2: () => poisson(structuredGrid({ cells: [24, 24, 24], shape: 'simplex' }), 2),
  W3: () => poisson(structuredGrid({ cells: [256, 256], shape: 'cube' }), 2),
  W4() {
    const grid = structuredGrid({ cells: [128, 128], shape: 'simplex' });
    return () => {
      const space = functionSpace(grid, taylorHood(2));
      const operator = gridOperator(space, stokes(space, { mu: 1, f: [1, 1], quadratureOrder: 4 }));
      const probe = () => interpolate(space, (x) => [[probeAt(x), probeAt(x, 1)], probeAt(x, 2)]);
      return problemOf(operator, () => probe().coefficients);
    };
  },
  W5() {
    const grid = structuredGrid({ cells: [128, 128], shape: 'cube' });
    return () => {
      const space = functionSpace(grid, discontinuous(2));
      const sipg = convectionDiffusion(space, {
        K: 1,
        f: 1,
        boundary: [{ dirichlet: 0 }],
        penalty: 2,
        quadratureOrder: 4,
      });
      return problemOf(gridOperator(space, sipg), () => interpolate(space, (x) => probeAt(x)).coefficients);
    };
  },
  W6() {
    const grid = structuredGrid({ cells: [32, 32, 32], shape: 'cube' });
    return () => {
      const space = functionSpace(grid, power(lagrange(1), 3));
      const operator = gridOperator(space, elasticity(space, { lambda: 2, mu: 1, f: [1, 1, 1], quadratureOrder: 2 }));
      return problemOf(
        operator,
        () => interpolate(space, (x) => [probeAt(x), probeAt(x, 1), probeAt(x, 2)]).coefficients,
      );
    };
  },
  W7() {
    const grid = structuredGrid({ cells: [1024, 1024], shape: 'cube' });
    return () => {
      const space = functionSpace(grid, lagrange(1));
      const held = diffusion(space, { K: 1, f: 1, boundary: [{ dirichlet: 0 }], quadratureOrder: 2 });
      const problem = problemOf(gridOperator(space, held), () => new Float64Array(space.size).fill(0));
      return {
        ...problem,
        solve(b, x) {
          const solver = conjugateGradients({ preconditioner: multigrid() });
          return runTask(runTask(solver.prepare(problem.matrix, {})).solve(b, x, { tolerance: 1e-8 }));
        },
      };
    };
  },
};
