import { divide, noise, norm } from '../vectors.js';
import type { Inverse } from './kernel.js';

/**
 * About the norm of an inverse, if that is large. Rounding hides a zero pivot, but not from inverse iteration: a matrix
 * with entries up to 1 is singular to working precision if its inverse stretches some vector by about 1/ε.
 */
export function stretchOf(inverse: Inverse, size: number): number {
  if (size === 0) return 0;
  const [b, x] = [new Float64Array(size), new Float64Array(size)];
  for (let i = 0; i < size; i++) b[i] = 1 + noise(i);
  const stretch = (): number => {
    divide(b, norm(b));
    inverse(b, x);
    b.set(x);
    return norm(x);
  };
  const first = stretch();
  return first < 1e7 ? first : Math.max(stretch(), stretch());
}
