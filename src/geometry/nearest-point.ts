import { CellMap } from './cell-map.js';
import { nodalBasis } from './nodal-basis.js';
import { cellWithCorners, facetPoint } from './reference-cell.js';

/** A point of a cell, and its distance from another. */
export interface NearestPoint {
  readonly position: readonly number[];
  readonly distance: number;
}

/**
 * The point of a cell that is nearest to `world`, which lies outside it. It is a corner, or the foot of the
 * perpendicular on an edge or a face. Where those are strongly bent, a slightly farther point may be found.
 */
export function nearestPoint(map: CellMap, world: ArrayLike<number>): NearestPoint {
  const { cell, order, dimWorld } = map;
  const imageOf = (local: readonly number[]): number[] => [...map.evaluate(local).position];
  const candidates = cell.vertices.map(imageOf);
  for (let dim = 1; dim <= cell.dim && dim < dimWorld; dim++)
    for (const corners of cell.entities[dim]!) {
      const side = new CellMap(cellWithCorners(dim, corners.length)!, order, dimWorld);
      const { nodes } = nodalBasis(side.cell.shape, order);
      side.nodes.set(nodes.flatMap((node) => imageOf(facetPoint(cell, corners, node))));
      side.locate(world);
      candidates.push(side.position);
    }
  return candidates
    .map((position) => ({ position, distance: Math.hypot(...position.map((x, w) => x - world[w]!)) }))
    .reduce((nearest, other) => (other.distance < nearest.distance ? other : nearest));
}
