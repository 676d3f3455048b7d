import type { Review } from '../../assembly/operator/review.js';
import { findOscillation, type Carrier } from '../oscillation.js';
import { conormal, type Equation } from './equation.js';

export function pecletReview({ b, K }: Equation): Review | undefined {
  if (b.isZero) return undefined;
  const carrier: Carrier = {
    subject: 'the solution of convectionDiffusion',
    cure: 'Use discontinuous elements, which are upwinded, refine the grid there, or add a stabilising term',
    at: (q) => ({ velocity: [...b.at(q)], diffusivity: (direction) => conormal(K.at(q), direction, []) }),
  };
  return { code: 'high-peclet', find: (solved) => findOscillation(carrier, solved) };
}
