type Numbers = Uint8Array | Int32Array | Uint32Array | Float64Array;

/** `array` if it has `length` entries, or else a longer copy. It at least doubles, so that appending stays linear. */
export function grow<T extends Numbers>(array: T, length: number): T {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  longer.set(array);
  return longer;
}
