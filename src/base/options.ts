import { BarchanError, type ErrorCode } from './errors.js';
import { describe, isPlainRecord } from './describe.js';

/** Refuses a misspelt option, which would otherwise be ignored without a word. */
export function checkOptions(owner: string, options: unknown, known: readonly string[]): void {
  if (!isPlainRecord(options))
    throw new BarchanError('invalid-argument', `${owner} takes an object of options, not ${describe(options)}`);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new BarchanError('invalid-argument', `${owner} has no option "${unknown}"; it has ${known.join(', ')}`);
}

export function checkInteger(name: string, value: unknown, lowest: number, highest = Infinity): void {
  if (typeof value !== 'number' || !Number.isInteger(value) || value < lowest)
    throw new BarchanError('invalid-argument', `${name} must be an integer from ${lowest} up, not ${describe(value)}`);
  if (value > highest) throw new BarchanError('limit-exceeded', `${name} is ${value}, past the limit of ${highest}`);
}

export function checkPositive(name: string, value: unknown): void {
  if (typeof value !== 'number' || !(value > 0 && value < Infinity))
    throw new BarchanError('invalid-argument', `${name} must be a positive number, not ${describe(value)}`);
}

export function checkFinite(name: string, value: unknown): void {
  if (!Number.isFinite(value))
    throw new BarchanError('invalid-argument', `${name} must be a finite number, not ${describe(value)}`);
}

export function checkBoolean(
  name: string,
  value: unknown,
  code: ErrorCode = 'invalid-argument',
): asserts value is boolean {
  if (typeof value !== 'boolean') throw new BarchanError(code, `${name} must be true or false, not ${describe(value)}`);
}

export function checkFunction(name: string, value: unknown): asserts value is (...args: unknown[]) => unknown {
  if (typeof value !== 'function')
    throw new BarchanError('invalid-argument', `${name} must be a function, not ${describe(value)}`);
}

/** Refuses a second selection, which JavaScript would drop without a word. */
export function checkOneSelection(owner: string, surplus: readonly unknown[]): void {
  // As the callback of `map`, a bound method also gets an index and the list.
  if (typeof surplus[0] === 'number' && Array.isArray(surplus[1])) return;
  if (surplus.some((given) => given !== undefined))
    throw new BarchanError(
      'invalid-argument',
      `${owner} takes one selection, and ${describe(surplus[0])} follows it; give a list, as in ${owner}(u, ['x0', 'x1'])`,
    );
}
