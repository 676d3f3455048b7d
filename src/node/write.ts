import { toMatrixMarket } from '../io/matrix-market.js';
import { toSvg, type SvgOptions } from '../io/svg/to-svg.js';
import type { VtuFields } from '../io/vtk/content.js';
import { toVtu, type VtuOptions } from '../io/vtk/to-vtu.js';
import type { CsrMatrix } from '../linalg/csr-matrix.js';
import { checkedPath, writeAtomically } from './files.js';

/**
 * Writes functions on one grid, or a grid alone, to a `.vtu` file, as {@link toVtu} makes it.
 * The file is never left half written.
 *
 * @example
 * await writeVtu('plate.vtu', { temperature: u });
 */
export async function writeVtu(path: string | URL, fields: VtuFields, options?: VtuOptions): Promise<void> {
  await writeAtomically(checkedPath('writeVtu', path), toVtu(fields, options));
}

/**
 * Writes the picture that {@link toSvg} makes. The file is never left half written.
 *
 * @example
 * await writeSvg('plate.svg', u, { title: 'Temperature in °C' });
 */
export async function writeSvg(
  path: string | URL,
  subject: Parameters<typeof toSvg>[0],
  options?: SvgOptions,
): Promise<void> {
  await writeAtomically(checkedPath('writeSvg', path), toSvg(subject, options));
}

/**
 * Writes a matrix or a vector to a `.mtx` file, as {@link toMatrixMarket} makes it. The file is never left half written.
 *
 * @example
 * await writeMatrixMarket('stiffness.mtx', operator.jacobian(u));
 */
export async function writeMatrixMarket(path: string | URL, data: CsrMatrix | Float64Array): Promise<void> {
  await writeAtomically(checkedPath('writeMatrixMarket', path), toMatrixMarket(data));
}
