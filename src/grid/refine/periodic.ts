import { memo } from '../../base/memo.js';
import type { ElementList, PeriodicLink } from '../grid-data.js';
import type { Grid } from '../grid.js';
import type { Placement, Subdivision } from './placement.js';

/** A new vertex, as a weighted mean of old ones. */
type Blend = readonly (readonly [vertex: number, weight: number])[];

/** Every periodic link, with the new vertices on its sides: partners are the same blend of old partners. */
export function refineLinks(grid: Grid, subdivision: Subdivision, cells: ElementList): PeriodicLink[] | undefined {
  const links = grid.data.periodic;
  if (links === undefined || links.length === 0) return undefined;
  const blends = blendsOfLinked(grid, links, subdivision, cells);
  return links.map(({ name, from, to }) => {
    const [sources, targets] = [newOnSide(from, blends), newOnSide(to, blends)];
    const keys = [...new Set([...sources.keys(), ...targets.keys()])];
    return {
      name,
      from: Int32Array.from([...from, ...keys.map((key) => sources.get(key) ?? -1)]),
      to: Int32Array.from([...to, ...keys.map((key) => targets.get(key) ?? -1)]),
    };
  });
}

/** The new vertices between those of one side, under keys that name the old ones by their places in the link. */
function newOnSide(side: Int32Array, blends: ReadonlyMap<number, Blend>): Map<string, number> {
  const places = new Map(Array.from(side, (vertex, place) => [vertex, place]));
  const found = new Map<string, number>();
  for (const [vertex, blend] of blends) {
    if (!blend.every(([old]) => places.has(old))) continue;
    const terms = blend.map(([old, weight]) => `${places.get(old)!} ${weight.toFixed(9)}`);
    found.set(terms.sort().join(), vertex);
  }
  return found;
}

/** The new vertices that lie between linked vertices alone. */
function blendsOfLinked(
  grid: Grid,
  links: readonly PeriodicLink[],
  { parents, placements }: Subdivision,
  cells: ElementList,
): Map<number, Blend> {
  const isLinked = new Uint8Array(grid.vertexCount);
  for (const { from, to } of links) for (const vertex of [...from, ...to]) if (vertex >= 0) isLinked[vertex] = 1;
  const known = new Map<Placement, readonly (readonly number[])[]>();
  const blends = new Map<number, Blend>();
  placements.forEach((placement, cell) => {
    const first = grid.cells.offsets[parents[cell]!]!;
    const oldAt = (corner: number): number => grid.cells.vertices[first + corner]!;
    memo(known, placement, () => placement.nodeWeights(1).map((row) => Array.from(row))).forEach((weights, corner) => {
      const vertex = cells.vertices[cells.offsets[cell]! + corner]!;
      if (vertex < grid.vertexCount || weights.some((weight, k) => weight !== 0 && !isLinked[oldAt(k)])) return;
      memo(blends, vertex, () => weights.flatMap((weight, k) => (weight === 0 ? [] : [[oldAt(k), weight] as const])));
    });
  });
  return blends;
}
