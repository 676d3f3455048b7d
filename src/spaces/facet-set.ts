import { BarchanError } from '../base/errors.js';
import type { Dim } from '../geometry/vector.js';
import { checkGrid, type Grid } from '../grid/grid.js';
import { selectFacets, type GridSelection } from '../grid/selection.js';
import { checkOnGrid } from './local/cell-cursor.js';
import type { Face } from './local/types.js';

/** Some of a grid's facets, as the face terms of an operator on that grid ask for them. */
export interface FacetSet {
  /** Whether the face is one of them. A face of another grid is refused. */
  has(ig: Face): boolean;
}

/**
 * The selected facets, interior or on the boundary, for a term that acts on those alone.
 * @example
 * const wire = facetSet(space.grid, 'wire');
 * // In lambdaSkeleton: if (wire.has(ig)) …
 */
export function facetSet<W extends Dim>(grid: Grid<Dim, W>, on: GridSelection<NoInfer<W>>): FacetSet {
  checkGrid('facetSet', grid);
  if ((on as unknown) === undefined)
    throw new BarchanError(
      'invalid-argument',
      "facetSet takes a selection after the grid, as in facetSet(grid, 'wire')",
    );
  const facets = new Set(selectFacets<W>(grid, on, 'any'));
  return {
    has(ig) {
      checkOnGrid('the facet set', ig.inside, grid);
      return facets.has(ig.index);
    },
  };
}
