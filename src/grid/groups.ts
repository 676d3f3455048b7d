import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import { checkOptions } from '../base/options.js';
import { findEntities } from './entities.js';
import type { ElementList, GroupData } from './grid-data.js';
import type { Grid } from './grid.js';

const found = new WeakMap<Grid, Map<GroupData, Int32Array>>();

/** For each member of a group, its number among the grid's entities, or -1 if no cell has it. */
export function entitiesOfGroup(grid: Grid, group: GroupData): Int32Array {
  if (!('shapes' in group.members)) return group.members;
  const known = memo(found, grid, () => new Map<GroupData, Int32Array>());
  if (!known.has(group)) {
    // One pass over the cells serves all groups of a dimension.
    const peers = grid.data.groups.filter(({ dim }) => dim === group.dim);
    const lists = peers.map(({ members }) => members as ElementList);
    findEntities(grid, group.dim, lists).forEach((entities, i) => known.set(peers[i]!, entities));
  }
  return known.get(group)!;
}

/** A user's table of groups, in which each has exactly one of the keys `kinds`. */
export function readGroupTable<Kind extends string>(
  owner: string,
  table: unknown,
  kinds: readonly Kind[],
): { name: string; kind: Kind; members: unknown }[] {
  const invalid = (fault: string): BarchanError => new BarchanError('invalid-argument', `${owner}: ${fault}`);
  if (typeof table !== 'object' || table === null || Symbol.iterator in table)
    throw invalid(`groups must be a plain object such as { wall: { facets: … } }, not ${describe(table)}`);
  return Object.entries(table as Record<string, Partial<Record<Kind, unknown>>>).map(([name, group]) => {
    checkOptions(`${owner}: group ${describe(name)}`, group, kinds);
    const [kind, second] = kinds.filter((key) => group[key] !== undefined);
    if (kind === undefined || second !== undefined)
      throw invalid(`group ${describe(name)} needs either ${kinds.join(' or ')}`);
    return { name, kind, members: group[kind] };
  });
}

/** What the entities of a dimension are called in this grid. */
export function entityName(grid: Grid, dim: number): string {
  if (dim === grid.dim) return 'cells';
  if (dim === grid.dim - 1) return 'facets';
  return dim === 0 ? 'points' : 'edges';
}

export function describeGroup({ name, tag }: GroupData): string {
  return name === undefined ? `tag ${tag}` : `${describe(name)} (tag ${tag})`;
}

const MOST_LISTED = 60;

/** The grid's groups by kind, for an error message. */
export function listGroups(grid: Grid): string {
  const kinds = [3, 2, 1, 0].flatMap((dim) => {
    const names = grid.data.groups.filter((group) => group.dim === dim).map(describeGroup);
    const rest = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more in grid.groups` : '';
    return names.length === 0 ? [] : [`of ${entityName(grid, dim)}: ${names.slice(0, MOST_LISTED).join(', ')}${rest}`];
  });
  return kinds.length === 0 ? 'The grid has no groups' : `The grid has groups ${kinds.join('; ')}`;
}
