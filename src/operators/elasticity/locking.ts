import type { Review } from '../../assembly/operator/review.js';
import type { DisplacementSpace } from './boundary.js';
import type { Material } from './material.js';

export function lockingReview(space: DisplacementSpace, _material: Material): Review | undefined {
  return space.degree > 1 ? undefined : { code: 'locking', find: () => undefined };
}
