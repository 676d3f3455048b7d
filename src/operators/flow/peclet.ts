import { rangeOf } from '../../assembly/grid/review-solution.js';
import type { Review, Solved } from '../../assembly/operator/review.js';
import { partOf } from '../../spaces/grid-function.js';
import { findOscillation, type Carrier } from '../oscillation.js';
import type { Fluid } from './fluid.js';

/** Each component of the velocity is carried by ρu, and diffuses with μ. */
export function pecletReview(fluid: Fluid): Review | undefined {
  return fluid.rho.isZero ? undefined : { code: 'high-peclet', find: (solved) => findInVelocity(fluid, solved) };
}

function findInVelocity({ rho, mu }: Fluid, solved: Solved): string | undefined {
  const u = partOf(solved.u, [0]);
  // A swing counts against the whole flow, and the pressure has another unit.
  const range = rangeOf(u, [0, 0]);
  const carrier: Carrier = {
    subject: 'the velocity of navierStokes, for which b is ρu and K is μ,',
    cure: 'Refine the grid there, or add a stabilising term',
    // Where a moving wall meets one at rest, the velocity jumps, and swings on every grid with no harm to the rest.
    swing: 0.3,
    at: (q) => ({
      velocity: (u.at(q) as readonly number[]).map((entry) => rho.at(q) * entry),
      diffusivity: () => mu.at(q),
    }),
  };
  for (const { path } of u.space.leaves) {
    const message = findOscillation(carrier, { ...solved, u: partOf(u, path), range });
    if (message) return message;
  }
  return undefined;
}
