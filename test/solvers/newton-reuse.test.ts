import { directSolver, functionSpace, gridOperator, lagrange, mass, navierStokes, pointwise, solve } from 'barchan';
import { structuredGrid, taylorHood, timeSteps, type Progress } from 'barchan';
import { describe, expect, it } from 'vitest';
import { expectClose } from '../spaces/samples.js';

/** With so few iterations allowed, each has its own Jacobian and solver. */
const WITHOUT_REUSE = { maxIterations: 19 };

function counter() {
  const counts = { assembly: 0, solver: 0, newton: 0 };
  const onProgress = ({ stage, message }: Progress): void => {
    if (stage === 'assembly' || stage === 'newton' || message.startsWith('using')) counts[stage as 'solver']++;
  };
  return { counts, onProgress };
}

const space = functionSpace(structuredGrid({ cells: [40, 36], shape: 'simplex' }), lagrange(2));

/** −∇·((1 + u²)∇u) = f has the solution u = x·y, which lies in the space. */
const conduction = pointwise(space, {
  flux: (_, u, [ux, uy]) => [-(1 + u * u) * ux, -(1 + u * u) * uy],
  source: ([x, y]) => -2 * x * y * (x * x + y * y),
  boundary: [{ dirichlet: ([x, y]) => x * y }],
  quadratureOrder: 6,
});

describe("Newton's method on a large problem", () => {
  it('reaches the solution with fewer solvers than Jacobians', () => {
    const { counts, onProgress } = counter();
    const u = solve(gridOperator(space, conduction), { onProgress });
    expect(u.at([0.3, 0.7])).toBeCloseTo(0.21, 10);
    expect(counts.solver).toBeLessThan(counts.assembly);
  });

  it('gives every Jacobian to a solver that the user names', () => {
    const { counts, onProgress } = counter();
    const u = solve(gridOperator(space, conduction), { onProgress, solver: directSolver() });
    expect(u.at([0.3, 0.7])).toBeCloseTo(0.21, 10);
    expect(counts.solver).toBe(counts.assembly);
  });

  it('finds the flow that exact steps find', () => {
    const flow = functionSpace(structuredGrid({ cells: [24, 24], shape: 'simplex' }), taylorHood(2));
    const boundary = [{ dirichlet: 0 }, { on: 'y1', dirichlet: [1, 0] }] as const;
    const cavity = gridOperator(flow, navierStokes(flow, { mu: 0.005, boundary }));
    const [reusing, exact] = [counter(), counter()];
    const expected = solve(cavity, { ...WITHOUT_REUSE, onProgress: exact.onProgress });
    expectClose(solve(cavity, { onProgress: reusing.onProgress }).coefficients, expected.coefficients, 1e-9);
    expect(reusing.counts.solver).toBeLessThan(exact.counts.solver - 1);
    expect(reusing.counts.newton).toBeLessThanOrEqual(exact.counts.newton + 3);
  });

  it('keeps one solver through time steps, and ends each with the Jacobian that it has', () => {
    const { counts, onProgress } = counter();
    const decay = pointwise(space, { flux: (_, _u, [ux, uy]) => [-ux, -uy], source: (_, u) => -u * u });
    const terms = { spatial: gridOperator(space, decay), temporal: gridOperator(space, mass(space)) };
    let expected = 1;
    for (const { u } of timeSteps(terms, { initial: 1, dt: 0.01, end: 0.04, scheme: 'implicitEuler', onProgress })) {
      expected = (2 * expected) / (1 + Math.sqrt(1 + 0.04 * expected));
      expect(u.at([0.3, 0.7])).toBeCloseTo(expected, 10);
    }
    expect(counts.solver).toBe(1);
    expect(counts.assembly).toBeLessThanOrEqual(2 * 4);
  });
});
