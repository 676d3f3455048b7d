import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { access, constants, open, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { BarchanError } from '../base/errors.js';

export async function readBytes(path: string): Promise<Uint8Array> {
  try {
    return await readFile(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** Whatever happens to the process or the disk, the file has either its old content or all of the new. */
export async function writeAtomically(path: string, content: Uint8Array | string): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    // A pipe or a device must not be replaced; on a folder this fails with the right error.
    if (existing && !existing.isFile()) await writeFile(path, content);
    else if (existing) {
      await access(path, constants.W_OK);
      await replace(await realpath(path), content, existing.mode);
    } else await replace(path, content);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** For callers that must not yield. The path gets a new file, whatever it named before. */
export function replaceAtOnce(path: string, content: Uint8Array | string): void {
  const temporary = temporaryBeside(path);
  try {
    createFolderOf(path);
    writeFileSync(temporary, content, { flag: 'wx', flush: true });
    renameSync(temporary, path);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    throw fileError('write', path, error);
  }
}

function createFolderOf(path: string): void {
  // On Windows, creating the root of a drive fails even though it exists.
  if (!existsSync(dirname(path))) mkdirSync(dirname(path), { recursive: true });
}

/** Only a rename within one file system is atomic. */
function temporaryBeside(path: string): string {
  // The global is loaded at its first use, where an import would slow every start.
  return join(dirname(path), `.barchan-${crypto.randomUUID().slice(-12)}.tmp`);
}

async function replace(path: string, content: Uint8Array | string, mode?: number): Promise<void> {
  createFolderOf(path);
  const temporary = temporaryBeside(path);
  const file = await open(temporary, 'wx');
  try {
    try {
      // Some file systems have no permissions to keep.
      if (mode !== undefined) await file.chmod(mode).catch(() => undefined);
      await file.writeFile(content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

function fileError(action: 'read' | 'write', path: string, cause: unknown): BarchanError {
  const { code = '', message } = cause as NodeJS.ErrnoException;
  const denied = `permission is denied; change the permissions or ${action === 'read' ? 'read a copy' : 'write elsewhere'}`;
  const whole = resolve(path);
  const reasons: Partial<Record<string, string>> = {
    ENOENT:
      action === 'read'
        ? `there is no such file${whole === path ? '' : ` (${whole})`}; check the path`
        : `the folder ${dirname(whole)} does not exist and cannot be created; check the path`,
    EISDIR: 'it is a folder; name a file in it',
    ENOTDIR: 'the path treats a file as a folder; check the path',
    EACCES: denied,
    EPERM: denied,
    EROFS: 'the file system is read-only; write elsewhere',
    ENOSPC: 'the disk is full; free some space or write elsewhere',
    EDQUOT: 'the disk quota is used up; free some space or write elsewhere',
    EBUSY: 'another program holds it; close it there',
    EMFILE: 'too many files are open; await each call before the next',
    ENAMETOOLONG: 'the name is too long; pass a shorter path, and not the content of a file',
    ERR_FS_FILE_TOO_LARGE: 'it is larger than the 2 GiB that Node reads at once; use a coarser mesh',
  };
  const shown = path.length > 300 ? `${path.slice(0, 60)}…` : path;
  return new BarchanError('file-system', `cannot ${action} ${shown}: ${reasons[code] ?? message}`, { cause });
}
