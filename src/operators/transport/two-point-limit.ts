import type { Review } from '../../assembly/operator/review.js';
import type { Equation, WeakBoundary } from './equation.js';

export function twoPointReview({ K }: Equation, _boundary: WeakBoundary): Review | undefined {
  return K.isZero ? undefined : { code: 'two-point-flux', find: () => undefined };
}
