import { isScalar, type SpaceTree } from '../elements/element.js';
import { referenceCell, type CellShape } from '../geometry/reference-cell.js';
import type { Grid } from '../grid/grid.js';
import { forEachNode, pushBack, TreeData } from '../toolkit/index.js';
import { childCount, childName } from '../toolkit/tree/node.js';
import { evaluateFlat, FreeSite, needsGeometry, widthOf } from './evaluation.js';
import { checkGridFunction, partOf, type GridFunction } from './grid-function.js';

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

/** A node's name, and the one that it takes where that is not unique. */
interface Label {
  readonly short: string;
  readonly long: string;
}

function labelOfChild({ short, long }: Label, parent: SpaceTree, i: number): Label {
  const own = childName(parent, i);
  return { short: own ?? `${short}_${i}`, long: `${long}_${own ?? i}` };
}

/**
 * The fields in `u`. A child goes under its own name, or else under its parent's with its index.
 * Where two children have one name, each takes its parent's before it.
 */
export function fieldsOf(name: string, u: GridFunction): SampledField[] {
  checkGridFunction(`the field "${name}"`, u);
  const parts: (Label & { path: readonly number[]; kind: SampledField['kind'] })[] = [];
  const labels = new TreeData<SpaceTree, Label | undefined>(u.space.tree, () => undefined);
  labels.set([], { short: name, long: name });
  forEachNode(u.space.tree, ({ node, path }) => {
    // The nodes within a field get no label.
    const label = labels.get(path);
    if (label === undefined) return;
    const kind = kindOf(node, u.space.dimWorld);
    if (kind) parts.push({ ...label, path, kind });
    else for (let i = 0; i < childCount(node); i++) labels.set(pushBack(path, i), labelOfChild(label, node, i));
  });
  const uses = new Map<string, number>();
  for (const { short } of parts) uses.set(short, (uses.get(short) ?? 0) + 1);
  return parts.map(({ short, long, path, kind }) =>
    fieldOf(uses.get(short) === 1 ? short : long, kind, path.length === 0 ? u : partOf(u, path)),
  );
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
