import { strToU8, zlibSync } from 'fflate';
import { allocate, type ArrayType } from '../../base/allocate.js';
import { joinChunks, type Chunk } from '../bytes.js';
import { escapeXml } from '../xml.js';

export type Encoding = 'compressed' | 'binary' | 'ascii';

export interface DataArray {
  readonly name: string;
  readonly components: number;
  readonly values: Float64Array | Int32Array | Uint8Array;
}

/** An array of one component. */
export function column(name: string, values: DataArray['values']): DataArray {
  return { name, components: 1, values };
}

/** The tuples at the given places, which may repeat. */
export function pickTuples({ name, components, values }: DataArray, places: ArrayLike<number>): DataArray {
  const picked = allocate(values.constructor as ArrayType<typeof values>, places.length * components, 'the VTU file');
  for (let i = 0; i < places.length; i++)
    for (let c = 0; c < components; c++) picked[i * components + c] = values[places[i]! * components + c]!;
  return { name, components, values: picked };
}

/** A whole VTK XML file. Its version, 1.0, fixes the node order of hexahedra in cell-types.ts. */
export function vtkFile(type: string, encoding: Encoding, content: readonly Chunk[]): Uint8Array<ArrayBuffer> {
  const byteOrder = bytesOf(Uint16Array.of(1))[0] === 1 ? 'LittleEndian' : 'BigEndian';
  const compressor = encoding === 'compressed' ? ' compressor="vtkZLibDataCompressor"' : '';
  return joinChunks([
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    `<VTKFile type="${type}" version="1.0" byte_order="${byteOrder}" header_type="UInt64"${compressor}>\n<${type}>\n`,
    ...content,
    `</${type}>\n</VTKFile>\n`,
  ]);
}

/** An array that belongs to neither points nor cells must be `counted`. */
export function dataArrayElement(array: DataArray, encoding: Encoding, counted = false): Chunk[] {
  const { components, values } = array;
  const count = counted ? ` NumberOfTuples="${values.length / components}"` : '';
  const format = encoding === 'ascii' ? 'ascii' : 'binary';
  return [
    `<DataArray ${arrayAttributes(array)}${count} format="${format}">\n`,
    ...(encoding === 'ascii' ? [text(values, components)] : binary(bytesOf(values), encoding === 'compressed')),
    '\n</DataArray>\n',
  ];
}

export function arrayAttributes({ name, components, values }: DataArray): string {
  const type = values instanceof Float64Array ? 'Float64' : values instanceof Int32Array ? 'Int32' : 'UInt8';
  const width = components > 1 ? ` NumberOfComponents="${components}"` : '';
  return `type="${type}" Name="${escapeXml(name)}"${width}`;
}

function text(values: DataArray['values'], components: number): Uint8Array {
  const perLine = components === 1 ? 6 : components;
  const perBlock = 4096 * perLine;
  return joinChunks(
    slices(values, perBlock).map((block, i) => {
      const lines = slices(block, perLine).map((line) => line.join(' '));
      return strToU8((i > 0 ? '\n' : '') + lines.join('\n'));
    }),
  );
}

const BLOCK_BYTES = 1 << 18;

function binary(bytes: Uint8Array, compress: boolean): Uint8Array[] {
  const header = (sizes: number[]): Uint8Array => bytesOf(BigUint64Array.from(sizes, (size) => BigInt(size)));
  if (!compress) return [base64(joinChunks([header([bytes.length]), bytes]))];
  // Doubles hardly compress, so a higher level only costs time.
  const blocks = slices(bytes, BLOCK_BYTES).map((block) => zlibSync(block, { level: 1 }));
  const lastSize = bytes.length - (blocks.length - 1) * BLOCK_BYTES;
  const sizes = [blocks.length, BLOCK_BYTES, lastSize, ...blocks.map((block) => block.length)];
  return [base64(header(sizes)), base64(joinChunks(blocks))];
}

function base64(bytes: Uint8Array): Uint8Array {
  const digits = strToU8('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=');
  const { length } = bytes;
  const out = allocate(Uint8Array, 4 * Math.ceil(length / 3), 'the bytes of the file');
  for (let i = 0, o = 0; i < length; i += 3) {
    const bits = (bytes[i]! << 16) | (i + 1 < length ? bytes[i + 1]! << 8 : 0) | (i + 2 < length ? bytes[i + 2]! : 0);
    out[o++] = digits[bits >> 18]!;
    out[o++] = digits[(bits >> 12) & 63]!;
    out[o++] = digits[i + 1 < length ? (bits >> 6) & 63 : 64]!;
    out[o++] = digits[i + 2 < length ? bits & 63 : 64]!;
  }
  return out;
}

function slices<Values extends DataArray['values']>(values: Values, size: number): Values[] {
  const slice = (i: number): Values => values.subarray(i * size, (i + 1) * size) as Values;
  return Array.from({ length: Math.ceil(values.length / size) }, (_, i) => slice(i));
}

function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}
