/** Problems that one text states for one process and for many. Each gives numbers, which must not depend on which. */
import {
  BarchanError,
  composite,
  convectionDiffusion,
  diffusion,
  discontinuous,
  dot,
  elasticity,
  embedded,
  functionSpace,
  gridOperator,
  h1Seminorm,
  integrate,
  interpolate,
  l2Norm,
  lagrange,
  mass,
  navierStokes,
  pointwise,
  power,
  project,
  raviartThomas,
  secondOrderSteps,
  solve,
  sum,
  taylorHood,
  timeSteps,
  zeroMean,
  type Grid,
  type GridFunction,
  type SpaceTree,
} from 'barchan';

export interface Grids {
  /** Triangles of the unit square, as from a file. */
  readonly mesh: Grid<2>;
  /** Squares of the unit square, with the groups of a structured grid. */
  readonly box: Grid<2>;
}

/** Spread over the square, and on no face. */
const POINTS = Array.from({ length: 8 }, (_, i) => [(0.07 + i * 0.618) % 1, (0.03 + i * 0.119) % 1] as const);

const tolerance = 1e-12;

function measures(u: GridFunction<2, SpaceTree>): number[] {
  const nested: unknown[] = [l2Norm(u), h1Seminorm(u), integrate(u), ...POINTS.map((x) => u.at(x))];
  return nested.flat(3) as number[];
}

export function diffusionOn(grid: Grid<2>) {
  const space = functionSpace(grid, lagrange(2));
  const heat = diffusion(space, { K: ([x, y]) => 1 + x * y, f: 1, boundary: [{ dirichlet: ([x, y]) => x * x - y }] });
  return solve(gridOperator(space, heat), { tolerance });
}

