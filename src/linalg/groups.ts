/** Items sorted by group: group g has `items[start[g]]` up to, but without, `items[start[g + 1]]`. */
export interface Groups {
  readonly start: Int32Array;
  readonly items: Int32Array;
}

/** Sorts indices by group, leaving out those of a negative group. */
export function sortIntoGroups(groupOf: Int32Array, count: number): Groups {
  const start = startsOfGroups(groupOf, count);
  const next = start.slice();
  const items = new Int32Array(start[count]!);
  for (let i = 0; i < groupOf.length; i++) if (groupOf[i]! >= 0) items[next[groupOf[i]!]!++] = i;
  return { start, items };
}

/** The `start` of {@link sortIntoGroups} alone. */
export function startsOfGroups(groupOf: Int32Array, count: number): Int32Array {
  const start = new Int32Array(count + 1);
  for (let i = 0; i < groupOf.length; i++) if (groupOf[i]! >= 0) start[groupOf[i]! + 1]!++;
  for (let group = 0; group < count; group++) start[group + 1]! += start[group]!;
  return start;
}
