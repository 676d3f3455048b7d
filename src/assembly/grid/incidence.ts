import { allocate, checkEntryCount } from '../../base/allocate.js';
import type { DofTable } from '../../spaces/dof-table.js';

/** The transpose of a DOF table. DOF `d` has the `members` from `first[d]` on, in the order of the cells. */
export interface Incidence {
  readonly first: Int32Array;
  /** A cell that has the DOF, and in the lowest `placeBits` bits the DOF's place among those of that cell. */
  readonly members: Int32Array;
  readonly placeBits: number;
}

export function incidenceOf({ count, offsets, ofCell }: DofTable): Incidence {
  const placeBits = 32 - Math.clz32(largestSize(offsets) - 1);
  checkEntryCount((offsets.length - 1) * 2 ** placeBits, 'the table of DOFs');
  const first = counters(count + 2);
  const members = allocate(Int32Array, ofCell.length, 'the matrix');
  // The starts are built one place too high. Dealing moves each on to its end, which is the start of the next.
  tally(ofCell, first.subarray(2));
  accumulate(first);
  deal(offsets, ofCell, first.subarray(1), members, placeBits);
  return { first, members, placeBits };
}

/** Zeros that are written at once: a fresh page that is read first and written then is mapped twice. */
export function counters(length: number): Int32Array {
  return allocate(Int32Array, length, 'the matrix').fill(0);
}

function largestSize(offsets: Int32Array): number {
  let largest = 1;
  for (let cell = 1; cell < offsets.length; cell++) largest = Math.max(largest, offsets[cell]! - offsets[cell - 1]!);
  return largest;
}

function tally(dofs: Int32Array, counts: Int32Array): void {
  for (let k = 0; k < dofs.length; k++) counts[dofs[k]!]!++;
}

function accumulate(counts: Int32Array): void {
  for (let k = 1; k < counts.length; k++) counts[k]! += counts[k - 1]!;
}

function deal(offsets: Int32Array, ofCell: Int32Array, next: Int32Array, members: Int32Array, placeBits: number): void {
  for (let cell = 0, k = 0; cell < offsets.length - 1; cell++)
    for (let member = cell << placeBits, end = offsets[cell + 1]!; k < end; k++)
      members[next[ofCell[k]!]!++] = member++;
}
