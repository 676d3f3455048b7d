/** One of our objects, which tells a message what it is, as in "a grid". */
interface Described {
  readonly describedAs: string;
}

/** A short rendering of a user's value for an error message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value))
    return value.length > 9 ? `a list of ${value.length}` : `[${value.map(describe).join(', ')}]`;
  if (value instanceof Promise) return 'a promise (is an await missing?)';
  if (ArrayBuffer.isView(value)) return `a typed array (${value.constructor.name})`;
  const { describedAs } = value as Partial<Described>;
  return typeof describedAs === 'string' ? describedAs : 'an object';
}

/** Whether a value can be an object of options or of named things: not a list, a promise or one of our own objects. */
export function isPlainRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return Object.prototype.toString.call(value) === '[object Object]' && !('describedAs' in (value as object));
}

/** A number that we computed, for a message: without the digits that are only rounding. */
export const rounded = (value: number, digits = 10): number => Number(value.toPrecision(digits));
