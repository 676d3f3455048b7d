import type { Dim } from '../geometry/vector.js';
import type { Grid } from '../grid/grid.js';
import { selectFacets, type GridSelection } from '../grid/selection.js';
import { checkGrid } from './function-space.js';
import type { Face } from './local/types.js';

/** Some of a grid's facets, as the face terms of an operator on that grid ask for them. */
export interface FacetSet {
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
  const facets = new Set(selectFacets<W>(grid, on, 'any'));
  return { has: ({ index }) => facets.has(index) };
}
