/** Lists of integers, end to end: row `r` is `values[offsets[r]]` up to `values[offsets[r + 1] - 1]`. */
export interface Rows {
  readonly offsets: Int32Array;
  readonly values: Int32Array;
}

/** For each of `count` values, the rows that hold it, ascending. Without `offsets` a row is one value. Skips -1. */
export function invert(count: number, values: Int32Array, offsets?: Int32Array): Rows {
  const starts = new Int32Array(count + 1);
  for (const value of values) if (value >= 0) starts[value + 1]!++;
  for (let value = 0; value < count; value++) starts[value + 1]! += starts[value]!;
  const next = starts.slice();
  const rows = new Int32Array(starts[count]!);
  for (let at = 0, row = 0; at < values.length; at++) {
    while (at >= (offsets?.[row + 1] ?? row + 1)) row++;
    if (values[at]! >= 0) rows[next[values[at]!]!++] = row;
  }
  return { offsets: starts, values: rows };
}

/** The chosen rows, in that order. */
export function pick({ offsets, values }: Rows, chosen: Int32Array): Rows {
  const starts = pickOffsets(offsets, chosen);
  return { offsets: starts, values: pickValues(values, offsets, chosen, new Int32Array(starts.at(-1)!)) };
}

export function pickOffsets(offsets: Int32Array, chosen: Int32Array): Int32Array {
  const starts = new Int32Array(chosen.length + 1);
  chosen.forEach((row, k) => (starts[k + 1] = starts[k]! + offsets[row + 1]! - offsets[row]!));
  return starts;
}

/** Fills `target` with the chosen rows, whose entries are `width` numbers each. */
export function pickValues<T extends Int32Array | Float64Array>(
  values: T,
  offsets: Int32Array | undefined,
  chosen: Int32Array,
  target: T,
  width = 1,
): T {
  let k = 0;
  for (const row of chosen) {
    const end = (offsets?.[row + 1] ?? row + 1) * width;
    for (let at = (offsets?.[row] ?? row) * width; at < end; at++) target[k++] = values[at]!;
  }
  return target;
}
