import type { Grid } from '../grid/grid.js';
import { toMatrixMarket } from '../io/matrix-market.js';
import type { SvgOptions } from '../io/svg/options.js';
import { svgText } from '../io/svg/to-svg.js';
import type { VtuFields } from '../io/vtk/content.js';
import type { VtuOptions } from '../io/vtk/options.js';
import { vtuBytes } from '../io/vtk/to-vtu.js';
import type { CsrMatrix } from '../linalg/csr-matrix.js';
import type { GridFunction } from '../spaces/grid-function.js';
import { writeAtomically } from './files.js';
import { checkedTarget } from './paths.js';

/**
 * Writes functions on one grid, or a grid alone, as `toVtu` does, to a file whose name ends in `.vtu`.
 * Missing folders are created, and the file is never left half written.
 *
 * @example
 * await writeVtu('results/plate.vtu', { temperature: u });
 */
export async function writeVtu(path: string | URL, fields: VtuFields, options?: VtuOptions): Promise<void> {
  await writeAtomically(checkedTarget('writeVtu', path, '.vtu'), vtuBytes('writeVtu', fields, options));
}

/**
 * Writes the picture that `toSvg` makes to a file whose name ends in `.svg`.
 * Missing folders are created, and the file is never left half written.
 *
 * @example
 * await writeSvg('plate.svg', u, { title: 'Temperature in °C' });
 */
export async function writeSvg(path: string | URL, subject: GridFunction | Grid, options?: SvgOptions): Promise<void> {
  await writeAtomically(checkedTarget('writeSvg', path, '.svg'), svgText('writeSvg', subject, options));
}

/**
 * Writes a matrix or a vector, as {@link toMatrixMarket} does, to a file whose name ends in `.mtx`.
 * Missing folders are created, and the file is never left half written.
 *
 * @example
 * await writeMatrixMarket('stiffness.mtx', problem.jacobian(u));
 */
export async function writeMatrixMarket(path: string | URL, data: CsrMatrix | Float64Array): Promise<void> {
  await writeAtomically(checkedTarget('writeMatrixMarket', path, '.mtx'), toMatrixMarket(data));
}
