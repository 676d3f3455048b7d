import { BarchanError } from '../../base/errors.js';
import { describe } from '../../base/options.js';

/* Adding what an operator passes to the row of numbers that a point keeps for a term. */

export type Vector = readonly number[];
export type Matrix = readonly Vector[];

export function wrongSize(given: unknown, wanted: string): BarchanError {
  return new BarchanError('invalid-operator', `a term was given ${describe(given)} where it needs ${wanted}`);
}

function checkLength(given: readonly unknown[] | undefined, length: number): void {
  if (given?.length !== length) throw wrongSize(given, `a list of ${length}`);
}

/** row += factor · vector */
export function addScaled(row: number[], vector: Vector, factor: number): void {
  const { length } = row;
  if (vector.length !== length) checkLength(vector, length);
  for (let i = 0; i < length; i++) row[i]! += factor * vector[i]!;
}

/** row += matrix · vector */
export function addProduct(row: number[], vector: Vector, matrix: Matrix): void {
  const { length } = row;
  checkLength(vector, length);
  checkLength(matrix, length);
  for (let i = 0; i < length; i++) {
    const entries = matrix[i]!;
    checkLength(entries, length);
    for (let j = 0; j < length; j++) row[i]! += entries[j]! * vector[j]!;
  }
}

/** Adds the entries of a matrix, row after row. */
export function addEntries(row: number[], matrix: Matrix, columns: number): void {
  checkLength(matrix, row.length / columns);
  for (let i = 0; i < matrix.length; i++) {
    const entries = matrix[i]!;
    checkLength(entries, columns);
    for (let j = 0; j < columns; j++) row[i * columns + j]! += entries[j]!;
  }
}
