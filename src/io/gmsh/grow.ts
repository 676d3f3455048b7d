import { allocate, type ArrayType } from '../../base/allocate.js';

type Numbers = Uint8Array | Int32Array | Uint32Array | Float64Array;

/** `array` if it has `length` entries, or else a longer copy. It at least doubles, so that appending stays linear. */
export function grow<T extends Numbers>(array: T, length: number): T {
  if (length <= array.length) return array;
  const type = array.constructor as ArrayType<T>;
  const longer = allocate(type, Math.max(length, 2 * array.length), 'the mesh in the Gmsh file', 'Mesh more coarsely');
  longer.set(array);
  return longer;
}
