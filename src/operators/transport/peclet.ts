import type { Review } from '../../assembly/operator/review.js';
import type { Equation } from './equation.js';

export function pecletReview({ b }: Equation): Review | undefined {
  return b.isZero ? undefined : { code: 'high-peclet', find: () => undefined };
}
