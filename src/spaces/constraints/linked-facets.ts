import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import type { PeriodicLink } from '../../grid/grid-data.js';
import type { Grid } from '../../grid/grid.js';
import { cellFacet, type CellFacet, type FacetPair } from './facet-pairs.js';

interface BoundaryFacet extends CellFacet {
  readonly facet: number;
  readonly vertices: readonly number[];
}

/** A facet of one side of a link, with its corners in the order of their places in the link. */
type Side = Map<string, CellFacet & { readonly facet: number }>;

/** The pairs of boundary facets that the grid's file declares periodic. */
export function linkedFacets(grid: Grid): FacetPair[] {
  const { offsets, vertices } = grid.cells;
  const boundary = Array.from(grid.facets.boundary, (facet): BoundaryFacet => {
    const { cell, corners } = cellFacet(grid, facet);
    return { facet, cell, corners, vertices: corners.map((corner) => vertices[offsets[cell]! + corner]!) };
  });
  const pairs = (grid.data.periodic ?? []).flatMap((link) => pairsOf(grid, link, boundary));
  if (pairs.length > 0) return pairs;
  throw new BarchanError(
    'invalid-constraint',
    "periodic needs the options from and to, as in { from: 'x0', to: 'x1' }, unless the grid comes from a Gmsh " +
      'file whose $Periodic section links two sides of its boundary',
  );
}

function pairsOf(grid: Grid, link: PeriodicLink, boundary: readonly BoundaryFacet[]): FacetPair[] {
  const [sources, targets] = [sideOf(link.from, boundary), sideOf(link.to, boundary)];
  // A link to the interior, or to a part that was not saved, only served to copy a mesh.
  if (sources.size === 0 || targets.size === 0) return [];
  const single = [...sources, ...targets].find(([key]) => !sources.has(key) || !targets.has(key));
  if (single !== undefined)
    throw new BarchanError(
      'invalid-constraint',
      `periodic: in ${link.name}, the facet at ${describe(grid.facetCentre(single[1].facet))} has no partner. ` +
        'The two sides need matching meshes, which refine(grid) keeps but local refinement may not',
    );
  return Array.from(sources, ([key, from]) => ({ from, to: targets.get(key)! }));
}

function sideOf(linked: Int32Array, boundary: readonly BoundaryFacet[]): Side {
  const placeOf = new Map(Array.from(linked, (vertex, place) => [vertex, place]));
  const side: Side = new Map();
  for (const { facet, cell, corners, vertices } of boundary) {
    if (!vertices.every((vertex) => placeOf.has(vertex))) continue;
    const places = vertices.map((vertex) => placeOf.get(vertex)!);
    const sorted = places.toSorted((a, b) => a - b);
    side.set(sorted.join(), { facet, cell, corners: sorted.map((place) => corners[places.indexOf(place)]!) });
  }
  return side;
}
