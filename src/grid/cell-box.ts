import type { CellMap } from '../geometry/cell-map.js';
import { nodalBasis } from '../geometry/nodal-basis.js';
import type { BoxOf } from './box-tree.js';
import type { MapOfCell } from './cell-maps.js';

/** How far from a cell a point may lie and count as in it, as a share of the cell's size. Files round coordinates. */
export const NEAR = 1e-8;
/** The same for a cell of a bent curve or surface, at most. */
export const NEAR_SURFACE = 0.25;
/** As a share of the coordinates themselves. */
export const ROUNDING = 8 * Number.EPSILON;

/** Boxes that hold each cell, and every point that counts as in it. */
export function cellBoxes(mapOf: MapOfCell): BoxOf {
  const blends: Float64Array[][] = [];
  return (cell, box) => {
    const map = mapOf(cell);
    const { nodes, dimWorld } = map;
    const end = map.cell.vertices.length * dimWorld;
    let size = 0;
    for (let w = 0; w < dimWorld; w++) {
      let low = nodes[w]!;
      let high = low;
      for (let k = dimWorld + w; k < end; k += dimWorld) {
        low = Math.min(low, nodes[k]!);
        high = Math.max(high, nodes[k]!);
      }
      const bulge = map.order === 1 ? 0 : bulgeOf(map, (blends[map.cell.id] ??= cornerBlends(map)), w);
      box[w] = low - bulge;
      box[dimWorld + w] = high + bulge;
      size = Math.max(size, high - low);
    }
    const margin = size * (map.cell.dim < dimWorld ? NEAR_SURFACE : NEAR);
    for (let w = 0; w < dimWorld; w++) {
      box[w]! -= margin + ROUNDING * Math.abs(box[w]!);
      box[dimWorld + w]! += margin + ROUNDING * Math.abs(box[dimWorld + w]!);
    }
  };
}

/** For each cell, a bound on how far it leaves the straight cell with the same corners. */
export function cellBulges(mapOf: MapOfCell): (cell: number) => number {
  const blends: Float64Array[][] = [];
  return (cell) => {
    const map = mapOf(cell);
    let square = 0;
    for (let w = 0; w < map.dimWorld; w++) square += bulgeOf(map, (blends[map.cell.id] ??= cornerBlends(map)), w) ** 2;
    return Math.sqrt(square);
  };
}

/** The functions of degree 1 at each node of the map. */
function cornerBlends({ cell, order }: CellMap): Float64Array[] {
  const linear = nodalBasis(cell.shape, 1);
  return nodalBasis(cell.shape, order).nodes.map((node) => {
    const values = new Float64Array(linear.size);
    linear.evaluate(node, values, new Float64Array(linear.size * cell.dim));
    return values;
  });
}

/** A curved cell leaves the straight one by at most the Lebesgue constant times what its nodes do. */
function bulgeOf({ nodes, dimWorld, order }: CellMap, blends: readonly Float64Array[], w: number): number {
  let largest = 0;
  for (let i = blends[0]!.length; i < blends.length; i++) {
    const blend = blends[i]!;
    let miss = nodes[i * dimWorld + w]! - nodes[w]!;
    for (let corner = 1; corner < blend.length; corner++)
      miss -= blend[corner]! * (nodes[corner * dimWorld + w]! - nodes[w]!);
    largest = Math.max(largest, Math.abs(miss));
  }
  const lebesgueBound = order === 2 ? 2.1 : 5 ** (order - 2);
  return lebesgueBound * largest;
}
