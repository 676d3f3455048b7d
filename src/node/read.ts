import { BarchanError } from '../base/errors.js';
import { warn } from '../base/warnings.js';
import type { Dim } from '../geometry/vector.js';
import type { Grid } from '../grid/grid.js';
import { unjoinedWarning } from '../grid/unjoined/unjoined-parts.js';
import { checkGmshOptions, gridOfGmsh, type GmshOptions } from '../io/gmsh/parse-gmsh.js';
import { readBytes } from './files.js';
import { checkedPath } from './paths.js';

/**
 * Reads a Gmsh `.msh` file, as `parseGmsh` reads its content. Errors and warnings name the file.
 *
 * @example
 * const grid = await readGmsh('plate.msh', { dim: 2 });
 */
export function readGmsh<D extends Dim>(
  path: string | URL,
  options: { readonly dim: D; readonly dimWorld?: undefined; readonly allowUnjoined?: boolean | undefined },
): Promise<Grid<D, D>>;
/** Reads a Gmsh file, with both dimensions stated. */
export function readGmsh<D extends Dim, W extends Dim>(
  path: string | URL,
  options: { readonly dim: D; readonly dimWorld: W; readonly allowUnjoined?: boolean | undefined },
): Promise<Grid<D, W>>;
/** Reads a Gmsh file, with the dimension of the world stated. */
export function readGmsh<W extends Dim>(
  path: string | URL,
  options: { readonly dim?: Dim | undefined; readonly dimWorld: W; readonly allowUnjoined?: boolean | undefined },
): Promise<Grid<Dim, W>>;
/** Reads a Gmsh file, with dimensions that are known at run time only. */
export function readGmsh(path: string | URL, options?: GmshOptions): Promise<Grid>;
export async function readGmsh(path: string | URL, options: GmshOptions = {}): Promise<Grid> {
  const { grid, unjoined } = await readGmshFile(path, options);
  warn('unjoined-parts', unjoined);
  return grid;
}

/** The grid in a file, and the message of the warning that it deserves, if any. */
export async function readGmshFile(
  path: string | URL,
  options: GmshOptions,
): Promise<{ grid: Grid; unjoined: string | undefined }> {
  const file = checkedPath('readGmsh', path);
  checkGmshOptions('readGmsh', options);
  const bytes = await readBytes(file);
  try {
    const grid = gridOfGmsh(bytes, options);
    return { grid, unjoined: options.allowUnjoined ? undefined : unjoinedWarning(grid, file) };
  } catch (error) {
    throw error instanceof BarchanError
      ? new BarchanError(error.code, `${file}: ${error.message}`, { cause: error })
      : error;
  }
}
