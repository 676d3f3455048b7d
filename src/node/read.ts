import { BarchanError } from '../base/errors.js';
import type { Dim } from '../geometry/vector.js';
import type { Grid } from '../grid/grid.js';
import { parseGmsh, type GmshOptions } from '../io/gmsh/parse-gmsh.js';
import { checkedPath, readBytes } from './files.js';

/**
 * Reads a Gmsh `.msh` file, as {@link parseGmsh} reads its content. Errors name the file.
 *
 * @example
 * const grid = await readGmsh('plate.msh', { dim: 2 });
 */
export async function readGmsh<D extends Dim = Dim, W extends Dim = D>(
  path: string | URL,
  options?: GmshOptions<D, W>,
): Promise<Grid<D, W>> {
  const file = checkedPath('readGmsh', path);
  const bytes = await readBytes(file);
  try {
    return parseGmsh<D, W>(bytes, options);
  } catch (error) {
    throw error instanceof BarchanError
      ? new BarchanError(error.code, `${file}: ${error.message}`, { cause: error })
      : error;
  }
}
