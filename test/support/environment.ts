/**
 * What the machine offers beyond Node. Give a check to `skipIf`, as in `it.skipIf(!hasCommand('gmsh'))(…)`:
 * whatever is missing is named in the output, so no test is skipped without a reason.
 */
import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { memo } from '../../src/base/memo.js';

/** Debian's interpreter, the one that sees modules installed by apt. */
export const PYTHON = '/usr/bin/python3';

/** A path inside the checkout. */
export function projectPath(...parts: string[]): string {
  return resolve(fileURLToPath(new URL('../..', import.meta.url)), ...parts);
}

const sharedFolder = process.env.BARCHAN_SHARED ?? projectPath('..', 'shared');

/** Whether the outside meshes and reference data, which are not ours to distribute, are at hand. */
export const hasShared = existsSync(join(sharedFolder, 'meshes'));

/** A path into the outside data. It may be asked for when the data is absent; check `hasShared` before reading. */
export function sharedPath(...parts: string[]): string {
  return resolve(sharedFolder, ...parts);
}

const found = new Map<string, boolean>();

function isInstalled(what: string, probe: () => boolean): boolean {
  return memo(found, what, () => {
    if (probe()) return true;
    if (process.env.BARCHAN_REQUIRE_ALL === '1')
      throw new Error(`${what} is not installed, and BARCHAN_REQUIRE_ALL=1 forbids skipping the tests that need it`);
    process.stderr.write(`Skipping the tests that need ${what}: it is not installed.\n`);
    return false;
  });
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Whether a program is on the PATH. */
export function hasCommand(name: string): boolean {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return isInstalled(`the command ${name}`, () => folders.some((folder) => isExecutable(resolve(folder, name))));
}

/** Whether {@link PYTHON} can find a module. It is not imported, which for VTK takes seconds. */
export function hasPythonModule(name: string): boolean {
  const script = 'import importlib.util, sys; sys.exit(importlib.util.find_spec(sys.argv[1]) is None)';
  return isInstalled(`the Python module ${name}`, () => spawnSync(PYTHON, ['-c', script, name]).status === 0);
}

/** Whether the system's loader knows a shared library whose name starts so. */
export function hasLibrary(name: string): boolean {
  return isInstalled(`the library ${name}`, () => {
    const { status, stdout } = spawnSync('/sbin/ldconfig', ['-p'], { encoding: 'utf8' });
    return status === 0 && stdout.includes(`\t${name}`);
  });
}
