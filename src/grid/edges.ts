import { allocate } from '../base/allocate.js';
import { referenceCells } from '../geometry/reference-cell.js';
import { FEWER_CELLS } from './forecast.js';
import type { ElementList } from './grid-data.js';

const edgeTable = (length: number): Int32Array =>
  allocate(Int32Array, length, 'the edges and faces of the grid', FEWER_CELLS);

/**
 * For each of the `count` edges of all cells, the first place that holds the same one. Among the edges from one lower
 * vertex, the higher vertex tells them apart, so they need no hash table as faces do.
 */
export function firstOccurrencesOfEdges(cells: ElementList, count: number, vertexCount: number): Int32Array {
  const corners = referenceCells.map((cell) => Int32Array.from((cell.entities[1] ?? []).flat()));
  const next = edgeTable(vertexCount + 1).fill(0);
  countByLower(cells, corners, next);
  for (let vertex = 0; vertex < vertexCount; vertex++) next[vertex + 1]! += next[vertex]!;
  const [higher, places] = [edgeTable(count), edgeTable(count)];
  dealByLower(cells, corners, next, higher, places);
  return matchByHigher(next.subarray(0, vertexCount), higher, places);
}

function countByLower({ shapes, offsets, vertices }: ElementList, corners: Int32Array[], counts: Int32Array): void {
  for (let cell = 0; cell < shapes.length; cell++) {
    const own = corners[shapes[cell]!]!;
    const at = offsets[cell]!;
    for (let k = 0; k < own.length; k += 2)
      counts[Math.min(vertices[at + own[k]!]!, vertices[at + own[k + 1]!]!) + 1]!++;
  }
}

/** Moves the start of each vertex in `next` on to its end. */
function dealByLower(
  { shapes, offsets, vertices }: ElementList,
  corners: Int32Array[],
  next: Int32Array,
  higher: Int32Array,
  places: Int32Array,
): void {
  for (let cell = 0, place = 0; cell < shapes.length; cell++) {
    const own = corners[shapes[cell]!]!;
    const at = offsets[cell]!;
    for (let k = 0; k < own.length; k += 2) {
      const a = vertices[at + own[k]!]!;
      const b = vertices[at + own[k + 1]!]!;
      const slot = next[Math.min(a, b)]!++;
      higher[slot] = Math.max(a, b);
      places[slot] = place++;
    }
  }
}

function matchByHigher(ends: Int32Array, higher: Int32Array, places: Int32Array): Int32Array {
  const first = edgeTable(places.length);
  // For each higher vertex, its first slot under the latest lower vertex that met it.
  const slotOf = edgeTable(ends.length).fill(-1);
  for (let lower = 0, slot = 0; lower < ends.length; lower++)
    for (const start = slot, end = ends[lower]!; slot < end; slot++) {
      if (slotOf[higher[slot]!]! < start) slotOf[higher[slot]!] = slot;
      first[places[slot]!] = places[slotOf[higher[slot]!]!]!;
    }
  return first;
}
