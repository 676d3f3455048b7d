import { BarchanError } from '../../base/errors.js';
import { describe } from '../../base/options.js';

/** Offsets into the nodes of all elements are 32-bit integers, and each node takes two bytes or more. */
const MOST_BYTES = 2 ** 32 - 1;

/** The bytes of a file in UTF-8, without a byte-order mark. */
export function inputBytes(input: unknown): Uint8Array {
  const bytes = toBytes(input);
  const startsWith = (...mark: number[]): boolean => mark.every((byte, i) => bytes[i] === byte);
  if (bytes.length > MOST_BYTES)
    throw new BarchanError('limit-exceeded', `The Gmsh file has ${bytes.length} bytes; it must be under 4 GiB`);
  if (startsWith(0x1f, 0x8b))
    throw new BarchanError('unsupported', 'Gzipped Gmsh files are not supported; unpack the file with gunzip');
  if (startsWith(0xff, 0xfe) || startsWith(0xfe, 0xff) || startsWith(0x24, 0) || startsWith(0, 0x24))
    throw new BarchanError('unsupported', 'Gmsh files in UTF-16 are not supported; save the file as UTF-8');
  return startsWith(0xef, 0xbb, 0xbf) ? bytes.subarray(3) : bytes;
}

function toBytes(input: unknown): Uint8Array {
  if (typeof input === 'string') {
    if (/^[^\n\r]{0,4096}\.msh(\.gz)?$/i.test(input))
      throw new BarchanError(
        'invalid-argument',
        `parseGmsh takes the contents of a file, not its name ${describe(input)}; use readGmsh from barchan/node`,
      );
    return new TextEncoder().encode(input);
  }
  // A plain view even of a Buffer, so that the scanner sees one kind of array.
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  throw new BarchanError(
    'invalid-argument',
    `parseGmsh takes a string, a Uint8Array or an ArrayBuffer, not ${describe(input)}`,
  );
}
