import { BarchanError } from '../../base/errors.js';
import { format2 } from './format-2.js';
import { format4 } from './format-4.js';
import { MeshFile, type SectionReaders } from './mesh-file.js';
import { readCount } from './scanner.js';
import { TextScanner } from './text-scanner.js';

const CONVERT = 'convert the file with "gmsh old.msh -save -format msh41 -o new.msh"';
const LONGEST_NAME = 4096;

/** Walks the sections of a file, reading those that describe the mesh and skipping the rest. */
export function readSections(bytes: Uint8Array): MeshFile {
  const text = new TextScanner(bytes);
  const file = new MeshFile(bytes.length, text.unit);
  let readers: SectionReaders | undefined;
  text.allowBreak();
  if (text.atEnd) throw new BarchanError('invalid-file', 'The Gmsh file is empty');

  for (let header = text.findHeader(); header !== undefined; header = text.findHeader()) {
    if (header === '$NOD' || header === '$NOE') text.fail(`format 1 is not supported; ${CONVERT}`, 'unsupported');
    if (header.startsWith('$End')) text.fail(`${header} ends a section that never began`);
    if (readers === undefined && (header === '$Nodes' || header === '$Elements'))
      text.fail(`${header} must come after a $MeshFormat section`);
    const end = `$End${header.slice(1)}`;
    const read = readers?.[header as `$${string}`];
    text.section = header;
    text.restOfLine();
    text.allowBreak();

    if (header === '$MeshFormat') readers = readFormat(text, readers);
    else if (header === '$PhysicalNames') readNames(text, file);
    else if (read !== undefined) read(text, file);
    else while ((text.findHeader() ?? end) !== end) text.restOfLine();

    if (text.peekWord() !== end) text.expected(end);
    text.restOfLine();
    text.section = '';
  }
  if (readers === undefined)
    throw new BarchanError(
      'invalid-file',
      'This is not a Gmsh mesh: it has no $MeshFormat section. Open it in Gmsh, mesh it if it is a geometry, ' +
        'and save it as .msh',
    );
  return file;
}

function readFormat(text: TextScanner, earlier: SectionReaders | undefined): SectionReaders {
  const version = text.real();
  const binary = text.size() !== 0;
  text.size(); // the width of binary numbers
  const readers = version >= 2 && version <= 2.2 ? format2 : version === 4.1 ? format4 : undefined;
  if (readers === undefined)
    text.fail(`format ${version} is not supported, only 2.0 to 2.2 and 4.1; ${CONVERT}`, 'unsupported');
  if (binary) text.fail(`binary files are not supported; ${CONVERT}`, 'unsupported');
  if (earlier !== undefined && earlier !== readers) text.fail(`the file changes to format ${version} midway`);
  text.endRecord();
  return readers;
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
  let line: string;
  try {
    line = new TextDecoder('utf-8', { fatal: true }).decode(bytes).trim();
  } catch {
    text.fail('names in encodings other than UTF-8 are not supported; save the file as UTF-8', 'unsupported');
  }
  if (line.length < 2 || !line.startsWith('"') || !line.endsWith('"'))
    text.fail("expected a group's name in double quotes");
  return line.slice(1, -1);
}
