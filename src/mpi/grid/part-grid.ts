import type { Communicator } from '../../base/communicator.js';
import { memo } from '../../base/memo.js';
import { Grid } from '../../grid/grid.js';
import type { Overlap } from '../../grid/partition.js';
import { petsc } from '../petsc.js';
import type { Part } from './split.js';

/** Every process makes its own at the same time. */
export function gridOfPart(part: Part, communicator: Communicator): Grid {
  const { data, ...numbering } = part;
  const partition = { ...numbering, communicator, overlaps: overlapsOf(part), defaultSolver: () => petsc() };
  return new Grid({ ...data, partition });
}

/** Sharing a vertex is mutual, so both processes find the same lists without a message. */
function overlapsOf({ data, owners, interiorCount }: Part): Overlap[] {
  const { offsets, vertices } = data.cells;
  const lists = new Map<number, { interior: number[]; ghosts: number[] }>();
  const ranksAtVertex = new Map<number, Set<number>>();
  for (let cell = interiorCount; cell < owners.length; cell++) {
    const rank = owners[cell]!;
    memo(lists, rank, () => ({ interior: [], ghosts: [] })).ghosts.push(cell);
    for (let at = offsets[cell]!; at < offsets[cell + 1]!; at++)
      memo(ranksAtVertex, vertices[at]!, () => new Set<number>()).add(rank);
  }
  for (let cell = 0; cell < interiorCount; cell++)
    for (let at = offsets[cell]!; at < offsets[cell + 1]!; at++) {
      const ranks = ranksAtVertex.get(vertices[at]!);
      if (ranks === undefined) continue;
      for (const rank of ranks) {
        const { interior } = lists.get(rank)!;
        if (interior.at(-1) !== cell) interior.push(cell);
      }
    }
  return Array.from(lists, ([rank, { interior, ghosts }]) => ({
    rank,
    interior: Int32Array.from(interior),
    ghosts: Int32Array.from(ghosts),
  })).sort((a, b) => a.rank - b.rank);
}
