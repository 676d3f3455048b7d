import { BarchanError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import { withinStack } from '../toolkit/tree/size.js';
import type { Jet } from '../elements/basis.js';
import { isScalar } from '../elements/element.js';
import type { ReferenceCell } from '../geometry/reference-cell.js';
import type { Grid } from '../grid/grid.js';
import { recordSize, transformEntry, transformOf, type Transform } from '../kernels/transform.js';
import type { SpaceLeaf, FunctionSpace } from './function-space.js';
import { childTrees } from './shape.js';

interface Tabulated {
  readonly table: { readonly data: Float64Array };
  readonly transform: Transform;
}

/** Points in a cell at which functions can be evaluated. */
export interface Site {
  readonly cell: { readonly index: number; readonly shapeId: number };
  readonly geometry: Float64Array;
  shapes(jet: Jet): Tabulated;
}

/** A site at any points of the reference cell, where the assembler's are at those of a quadrature rule. */
export class FreeSite implements Site {
  readonly cell: { index: number; readonly shapeId: number };
  readonly geometry: Float64Array;
  private readonly known = new Map<Jet, Tabulated>();

  constructor(
    private readonly grid: Grid,
    reference: ReferenceCell,
    private readonly points: readonly (readonly number[])[],
  ) {
    this.cell = { index: -1, shapeId: reference.id };
    this.geometry = new Float64Array(points.length * recordSize(grid.dim, grid.dimWorld));
  }

  /** The values of scalar leaves need no geometry. */
  moveTo(index: number, withGeometry: boolean): void {
    this.cell.index = index;
    if (!withGeometry) return;
    const entries = this.grid.dim * this.grid.dimWorld;
    const map = this.grid.cellMap(index);
    this.points.forEach((local, q) => {
      map.evaluate(local);
      const at = q * (1 + 2 * entries);
      this.geometry[at] = map.determinant;
      for (let k = 0; k < entries; k++) {
        this.geometry[at + 1 + k] = map.inverseTransposed[k]!;
        this.geometry[at + 1 + entries + k] = map.jacobian[k]!;
      }
    });
  }

  shapes(jet: Jet): Tabulated {
    return memo(this.known, jet, () => {
      const stride = jet.size * jet.width;
      const data = new Float64Array(this.points.length * stride);
      this.points.forEach((local, q) => jet.evaluate(local, data.subarray(q * stride, (q + 1) * stride)));
      return { table: { data }, transform: transformOf(jet, this.grid.dim, this.grid.dimWorld, false) };
    });
  }
}

export type Quantity = 'value' | 'gradient';

export function needsGeometry(space: FunctionSpace, quantity: Quantity): boolean {
  return quantity === 'gradient' || !space.leaves.every(({ element }) => isScalar(element));
}

/** How many numbers the quantity has, over all leaves. */
export function widthOf(space: FunctionSpace, quantity: Quantity): number {
  const { leaves, dimWorld } = space;
  return leaves.reduce((sum, { element }) => sum + (quantity === 'value' && isScalar(element) ? 1 : dimWorld), 0);
}

/** Writes a quantity of a function at point `q` of `site` to `out[at]`…, leaf after leaf. */
export function evaluateFlat(
  space: FunctionSpace,
  coefficients: Float64Array,
  quantity: Quantity,
  site: Site,
  q: number,
  out: Float64Array,
  at: number,
): void {
  for (const leaf of space.leaves) {
    const basis = leaf.bases[site.cell.shapeId]!;
    if (quantity === 'gradient' && !isScalar(leaf.element))
      throw new BarchanError('unsupported', `${leaf.element.family} elements have no gradient`);
    at = evaluateLeaf(leaf, coefficients, quantity === 'value' ? basis.value : basis.derivative, site, q, out, at);
  }
}

/** Returns the end of what it wrote. */
function evaluateLeaf(
  { numbering: { offsets, ofCell, signs }, indices }: SpaceLeaf,
  coefficients: Float64Array,
  jet: Jet,
  site: Site,
  q: number,
  out: Float64Array,
  at: number,
): number {
  const { table, transform } = site.shapes(jet);
  const { size, width } = jet;
  const start = offsets[site.cell.index]!;
  if (jet.mapping === 'identity') {
    const { data } = table;
    let value = 0;
    // On a face, most shape functions vanish, and their coefficients need not be fetched.
    for (let i = 0, k = q * size; i < size; i++, k++)
      if (data[k] !== 0) value += data[k]! * coefficients[indices[ofCell[start + i]!]!]!;
    out[at] = value;
    return at + 1;
  }
  for (let p = 0; p < transform.rows; p++) out[at + p] = 0;
  for (let a = 0; a < width; a++) {
    let reference = 0;
    for (let i = 0; i < size; i++)
      reference +=
        table.data[(q * size + i) * width + a]! *
        coefficients[indices[ofCell[start + i]!]!]! *
        (signs ? signs[start + i]! : 1);
    for (let p = 0; p < transform.rows; p++)
      out[at + p]! += transformEntry(transform, site.geometry, q, p, a) * reference;
  }
  return at + transform.rows;
}

/** What {@link evaluateFlat} wrote, in the shape of the space's tree. */
export function nest({ tree, dimWorld }: FunctionSpace, quantity: Quantity, flat: Float64Array): unknown {
  if (tree.kind === 'leaf' && quantity === 'value' && isScalar(tree.data)) return flat[0];
  let at = 0;
  const take = (node: typeof tree): unknown => {
    if (node.kind !== 'leaf') return childTrees(node).map(take);
    if (quantity === 'value' && isScalar(node.data)) return flat[at++];
    const vector: number[] = [];
    for (let w = 0; w < dimWorld; w++) vector.push(flat[at++]!);
    return vector;
  };
  return withinStack(tree, () => take(tree));
}
