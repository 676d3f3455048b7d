import type { Coefficient } from '../spaces/coefficient.js';

/**
 * The degree, on an affine simplex, of products of two gradients of degree `k` and of the load `f` times a shape
 * function. It is unknown unless each cell has constant data.
 */
export function degreeOfStiffness(k: number, f: Coefficient<unknown>, mayChange: boolean): number | undefined {
  if (mayChange || f.mayChange) return undefined;
  return Math.max(2 * k - 2, f.isZero ? 0 : k);
}
