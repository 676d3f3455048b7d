import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';

/** A user's path or `file:` URL as a path. */
export function checkedPath(owner: string, path: string | URL): string {
  // Writers create missing folders, and one called ~ is dangerous to remove.
  if (typeof path === 'string' && /^~[/\\]/.test(path))
    throw new BarchanError(
      'invalid-argument',
      `${owner} does not expand the ~ of ${describe(path)}, as a shell would; start from homedir() of node:os`,
    );
  // So would they create a folder called "file:".
  if (typeof path === 'string' && path.startsWith('file://') && URL.canParse(path))
    return checkedPath(owner, new URL(path));
  if (typeof path === 'string' && path !== '' && !path.includes('\0')) return path;
  try {
    if (path instanceof URL) return fileURLToPath(path);
  } catch {
    // Refused below, like any other value that names no file.
  }
  const given = path instanceof URL ? path.href : describe(path);
  throw new BarchanError('invalid-argument', `${owner} takes a file's path or file: URL first, not ${given}`);
}

const WRITERS: Readonly<Record<string, string>> = {
  '.vtu': 'writeVtu',
  '.pvtu': 'writeVtu from barchan/mpi',
  '.pvd': 'pvdSeries',
  '.svg': 'writeSvg',
  '.mtx': 'writeMatrixMarket',
};

/** As {@link checkedPath}, for a file to write. Viewers choose their reader by the ending, so it must be the right one. */
export function checkedTarget(owner: string, path: string | URL, ending: string): string {
  const file = checkedPath(owner, path);
  const endsIn = (end: string): boolean => file.toLowerCase().endsWith(end) && basename(file).length > end.length;
  if (endsIn(ending)) return file;
  const other = Object.keys(WRITERS).find(endsIn);
  const hint = other === undefined ? '' : `; for ${other} use ${WRITERS[other]!}`;
  throw new BarchanError(
    'invalid-argument',
    `${owner} takes a name that ends in ${ending}, not ${describe(file)}${hint}`,
  );
}
