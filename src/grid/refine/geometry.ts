import { allocate } from '../../base/allocate.js';
import { BarchanError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import { nodalBasis } from '../../geometry/nodal-basis.js';
import type { CurvedGeometry, ElementList, GridData } from '../grid-data.js';
import type { Grid } from '../grid.js';
import { REFINE_LESS } from './forecast.js';
import type { Placement, Subdivision } from './placement.js';

/** An edge must keep some digits of its own beside its coordinates, and powers of its length must not underflow. */
const SHORTEST_RELATIVE = 1e-13;
const SHORTEST = 1e-50;

/** The children's vertices and curved nodes, on the maps of their parents. */
export function refineGeometry(
  grid: Grid,
  { parents, placements, vertexCount }: Subdivision,
  cells: ElementList,
): Pick<GridData, 'coordinates' | 'curved'> {
  const { dimWorld } = grid;
  const order = grid.curved?.order ?? 1;
  const coordinates = allocate(Float64Array, vertexCount * dimWorld, 'the refined grid', REFINE_LESS);
  coordinates.set(grid.coordinates);
  const isPlaced = new Uint8Array(vertexCount).fill(1, 0, grid.vertexCount);
  const curved = grid.curved && emptyCurved(placements, order, dimWorld);
  const known = new Map<Placement, Float64Array[]>();
  placements.forEach((placement, cell) => {
    const weights = memo(known, placement, () => placement.nodeWeights(order));
    const { nodes } = grid.cellMap(parents[cell]!);
    const corners = placement.child.vertices.length;
    for (let k = 0; k < corners; k++) {
      const vertex = cells.vertices[cells.offsets[cell]! + k]!;
      if (!isPlaced[vertex]) combine(weights[k]!, nodes, coordinates, vertex * dimWorld);
      isPlaced[vertex] = 1;
      curved?.coordinates.set(
        coordinates.subarray(vertex * dimWorld, (vertex + 1) * dimWorld),
        (curved.offsets[cell]! + k) * dimWorld,
      );
    }
    if (curved)
      for (let k = corners; k < weights.length; k++)
        combine(weights[k]!, nodes, curved.coordinates, (curved.offsets[cell]! + k) * dimWorld);
    if (placement.determinant < 1 && isTooSmall(placement, cells, cell, coordinates, dimWorld))
      throw new BarchanError(
        'limit-exceeded',
        `${grid.describeCell(parents[cell]!)} is too small to refine in double precision; stop refining earlier`,
      );
  });
  return { coordinates, curved };
}

function emptyCurved(placements: readonly Placement[], order: number, dimWorld: number): CurvedGeometry {
  const offsets = new Int32Array(placements.length + 1);
  placements.forEach(({ child }, cell) => (offsets[cell + 1] = offsets[cell]! + nodalBasis(child.shape, order).size));
  return {
    order,
    offsets,
    coordinates: allocate(Float64Array, offsets.at(-1)! * dimWorld, 'the refined grid', REFINE_LESS),
  };
}

/** Summed as offsets from a node that takes part, so that a flat side keeps its coordinate to the last digit. */
function combine(weights: Float64Array, nodes: Float64Array, out: Float64Array, at: number): void {
  const dimWorld = nodes.length / weights.length;
  const first = weights.findIndex((weight) => weight !== 0);
  for (let w = 0; w < dimWorld; w++) {
    const origin = nodes[first * dimWorld + w]!;
    let offset = 0;
    for (let i = first + 1; i < weights.length; i++) offset += weights[i]! * (nodes[i * dimWorld + w]! - origin);
    out[at + w] = origin + offset;
  }
}

function isTooSmall(
  { child }: Placement,
  cells: ElementList,
  cell: number,
  coordinates: Float64Array,
  dimWorld: number,
): boolean {
  const at = cells.offsets[cell]!;
  for (const edge of child.entities[1]!) {
    let isResolved = false;
    for (let w = 0; w < dimWorld; w++) {
      const x = coordinates[cells.vertices[at + edge[0]!]! * dimWorld + w]!;
      const y = coordinates[cells.vertices[at + edge[1]!]! * dimWorld + w]!;
      isResolved ||= Math.abs(x - y) > SHORTEST + SHORTEST_RELATIVE * Math.abs(x);
    }
    if (!isResolved) return true;
  }
  return false;
}
