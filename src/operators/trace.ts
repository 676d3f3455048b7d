/** The trace of a matrix of one to three rows. A loop over so few would cost more than they do. */
export function trace(matrix: readonly (readonly number[])[]): number {
  const { length } = matrix;
  return matrix[0]![0]! + (length > 1 ? matrix[1]![1]! : 0) + (length > 2 ? matrix[2]![2]! : 0);
}
