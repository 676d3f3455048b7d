import type { Grid } from '../../grid/grid.js';
import type { Partition } from '../../grid/partition.js';
import { copyToGhosts } from '../../spaces/ghost-cells.js';
import { apart } from '../../spaces/point-values.js';

/**
 * Marks the faces between an interior cell and a ghost that the ghost's process visits as well. `visits` says whether
 * this process visits such a face from `cell`, of whose facets it is number `local`.
 */
export function facesVisitedAcross(
  { facets: { count, offsets, ofCell, cells } }: Grid,
  partition: Partition,
  visits: (cell: number, local: number, ghost: number) => boolean,
): Uint8Array {
  const isVisitedAcross = new Uint8Array(count);
  const visitsAt = (place: number): boolean => {
    const facet = ofCell[place]!;
    const [a, b] = [cells[2 * facet]!, cells[2 * facet + 1]!];
    const [cell, ghost] = [Math.min(a, b), Math.max(a, b)];
    return ghost >= partition.interiorCount && visits(cell, place - offsets[cell]!, ghost);
  };
  apart(() =>
    copyToGhosts(
      partition,
      offsets,
      (place) => Number(visitsAt(place)),
      (place, isVisited) => (isVisitedAcross[ofCell[place]!] = isVisited),
    ),
  );
  return isVisitedAcross;
}
