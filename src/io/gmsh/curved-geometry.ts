import type { CurvedGeometry } from '../../grid/grid-data.js';
import type { ElementTable } from './element-table.js';
import { type Combination, nodeWeights } from './node-weights.js';

/** The maps of the given cells at the highest order among them, or nothing if that is 1. */
export function curvedGeometry(
  table: ElementTable,
  cells: Int32Array,
  xyz: Float64Array,
  dimWorld: number,
): CurvedGeometry | undefined {
  const types = [...table.typesPresent];
  const order = Math.max(...types.map((type) => type.order));
  if (order === 1) return undefined;

  const weights = new Map(types.map((type) => [type, nodeWeights(type, order)]));
  const weightsOf = (cell: number): Combination[] => weights.get(table.type(cells[cell]!))!;
  const offsets = new Int32Array(cells.length + 1);
  for (let cell = 0; cell < cells.length; cell++) offsets[cell + 1] = offsets[cell]! + weightsOf(cell).length;

  const coordinates = new Float64Array(offsets[cells.length]! * dimWorld);
  let out = 0;
  for (let cell = 0; cell < cells.length; cell++) {
    const first = table.offsets[cells[cell]!]!;
    for (const combination of weightsOf(cell)) {
      for (const { node, weight } of combination) {
        const from = 3 * table.nodes[first + node]!;
        for (let w = 0; w < dimWorld; w++) coordinates[out + w]! += weight * xyz[from + w]!;
      }
      out += dimWorld;
    }
  }
  return { order, offsets, coordinates };
}
