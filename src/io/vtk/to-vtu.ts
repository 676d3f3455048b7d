import { BarchanError } from '../../base/errors.js';
import { checkOptions, describe } from '../../base/options.js';
import { GridFunction, type AnyGridFunction } from '../../spaces/grid-function.js';
import { fieldsOf, type SampledField } from '../../spaces/sampling.js';
import { escapeXml } from '../xml.js';
import { dataArrayElement, vtkFile, type Chunk, type DataArray } from './data-array.js';
import { pieceOf } from './piece.js';

/** Options of {@link toVtu}. */
export interface VtuOptions {
  /** How numbers are stored; each way keeps every digit. The default is `'compressed'`. */
  readonly encoding?: 'compressed' | 'binary' | 'ascii' | undefined;
}

/**
 * The bytes of a `.vtu` file, for ParaView, VTK or meshio, with functions on one grid under the given names.
 *
 * Higher degrees and curved cells become VTK's Lagrange cells, discontinuous functions keep their jumps, and functions
 * of degree 0 become cell data. Vectors are padded to three components.
 *
 * @example
 * const bytes = toVtu({ temperature: u });
 */
export function toVtu(fields: Readonly<Record<string, AnyGridFunction>>, options: VtuOptions = {}): Uint8Array {
  checkOptions('toVtu', options, ['encoding']);
  const { encoding = 'compressed' } = options;
  if (!['compressed', 'binary', 'ascii'].includes(encoding))
    throw new BarchanError(
      'invalid-argument',
      `encoding is "compressed", "binary" or "ascii", not ${describe(encoding)}`,
    );
  const parts = namedFields(fields);
  const piece = pieceOf(parts[0]!.grid, parts);
  const section = (tag: string, arrays: readonly DataArray[], attributes = ''): Chunk[] => [
    `<${tag}${attributes}>\n`,
    ...arrays.flatMap((array) => dataArrayElement(array, encoding)),
    `</${tag}>\n`,
  ];
  return vtkFile('UnstructuredGrid', encoding, [
    `<Piece NumberOfPoints="${piece.pointCount}" NumberOfCells="${piece.cellCount}">\n`,
    ...section('PointData', piece.pointData, activeArrays(piece.pointData)),
    ...section('CellData', piece.cellData, activeArrays(piece.cellData)),
    ...section('Points', [piece.points]),
    ...section('Cells', piece.cells),
    '</Piece>\n',
  ]);
}

/** The fields of all the functions: at least one, on one grid, under distinct names. */
function namedFields(functions: Readonly<Record<string, AnyGridFunction>>): SampledField[] {
  const given: unknown = functions;
  const isTable =
    typeof given === 'object' && given !== null && !Array.isArray(given) && !(given instanceof GridFunction);
  const entries = isTable ? Object.entries(functions) : [];
  if (entries.length === 0 || entries.some(([name]) => name.trim() === ''))
    throw new BarchanError('invalid-argument', 'a VTU file needs grid functions with names, as in { temperature: u }');
  const parts = entries.flatMap(([owner, u]) => fieldsOf(owner, u).map((field) => ({ owner, field })));
  // Two functions of one space have children of the same names, which then go under their owners'.
  const fields = parts.map(({ owner, field }) => {
    const clashes = parts.some((other) => other.owner !== owner && other.field.name === field.name);
    return clashes && field.name !== owner ? { ...field, name: `${owner}_${field.name}` } : field;
  });
  const first = fields[0]!;
  const names = new Set<string>();
  for (const { name, grid } of fields) {
    if (grid !== first.grid)
      throw new BarchanError(
        'space-mismatch',
        `"${first.name}" and "${name}" are on different grids; write a file for each`,
      );
    if (names.has(name)) throw new BarchanError('invalid-argument', `two fields are called "${name}"; rename one`);
    names.add(name);
  }
  return fields;
}

/** Marks the arrays that a viewer shows on opening the file. */
function activeArrays(arrays: readonly DataArray[]): string {
  return Object.entries({ Scalars: 1, Vectors: 3, Tensors: 9 })
    .map(([role, components]) => {
      const array = arrays.find((candidate) => candidate.components === components);
      return array ? ` ${role}="${escapeXml(array.name)}"` : '';
    })
    .join('');
}
