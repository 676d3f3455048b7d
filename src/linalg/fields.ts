import { DisjointSets, type Labels } from '../base/disjoint-sets.js';
import { CsrMatrix } from './csr-matrix.js';
import type { Reductions } from './reductions.js';
import type { LinearMap, SolverHints } from './solver.js';

/**
 * The unknowns that share a unit and may be compared in size: one quantity, such as a temperature, on one connected
 * piece of the domain. Field number `piece · quantities + quantity` may be empty.
 */
export interface Fields extends Labels {
  readonly quantities: number;
  /** Marks the rows that only hold a constrained unknown in its place, and whose scale therefore means nothing. */
  readonly isConstrained: Uint8Array;
}

/** Those of the hints. Without them, the pieces are the blocks of the matrix, and `nodes` tell the quantities. */
export function fieldsOf(A: LinearMap, hints: SolverHints, isConstrained: Uint8Array): Fields {
  const { fields, nodes, distribution } = hints;
  if (fields) return { ...fields, isConstrained: isConstrained.map((mark, i) => mark | fields.isConstrained[i]!) };
  // The blocks of one process's part of a matrix say nothing of the whole.
  if (distribution) return { of: new Int32Array(A.rows), count: 1, quantities: 1, isConstrained };
  const { of, count } = blocksOf(A);
  if (!nodes) return { of, count, quantities: 1, isConstrained };
  const seen = new Int32Array(A.rows);
  const places = nodes.map((node) => seen[node]!++);
  const quantities = seen.reduce((most, size) => Math.max(most, size), 1);
  // Nodes as large as this are no components of a field.
  if (quantities * count > 8 * A.rows) return { of, count, quantities: 1, isConstrained };
  const labels = of.map((block, i) => block * quantities + places[i]!);
  return { of: labels, count: count * quantities, quantities, isConstrained };
}

/** The sets of unknowns that nonzero entries connect. A map has one. */
export function blocksOf(A: LinearMap): Labels {
  if (!(A instanceof CsrMatrix)) return { of: new Int32Array(A.rows), count: 1 };
  const { rows, rowStart, columnIndex, values } = A;
  const blocks = new DisjointSets(rows);
  for (let i = 0, k = 0; i < rows; i++)
    for (const end = rowStart[i + 1]!; k < end; k++) if (values[k] !== 0) blocks.join(i, columnIndex[k]!);
  return blocks.labels();
}

/** The largest magnitude of `x` under each label. */
export function largestByLabel({ of, count }: Labels, x: Float64Array, { combined }: Reductions): Float64Array {
  const largest = new Float64Array(count);
  for (let i = 0; i < x.length; i++) {
    const label = of[i]!;
    const size = Math.abs(x[i]!);
    if (label >= 0 && size > largest[label]!) largest[label] = size;
  }
  return combined(largest, 'max');
}

/** The vector that has at each unknown the value of its field. */
export function spread({ of }: Labels, values: Float64Array): Float64Array {
  const x = new Float64Array(of.length);
  for (let i = 0; i < x.length; i++) x[i] = values[of[i]!]!;
  return x;
}
