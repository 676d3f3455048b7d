import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';

export type Ordered = number | bigint | string;

/** The natural order of numbers and bigints, or of strings. It refuses what `<` would answer without meaning. */
export function ascending(a: unknown, b: unknown): number {
  checkOrdered(a);
  checkOrdered(b);
  if ((typeof a === 'string') !== (typeof b === 'string'))
    throw new BarchanError('invalid-argument', `${describe(a)} and ${describe(b)} have no order; convert one of them`);
  return a < b ? -1 : a > b ? 1 : 0;
}

export function checkOrdered(value: unknown): asserts value is Ordered {
  if (Number.isNaN(value)) throw new BarchanError('not-finite', 'NaN has no place in an order; filter it out first');
  if (typeof value !== 'number' && typeof value !== 'bigint' && typeof value !== 'string')
    throw new BarchanError(
      'invalid-argument',
      `only numbers, bigints and strings have an order, not ${describe(value)}`,
    );
}