export const PROBLEMS: Record<string, (grids: Grids) => number[]> = {
  'P2 diffusion': ({ mesh }) => measures(diffusionOn(mesh)),

  'fluxes through one side, steady and in a step'({ box }) {
    const space = functionSpace(box, lagrange(2));
    const heat = diffusion(space, { f: ([x]) => 1 + x, boundary: [{ on: ['x0', 'y1'], dirichlet: 0 }] });
    const spatial = gridOperator(space, heat);
    const [step] = timeSteps({ spatial, temporal: gridOperator(space, mass(space)) }, { dt: 0.1, end: 0.1, tolerance });
    return [heat.outwardFlux(solve(spatial, { tolerance }), 'x0'), heat.outwardFlux(step!, 'x0'), step!.reaction('y1')];
  },

  'DG with face terms'({ mesh }) {
    const space = functionSpace(mesh, discontinuous(2));
    const plume = convectionDiffusion(space, { K: 0.1, b: [1, 0.5], f: 1, boundary: [{ dirichlet: ([x]) => x }] });
    return measures(solve(gridOperator(space, plume), { tolerance }));
  },

  'Navier-Stokes in a channel'({ box }) {
    const space = functionSpace(box, taylorHood(2));
    const channel = navierStokes(space, {
      mu: 0.1,
      f: ([x]) => [0, x],
      boundary: [
        { on: 'x0', dirichlet: ([, y]) => [4 * y * (1 - y), 0] },
        { on: ['y0', 'y1'], dirichlet: 0 },
      ],
    });
    const flow = solve(gridOperator(space, channel), { tolerance });
    return [...measures(flow), ...channel.force(flow, 'y0')];
  },

  'enclosed Navier-Stokes'({ box }) {
    const space = functionSpace(box, taylorHood(2));
    const stirred = navierStokes(space, { mu: 0.05, f: ([x, y]) => [5 * y * y, -x], boundary: [{ dirichlet: 0 }] });
    return measures(solve(gridOperator(space, stirred), { tolerance }));
  },

  'Navier-Stokes in time'({ box }) {
    const space = functionSpace(box, taylorHood(2));
    const stirred = navierStokes(space, {
      f: ([, y]) => [5 * y * y, 0],
      boundary: [{ on: ['y0', 'y1'], dirichlet: 0 }],
    });
    const inertia = gridOperator(space, embedded(space, ['velocity'], mass));
    return measures(
      [...timeSteps({ spatial: gridOperator(space, stirred), temporal: inertia }, { dt: 0.1, end: 0.1, tolerance })][0]!
        .u,
    );
  },

  'three embedded species'({ mesh }) {
    const space = functionSpace(mesh, composite(power(lagrange(1), 2), discontinuous(1)));
    const boundary = [{ dirichlet: 1 }];
    const kinetics = sum(
      embedded(space, [0, 0], (a) => diffusion(a, { f: 1, boundary })),
      embedded(space, [0, 1], (b) => diffusion(b, { K: 2, boundary })),
      embedded(space, [0], (pair) => pointwise(pair, { source: (_, [a, b]) => [-a * b, a * b] })),
      embedded(space, [1], (c) => convectionDiffusion(c, { b: [1, 0], f: 1, boundary })),
    );
    return measures(solve(gridOperator(space, kinetics), { tolerance }));
  },

  'transient heat'({ mesh }) {
    const space = functionSpace(mesh, lagrange(2));
    const heat = gridOperator(space, diffusion(space, { f: 1, boundary: [{ dirichlet: ([x], t) => x * t }] }));
    const steps = timeSteps(
      { spatial: heat, temporal: gridOperator(space, mass(space)) },
      { initial: ([x, y]) => 16 * x * (1 - x) * y * (1 - y), dt: 0.02, end: 0.13, tolerance },
    );
    return [...steps].flatMap(({ u }) => measures(u));
  },

  'explicit transport at the stable step'({ box }) {
    const space = functionSpace(box, discontinuous(1));
    const transport = convectionDiffusion(space, {
      K: 0,
      b: ([, y]) => [1 + 2 * y, 0],
      boundary: [
        { on: 'x0', dirichlet: 1 },
        { on: 'x1', outflow: 0 },
      ],
    });
    const options = { scheme: 'heun', dt: 1, end: 0.1 } as const;
    const steps = [
      ...timeSteps({ spatial: gridOperator(space, transport), temporal: gridOperator(space, mass(space)) }, options),
    ];
    return [...steps.map(({ dt }) => dt), ...measures(steps.at(-1)!.u)];
  },

  'a swinging beam'({ box }) {
    const space = functionSpace(box, power(lagrange(1), 2));
    const beam = elasticity(space, { E: 10, nu: 0.3, plane: 'stress', boundary: [{ on: 'x0', dirichlet: 0 }] });
    const terms = { R0: gridOperator(space, beam), R2: gridOperator(space, mass(space)) };
    const initialVelocity = interpolate(space, ([x]) => [0, x * x] as const);
    const last = [...secondOrderSteps(terms, { initialVelocity, dt: 0.1, end: 0.6, tolerance })].at(-1)!;
    return [...measures(last.u), ...measures(last.velocity())];
  },

  'a zero mean'({ mesh }) {
    const space = functionSpace(mesh, lagrange(2));
    const insulated = diffusion(space, { f: ([x, y]) => x + 2 * y - 1.5 });
    return measures(solve(gridOperator(space, insulated, { constraints: [zeroMean(space)] }), { tolerance }));
  },

  projection({ mesh }) {
    const wave = ([x, y]: readonly [number, number]): number => Math.sin(3 * x + y);
    const scalars = [lagrange(2), discontinuous(1)].map((leaf) => project(functionSpace(mesh, leaf), wave));
    const flux = project(functionSpace(mesh, raviartThomas(1)), (x) => [wave(x), x[0]] as const);
    return [...scalars.flatMap(measures), l2Norm(flux), ...POINTS.flatMap((x) => flux.at(x))];
  },

  // The first whole step makes u negative near x = 1 only, where the logarithm has no value.
  'a Newton step that leaves the domain on some processes'({ box }) {
    const space = functionSpace(box, lagrange(1));
    const reaction = pointwise(space, {
      flux: (_x, _u, [ux, uy]) => [-1e-3 * ux, -1e-3 * uy] as const,
      source: ([x], u) => -Math.log(u) - 1.5 * x,
    });
    return measures(solve(gridOperator(space, reaction), { initial: 1, tolerance }));
  },

  'a failure in one corner, which all processes catch'({ box }) {
    const space = functionSpace(box, lagrange(1));
    const spoilt = (x: readonly [number, number]): number => (dot(x, x) > 1.2 ? NaN : 1);
    return [
      { f: spoilt, boundary: [{ dirichlet: 0 }] },
      { f: 1, boundary: [{ dirichlet: spoilt }] },
    ].map((data) => {
      try {
        solve(gridOperator(space, diffusion(space, data)));
      } catch (error) {
        if (error instanceof BarchanError && error.code === 'not-finite') return 1;
        throw error;
      }
      throw new Error('NaN was taken for a number');
    });
  },
};
