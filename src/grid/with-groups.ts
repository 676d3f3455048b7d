import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import type { Dim } from '../geometry/vector.js';
import { cornersOfFacet } from './facets.js';
import { elementsWithCorners, type GroupData } from './grid-data.js';
import { checkGrid, Grid } from './grid.js';
import { listGroups, readGroupTable } from './groups.js';
import { selectCells, selectFacets, type GridSelection } from './selection.js';

/** The members of a group that {@link withGroups} adds. Numbers in a selection are tags of groups, never indices. */
export type GroupSelection<W extends Dim = Dim> =
  | {
      /** These cells. */
      readonly cells: GridSelection<W>;
      readonly facets?: never;
      readonly boundary?: never;
    }
  | {
      /** These facets, interior ones too. */
      readonly facets: GridSelection<W>;
      readonly cells?: never;
      readonly boundary?: never;
    }
  | {
      /** These facets of the boundary, or with `true` all of them. */
      readonly boundary: GridSelection<W> | true;
      readonly cells?: never;
      readonly facets?: never;
    };

const KINDS = ['cells', 'facets', 'boundary'] as const;

/**
 * The same cells and vertices with further groups. Their names must be new, and their tags follow the grid's highest
 * in the order of the object's keys. Groups may overlap, and none may be empty. `grid` stays as it is, so build spaces
 * on the result. On a distributed grid, every process must make the same call.
 *
 * @example
 * const grid = withGroups(structuredGrid({ cells: [4, 4] }), {
 *   copper: { cells: ([x]) => x < 0.5 },
 *   walls: { facets: ['y0', 'y1'] },
 * });
 * console.log(grid.groups.at(-1)?.count); // 8
 */
export function withGroups<D extends Dim, W extends Dim>(
  grid: Grid<D, W>,
  groups: Readonly<Record<string, GroupSelection<NoInfer<W>>>>,
): Grid<D, W> {
  checkGrid('withGroups', grid);
  const highestTag = grid.groups.reduce((highest, { tag }) => Math.max(highest, tag), 0);
  const added = readGroupTable('withGroups', groups, KINDS).map(({ name, kind, members }, index): GroupData => {
    if (grid.groups.some((group) => group.name === name))
      throw new BarchanError(
        'invalid-argument',
        `withGroups: the name ${describe(name)} is taken; choose another. ${listGroups(grid)}`,
      );
    try {
      return { name, tag: highestTag + index + 1, ...select(grid, kind, members) };
    } catch (error) {
      if (!(error instanceof BarchanError)) throw error;
      // In createGrid, the same list would hold cell indices.
      const hint = [members].flat().some(Number.isInteger) ? ' (numbers here are tags of groups, not indices)' : '';
      throw new BarchanError(error.code, `withGroups: for the ${kind} of ${describe(name)}${hint}, ${error.message}`);
    }
  });
  return new Grid({ ...grid.data, groups: [...grid.data.groups, ...added] }, grid);
}

function select(grid: Grid, kind: (typeof KINDS)[number], given: unknown): Pick<GroupData, 'dim' | 'members'> {
  const on = kind === 'boundary' && given === true ? undefined : (given as GridSelection);
  if (kind === 'cells') return { dim: grid.dim, members: selectCells(grid, on) };
  const facets = selectFacets(grid, on, kind === 'boundary' ? 'boundary' : 'any');
  const corners = Array.from(facets, (facet) => cornersOfFacet(grid.facets, grid.cells, facet));
  return { dim: grid.dim - 1, members: elementsWithCorners(grid.dim - 1, corners) };
}
