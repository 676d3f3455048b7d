import { BarchanError } from '../../base/errors.js';
import { BinaryScanner } from './binary-scanner.js';
import { describeForeign } from './foreign.js';
import { MeshFile } from './mesh-file.js';
import { CONVERT, type MeshFormat, readFormat } from './mesh-format.js';
import { readCount } from './scanner.js';
import { TextScanner } from './text-scanner.js';

const LONGEST_NAME = 4096;

/** Walks the sections of a file, reading those that describe the mesh and skipping the rest. */
export function readSections(bytes: Uint8Array): MeshFile {
  const text = new TextScanner(bytes);
  const file = new MeshFile(bytes.length);
  let format: MeshFormat | undefined;
  text.allowBreak();
  if (text.atEnd) throw new BarchanError('invalid-file', 'The Gmsh file is empty');

  for (let header = text.findHeader(); header !== undefined; header = text.findHeader()) {
    if (header === '$NOD' || header === '$NOE') text.fail(`format 1 is not supported; ${CONVERT}`, 'unsupported');
    if (header.startsWith('$End')) text.fail(`${header} ends a section that never began`);
    if (format === undefined && (header === '$Nodes' || header === '$Elements'))
      text.fail(`${header} must come after a $MeshFormat section`);
    const end = `$End${header.slice(1)}`;
    const read = format?.readers[header as `$${string}`];
    const layout = read && format?.layoutOf(header);
    text.section = header;
    text.restOfLine();
    if (layout) text.passLineEnd();
    else text.allowBreak();

    if (read && layout) {
      const binary = new BinaryScanner(text, layout);
      read(binary, file);
      binary.toText().allowBreak();
    } else if (header === '$MeshFormat') format = readFormat(text, format);
    else if (header === '$PhysicalNames') readNames(text, file);
    else if (read !== undefined) read(text, file);
    else while ((text.findHeader() ?? end) !== end) text.restOfLine();

    // A stray `$` in a file of another kind opens no section.
    if (format === undefined && text.atEnd) break;
    if (text.peekWord() !== end) text.expected(end);
    text.restOfLine();
    text.section = '';
  }
  if (format === undefined)
    throw new BarchanError(
      'invalid-file',
      `This is not a Gmsh mesh: it has no $MeshFormat section. ${describeForeign(bytes)}`,
    );
  file.unit = text.unit;
  return file;
}

/** This section is text in every kind of file. */
function readNames(text: TextScanner, file: MeshFile): void {
  const count = readCount(text, 2, 'names');
  text.endRecord();
  for (let i = 0; i < count; i++) {
    const first = text.int();
    // Format 2.0 may leave the dimension out.
    if (text.peekWord().startsWith('"')) file.setName(undefined, first, readName(text));
    else if (first < 0 || first > 3) text.fail(`expected a dimension from 0 to 3, but found ${first}`);
    else file.setName(first, text.int(), readName(text));
    text.endRecord();
  }
}

function readName(text: TextScanner): string {
  const bytes = text.restOfLine();
  if (bytes.length > LONGEST_NAME) text.fail(`a group's name is over ${LONGEST_NAME} bytes long`, 'limit-exceeded');
  const line = decodeName(bytes).trim();
  // Gmsh ignores what follows the name, and libMesh has a use for a word there. Quotes may be part of a name that ends its line.
  const end = line.endsWith('"') ? line.length - 1 : line.indexOf('"', 1);
  if (end < 1 || !line.startsWith('"')) text.fail("expected a group's name in double quotes");
  return line.slice(1, end);
}

/** What is not UTF-8 is taken for the Western code page of Windows. */
function decodeName(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Unless it streams, Node 22 decodes this code page as Latin-1, which lacks € and œ.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}
