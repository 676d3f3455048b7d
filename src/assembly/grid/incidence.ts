import type { DofTable } from '../../spaces/numbering.js';

/** The transpose of a DOF table. DOF `d` lies in `cells[first[d]]`…, ascending. */
export interface Incidence {
  readonly first: Int32Array;
  readonly cells: Int32Array;
  /** Beside `cells`, the DOF's place among those of the cell. */
  readonly places: Int32Array;
}

export function incidenceOf({ count, offsets, ofCell }: DofTable): Incidence {
  const first = new Int32Array(count + 2);
  const cells = new Int32Array(ofCell.length);
  const places = new Int32Array(ofCell.length);
  // The starts are built one place too high. Dealing moves each on to its end, which is the start of the next.
  tally(ofCell, first.subarray(2));
  accumulate(first);
  deal(offsets, ofCell, first.subarray(1), cells, places);
  return { first, cells, places };
}

function tally(dofs: Int32Array, counts: Int32Array): void {
  for (let k = 0; k < dofs.length; k++) counts[dofs[k]!]!++;
}

function accumulate(counts: Int32Array): void {
  for (let k = 1; k < counts.length; k++) counts[k]! += counts[k - 1]!;
}

function deal(offsets: Int32Array, ofCell: Int32Array, next: Int32Array, cells: Int32Array, places: Int32Array): void {
  for (let cell = 0; cell < offsets.length - 1; cell++)
    for (let start = offsets[cell]!, end = offsets[cell + 1]!, k = start; k < end; k++) {
      const at = next[ofCell[k]!]!++;
      cells[at] = cell;
      places[at] = k - start;
    }
}
