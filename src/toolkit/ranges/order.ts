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

/** The answer of a user's comparison. `Array.sort` would take `false` and NaN for "equal", and leave a wrong order. */
export function checkedOrder(compare: (a: unknown, b: unknown) => unknown, a: unknown, b: unknown): number {
  const order = compare(a, b);
  if (typeof order === 'number' && !Number.isNaN(order)) return order;
  // `a - b` is NaN for two equal infinities.
  if (Number.isNaN(order) && a === b) return 0;
  throw new BarchanError(
    typeof order === 'number' ? 'not-finite' : 'invalid-argument',
    `a comparison must return a number, such as a - b, but for ${describe(a)} and ${describe(b)} it returned ${describe(order)}`,
  );
}

export function checkOrdered(value: unknown): asserts value is Ordered {
  if (Number.isNaN(value)) throw new BarchanError('not-finite', 'NaN has no place in an order; filter it out first');
  if (typeof value !== 'number' && typeof value !== 'bigint' && typeof value !== 'string')
    throw new BarchanError(
      'invalid-argument',
      `only numbers, bigints and strings have an order, not ${describe(value)}`,
    );
}
