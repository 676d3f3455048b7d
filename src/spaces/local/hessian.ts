import type { Basis } from '../../elements/basis.js';
import { geometryBasis } from '../../elements/basis-of.js';
import { call, type Call } from '../../kernels/routine.js';
import { tabulate } from '../../kernels/tables.js';
import type { CellView } from './cell-view.js';
import type { Rows } from './point-set.js';

/**
 * Writes the Hessian at each point of a view, once the gradients there are up to date. With ^ for derivatives on the
 * reference cell and x for the cell's map, H = J⁻ᵀ(Ĥu − Σ ∂u/∂x_w · Ĥx_w)J⁻¹.
 */
export function hessianCall(
  { cell, at, affine, geometry, step }: CellView,
  basis: Basis,
  coefficients: Float64Array,
  offset: number,
  gradients: Rows,
  hessians: readonly number[][][],
): Call {
  const { dim, dimWorld, curved } = cell.scope.grid;
  const map = geometryBasis(at.cell, curved?.order ?? 1);
  const ofShapes = tabulate(basis.hessian!, at).data;
  const ofMap = tabulate(map.hessian!, at).data;
  const width = dim * dim;
  const reference = new Float64Array(width);

  const add = (table: Float64Array, row: number, factor: number): void => {
    for (let k = 0; k < width; k++) reference[k]! += factor * table[row * width + k]!;
  };
  const subtractBending = (q: number): void => {
    // The nodes are relative to the first one, which so drops out.
    for (let i = 1; i < map.size; i++) {
      let rise = 0;
      for (let w = 0; w < dimWorld; w++) rise += gradients[q]![w]! * cell.nodes[i * dimWorld + w]!;
      add(ofMap, q * map.size + i, -rise);
    }
  };
  const worldEntry = (q: number, v: number, w: number): number => {
    const inverse = q * step + 1;
    let entry = 0;
    for (let a = 0; a < dim; a++)
      for (let b = 0; b < dim; b++)
        entry += geometry[inverse + v * dim + a]! * reference[a * dim + b]! * geometry[inverse + w * dim + b]!;
    return entry;
  };

  return call(() => {
    for (let q = 0; q < hessians.length; q++) {
      reference.fill(0);
      for (let i = 0; i < basis.size; i++) add(ofShapes, q * basis.size + i, coefficients[offset + i]!);
      if (!affine) subtractBending(q);
      const hessian = hessians[q]!;
      for (let v = 0; v < dimWorld; v++)
        for (let w = 0; w <= v; w++) hessian[v]![w] = hessian[w]![v] = worldEntry(q, v, w);
    }
  });
}
