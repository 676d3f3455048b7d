import type { GroupData } from './grid-data.js';
import type { Grid } from './grid.js';
import { entitiesOfGroup } from './groups.js';
import { measureOf } from './measure.js';
import type { Partition } from './partition.js';
import type { FacetKind } from './selection.js';

type Tally = Readonly<Record<FacetKind, number>>;

/** Facts of a whole grid, gathered when its parts are made, so that one process alone can ask for them. */
export interface Census {
  readonly measure: number;
  readonly facets: Tally;
  /** Facets are counted once each. Of other members, `any` says only whether there are some. */
  readonly groups: ReadonlyMap<GroupData, Tally>;
}

/** A `'cut'` is interior to the whole grid, but this part holds only one of its cells, a ghost. */
export function kindOfFacet({ facets, partition }: Grid, facet: number): 'boundary' | 'interior' | 'cut' {
  if (facets.cells[2 * facet + 1]! >= 0) return 'interior';
  if (partition === undefined || facets.cells[2 * facet]! < partition.interiorCount) return 'boundary';
  return includes(facets.boundary, facet) ? 'boundary' : 'cut';
}

export function takeCensus(grid: Grid, { communicator, interiorCount }: Partition): Census {
  const { groups } = grid.data;
  const { cells, count } = grid.facets;
  // The boundary and interior facets of each group and then of the grid, and last the measure.
  const sums = new Float64Array(2 * groups.length + 3);
  const addFacet = (row: number, facet: number): void => {
    const other = cells[2 * facet + 1]!;
    // A facet between two processes is half of each.
    if (cells[2 * facet]! < interiorCount) sums[2 * row + (other < 0 ? 0 : 1)]! += other < interiorCount ? 1 : 0.5;
  };
  groups.forEach((group, row) => {
    const members = entitiesOfGroup(grid, group).filter((entity) => entity >= 0);
    if (group.dim === grid.dim - 1) for (const facet of members) addFacet(row, facet);
    else sums[2 * row] = members.length;
  });
  for (let facet = 0; facet < count; facet++) addFacet(groups.length, facet);
  sums[sums.length - 1] = measureOf(grid.data);
  communicator.allReduce(sums, 'sum');
  const tally = (row: number): Tally => {
    const [boundary, interior] = [sums[2 * row]!, sums[2 * row + 1]!];
    return { boundary, interior, any: boundary + interior };
  };
  return {
    measure: sums.at(-1)!,
    facets: tally(groups.length),
    groups: new Map(groups.map((group, row) => [group, tally(row)])),
  };
}

function includes(ascending: Int32Array, value: number): boolean {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return ascending[low] === value;
}
