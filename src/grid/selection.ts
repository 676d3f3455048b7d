import { reduce } from '../base/communicator.js';
import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import type { Dim, Vec } from '../geometry/vector.js';
import { kindOfFacet } from './census.js';
import type { GroupData } from './grid-data.js';
import type { Grid } from './grid.js';
import { describeGroup, entitiesOfGroup, entityName, listGroups } from './groups.js';
import { argumentSlip } from './position-arguments.js';

/**
 * A part of a grid: a group's name or tag, a list of them, or a test of the centre of each facet or cell. One that
 * selects nothing is an error.
 */
export type GridSelection<W extends number = Dim> =
  string | number | readonly (string | number)[] | ((centre: Vec<W>) => boolean);

export type FacetKind = 'boundary' | 'interior' | 'any';

type Key = string | number;

// On a part of a grid, a selection includes the ghosts, and is refused only if it is empty on all processes. A group
// is selected without a message; a function needs every process to make the call.

/** The selected cells, ascending; all of them if `on` is left out. */
export function selectCells<W extends Dim>(grid: Grid<Dim, W>, on: GridSelection<W> | undefined): Int32Array {
  if (on !== undefined && typeof on !== 'function')
    return union(keysOf(grid, on).flatMap((key) => membersOf(grid, key, groupsOfDim(grid, key, grid.dim))));
  const all = new Int32Array(grid.cellCount).map((_, cell) => cell);
  return on === undefined ? all : passing(grid, all, 'cell', on, (cell) => grid.cellCentre(cell));
}

/** The selected facets, ascending; all of the kind if `on` is left out. A group must be wholly of the kind. */
export function selectFacets<W extends Dim>(
  grid: Grid<Dim, W>,
  on: GridSelection<W> | undefined,
  kind: FacetKind,
): Int32Array {
  if (on !== undefined && typeof on !== 'function')
    return union(keysOf(grid, on).map((key) => facetsOfKey(grid, key, kind)));
  const all = facetsOfKind(grid, kind);
  const noun = kind === 'any' ? 'facet' : `${kind} facet`;
  if ((grid.census?.facets[kind] ?? all.length) === 0)
    throw nothing(grid, `the grid has no ${noun}${kind === 'boundary' ? ', as it is closed' : ''}`);
  return on === undefined ? all : passing(grid, all, noun, on, (facet) => grid.facetCentre(facet) as unknown as Vec<W>);
}

/** The selected entities of any dimension, numbered as by `grid.entities`. Only groups reach past boundary facets. */
export function selectEntities<W extends Dim>(
  grid: Grid<Dim, W>,
  on: GridSelection<W> | undefined,
): { dim: number; indices: Int32Array }[] {
  if (on === undefined || typeof on === 'function')
    return [{ dim: grid.dim - 1, indices: selectFacets(grid, on, 'boundary') }];
  const parts: Int32Array[][] = [[], [], [], []];
  for (const key of keysOf(grid, on)) {
    const groups = groupsOfAnyDim(grid, key);
    membersOf(grid, key, groups).forEach((members, i) => parts[groups[i]!.dim]!.push(members));
  }
  return parts.map((lists, dim) => ({ dim, indices: union(lists) })).filter(({ indices }) => indices.length > 0);
}

/** The message for an option that is written out as `undefined`, and so selects `everything`. */
export const undefinedSelection = (owner: string, option: string, everything: string): string =>
  `${owner} has ${option}: undefined, and so is for ${everything}. Look for a misspelt name; if that is meant, leave ${option} out`;

function keysOf(grid: Grid, on: unknown): Key[] {
  const keys: unknown[] = Array.isArray(on) ? Array.from(on) : [on];
  if (!keys.every((key) => typeof key === 'string' || typeof key === 'number'))
    throw new BarchanError(
      'invalid-argument',
      `a selection is a group's name or tag, a list of them, or a function of the centre, not ${describe(on)}`,
    );
  if (keys.length === 0) throw nothing(grid, 'an empty list selects nothing');
  return keys;
}

function groupsOfKey(grid: Grid, key: Key): GroupData[] {
  const groups = grid.data.groups.filter(({ name, tag }) => name === key || tag === key);
  if (groups.length > 0) return groups;
  const cause = `no group has the ${typeof key === 'string' ? 'name' : 'tag'} ${describe(key)}`;
  throw new BarchanError('empty-selection', `${cause}. ${listGroups(grid)}. withGroups can add more`);
}

function groupsOfDim(grid: Grid, key: Key, dim: number): GroupData[] {
  const all = groupsOfKey(grid, key);
  const groups = all.filter((group) => group.dim === dim);
  if (groups.length > 0) return groups;
  const held = entityName(grid, all[0]!.dim);
  throw nothing(grid, `group ${describe(key)} holds ${held}, and ${entityName(grid, dim)} are needed here`);
}

