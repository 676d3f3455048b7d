import { isScalar, type SpaceTree } from '../elements/element.js';
import { referenceCell, type CellShape } from '../geometry/reference-cell.js';
import type { Grid } from '../grid/grid.js';
import { childName } from '../toolkit/tree/node.js';
import { evaluateFlat, FreeSite, needsGeometry, widthOf } from './evaluation.js';
import { checkGridFunction, partOf, type GridFunction } from './grid-function.js';
import { childTrees } from './shape.js';

/** A scalar, vector or tensor field as output needs it. */
export interface SampledField {
  readonly name: string;
  readonly grid: Grid;
  readonly components: number;
  readonly kind: 'scalar' | 'vector' | 'tensor';
  /** A nodal basis of this degree holds the field. */
  readonly degree: number;
  readonly continuous: boolean;
  /** Writes the field at `points` of a cell of that shape, as `out[point * components + c]`. */
  sampler(shape: CellShape, points: readonly (readonly number[])[]): (cell: number, out: Float64Array) => void;
}

function kindOf(node: SpaceTree, dimWorld: number): SampledField['kind'] | undefined {
  if (node.kind === 'leaf') return isScalar(node.data) ? 'scalar' : 'vector';
  if (node.kind === 'composite') return undefined;
  const inner = kindOf(node.child, dimWorld);
  if (inner === 'scalar') return node.degree <= 3 ? 'vector' : undefined;
  const length = node.child.kind === 'power' ? node.child.degree : dimWorld;
  return inner === 'vector' && length === node.degree ? 'tensor' : undefined;
}

/**
 * The fields in `u`. A child goes under its own name, or else under its parent's with its index.
 * Where two children have one name, each takes its parent's before it.
 */
export function fieldsOf(name: string, u: GridFunction): SampledField[] {
  checkGridFunction(`the field "${name}"`, u);
  const parts: { short: string; long: string; path: number[]; kind: SampledField['kind'] }[] = [];
  const collect = (node: SpaceTree, short: string, long: string, path: number[]): void => {
    const kind = kindOf(node, u.space.dimWorld);
    if (kind) return void parts.push({ short, long, path, kind });
    childTrees(node).forEach((child, i) => {
      const own = childName(node, i);
      collect(child, own ?? `${short}_${i}`, `${long}_${own ?? i}`, [...path, i]);
    });
  };
  collect(u.space.tree, name, name, []);
  return parts.map(({ short, long, path, kind }) => {
    const isUnique = parts.filter((part) => part.short === short).length === 1;
    return fieldOf(isUnique ? short : long, kind, path.length === 0 ? u : partOf(u, path));
  });
}

function fieldOf(name: string, kind: SampledField['kind'], { space, coefficients }: GridFunction): SampledField {
  const components = widthOf(space, 'value');
  const withGeometry = needsGeometry(space, 'value');
  return {
    name,
    grid: space.grid,
    components,
    kind,
    degree: space.degree,
    continuous: space.leaves.every(({ element }) => element.family === 'lagrange'),
    sampler(shape, points) {
      const site = new FreeSite(space.grid, referenceCell(shape), points);
      return (cell, out) => {
        site.moveTo(cell, withGeometry);
        for (let q = 0; q < points.length; q++)
          evaluateFlat(space, coefficients, 'value', site, q, out, q * components);
      };
    },
  };
}
