import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkInteger } from '../base/options.js';

/** The dimension of a grid or of the world around it. */
export type Dim = 1 | 2 | 3;

/**
 * A {@link Vec} of any entries: a tuple if `N` is 1, 2 or 3, and a readonly array elsewhere.
 * @example const labels: VecOf<string, 2> = ['x', 'y'];
 */
export type VecOf<Entry, N extends number> = [N] extends [1]
  ? readonly [Entry]
  : [N] extends [2]
    ? readonly [Entry, Entry]
    : [N] extends [3]
      ? readonly [Entry, Entry, Entry]
      : readonly Entry[];

/** A point or a vector: a tuple if `N` is 1, 2 or 3, and `readonly number[]` if it is a union or any other number. */
export type Vec<N extends number> = VecOf<number, N>;

/** A matrix, as its rows; square by default. Like {@link Vec}, it has tuples where the sizes are known. */
export type Mat<Rows extends number, Columns extends number = Rows> = VecOf<Vec<Columns>, Rows>;

/** Beside a readonly tuple, this lets its entries be assigned: an array alone would not, at a literal index. */
type Fillable<Entry> = Entry[] & { 0?: Entry; 1?: Entry; 2?: Entry };

/** Zeros that the engine stores as unboxed doubles from the start, so that writing to them never allocates. */
export function doubles(length: number): number[] {
  const entries: number[] = [];
  for (let i = 0; i < length; i++) entries.push(0.5);
  return entries.fill(0);
}

/**
 * A vector to fill and reuse inside an operator, also where the dimension is a type parameter.
 * @example const flux = zeroVector(grid.dimWorld);
 */
export function zeroVector<N extends number>(length: N): Vec<N> & Fillable<number> {
  checkInteger('the length of zeroVector', length, 0);
  return doubles(length) as Vec<N> & Fillable<number>;
}

/**
 * A matrix to fill and reuse inside an operator.
 * @example const stress = zeroMatrix(grid.dim, grid.dim);
 */
export function zeroMatrix<Rows extends number, Columns extends number>(
  rows: Rows,
  columns: Columns,
): Mat<Rows, Columns> & Fillable<Fillable<number>> {
  checkInteger('the rows of zeroMatrix', rows, 0);
  checkInteger('the columns of zeroMatrix', columns, 0);
  return Array.from({ length: rows }, () => doubles(columns)) as Mat<Rows, Columns> & Fillable<Fillable<number>>;
}

/**
 * The scalar product of two vectors. Unequal lengths are an error.
 * @example dot([1, 2], [3, 4]) // 11
 */
export function dot(a: readonly number[], b: readonly number[]): number {
  if (!Array.isArray(a) || !Array.isArray(b) || a.length !== b.length) checkVectors(a, b);
  let sum = 0;
  // In the plane, a loop costs more than the products.
  if (a.length === 2) sum = a[0]! * b[0]! + a[1]! * b[1]!;
  else for (let i = 0; i < a.length; i++) sum += a[i]! * b[i]!;
  if (Number.isNaN(sum)) checkVectors(a, b);
  return sum;
}

/** Too slow for every quadrature point, so it runs only on suspicion. */
function checkVectors(a: unknown, b: unknown): void {
  const isVector = (value: unknown): value is ArrayLike<number> =>
    value instanceof Float64Array || (Array.isArray(value) && value.every((entry) => typeof entry === 'number'));
  if (!isVector(a) || !isVector(b) || a.length !== b.length)
    throw new BarchanError(
      'invalid-argument',
      `dot takes two lists of numbers of one length, not ${describe(a)} and ${describe(b)}`,
    );
}
