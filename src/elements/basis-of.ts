import { BarchanError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import type { ReferenceCell } from '../geometry/reference-cell.js';
import { scalarBasis, type Basis } from './basis.js';
import { isScalar, type FiniteElement } from './element.js';
import { nedelecBasis, raviartThomasBasis } from './vector-bases.js';

const bases = new Map<string, Basis>();

/** The shape functions that `element` has on `cell`. */
export function basisOf(element: FiniteElement, cell: ReferenceCell): Basis {
  const { family, degree } = element;
  return memo(bases, `${family} ${degree} ${cell.id}`, () => {
    if (isScalar(element)) return scalarBasis(cell, degree);
    if (cell.shape === 'prism' || cell.shape === 'pyramid' || (family === 'nedelec' && cell.dim < 2))
      throw new BarchanError(
        'unsupported',
        `${family} has no shape functions on a ${cell.shape}; mesh with triangles, quadrilaterals, tetrahedra or hexahedra`,
      );
    return family === 'nedelec' ? nedelecBasis(cell) : raviartThomasBasis(cell);
  });
}

/** The nodal basis that also describes the map of a cell. */
export function geometryBasis(cell: ReferenceCell, order: number): Basis {
  return basisOf({ family: 'lagrange', degree: order }, cell);
}
