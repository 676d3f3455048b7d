/* Parts that the grid joins to the rest, but the matrix does not, and whose level is free. */
import type { DiscreteProblem } from '../assembly/grid/discrete-problem.js';
import { DisjointSets } from '../base/disjoint-sets.js';
import { memo } from '../base/memo.js';
import { isScalar } from '../elements/element.js';
import { CsrMatrix } from '../linalg/csr-matrix.js';
import { blocksOf, type Fields } from '../linalg/fields.js';
import type { LinearMap } from '../linalg/solver.js';
import { childWords, placeOfDof } from './places.js';
import { PiecewiseKernel, ROUNDING } from './piecewise-kernel.js';
import { reductionsOf } from './reductions.js';
import { constantOn } from './space-hints.js';

type Problem = Pick<DiscreteProblem, 'trial' | 'constraints'>;

export interface CutOffPart {
  readonly cause: string;
  /** The function that is 1 on the part. */
  readonly shift: Float64Array;
}

export function findCutOffPart({ trial: space, constraints }: Problem, A: LinearMap): CutOffPart | undefined {
  if (space.grid.partition) return undefined;
  const blocks = blocksOf(A);
  for (const leaf of space.leaves.filter(({ element }) => isScalar(element))) {
    const [of, numbers] = [new Int32Array(space.size).fill(-1), new Map<number, number>()];
    for (const dof of leaf.indices)
      if (!constraints.isConstrained[dof]) of[dof] = memo(numbers, blocks.of[dof]!, () => numbers.size);
    const kernel = new PiecewiseKernel(A, constraints, reductionsOf(space), { of, count: numbers.size });
    const part = kernel.within([constantOn(space, [leaf])]).findIndex(({ length }) => length > 0);
    if (part < 0) continue;
    return {
      cause:
        `the solution${childWords(leaf.path)}${placeOfDof(space, of.indexOf(part))} is cut off from all that could fix ` +
        'its level, though the grid is joined. Between them a coefficient is zero, perhaps in one direction, or the ' +
        'operator is restricted to other cells. Give those cells a small coefficient, or hold the part by itself',
      shift: Float64Array.from(of, (label) => Number(label === part)),
    };
  }
  return undefined;
}

/**
 * False if each field hangs together by its own entries, and some row resists its constant. That is the usual case, and
 * a few entries of each row show it.
 */
export function mayHaveCutOffPart({ trial: space, constraints }: Problem, A: LinearMap, fields: Fields): boolean {
  if (space.grid.partition || !(A instanceof CsrMatrix)) return false;
  // A field that is no scalar has no level, and a mean holds one with no entry of the matrix.
  const hasLevel = space.leaves.map(
    (leaf) => isScalar(leaf.element) && !constraints.means.some((mean) => mean.leaf.indices[0] === leaf.indices[0]),
  );
  const labels = fields.of.slice();
  for (let i = 0; i < labels.length; i++)
    if (fields.isConstrained[i] === 1 || !hasLevel[labels[i]! % fields.quantities]) labels[i] = -1;

  const sets = new DisjointSets(A.rows);
  /** For each field, one unknown and whether some row resists the constant. */
  const [members, isHeld] = [new Int32Array(fields.count).fill(-1), new Uint8Array(fields.count)];
  for (let i = 0; i < A.rows; i++) {
    const field = labels[i]!;
    // The row of a multiplier has no entry in its own field.
    if (field < 0 || joinRow(A, labels, sets, i, 2) === 0) labels[i] = -1;
    else {
      members[field] = i;
      if (isHeld[field] === 0 && resistsConstant(A, fields, i)) isHeld[field] = 1;
    }
  }
  if (members.some((member, field) => member >= 0 && isHeld[field] === 0)) return true;
  const isApart = (i: number): boolean => labels[i]! >= 0 && sets.find(i) !== sets.find(members[labels[i]!]!);
  const apart: number[] = [];
  for (let i = 0; i < A.rows; i++) if (isApart(i)) apart.push(i);
  for (const i of apart) joinRow(A, labels, sets, i, A.columns);
  return apart.some(isApart);
}

/** Joins unknown i to the first `most` of its field on which its row depends, and returns their number. */
function joinRow(A: CsrMatrix, labels: Int32Array, sets: DisjointSets, i: number, most: number): number {
  const { rowStart, columnIndex, values } = A;
  let count = 0;
  for (let k = rowStart[i]!; k < rowStart[i + 1]! && count < most; k++)
    if (values[k] !== 0 && labels[columnIndex[k]!] === labels[i]) {
      sets.join(i, columnIndex[k]!);
      count++;
    }
  return count;
}

function resistsConstant(
  { rowStart, columnIndex, values }: CsrMatrix,
  { of, isConstrained }: Fields,
  i: number,
): boolean {
  let sum = 0;
  let terms = 0;
  for (let k = rowStart[i]!; k < rowStart[i + 1]!; k++)
    if (of[columnIndex[k]!] === of[i] && isConstrained[columnIndex[k]!] === 0) {
      sum += values[k]!;
      terms += Math.abs(values[k]!);
    }
  return Math.abs(sum) > ROUNDING * terms;
}
