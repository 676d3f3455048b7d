import { type BinaryLayout, BinaryScanner } from './binary-scanner.js';
import { format2 } from './format-2.js';
import { format40, format41 } from './format-4.js';
import type { SectionReaders } from './mesh-file.js';
import type { TextScanner } from './text-scanner.js';

export const CONVERT = 'convert the file with "gmsh old.msh -save -format msh41 -o new.msh"';

/** The binary 1 that shows the byte order, read in the wrong one. */
const SWAPPED_ONE = 0x01000000;

/** What `$MeshFormat` says of the sections after it. */
export interface MeshFormat {
  readonly readers: SectionReaders;
  /** The layout of a section, or nothing if it is text. */
  layoutOf(header: string): BinaryLayout | undefined;
}

export function readFormat(text: TextScanner, earlier: MeshFormat | undefined): MeshFormat {
  const version = text.real();
  const readers = version >= 2 && version <= 2.2 ? format2 : { 4: format40, 4.1: format41 }[version];
  if (readers === undefined)
    text.fail(`format ${version} is not supported, only 2.0 to 2.2, 4.0 and 4.1; ${CONVERT}`, 'unsupported');
  if (earlier !== undefined && earlier.readers !== readers) text.fail(`the file changes to format ${version} midway`);
  const kind = text.size();
  if (kind > 1) text.fail(`expected 0 for ASCII or 1 for binary, but found ${kind}`);
  const width = text.size();
  const layout = kind === 1 ? readLayout(text, version, width) : undefined;
  text.endRecord();
  // Format 2 has only its nodes and elements in binary.
  return { readers, layoutOf: (header) => (version >= 4 || /(Nodes|Elements)$/.test(header) ? layout : undefined) };
}

/** `width` is that of a `size_t` in format 4.1, and that of a `double` before. */
function readLayout(text: TextScanner, version: number, width: number): BinaryLayout {
  if (width !== 8 && !(width === 4 && version === 4.1))
    text.fail(`binary numbers of ${width} bytes are not supported in format ${version}; save as ASCII`, 'unsupported');
  text.passLineEnd();
  text.unit = 'byte';
  const widths = { sizeBytes: version < 4 ? 4 : width, tagBytes: version < 4.1 ? 4 : width };
  const probe = new BinaryScanner(text, { ...widths, littleEndian: true });
  const one = probe.int();
  if (one !== 1 && one !== SWAPPED_ONE)
    text.fail('the header says binary, but no binary 1 follows it; if a text editor saved the file, export it again');
  probe.toText();
  return { ...widths, littleEndian: one === 1 };
}
