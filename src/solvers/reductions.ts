import { dot, norm } from '../linalg/vectors.js';

/** Every sum over the unknowns that a stationary solve takes. Where processes share a vector, these span them all. */
export interface Reductions {
  readonly dot: (x: Float64Array, y: Float64Array) => number;
  readonly norm: (x: Float64Array) => number;
}

export const ONE_PROCESS: Reductions = { dot, norm };
