/** The dimension of a grid or of the world around it. */
export type Dim = 1 | 2 | 3;

/** `N` entries: a tuple where `N` is one known dimension, and an array elsewhere. */
export type Repeated<Entry, N extends number> = [N] extends [1]
  ? readonly [Entry]
  : [N] extends [2]
    ? readonly [Entry, Entry]
    : [N] extends [3]
      ? readonly [Entry, Entry, Entry]
      : readonly Entry[];

/** A point or a vector. */
export type Vec<N extends number> = Repeated<number, N>;

/** A matrix, as its rows. */
export type Mat<Rows extends number, Columns extends number = Rows> = Repeated<Vec<Columns>, Rows>;

/** Zeros that the engine stores as unboxed doubles from the start, so that writing to them never allocates. */
export function doubles(length: number): number[] {
  const entries: number[] = [];
  for (let i = 0; i < length; i++) entries.push(0.5);
  return entries.fill(0);
}

/** A vector to fill and reuse inside an operator, also where the dimension is a type parameter. */
export function zeroVector<N extends number>(length: N): Vec<N> & number[] {
  return doubles(length) as Vec<N> & number[];
}

/** A matrix to fill and reuse inside an operator. */
export function zeroMatrix<Rows extends number, Columns extends number>(
  rows: Rows,
  columns: Columns,
): Mat<Rows, Columns> & number[][] {
  return Array.from({ length: rows }, () => doubles(columns)) as Mat<Rows, Columns> & number[][];
}

/** The scalar product of two vectors of one length. */
export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i]! * b[i]!;
  return sum;
}
