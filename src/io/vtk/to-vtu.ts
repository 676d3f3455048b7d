import { BarchanError } from '../../base/errors.js';
import type { Chunk } from '../bytes.js';
import { escapeXml } from '../xml.js';
import { contentOf, sourceOf, type Content, type VtuFields } from './content.js';
import { dataArrayElement, vtkFile, type DataArray, type Encoding } from './data-array.js';
import { checkedEncoding, type VtuOptions } from './options.js';

/**
 * The bytes of a `.vtu` file, for ParaView, VTK or meshio, with functions on one grid under the given names,
 * with one function under the name `u`, or with a grid alone.
 *
 * Higher degrees and curved cells become VTK's Lagrange cells, discontinuous functions keep their jumps, and functions
 * of degree 0 become cell data. Vectors are padded to three components. The cell array `group` has the tags of
 * the grid's cell groups. VTK has only linear pyramids, so one of a higher degree is split into linear cells.
 *
 * @example
 * const bytes = toVtu({ temperature: u });
 */
export function toVtu(fields: VtuFields, options?: VtuOptions): Uint8Array<ArrayBuffer> {
  return vtuBytes('toVtu', fields, options);
}

/** {@link toVtu}, with the name of the function that the user called. */
export function vtuBytes(owner: string, fields: VtuFields, options: VtuOptions = {}): Uint8Array<ArrayBuffer> {
  const source = sourceOf(fields);
  const encoding = checkedEncoding(owner, options);
  if (source.grid.partition)
    throw new BarchanError(
      'unsupported',
      'one VTU file cannot hold a distributed grid; import writeVtu and pvdSeries from barchan/mpi',
    );
  return encodeVtu(contentOf(source, options), encoding);
}

export function encodeVtu(piece: Content, encoding: Encoding): Uint8Array<ArrayBuffer> {
  const section = (tag: string, arrays: readonly DataArray[], attributes = ''): Chunk[] => [
    `<${tag}${attributes}>\n`,
    ...arrays.flatMap((array) => dataArrayElement(array, encoding, tag === 'FieldData')),
    `</${tag}>\n`,
  ];
  return vtkFile('UnstructuredGrid', encoding, [
    ...(piece.fieldData.length > 0 ? section('FieldData', piece.fieldData) : []),
    `<Piece NumberOfPoints="${piece.pointCount}" NumberOfCells="${piece.cellCount}">\n`,
    ...section('PointData', piece.pointData, activeArrays(piece.pointData)),
    ...section('CellData', piece.cellData, activeArrays(piece.cellData)),
    ...section('Points', [piece.points]),
    ...section('Cells', piece.cells),
    '</Piece>\n',
  ]);
}

/** Marks the arrays that a viewer shows on opening the file: fields, and never the integers of groups. */
export function activeArrays(arrays: readonly DataArray[]): string {
  return Object.entries({ Scalars: 1, Vectors: 3, Tensors: 9 })
    .map(([role, components]) => {
      const array = arrays.find((each) => each.components === components && each.values instanceof Float64Array);
      return array ? ` ${role}="${escapeXml(array.name)}"` : '';
    })
    .join('');
}
