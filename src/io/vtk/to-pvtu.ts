import { escapeXml } from '../xml.js';
import { arrayAttributes, vtkFile, type DataArray } from './data-array.js';
import type { Piece } from './piece.js';
import { activeArrays } from './to-vtu.js';

/** A `.pvtu` file that joins `files`, paths from its folder, which all have the arrays of `model`. */
export function toPvtu(model: Piece, files: readonly string[]): Uint8Array {
  const section = (tag: string, arrays: readonly DataArray[], attributes = activeArrays(arrays)): string[] => [
    `<${tag}${attributes}>\n`,
    ...arrays.map((array) => `<PDataArray ${arrayAttributes(array)}/>\n`),
    `</${tag}>\n`,
  ];
  return vtkFile('PUnstructuredGrid', 'ascii', [
    ...section('PPointData', model.pointData),
    ...section('PCellData', model.cellData),
    ...section('PPoints', [model.points], ''),
    ...files.map((file) => `<Piece Source="${escapeXml(file)}"/>\n`),
  ]);
}
