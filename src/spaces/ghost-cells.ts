import { reduce } from '../base/communicator.js';
import type { Grid } from '../grid/grid.js';
import type { Partition } from '../grid/partition.js';

/** The number of cells that this process answers for. They come first. */
export const interiorCountOf = ({ partition, cellCount }: Grid): number => partition?.interiorCount ?? cellCount;

/** The place in `facets.cells` of the facet's cell with the lower global number. */
export function firstSide({ partition, facets: { cells } }: Grid, facet: number): number {
  const side = 2 * facet;
  if (partition === undefined || cells[side + 1]! < 0) return side;
  return partition.cellIds[cells[side]!]! < partition.cellIds[cells[side + 1]!]! ? side : side + 1;
}

/** Whether `holds` on any of the processes that share a grid. All of them must ask. */
export function holdsAnywhere({ partition }: Grid, holds: boolean): boolean {
  return partition ? reduce(partition.communicator, Number(holds), 'max') === 1 : holds;
}

/**
 * Brings the entries of each ghost cell in a table with `offsets` from the process that the cell is interior to: there
 * `read` gives the number for a place of the table, and here `write` gets it.
 */
export function copyToGhosts(
  { communicator, overlaps }: Partition,
  offsets: Int32Array,
  read: (place: number) => number,
  write: (place: number, value: number) => void,
): void {
  const placesOf = (cells: Int32Array): number[] => {
    const places: number[] = [];
    for (const cell of cells) for (let k = offsets[cell]!; k < offsets[cell + 1]!; k++) places.push(k);
    return places;
  };
  const neighbours = overlaps.map(({ rank, interior, ghosts }) => {
    const places = placesOf(ghosts);
    return {
      rank,
      places,
      send: Float64Array.from(placesOf(interior), read),
      receive: new Float64Array(places.length),
    };
  });
  communicator.swap(neighbours);
  for (const { places, receive } of neighbours) places.forEach((place, k) => write(place, receive[k]!));
}
