import { convectionDiffusion, diffusion, directSolver, discontinuous, elasticity, functionSpace } from 'barchan';
import { gridOperator, lagrange, load, mass, power, scaled, secondOrderSteps, structuredGrid, sum } from 'barchan';
import { timeSteps, type LinearSolver } from 'barchan';
import { describe, expect, it, vi } from 'vitest';
import { Assembler } from '../../../src/assembly/grid/assembler.js';

const line = structuredGrid({ cells: [8] });
const space = functionSpace(line, lagrange(2));
const temporal = gridOperator(space, mass(space));
const RUN = { dt: 0.01, end: 1, scheme: 'implicitEuler' } as const;

const last = <Step>(steps: Iterable<Step>): Step => [...steps].at(-1)!;

/** A direct solver that notes the hint of each matrix. */
function notingSolver(): LinearSolver & { expected: number[] } {
  const expected: number[] = [];
  return {
    name: 'noting',
    expected,
    prepare: (A, hints) => (expected.push(hints?.expectedSolves ?? 1), directSolver().prepare(A, hints)),
  };
}

describe('linear steps', () => {
  it.each(['implicitEuler', 'crankNicolson', 'alexander3'] as const)('hardly assemble residuals: %s', (scheme) => {
    const assemblies = vi.spyOn(Assembler.prototype, 'addVector');
    // u = t + x², with Dirichlet values that change.
    const rod = diffusion(space, { f: -1, boundary: [{ dirichlet: ([x], t) => t + x * x }] });
    const { u } = last(
      timeSteps({ spatial: gridOperator(space, rod), temporal }, { ...RUN, scheme, initial: ([x]) => x * x }),
    );
    expect(u.at([0.3])).toBeCloseTo(1.09, 11);
    expect(assemblies.mock.calls.length).toBeLessThan(70);
  });

  it('of second order do not either, and keep the frequency of their scheme', () => {
    const assemblies = vi.spyOn(Assembler.prototype, 'addVector');
    const cell = functionSpace(line, lagrange(1));
    const terms = { R0: gridOperator(cell, diffusion(cell, { a0: 9 })), R2: gridOperator(cell, mass(cell)) };
    const { u } = last(secondOrderSteps(terms, { initial: 1, dt: 0.01, end: 2 }));
    expect(u.at([0.3])).toBeCloseTo(Math.cos(200 * 2 * Math.atan(0.015)), 11);
    expect(assemblies.mock.calls.length).toBeLessThan(70);
  });

  it('follow a source that the loop changes', () => {
    let power = 0;
    const spatial = gridOperator(space, diffusion(space, { f: () => power }));
    for (const { index, u } of timeSteps({ spatial, temporal }, { ...RUN, scheme: 'crankNicolson' })) {
      expect(u.at([0.3])).toBeCloseTo((0.01 * index * (index - 1)) / 2, 10);
      power++;
    }
  });

  it('follow the weak Dirichlet values of a discontinuous space', () => {
    const broken = functionSpace(line, discontinuous(2));
    const rod = convectionDiffusion(broken, { f: -1, boundary: [{ dirichlet: ([x], t) => t + x * x }] });
    const terms = { spatial: gridOperator(broken, rod), temporal: gridOperator(broken, mass(broken)) };
    expect(last(timeSteps(terms, { ...RUN, initial: ([x]) => x * x })).u.at([0.3])).toBeCloseTo(1.09, 9);
  });

  it('follow a force that depends on time', () => {
    const body = functionSpace(structuredGrid({ cells: [2, 2] }), power(lagrange(1), 2));
    const pushed = elasticity(body, { E: 1e6, nu: 0, boundary: [{ on: 'x0', force: (t) => [t, 0] }] });
    const terms = { R0: gridOperator(body, pushed), R2: gridOperator(body, mass(body)) };
    expect(last(secondOrderSteps(terms, { dt: 0.01, end: 1 })).u.at([0.5, 0.5])[0]).toBeCloseTo(1 / 6, 4);
  });

  it('follow factors and a state that the loop changes', () => {
    const [source, decay] = [scaled(load(space, { f: 1 }), 0), scaled(mass(space), 1)];
    const spatial = gridOperator(space, sum(diffusion(space), source, decay));
    let expected = 1;
    for (const { index, u } of timeSteps({ spatial, temporal }, { ...RUN, initial: 1 })) {
      expected = (expected + 0.01 * source.getFactor()) / (1 + 0.01 * decay.getFactor());
      expect(u.at([0.3])).toBeCloseTo(expected, 11);
      if (index % 7 === 0) source.setFactor(index % 3);
      if (index % 20 === 0) decay.setFactor(index / 20);
      if (index % 11 === 0) u.coefficients.fill((expected = 2));
    }
  });

  it('keep the digits of a solution that decays', () => {
    const spatial = gridOperator(space, diffusion(space, { a0: 900 }));
    expect(last(timeSteps({ spatial, temporal }, { ...RUN, initial: 1 })).u.at([0.3]) / 1e-100).toBeCloseTo(1, 10);
  });

  it('keep the digits of a slender beam, whose motion must not depend on the unit of mass', () => {
    const strip = functionSpace(structuredGrid({ cells: [20, 1], upper: [1, 0.002] }), power(lagrange(2), 2));
    const [first, second] = [1, 1.37].map((rho) => {
      const boundary = [{ on: 'x0', dirichlet: 0 }] as const;
      const beam = elasticity(strip, { E: 1e6 * rho, nu: 0.3, plane: 'stress', f: [0, rho], boundary });
      const terms = { R0: gridOperator(strip, beam), R2: gridOperator(strip, mass(strip, { rho })) };
      return last(secondOrderSteps(terms, { dt: 0.01, end: 1 })).u.at([1, 0])[1];
    });
    expect(first! / second!).toBeCloseTo(1, 7);
  });

  it('keep the heat of an insulated body at a high level', () => {
    const spatial = gridOperator(space, diffusion(space, { K: 1e3 / 3 }));
    const { u } = last(timeSteps({ spatial, temporal }, { ...RUN, initial: ([x]) => 1e6 + x }));
    expect(u.at([0.3]) - 1e6).toBeCloseTo(0.5, 7);
  });
});

describe('the solver of linear steps', () => {
  it('is told how many solves its matrix will serve', () => {
    const solver = notingSolver();
    last(timeSteps({ spatial: gridOperator(space, diffusion(space)), temporal }, { dt: 0.1, end: 1.05, solver }));
    expect(solver.expected).toEqual([20, 1]);
  });

  it('is prepared again only when a coefficient does change', () => {
    const solver = notingSolver();
    const spatial = gridOperator(space, diffusion(space, { a0: (_, t) => (t <= 0.5 ? 1 : 2) }));
    const { u } = last(timeSteps({ spatial, temporal }, { ...RUN, initial: 1, solver }));
    expect(u.at([0.3])).toBeCloseTo((1.01 * 1.02) ** -50, 11);
    expect(solver.expected).toEqual([1, 50]);
  });
});
