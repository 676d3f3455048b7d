/**
 * Whether an energy vᵀAv cannot be told from zero, where `magnitude` is the size of the terms that cancel in it,
 * about vᵀ·diag(A)·v. A slightly negative energy is far more often rounding than indefiniteness, so it gets more room.
 */
export function isLostInRounding(energy: number, magnitude: number): boolean {
  return energy <= 8 * Number.EPSILON * magnitude && energy >= -4096 * Number.EPSILON * magnitude;
}
