import { NEAR, ROUNDING } from '../cell-box.js';
import type { Grid } from '../grid.js';

/** For each vertex that the grid's periodic links tie to others in the same place, the one that stands for them all. */
export function tiedVertices({ data, coordinates, dimWorld }: Grid): Map<number, number> {
  const ties = new Map<number, number>();
  if (!data.periodic?.length) return ties;
  const rootOf = (vertex: number): number => {
    for (let next = ties.get(vertex); next !== undefined && next !== vertex; next = ties.get(vertex)) vertex = next;
    return vertex;
  };
  let size = 0;
  for (let k = 0; k < coordinates.length; k++)
    size = Math.max(size, Math.abs(coordinates[k]! - coordinates[k % dimWorld]!));
  const coincide = (a: number, b: number): boolean =>
    coordinates
      .subarray(a * dimWorld, (a + 1) * dimWorld)
      .every((x, w) => Math.abs(x - coordinates[b * dimWorld + w]!) <= NEAR * size + ROUNDING * Math.abs(x));
  for (const { from, to } of data.periodic)
    from.forEach((vertex, k) => {
      const partner = to[k]!;
      if (vertex < 0 || partner < 0 || vertex === partner || !coincide(vertex, partner)) return;
      const root = rootOf(vertex);
      ties.set(rootOf(partner), root).set(root, root);
    });
  for (const vertex of ties.keys()) ties.set(vertex, rootOf(vertex));
  return ties;
}
