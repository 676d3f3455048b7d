// Each problem as a user would write it, with the default solvers. fenicsx/problems.py has the same discrete problems.
import { diffusion, eigenpairs, elasticity, functionSpace, gridOperator, integrate, lagrange, mass } from 'barchan';
import { navierStokes, pointwise, power, solve, stokes, taylorHood, timeSteps } from 'barchan';
import type { Dim, Grid, GridFunction, Mat, QuadraturePoint, Vec } from 'barchan';

/** The number of unknowns, and the values on which both sides must agree. */
export interface Answer {
  readonly dofs: number;
  readonly values: readonly number[];
}

const STEEL = { E: 210e9, nu: 0.3 };
const BOLTED = { on: 'bolts', dirichlet: 0 } as const;

function meanOn<D extends Dim>(grid: Grid<D>, boundary: string, f: (q: QuadraturePoint<D>) => number): number {
  return integrate(grid, f, { boundary }) / integrate(grid, () => 1, { boundary });
}

/** The mean temperatures of the chip's face and of the cooled faces. */
function heat(grid: Grid<3>): Answer {
  const space = functionSpace(grid, lagrange(2));
  const conduction = diffusion(space, {
    K: { aluminium: 200, copper: 400 },
    boundary: [
      { on: 'chip', neumann: -5e4 },
      { on: 'air', robin: { coefficient: 40, ambient: 20 } },
    ],
  });
  const u = solve(gridOperator(space, conduction));
  return { dofs: space.size, values: ['chip', 'air'].map((on) => meanOn(grid, on, (q) => u.at(q))) };
}

/** The mean displacement of the loaded hole, along x and z. */
function solid(grid: Grid<3>, degree: 1 | 2): Answer {
  const space = functionSpace(grid, power(lagrange(degree), 3));
  const body = elasticity(space, { ...STEEL, boundary: [BOLTED, { on: 'pin', traction: [0, 1e6, -3e6] }] });
  const u = solve(gridOperator(space, body));
  return { dofs: space.size, values: [0, 2].map((i) => meanOn(grid, 'pin', (q) => u.at(q)[i]!)) };
}

/** The first and sixth frequencies. */
function modes(grid: Grid<3>): Answer {
  const space = functionSpace(grid, power(lagrange(2), 3));
  const stiffness = gridOperator(space, elasticity(space, { ...STEEL, boundary: [BOLTED] }));
  const pairs = eigenpairs({ stiffness, mass: gridOperator(space, mass(space, { rho: 7850 })) }, { count: 6 });
  return { dofs: space.size, values: [0, 5].map((i) => Math.sqrt(pairs[i]!.value) / (2 * Math.PI)) };
}

/** The mean pressures on the inlet and on the obstacle. */
function creepingFlow(grid: Grid<3>): Answer {
  const space = functionSpace(grid, taylorHood(3));
  const flow = stokes(space, {
    mu: 1,
    boundary: [
      { on: 'inlet', dirichlet: ([, y, z]) => [16 * y * (1 - y) * z * (1 - z), 0, 0] },
      { on: ['walls', 'obstacle'], dirichlet: 0 },
    ],
  });
  const p = solve(gridOperator(space, flow)).child('pressure');
  return { dofs: space.size, values: ['inlet', 'obstacle'].map((on) => meanOn(grid, on, (q) => p.at(q))) };
}

/** The same at a Reynolds number of 20. */
function flowPastCylinder(grid: Grid<2>): Answer {
  const space = functionSpace(grid, taylorHood(2));
  const flow = navierStokes(space, {
    mu: 0.001,
    boundary: [
      { on: 'inlet', dirichlet: ([, y]) => [(1.2 * y * (0.41 - y)) / 0.41 ** 2, 0] },
      { on: ['walls', 'obstacle'], dirichlet: 0 },
    ],
  });
  const p = solve(gridOperator(space, flow)).child('pressure');
  return { dofs: space.size, values: ['inlet', 'obstacle'].map((on) => meanOn(grid, on, (q) => p.at(q))) };
}

/** Minus the first Piola-Kirchhoff stress, μ(F − F⁻ᵀ) + λ ln J F⁻ᵀ, where F = I + ∇u has the entries a to i. */
function neoHookean(mu: number, lambda: number) {
  return (_x: Vec<3>, _u: Vec<3>, [r0, r1, r2]: Mat<3>): Mat<3> => {
    // prettier-ignore
    const a = r0[0] + 1, b = r0[1],     c = r0[2],
          d = r1[0],     e = r1[1] + 1, f = r1[2],
          g = r2[0],     h = r2[1],     i = r2[2] + 1;
    const J = a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g);
    const s = (mu - lambda * Math.log(J)) / J;
    return [
      [s * (e * i - f * h) - mu * a, s * (f * g - d * i) - mu * b, s * (d * h - e * g) - mu * c],
      [s * (c * h - b * i) - mu * d, s * (a * i - c * g) - mu * e, s * (b * g - a * h) - mu * f],
      [s * (b * f - c * e) - mu * g, s * (c * d - a * f) - mu * h, s * (a * e - b * d) - mu * i],
    ];
  };
}

/** The mean displacement of the top, along x and z. */
function rubber(grid: Grid<3>): Answer {
  const space = functionSpace(grid, power(lagrange(1), 3));
  const body = pointwise(space, {
    flux: neoHookean(1e6, 4e6),
    boundary: [
      { on: 'base', dirichlet: 0 },
      { on: 'top', neumann: [-1e5, 0, -4e5] },
    ],
  });
  const u = solve(gridOperator(space, body));
  return { dofs: space.size, values: [0, 2].map((i) => meanOn(grid, 'top', (q) => u.at(q)[i]!)) };
}

/** The mean temperatures of the heaters and of the cooled edge: in the steady state, or after 100 steps. */
function plate(grid: Grid<2>, isSteady: boolean): Answer {
  const space = functionSpace(grid, lagrange(2));
  const conduction = diffusion(space, {
    K: 50,
    boundary: [
      { on: 'cold', dirichlet: 20 },
      { on: 'heaters', neumann: -5e4 },
      { on: 'air', robin: { coefficient: 100, ambient: 20 } },
    ],
  });
  const spatial = gridOperator(space, conduction);
  let u: GridFunction<2, typeof space.tree>;
  if (isSteady) u = solve(spatial);
  else {
    const temporal = gridOperator(space, mass(space, { rho: 3.6e6 }));
    for ({ u } of timeSteps({ spatial, temporal }, { initial: 20, dt: 2, end: 200, scheme: 'implicitEuler' }));
  }
  return { dofs: space.size, values: ['heaters', 'air'].map((on) => meanOn(grid, on, (q) => u.at(q))) };
}

export const problems = {
  heat,
  linearSolid: (grid: Grid<3>) => solid(grid, 1),
  quadraticSolid: (grid: Grid<3>) => solid(grid, 2),
  modes,
  stokes: creepingFlow,
  navierStokes: flowPastCylinder,
  rubber,
  steadyPlate: (grid: Grid<2>) => plate(grid, true),
  heatSteps: (grid: Grid<2>) => plate(grid, false),
};

export type ProblemName = keyof typeof problems;
