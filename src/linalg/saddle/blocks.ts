/* A saddle point as the blocks [F G; H C], where F acts on the primary unknowns and C on the multipliers. */
import type { Task } from '../../base/progress.js';
import type { CsrMatrix } from '../csr-matrix.js';
import type { Fields } from '../fields.js';
import { isLoneRow } from '../linear-system.js';
import { gather, identity, localOrder, nodesAmong, positionsAmong, submatrix } from '../packed/locality.js';
import type { SolverHints } from '../solver.js';
import { divide } from '../vectors.js';

export interface Blocks {
  /** The unknowns of each kind, in a local order. */
  readonly primary: Int32Array;
  readonly multipliers: Int32Array;
  /** What each row of H and C was multiplied by, so that H is like Gᵀ, whichever sign the constraint was written with. */
  readonly signs: Float64Array;
  readonly F: CsrMatrix;
  readonly G: CsrMatrix;
  readonly H: CsrMatrix;
  readonly C: CsrMatrix;
}

/**
 * Marks the free unknowns of each quantity that has no positive diagonal entry, such as a pressure. Nothing unless there
 * are some, and all other diagonal entries are positive.
 */
export function findMultipliers(A: CsrMatrix, { of, quantities }: Fields): Uint8Array | undefined {
  const diagonal = A.diagonal();
  const isMultiplier = new Uint8Array(A.rows);
  const [hasPrimary, hasMultiplier] = [new Uint8Array(quantities), new Uint8Array(quantities)];
  for (let i = 0; i < A.rows; i++) {
    if (diagonal[i]! <= 0) hasMultiplier[of[i]! % quantities] = isMultiplier[i] = 1;
    else if (!isLoneRow(A, i)) hasPrimary[of[i]! % quantities] = 1;
  }
  const isMixed = hasPrimary.some((mark, quantity) => mark && hasMultiplier[quantity]);
  return hasPrimary.includes(1) && hasMultiplier.includes(1) && !isMixed ? isMultiplier : undefined;
}

export function* split(A: CsrMatrix, isMultiplier: Uint8Array, { nodes }: SolverHints): Task<Blocks> {
  const order = localOrder(A, nodes ?? identity(A.rows));
  const primary = order.filter((i) => isMultiplier[i] === 0);
  const multipliers = order.filter((i) => isMultiplier[i] === 1);
  const F = submatrix(A, primary, primary);
  yield;
  const G = submatrix(A, primary, multipliers);
  yield;
  const [H, C] = [submatrix(A, multipliers, primary), submatrix(A, multipliers, multipliers)];
  return { primary, multipliers, signs: alignSigns(G, H, C), F, G, H, C };
}

function alignSigns(G: CsrMatrix, H: CsrMatrix, C: CsrMatrix): Float64Array {
  const signs = new Float64Array(H.rows).fill(1);
  const rowOf = ({ rowStart, values }: CsrMatrix, j: number): Float64Array =>
    values.subarray(rowStart[j], rowStart[j + 1]);
  for (let j = 0; j < H.rows; j++) {
    const row = rowOf(H, j);
    const largest = row.reduce((best, value, k) => (Math.abs(value) > Math.abs(row[best]!) ? k : best), 0);
    if (row.length === 0 || row[largest]! * G.get(H.columnIndex[H.rowStart[j]! + largest]!, j) >= 0) continue;
    signs[j] = -1;
    for (const block of [H, C]) divide(rowOf(block, j), -1);
  }
  return signs;
}

/** What multigrid should know of the block between some unknowns. */
export function hintsAmong(unknowns: Int32Array, hints: SolverHints): SolverHints {
  const { nodes, linearPart, nearNullSpace, positions } = hints;
  return {
    positions: positionsAmong(positions, unknowns),
    nodes: nodes && nodesAmong(nodes, unknowns),
    nearNullSpace: nearNullSpace?.map((vector) => gather(vector, unknowns)),
    linearPart: linearPart && (() => submatrix(linearPart(), unknowns, unknowns)),
  };
}
