import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';

/**
 * The fewest cells whose indicators add up to `fraction` of the total, in ascending order. The indicators are summed
 * as they are, so give the squares η², one for each cell. Of equal ones the first is taken, and a zero never is.
 * @example markDorfler([1, 6, 3], 0.8) // [1, 2]
 */
export function markDorfler(indicators: Float64Array | readonly number[], fraction: number): number[] {
  checkIndicators(indicators);
  if (typeof fraction !== 'number' || !(fraction > 0 && fraction <= 1))
    throw new BarchanError('invalid-argument', `the fraction must be above 0 and at most 1, not ${describe(fraction)}`);
  const ascending = Array.from(indicators, (_, cell) => cell).sort((a, b) => indicators[a]! - indicators[b]! || b - a);
  // Counting what may be left out, from the smallest up, loses no small indicator to rounding.
  const total = ascending.reduce((sum, cell) => sum + indicators[cell]!, 0);
  if (total === Infinity) throw new BarchanError('not-finite', 'the sum of the indicators overflows; scale them down');
  const allowance = total - fraction * total;
  let sum = 0;
  const first = ascending.findIndex((cell) => (sum += indicators[cell]!) > allowance);
  // If a tiny fraction is lost in rounding, `first` is -1, which takes the largest alone.
  return total === 0 ? [] : ascending.slice(first).sort((a, b) => a - b);
}

function checkIndicators(indicators: unknown): void {
  if (!(indicators instanceof Float64Array || Array.isArray(indicators)))
    throw new BarchanError(
      'invalid-argument',
      `markDorfler takes an array with one number for each cell, not ${describe(indicators)}`,
    );
  for (let cell = 0; cell < indicators.length; cell++) {
    const value: unknown = indicators[cell];
    if (typeof value !== 'number' || !(value >= 0 && value < Infinity))
      throw new BarchanError(
        typeof value === 'number' && !Number.isFinite(value) ? 'not-finite' : 'invalid-argument',
        `the indicator of cell ${cell} is ${describe(value)}; it must be a finite number from 0 up`,
      );
  }
}
