import { CsrMatrix, findEntry } from '../../linalg/csr-matrix.js';
import { multiply, transpose } from '../../linalg/sparse-product.js';
import type { ConstraintMap } from '../../spaces/constraints/constraint-map.js';

/** Makes the rows and columns of the constrained DOFs those of the identity. Of a DOF's copies, the owner has the 1. */
function isolateConstrained(
  { rows, rowStart, columnIndex, values }: CsrMatrix,
  { isConstrained, dofs, distribution }: ConstraintMap,
  hasSymmetricPattern: boolean,
): void {
  if (dofs.length === 0) return;
  const isAffected = hasSymmetricPattern ? isConstrained.slice() : undefined;
  if (isAffected)
    for (const dof of dofs) for (let k = rowStart[dof]!; k < rowStart[dof + 1]!; k++) isAffected[columnIndex[k]!] = 1;
  for (let row = 0; row < rows; row++) {
    if (isAffected?.[row] === 0) continue;
    const wholeRow = isConstrained[row] === 1;
    const diagonal = wholeRow && distribution ? distribution.isOwned[row]! : 1;
    for (let k = rowStart[row]!, end = rowStart[row + 1]!; k < end; k++)
      if (wholeRow || isConstrained[columnIndex[k]!] === 1) values[k] = columnIndex[k] === row ? diagonal : 0;
  }
}

/** C, with a stored diagonal that is 0 for a tied DOF. Fixed DOFs are treated as free here. */
function tieMatrix(size: number, { ties }: ConstraintMap): CsrMatrix {
  const tied = new Map(ties.map(({ dof, terms }) => [dof, [...terms, [dof, 0] as const].sort(([a], [b]) => a - b)]));
  const rowStart = new Int32Array(size + 1);
  for (let row = 0; row < size; row++) rowStart[row + 1] = rowStart[row]! + (tied.get(row)?.length ?? 1);
  const columnIndex = new Int32Array(rowStart[size]!);
  const values = new Float64Array(columnIndex.length);
  for (let row = 0, k = 0; row < size; row++)
    for (const [column, weight] of tied.get(row) ?? [[row, 1]]) {
      columnIndex[k] = column;
      values[k++] = weight;
    }
  return new CsrMatrix({ rows: size, columns: size, rowStart, columnIndex }, values);
}

/** CᵀAC in the free DOFs, and the identity in the others. Without ties, that is `matrix` itself, changed. */
export function reduceMatrix(matrix: CsrMatrix, constraints: ConstraintMap, hasSymmetricPattern = false): CsrMatrix {
  const ties = constraints.ties.length > 0 ? tieMatrix(matrix.rows, constraints) : undefined;
  const reduced = ties ? multiply(transpose(ties), multiply(matrix, ties)) : matrix;
  isolateConstrained(reduced, constraints, hasSymmetricPattern && !ties);
  return reduced;
}

/** Completes the rows of tied DOFs in a reduced matrix to the derivative of x − (Cx + g). */
export function addTieRows(reduced: CsrMatrix, { ties, isConstrained }: ConstraintMap): void {
  for (const { dof, terms } of ties)
    for (const [master, weight] of terms)
      if (!isConstrained[master]) reduced.values[findEntry(reduced, dof, master)] = -weight;
}
