import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkOptions } from '../../base/options.js';
import { escapeXml } from '../xml.js';
import { contentOf, sourceOf, type Content, type ContentOptions, type VtuFields } from './content.js';
import { dataArrayElement, vtkFile, type Chunk, type DataArray, type Encoding } from './data-array.js';

/** Options of {@link toVtu}. */
export interface VtuOptions extends ContentOptions {
  /** How numbers are stored; each way keeps every digit. The default is `'compressed'`. */
  readonly encoding?: 'compressed' | 'binary' | 'ascii' | undefined;
}

/**
 * The bytes of a `.vtu` file, for ParaView, VTK or meshio, with functions on one grid under the given names,
 * or with a grid alone.
 *
 * Higher degrees and curved cells become VTK's Lagrange cells, discontinuous functions keep their jumps, and functions
 * of degree 0 become cell data. Vectors are padded to three components. The cell array `group` has the tags of
 * the grid's cell groups.
 *
 * @example
 * const bytes = toVtu({ temperature: u });
 */
export function toVtu(fields: VtuFields, options: VtuOptions = {}): Uint8Array {
  const encoding = checkedEncoding('toVtu', options);
  const source = sourceOf(fields);
  if (source.grid.partition)
    throw new BarchanError(
      'unsupported',
      'one VTU file cannot hold a distributed grid; import writeVtu and pvdSeries from barchan/mpi',
    );
  return encodeVtu(contentOf(source, options), encoding);
}

/** Also refuses unknown options. */
export function checkedEncoding(owner: string, options: VtuOptions): Encoding {
  checkOptions(owner, options, ['encoding', 'cellData', 'groupDim']);
  const { encoding = 'compressed' } = options;
  if (!['compressed', 'binary', 'ascii'].includes(encoding))
    throw new BarchanError(
      'invalid-argument',
      `encoding is "compressed", "binary" or "ascii", not ${describe(encoding)}`,
    );
  return encoding;
}

export function encodeVtu(piece: Content, encoding: Encoding): Uint8Array {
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
