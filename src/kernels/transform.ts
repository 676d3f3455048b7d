import type { Jet } from '../elements/basis.js';

/*
 * The geometry of a cell at one point is a record of doubles: det J, then J⁻ᵀ, then J, both as [w * dim + d].
 * An affine cell has one record for all points, and any other cell has one for each.
 */

export const recordSize = (dim: number, dimWorld: number): number => 1 + 2 * dim * dimWorld;

/** The matrix that takes a jet from the reference cell to the world, as places in a geometry record. */
export interface Transform {
  readonly key: string;
  readonly rows: number;
  readonly columns: number;
  /** Where its entries start; 0 for the 1 × 1 identity. */
  readonly start: number;
  readonly divisor: 'none' | 'determinant' | 'volume';
  /** The distance from one point's record to the next. */
  readonly step: number;
}

export function transformOf({ mapping, width }: Jet, dim: number, dimWorld: number, affine: boolean): Transform {
  const jacobian = 1 + dim * dimWorld;
  const [start, divisor] = (
    {
      identity: [0, 'none'],
      covariant: [1, 'none'],
      contravariant: [jacobian, 'volume'],
      density: [0, 'volume'],
      axial: [jacobian, 'determinant'],
      pseudoscalar: [0, 'determinant'],
    } as const
  )[mapping];
  const step = affine || mapping === 'identity' ? 0 : recordSize(dim, dimWorld);
  const key = `${mapping} ${dim} ${dimWorld} ${step}`;
  return { key, rows: start === 0 ? 1 : dimWorld, columns: width, start, divisor, step };
}

export function transformEntry(transform: Transform, geometry: Float64Array, q: number, p: number, a: number): number {
  const { start, columns, divisor, step } = transform;
  const entry = start === 0 ? 1 : geometry[q * step + start + p * columns + a]!;
  if (divisor === 'none') return entry;
  return entry / (divisor === 'volume' ? Math.abs(geometry[q * step]!) : geometry[q * step]!);
}

/** Source that declares the entries at point `q` as `{name}{row}{column}`, reading from the array `geometry`. */
export function transformSource(transform: Transform, name: string, geometry: string, q: number | string): string {
  const { rows, columns, start, divisor, step } = transform;
  const read = (k: number): string =>
    `${geometry}[${typeof q === 'number' || step === 0 ? (step === 0 ? 0 : Number(q) * step) + k : `${q} * ${step} + ${k}`}]`;
  const scale = { none: '', determinant: ` * (1 / ${read(0)})`, volume: ` * (1 / Math.abs(${read(0)}))` }[divisor];
  const declarations: string[] = [];
  for (let p = 0; p < rows; p++)
    for (let a = 0; a < columns; a++)
      declarations.push(`${name}${p}${a} = ${start === 0 ? 1 : read(start + p * columns + a)}${scale}`);
  return `const ${declarations.join(', ')};`;
}
