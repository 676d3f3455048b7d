import { BarchanError } from '../base/errors.js';
import { referenceCells, type ReferenceCell } from '../geometry/reference-cell.js';
import { MAX_CELLS, type GridData } from './grid-data.js';

export function checkCellCount(count: number): void {
  if (count > MAX_CELLS)
    throw new BarchanError('limit-exceeded', `a grid of ${count} cells is past the limit of ${MAX_CELLS}; use fewer`);
  if (count === 0) throw new BarchanError('invalid-mesh', 'a grid needs at least one cell, and there is none');
}

/** The reference cells that occur, by ascending `id`. All parts of a grid list the same. */
export function cellTypesOf({ cells: { shapes }, partition }: GridData): ReferenceCell[] {
  const occurs = Float64Array.from(referenceCells, (cell) => Number(shapes.includes(cell.id)));
  partition?.communicator.allReduce(occurs, 'max');
  return referenceCells.filter((cell) => occurs[cell.id] === 1);
}

/** Refuses coordinates that are not finite, and corners that are no vertices. */
export function checkNumbers(data: GridData, describeCell: (cell: number) => string): void {
  const { cells, coordinates, curved, dimWorld } = data;
  const refuse = (offsets: Int32Array, place: number, fault: string): BarchanError =>
    new BarchanError('invalid-mesh', `${describeCell(offsets.findIndex((start) => start > place) - 1)} ${fault}`);
  const notFinite = (value: number): string => `has the coordinate ${value}; coordinates must be finite numbers`;

  const vertexCount = coordinates.length / dimWorld;
  for (let place = 0; place < cells.vertices.length; place++) {
    const vertex = cells.vertices[place]!;
    if (vertex < 0 || vertex >= vertexCount)
      throw refuse(cells.offsets, place, `has the corner ${vertex}, but the vertices are 0 to ${vertexCount - 1}`);
  }
  const k = firstNotFinite(coordinates);
  if (k >= 0) throw refuse(cells.offsets, cells.vertices.indexOf(Math.floor(k / dimWorld)), notFinite(coordinates[k]!));
  if (curved === undefined) return;
  const j = firstNotFinite(curved.coordinates);
  if (j >= 0) throw refuse(curved.offsets, Math.floor(j / dimWorld), notFinite(curved.coordinates[j]!));
}

function firstNotFinite(values: Float64Array): number {
  for (let k = 0; k < values.length; k++) if (!Number.isFinite(values[k])) return k;
  return -1;
}
