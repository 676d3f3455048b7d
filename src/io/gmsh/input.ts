import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { joinChunks } from '../bytes.js';
import { gunzip } from './gunzip.js';

/** Offsets into the nodes of all elements are 32-bit integers, and each node takes two bytes or more. */
const MOST_BYTES = 2 ** 32 - 1;

/** UTF-16 is decoded in pieces, since a large mesh does not fit in a string. */
const PIECE_BYTES = 2 ** 24;

const startsWith = (bytes: Uint8Array, ...mark: number[]): boolean => mark.every((byte, i) => bytes[i] === byte);

/** The bytes of a file: unpacked, out of UTF-16, and without a byte-order mark. */
export function inputBytes(input: unknown): Uint8Array {
  let bytes = toBytes(input);
  if (bytes.length > MOST_BYTES)
    throw new BarchanError('limit-exceeded', `The Gmsh file has ${bytes.length} bytes; it must be under 4 GiB`);
  if (startsWith(bytes, 0x1f, 0x8b)) bytes = gunzip(bytes);
  const encoding = utf16Encoding(bytes);
  if (encoding !== undefined) bytes = toUtf8(bytes, encoding);
  return startsWith(bytes, 0xef, 0xbb, 0xbf) ? bytes.subarray(3) : bytes;
}

/** Without a byte-order mark, every other byte of the first characters is 0. */
function utf16Encoding(bytes: Uint8Array): string | undefined {
  const zeros = Array.from(bytes.subarray(0, 8), (byte) => (byte === 0 ? '0' : 'x')).join('');
  if (startsWith(bytes, 0xff, 0xfe) || zeros === 'x0x0x0x0') return 'utf-16le';
  if (startsWith(bytes, 0xfe, 0xff) || zeros === '0x0x0x0x') return 'utf-16be';
  return undefined;
}

function toUtf8(bytes: Uint8Array, encoding: string): Uint8Array {
  const decoder = new TextDecoder(encoding);
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    pieces.push(new TextEncoder().encode(decoder.decode(bytes.subarray(at, at + PIECE_BYTES), { stream: true })));
  return joinChunks(pieces);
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