/**
 * Each dimension counts its tags anew, so equal tags are chance: the facets are meant. An equal name is no chance,
 * and means all that bear it, but never a whole region beside its own boundary.
 */
function groupsOfAnyDim(grid: Grid, key: Key): GroupData[] {
  const all = groupsOfKey(grid, key);
  if (all.every(({ dim }) => dim === all[0]!.dim)) return all;
  const meant = all.filter(({ dim }) => (typeof key === 'string' ? dim < grid.dim : dim === grid.dim - 1));
  if (meant.length > 0) return meant;
  const kinds = all.map((group) => `the ${entityName(grid, group.dim)} of ${describeGroup(group)}`).join(' or ');
  throw new BarchanError('invalid-argument', `tag ${key} may mean ${kinds}; select the group by a name`);
}

/** A file may hold members that lie off the grid, on a part whose cells were not saved. They are passed over. */
function membersOf(grid: Grid, key: Key, groups: readonly GroupData[]): Int32Array[] {
  const lists = groups.map((group) => entitiesOfGroup(grid, group).filter((entity) => entity >= 0));
  if (lists.some((list, i) => (grid.census?.groups.get(groups[i]!)!.any ?? list.length) > 0)) return lists;
  const isEmpty = groups.every((group) => entitiesOfGroup(grid, group).length === 0);
  const why = isEmpty ? 'is empty' : 'has no element that is part of a cell; in Gmsh, embed it in the meshed domain';
  throw nothing(grid, `group ${describe(key)} ${why}`);
}

function facetsOfKey(grid: Grid, key: Key, kind: FacetKind): Int32Array {
  const groups = groupsOfDim(grid, key, grid.dim - 1);
  const all = union(membersOf(grid, key, groups));
  const facets = all.filter((facet) => isOfKind(grid, facet, kind));
  const { census } = grid;
  const inWhole = (of: FacetKind): number | undefined =>
    census && groups.reduce((sum, group) => sum + census.groups.get(group)![of], 0);
  const total = inWhole('any') ?? all.length;
  const wrong = total - (inWhole(kind) ?? facets.length);
  if (wrong === 0) return facets;
  const why =
    kind === 'boundary'
      ? 'are interior: they have a cell on both sides, and so no outward normal. Select boundary facets alone'
      : 'are on the boundary: they have a cell on one side only. Select interior facets alone';
  throw nothing(grid, `${wrong} of the ${total} facets of group ${describe(key)} ${why}`);
}

function isOfKind(grid: Grid, facet: number, kind: FacetKind): boolean {
  return kind === 'any' || kind === kindOfFacet(grid, facet);
}

function facetsOfKind(grid: Grid, kind: FacetKind): Int32Array {
  const { boundary, count } = grid.facets;
  if (kind === 'boundary') return boundary.slice();
  const facets = new Int32Array(kind === 'any' ? count : count - boundary.length);
  let k = 0;
  for (let facet = 0; facet < count; facet++) if (isOfKind(grid, facet, kind)) facets[k++] = facet;
  return facets.subarray(0, k);
}

/** Those of `candidates` that pass the test; the array is overwritten. */
function passing<Centre>(
  grid: Grid,
  candidates: Int32Array,
  noun: string,
  test: (centre: Centre) => unknown,
  centreOf: (index: number) => Centre,
): Int32Array {
  let count = 0;
  for (const index of candidates) {
    const answer = test(centreOf(index));
    if (typeof answer !== 'boolean')
      throw new BarchanError(
        'invalid-argument',
        `a selecting function must return true or false, not ${describe(answer)}`,
      );
    if (answer) candidates[count++] = index;
  }
  const most = grid.partition === undefined ? count : reduce(grid.partition.communicator, count, 'max');
  if (most > 0) return candidates.slice(0, count);
  const slip = argumentSlip(test, grid.dimWorld);
  const cure = slip
    ? `it gets the centre as one list, so put the coordinates in brackets: ${slip.meant} …`
    : 'coordinates are rounded, so compare them with a tolerance, or name a group';
  throw nothing(grid, `the selecting function is true at the centre of no ${noun}; ${cure}`);
}

function union(lists: readonly Int32Array[]): Int32Array {
  const all = new Int32Array(lists.reduce((sum, list) => sum + list.length, 0));
  let end = 0;
  for (const list of lists) {
    all.set(list, end);
    end += list.length;
  }
  if (!isAscending(all)) all.sort();
  let count = 0;
  for (let k = 0; k < all.length; k++) if (count === 0 || all[k] !== all[count - 1]) all[count++] = all[k]!;
  return count === all.length ? all : all.slice(0, count);
}

function isAscending(list: Int32Array): boolean {
  for (let k = 1; k < list.length; k++) if (list[k]! < list[k - 1]!) return false;
  return true;
}

function nothing(grid: Grid, cause: string): BarchanError {
  return new BarchanError('empty-selection', `${cause}. ${listGroups(grid)}`);
}
