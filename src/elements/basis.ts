import { nodalBasis } from '../geometry/nodal-basis.js';
import type { ReferenceCell } from '../geometry/reference-cell.js';

/**
 * How a quantity on the reference cell becomes the physical one, with J the Jacobian of the cell's map:
 * `covariant` is J⁻ᵀ, `contravariant` J/|det J| and `density` 1/|det J|. A curl turns with the cell, so
 * `axial` (J/det J) and `pseudoscalar` (1/det J) keep the determinant's sign.
 */
export type Mapping = 'identity' | 'covariant' | 'contravariant' | 'density' | 'axial' | 'pseudoscalar';

/** The values of a set of shape functions, or their natural derivative: gradient, curl or divergence. */
export interface Jet {
  /** Differs between any two jets. */
  readonly key: string;
  readonly size: number;
  /** The numbers of one shape function on the reference cell. */
  readonly width: number;
  readonly mapping: Mapping;
  /** Writes `out[i * width + a]`. */
  readonly evaluate: (local: ArrayLike<number>, out: Float64Array) => void;
}

/** A degree of freedom as Σ weight · (the pulled-back function at a point). */
type Functional = readonly { readonly local: readonly number[]; readonly weight: readonly number[] }[];

/** The shape functions of one element on one reference cell. */
export interface Basis {
  readonly size: number;
  readonly value: Jet;
  readonly derivative: Jet;
  /** A scalar basis's second derivatives on the reference cell. No matrix alone maps them to the world. */
  readonly hessian?: Jet;
  readonly functionals: readonly Functional[];
}

export function scalarBasis(cell: ReferenceCell, degree: number): Basis {
  const nodal = nodalBasis(cell.shape, degree);
  const { size } = nodal;
  const unused = new Float64Array(size * Math.max(1, cell.dim));
  const key = `nodal ${cell.id} ${degree}`;
  return {
    size,
    value: { key, size, width: 1, mapping: 'identity', evaluate: (local, out) => nodal.evaluate(local, out, unused) },
    derivative: {
      key: `${key} gradient`,
      size,
      width: cell.dim,
      mapping: 'covariant',
      evaluate: (local, out) => nodal.evaluate(local, unused, out),
    },
    hessian: { key: `${key} hessian`, size, width: cell.dim ** 2, mapping: 'identity', evaluate: nodal.hessians },
    functionals: nodal.nodes.map((local) => [{ local, weight: [1] }]),
  };
}
