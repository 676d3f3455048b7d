import type { ProblemName } from './problems.js';

/** A problem on a mesh. */
export interface Job {
  readonly title: string;
  readonly problem: ProblemName;
  /** A file in geo/. */
  readonly shape: string;
  readonly dim: 2 | 3;
  /** The size of the cells at a scale of 1. */
  readonly h: number;
}

export type Jobs = Readonly<Record<string, Job>>;

export const MAIN_JOBS: Jobs = {
  J1: { title: 'heat sink, P2', problem: 'heat', shape: 'heat-sink', dim: 3, h: 0.00108 },
  J2: { title: 'bracket, P2', problem: 'quadraticSolid', shape: 'bracket', dim: 3, h: 0.0022 },
  J3: { title: 'six modes', problem: 'modes', shape: 'bracket', dim: 3, h: 0.0041 },
  J4: { title: '3D Stokes', problem: 'stokes', shape: 'channel', dim: 3, h: 0.089 },
  J5: { title: 'rubber', problem: 'rubber', shape: 'block', dim: 3, h: 0.0044 },
  J6: { title: '100 heat steps', problem: 'heatSteps', shape: 'plate', dim: 2, h: 0.00093 },
  J7: { title: 'Navier-Stokes', problem: 'navierStokes', shape: 'cylinder', dim: 2, h: 0.0112 },
};

export const OTHER_SHAPES: Jobs = {
  J8: { title: 'thick part, P2', problem: 'quadraticSolid', shape: 'bearing', dim: 3, h: 0.0044 },
  J9: { title: 'graded mesh, P2', problem: 'heat', shape: 'hot-spot', dim: 3, h: 0.0045 },
  J10: { title: 'hexahedra, Q1', problem: 'linearSolid', shape: 'link', dim: 3, h: 0.0014 },
};

/** Of about 1,000 unknowns at every scale. The whole process is timed. */
export const SMALL_JOBS: Jobs = {
  S1: { title: 'steady heat', problem: 'steadyPlate', shape: 'plate', dim: 2, h: 0.0105 },
  S2: { title: 'rubber', problem: 'rubber', shape: 'block', dim: 3, h: 0.017 },
  S3: { title: '100 heat steps', problem: 'heatSteps', shape: 'plate', dim: 2, h: 0.0105 },
  S4: { title: 'Navier-Stokes', problem: 'navierStokes', shape: 'cylinder', dim: 2, h: 0.125 },
};
