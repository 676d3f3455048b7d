import type { CsrMatrix } from '../csr-matrix.js';
import type { Groups } from '../groups.js';

/** The neighbours of each unknown in A + Aᵀ. Stored zeros join nothing. */
export function couplings(A: CsrMatrix, transposed: CsrMatrix): Groups {
  const start = new Int32Array(A.rows + 1);
  const items = new Int32Array(2 * A.values.length);
  const seenBy = new Int32Array(A.rows).fill(-1);
  const append = ({ rowStart, columnIndex, values }: CsrMatrix, i: number, count: number): number => {
    for (let k = rowStart[i]!; k < rowStart[i + 1]!; k++) {
      const j = columnIndex[k]!;
      if (j === i || values[k] === 0 || seenBy[j] === i) continue;
      seenBy[j] = i;
      items[count++] = j;
    }
    return count;
  };
  for (let i = 0; i < A.rows; i++) start[i + 1] = append(transposed, i, append(A, i, start[i]!));
  return { start, items: items.slice(0, start[A.rows]) };
}

export function sameGraph(a: Groups, b: Groups): boolean {
  return sameItems(a.start, b.start) && sameItems(a.items, b.items);
}

function sameItems(a: Int32Array, b: Int32Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
