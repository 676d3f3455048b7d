import { parseGmsh, structuredGrid, withGroups, type Dim, type Grid, type GridSelection } from 'barchan';
import { expectType } from 'tsd';

const square = structuredGrid({ cells: [2, 2] });
expectType<Grid<2>>(withGroups(square, { a: { cells: ([x, y]) => x < y }, b: { boundary: true }, c: { facets: 1 } }));
// @ts-expect-error: a point of the plane has no z
withGroups(square, { a: { cells: ([, , z]) => z === 0 } });
// @ts-expect-error: a group is of one kind
withGroups(square, { a: { cells: 'b', facets: 'x0' } });

const unstated = parseGmsh('');
expectType<Grid>(withGroups(unstated, { a: { cells: (centre) => Math.hypot(...centre) < 1 } }));
expectType<readonly number[]>(unstated.vertex(0));

export const named = <D extends Dim, W extends Dim>(grid: Grid<D, W>, cells: GridSelection<W>): Grid<D, W> =>
  withGroups(grid, { part: { cells } });
