import { Gunzip } from 'fflate';
import { BarchanError } from '../../base/errors.js';
import { crc32, joinChunks } from '../bytes.js';

const MOST_BYTES = 2 ** 31;
/** Meshes shrink to a third or a tenth. Past this ratio a small file could fill the memory. */
const HIGHEST_RATIO = 100;
/** Up to this size any ratio is harmless. */
const FREE_BYTES = 2 ** 24;
/** Deflate expands by 1032 at most, so one step gives 32 MiB at most. */
const STEP_BYTES = 2 ** 15;

/** The content of a gzip file, of one member or several. It is unpacked in steps, since its stated size may lie. */
export function gunzip(packed: Uint8Array): Uint8Array {
  const limit = Math.min(MOST_BYTES, Math.max(FREE_BYTES, HIGHEST_RATIO * packed.length));
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  const pieces: Uint8Array[] = [];
  let length = 0;
  let crc = 0;
  let read = 0;

  const stream = new Gunzip((piece) => {
    length += piece.length;
    if (length > limit) throw tooLarge(packed.length, limit);
    pieces.push(piece);
    crc = crc32(piece, crc);
  });
  // fflate checks no sums, and a changed digit would pass for a coordinate.
  const endMember = (end: number): void => {
    if (view.getInt32(end - 8, true) !== crc) throw new Error('wrong checksum');
    crc = 0;
  };
  stream.onmember = endMember;
  try {
    while (read < packed.length) {
      const start = read;
      read = Math.min(start + STEP_BYTES, packed.length);
      stream.push(packed.subarray(start, read), read === packed.length);
    }
    endMember(read);
  } catch (cause) {
    if (cause instanceof BarchanError) throw cause;
    const message = `The gzipped Gmsh file is cut off or damaged, at or before byte ${read}; copy or pack it again`;
    throw new BarchanError('invalid-file', message, { cause });
  }
  return joinChunks(pieces);
}

function tooLarge(packed: number, limit: number): BarchanError {
  return new BarchanError(
    'limit-exceeded',
    `The gzipped Gmsh file of ${packed} bytes unpacks to over ${limit}; the limits are ${HIGHEST_RATIO} times its ` +
      'size and 2 GiB. If it is a mesh, unpack it with gunzip',
  );
}
