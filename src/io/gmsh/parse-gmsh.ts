import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkBoolean, checkOptions } from '../../base/options.js';
import { warn } from '../../base/warnings.js';
import type { Dim } from '../../geometry/vector.js';
import { Grid } from '../../grid/grid.js';
import { unjoinedWarning } from '../../grid/unjoined/unjoined-parts.js';
import { cellDim, worldDim } from './dimensions.js';
import { inputBytes } from './input.js';
import { readSections } from './sections.js';
import { toGridData } from './to-grid-data.js';

/** How to read a Gmsh file. A dimension that is stated is checked, and becomes part of the grid's type. */
export interface GmshOptions<D extends Dim = Dim, W extends Dim = D> {
  /** The dimension of the cells. Left out, it is the highest in the file. */
  readonly dim?: D | undefined;
  /**
   * How many coordinates a point has; those past it must be constant, and are dropped. Left out, it is `dim`.
   * With neither stated it is 2 if every z is 0, 1 if every y is 0 too, and else 3.
   */
  readonly dimWorld?: W | undefined;
  /** States that parts are meant to touch without being joined, as at a crack, so that there is no warning of it. */
  readonly allowUnjoined?: boolean | undefined;
}

/**
 * The grid in the text or bytes of a Gmsh file: format 2.0 to 2.2, 4.0 or 4.1, ASCII or binary, plain or gzipped,
 * with geometry of order 1 to 3. Its physical groups become the grid's groups. `periodic(space)` applies its
 * `$Periodic` section, and data sections are skipped.
 *
 * @example
 * const response = await fetch('plate.msh');
 * const grid = parseGmsh(await response.arrayBuffer(), { dim: 2 });
 */
export function parseGmsh<D extends Dim>(
  contents: string | Uint8Array | ArrayBuffer,
  options: { readonly dim: D; readonly dimWorld?: undefined; readonly allowUnjoined?: boolean | undefined },
): Grid<D, D>;
/** The grid in a Gmsh file, with both dimensions stated. */
export function parseGmsh<D extends Dim, W extends Dim>(
  contents: string | Uint8Array | ArrayBuffer,
  options: { readonly dim: D; readonly dimWorld: W; readonly allowUnjoined?: boolean | undefined },
): Grid<D, W>;
/** The grid in a Gmsh file, with the dimension of the world stated. */
export function parseGmsh<W extends Dim>(
  contents: string | Uint8Array | ArrayBuffer,
  options: { readonly dim?: Dim | undefined; readonly dimWorld: W; readonly allowUnjoined?: boolean | undefined },
): Grid<Dim, W>;
/** The grid in a Gmsh file, with dimensions that are known at run time only. */
export function parseGmsh(contents: string | Uint8Array | ArrayBuffer, options?: GmshOptions): Grid;
export function parseGmsh(contents: string | Uint8Array | ArrayBuffer, options: GmshOptions = {}): Grid {
  checkGmshOptions('parseGmsh', options);
  const grid = gridOfGmsh(contents, options);
  if (!options.allowUnjoined) warn('unjoined-parts', unjoinedWarning(grid, 'Gmsh file'));
  return grid;
}

/** As {@link parseGmsh}, for options that have been checked, and with no warning. */
export function gridOfGmsh(contents: string | Uint8Array | ArrayBuffer, options: GmshOptions): Grid {
  const file = readSections(inputBytes(contents));
  const dim = cellDim(file, options.dim);
  const dimWorld = worldDim(file, dim, options.dimWorld ?? options.dim);
  return new Grid(toGridData(file, dim, dimWorld));
}

export function checkGmshOptions(owner: string, options: GmshOptions): void {
  checkOptions(owner, options, ['dim', 'dimWorld', 'allowUnjoined']);
  const { dim, dimWorld, allowUnjoined = false } = options;
  checkBoolean('allowUnjoined', allowUnjoined);
  for (const [name, value] of Object.entries({ dim, dimWorld }))
    if (![undefined, 1, 2, 3].includes(value))
      throw new BarchanError('invalid-argument', `${name} must be 1, 2 or 3, not ${describe(value)}`);
  if (dim !== undefined && dimWorld !== undefined && dimWorld < dim)
    throw new BarchanError('invalid-argument', `dimWorld is ${dimWorld}, but must be at least dim, which is ${dim}`);
}
