import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';

/** Refuses anything but a Float64Array of the given length. */
export function checkVector(name: string, vector: unknown, length: number): void {
  if (!(vector instanceof Float64Array))
    throw new BarchanError('invalid-argument', `${name} must be a Float64Array, not ${describe(vector)}`);
  if (vector.length !== length)
    throw new BarchanError('invalid-argument', `${name} must have ${length} entries, but has ${vector.length}`);
}

/** Whether two arrays share memory. */
export function overlap(a: Float64Array, b: Float64Array): boolean {
  return (
    a.buffer === b.buffer && a.byteOffset < b.byteOffset + b.byteLength && b.byteOffset < a.byteOffset + a.byteLength
  );
}

/** Refuses an output that shares memory with its input. */
export function checkApart(inputName: string, input: Float64Array, outputName: string, output: Float64Array): void {
  if (overlap(input, output))
    throw new BarchanError(
      'invalid-argument',
      `${inputName} and ${outputName} overlap; give ${outputName} an array of its own`,
    );
}

/** The index of the first NaN or infinity, or −1. */
export function firstNonFinite(x: Float64Array): number {
  for (let i = 0; i < x.length; i++) if (!Number.isFinite(x[i])) return i;
  return -1;
}

export function isZero(x: Float64Array): boolean {
  for (let i = 0; i < x.length; i++) if (x[i] !== 0) return false;
  return true;
}

export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i]! * y[i]!;
  return sum;
}

/** The Euclidean norm, also where the squares would overflow or underflow. */
export function norm(x: Float64Array): number {
  const squares = dot(x, x);
  if (Number.isNaN(squares) || (squares > 1e-280 && squares < Infinity)) return Math.sqrt(squares);
  let largest = 0;
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i]!));
  if (largest === 0 || largest === Infinity) return largest;
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += (x[i]! / largest) ** 2;
  return largest * Math.sqrt(sum);
}

/** y ← y + factor·x. It takes four entries a turn, since a turn costs V8 more than an entry. */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): void {
  let i = 0;
  for (; i < y.length % 4; i++) y[i]! += factor * x[i]!;
  for (; i < y.length; i += 4) {
    y[i]! += factor * x[i]!;
    y[i + 1]! += factor * x[i + 1]!;
    y[i + 2]! += factor * x[i + 2]!;
    y[i + 3]! += factor * x[i + 3]!;
  }
}

/** y ← factor·y + x */
export function scaleAndAdd(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] = factor * y[i]! + x[i]!;
}

/** x ← x / divisor */
export function divide(x: Float64Array, divisor: number): void {
  for (let i = 0; i < x.length; i++) x[i]! /= divisor;
}

/** Removes from x its part in the span of an orthonormal basis. */
export function projectOut(x: Float64Array, basis: readonly Float64Array[]): void {
  for (const vector of basis) addScaled(x, -dot(vector, x), vector);
}

/** An orthonormal basis of the vectors' span, made in their own arrays by Gram-Schmidt. */
export function orthonormalise(vectors: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const vector of vectors) {
    const before = norm(vector);
    // The second pass removes what rounding left of the first.
    projectOut(vector, basis);
    projectOut(vector, basis);
    const after = norm(vector);
    if (after <= 1e-12 * before) continue;
    divide(vector, after);
    basis.push(vector);
  }
  return basis;
}

/** A fixed pseudo-random number in [−1, 1) for each index, so that runs repeat exactly. */
export function noise(index: number): number {
  let bits = Math.imul(index + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits / 2 ** 31;
}

/** Writes x with pseudo-random signs, which undoes the cancellation in A·x and so shows the size of its terms. */
export function scrambleSigns(x: Float64Array, out: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) out[i] = Math.sign(noise(i)) * x[i]!;
  return out;
}

/** The values of `noise` from `first` on. */
export function noiseVector(length: number, first: number): Float64Array {
  const vector = new Float64Array(length);
  for (let i = 0; i < length; i++) vector[i] = noise(first + i);
  return vector;
}

export function areEqual(a: Float64Array | Int32Array, b: Float64Array | Int32Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
