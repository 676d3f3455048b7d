import { CellMap } from '../geometry/cell-map.js';
import { nodalBasis } from '../geometry/nodal-basis.js';
import { referenceCells } from '../geometry/reference-cell.js';
import type { GridData } from './grid-data.js';

/** Gives the map of a cell. It is valid until the next call. */
export type MapOfCell = (cell: number) => CellMap;

export function cellMaps({ cells, coordinates, curved, dimWorld }: GridData): MapOfCell {
  const maps: (CellMap | undefined)[] = referenceCells.map(() => undefined);
  return (cell) => {
    const shape = cells.shapes[cell]!;
    const map = (maps[shape] ??= new CellMap(referenceCells[shape]!, curved?.order ?? 1, dimWorld));
    const { nodes } = map;
    if (curved === undefined) {
      for (let at = cells.offsets[cell]!, k = 0; k < nodes.length; at++)
        for (let w = 0; w < dimWorld; w++) nodes[k++] = coordinates[cells.vertices[at]! * dimWorld + w]!;
    } else {
      const start = curved.offsets[cell]! * dimWorld;
      for (let k = 0; k < nodes.length; k++) nodes[k] = curved.coordinates[start + k]!;
    }
    return map;
  };
}

/** For each point, what `map.differentiate` takes. */
export function gradientsAt(map: CellMap, points: readonly (readonly number[])[]): Float64Array[] {
  const basis = nodalBasis(map.cell.shape, map.order);
  const values = new Float64Array(basis.size);
  return points.map((point) => {
    const gradients = new Float64Array(basis.size * map.cell.dim);
    basis.evaluate(point, values, gradients);
    return gradients;
  });
}
