import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';

/* Adding what an operator passes to the `length` numbers from `at` on that a term keeps for a point. */

export type Vector = readonly number[];
export type Matrix = readonly Vector[];

export function wrongSize(given: unknown, wanted: string): BarchanError {
  return new BarchanError('invalid-operator', `a term was given ${describe(given)} where it needs ${wanted}`);
}

/** `+=` would join a string or a list to a number as text. Optimised code has to make this check in any case. */
export function asNumber(given: unknown): number {
  if (typeof given !== 'number') throw wrongSize(given, 'a number');
  return given;
}

/** Some terms end in a factor, so one is easily given to another, where it would be lost. */
export function refuseSurplus(surplus: unknown): void {
  if (surplus !== undefined) throw wrongSize(surplus, 'no further argument');
}

export function checkLength(given: readonly unknown[] | undefined, length: number): void {
  if (given?.length !== length) throw wrongSize(given, `a list of ${length}`);
}

/** Adds factor · vector. A loop over so few numbers would cost more than they do. */
export function addScaled(numbers: Float64Array, at: number, length: number, vector: Vector, factor: number): void {
  if (vector.length !== length || length > 3) return addLong(numbers, at, length, vector, factor);
  numbers[at]! += factor * vector[0]!;
  if (length > 1) numbers[at + 1]! += factor * vector[1]!;
  if (length > 2) numbers[at + 2]! += factor * vector[2]!;
}

function addLong(numbers: Float64Array, at: number, length: number, vector: Vector, factor: number): void {
  checkLength(vector, length);
  for (let i = 0; i < length; i++) numbers[at + i]! += factor * vector[i]!;
}

/** Adds factor · matrix, row after row, if it is 2 × 2 or 3 × 3 and has `length` entries. Returns whether it did. */
export function addSquare(numbers: Float64Array, at: number, length: number, matrix: Matrix, factor: number): boolean {
  const size = matrix.length;
  if (size * size !== length || size < 2 || size > 3) return false;
  const first = matrix[0]!,
    second = matrix[1]!,
    last = matrix[size - 1]!;
  if (first.length !== size || second.length !== size || last.length !== size) return false;
  numbers[at]! += factor * first[0]!;
  numbers[at + 1]! += factor * first[1]!;
  numbers[at + size]! += factor * second[0]!;
  numbers[at + size + 1]! += factor * second[1]!;
  if (size === 2) return true;
  numbers[at + 2]! += factor * first[2]!;
  numbers[at + 5]! += factor * second[2]!;
  numbers[at + 6]! += factor * last[0]!;
  numbers[at + 7]! += factor * last[1]!;
  numbers[at + 8]! += factor * last[2]!;
  return true;
}

/** Adds matrix · vector. */
export function addProduct(numbers: Float64Array, at: number, length: number, vector: Vector, matrix: Matrix): void {
  checkLength(vector, length);
  checkLength(matrix, length);
  for (let i = 0; i < length; i++) {
    const entries = matrix[i]!;
    checkLength(entries, length);
    for (let j = 0; j < length; j++) numbers[at + i]! += entries[j]! * vector[j]!;
  }
}

/** Adds the entries of a matrix, row after row. */
export function addEntries(numbers: Float64Array, at: number, length: number, matrix: Matrix, columns: number): void {
  checkLength(matrix, length / columns);
  for (let i = 0; i < matrix.length; i++) {
    const row = matrix[i] ?? [];
    checkLength(row, columns);
    let j = 0;
    // Three a turn, since a turn costs V8 more than an entry.
    for (; j + 2 < columns; j += 3, at += 3) {
      numbers[at]! += row[j]!;
      numbers[at + 1]! += row[j + 1]!;
      numbers[at + 2]! += row[j + 2]!;
    }
    for (; j < columns; j++) numbers[at++]! += row[j]!;
  }
}
