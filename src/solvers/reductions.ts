import { reductionsOver, type Reductions } from '../linalg/reductions.js';
import { roundingOf } from '../linalg/residual-rounding.js';
import type { LinearMap } from '../linalg/solver.js';
import { distributionOf } from '../spaces/distribution.js';
import type { FunctionSpace } from '../spaces/function-space.js';

export type { Reductions };

export const reductionsOf = (space: FunctionSpace): Reductions => reductionsOver(distributionOf(space));

/** A residual at `x` with a smaller norm than this may be nothing but rounding. */
export function roundingAt(A: LinearMap, x: Float64Array, { norm, accumulated }: Reductions): number {
  return roundingOf(A, x, (sizes) => norm(accumulated(sizes)));
}
