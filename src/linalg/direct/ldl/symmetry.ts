import type { CsrMatrix } from '../../csr-matrix.js';
import type { Groups } from '../../groups.js';

/** A matrix that is symmetric, or nearly so. The sizes are those of diag(scale)·A·diag(scale). */
export interface Symmetry {
  /** The neighbours of each unknown. An entry joins nothing if it or its mirror image is zero. */
  readonly graph: Groups;
  /** The largest |aᵢⱼ − aⱼᵢ|. */
  readonly asymmetry: number;
}

/** Refinement soon mends this much, which is more than a Jacobian by differences has. */
const MOST_ASYMMETRY = 1e-6;

/** Nothing if the matrix is not symmetric. */
export function symmetryOf(A: CsrMatrix, scale: Float64Array): Symmetry | undefined {
  const { rows, rowStart, columnIndex, values } = A;
  const isCoupling = new Uint8Array(values.length);
  const start = new Int32Array(rows + 1);
  /** For each row, its first entry right of the diagonal that has not met its mirror image. */
  const unmet = new Int32Array(rows);
  let asymmetry = 0;

  /** Passes the entries of row j before `column`, which have no mirror image, and gives the largest. */
  const passUnmet = (j: number, column: number): number => {
    let largest = 0;
    for (let k = unmet[j]!; k < rowStart[j + 1]! && columnIndex[k]! < column; unmet[j] = ++k)
      largest = Math.max(largest, Math.abs(values[k]! * scale[j]! * scale[columnIndex[k]!]!));
    return largest;
  };
  const compareRow = (i: number): number => {
    let largest = 0;
    let k = rowStart[i]!;
    for (const end = rowStart[i + 1]!; k < end && columnIndex[k]! < i; k++) {
      const j = columnIndex[k]!;
      if (columnIndex[unmet[j]!] !== i) largest = Math.max(largest, passUnmet(j, i));
      const mirror = unmet[j]!;
      const image = mirror < rowStart[j + 1]! && columnIndex[mirror] === i ? values[unmet[j]!++]! : 0;
      const difference = Math.abs((values[k]! - image) * scale[i]! * scale[j]!);
      if (difference > largest) largest = difference;
      if (image === 0 || values[k] === 0) continue;
      isCoupling[k] = isCoupling[mirror] = 1;
      start[i + 1]!++;
      start[j + 1]!++;
    }
    unmet[i] = k < rowStart[i + 1]! && columnIndex[k] === i ? k + 1 : k;
    return largest;
  };

  for (let i = 0; i < rows && asymmetry <= MOST_ASYMMETRY; i++) asymmetry = Math.max(asymmetry, compareRow(i));
  for (let i = 0; i < rows && asymmetry <= MOST_ASYMMETRY; i++) asymmetry = Math.max(asymmetry, passUnmet(i, rows));
  if (!(asymmetry <= MOST_ASYMMETRY)) return undefined;
  for (let i = 0; i < rows; i++) start[i + 1]! += start[i]!;
  return { graph: { start, items: marked(columnIndex, isCoupling, start[rows]!) }, asymmetry };
}

function marked(all: Int32Array, marks: Uint8Array, count: number): Int32Array {
  const items = new Int32Array(count);
  for (let k = 0, next = 0; next < count; next += marks[k++]!) items[next] = all[k]!;
  return items;
}
