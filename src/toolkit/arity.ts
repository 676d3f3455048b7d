import { BarchanError } from '../base/errors.js';

/** The arguments with which the toolkit is calling back just now. */
let handedOver: readonly unknown[] | undefined;

/**
 * Refuses more than `count` arguments, which JavaScript would drop without a word. What a loop hands to its callback
 * beside the value is let through, so that `lists.map(maxValue)` works. `owner` is the function, or a method's name.
 */
export function checkArity(owner: string | ((...args: never) => unknown), count: number, given: IArguments): void {
  if (given.length <= count || isFromLoop(count, Array.from(given))) return;
  const name = typeof owner === 'string' ? owner : owner.name;
  const takes = count === 0 ? 'no arguments' : `at most ${count} argument${count === 1 ? '' : 's'}`;
  throw new BarchanError(
    'invalid-argument',
    `${name} takes ${takes}, not ${given.length}; give several values as one list or in several calls, ` +
      'and wrap a callback in an arrow function',
  );
}

/** Calls a user's `f`, which may be a function of the toolkit, bound or not, that has no use for the last of `args`. */
export function callBack<Args extends unknown[], Result>(
  f: (...args: Args) => Result,
  args: Args,
  self?: object,
): Result {
  const outer = handedOver;
  handedOver = args;
  try {
    return f.apply(self, args);
  } finally {
    handedOver = outer;
  }
}

function isFromLoop(count: number, args: readonly unknown[]): boolean {
  if (handedOver?.every((arg, k, { length }) => Object.is(arg, args[args.length - length + k]))) return true;
  // `Array.from` and iterators give an index alone. After a number or a flag, that looks like one more value.
  if (args.length === 2)
    return count === 1 && ['object', 'string'].includes(typeof args[0]) && Number.isInteger(args[1]);
  const [value, key, collection] = args.slice(-3);
  if (collection instanceof Map || collection instanceof Set) return collection.has(key);
  const isList = Array.isArray(collection) || ArrayBuffer.isView(collection);
  return isList && typeof key === 'number' && key in collection && Object.is(Reflect.get(collection, key), value);
}
