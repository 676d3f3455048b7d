import type { RunOptions } from '../../base/progress.js';
import type { SpaceTree } from '../../elements/element.js';
import type { Dim } from '../../geometry/vector.js';
import type { Start } from '../start.js';
import { STATIONARY_OPTIONS, type StationaryOptions } from '../stationary-solver.js';
import type { TimeSpan } from './clock.js';

/** What steppers of either order take. */
export interface SteppingOptions<D extends Dim, T extends SpaceTree, W extends Dim>
  extends TimeSpan, StationaryOptions, RunOptions {
  /**
   * The state at the start, zero by default: a function of the space, its coefficients as a Float64Array, or data as
   * for `interpolate`, taken at `start`. It is left unchanged.
   * @example timeSteps(operators, { initial: ([x]) => Math.sin(x), dt: 0.1, end: 1 })
   */
  readonly initial?: Start<D, T, W> | undefined;
}

export const STEPPING_OPTIONS = ['start', 'end', 'dt', 'initial', 'scheme', ...STATIONARY_OPTIONS, 'onProgress'];

/** The options that decide which Jacobian methods the operators need. */
export interface Choices<Scheme, Free> {
  readonly scheme?: Scheme | undefined;
  readonly matrixFree?: Free | undefined;
}
