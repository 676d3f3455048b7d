import { nodalBasis } from '../geometry/nodal-basis.js';
import type { ReferenceCell } from '../geometry/reference-cell.js';
import { basisOf } from './basis-of.js';
import type { FiniteElement } from './element.js';

/** The shape functions that belong to one vertex, edge or face of a reference cell, or to its inside. */
export interface Attachment {
  readonly dim: number;
  /** The entity's place in the cell's `entities[dim]`. */
  readonly entity: number;
  readonly corners: readonly number[];
  readonly functions: readonly number[];
  /** For Lagrange elements, `weights[i][corner]` is that corner's vertex function at node `i`. */
  readonly weights: readonly (readonly number[])[];
}

/** Every entity of `cell` that carries shape functions of `element`. */
export function attachments(element: FiniteElement, cell: ReferenceCell): Attachment[] {
  const all = Array.from({ length: basisOf(element, cell).size }, (_, i) => i);
  const on = (dim: number, functionsOf: (entity: number, corners: readonly number[]) => number[]): Attachment[] =>
    cell.entities[dim]!.map((corners, entity) => ({
      dim,
      entity,
      corners,
      functions: functionsOf(entity, corners),
      weights,
    }));
  const weights = element.family === 'lagrange' ? vertexWeights(cell, element.degree) : [];
  if (element.family === 'discontinuous') return on(cell.dim, () => all);
  if (element.family === 'nedelec') return on(1, (edge) => [edge]);
  if (element.family === 'raviartThomas') return on(cell.dim - 1, (facet) => [facet]);

  // A node lies inside the entity whose corners are exactly those with a weight in it.
  const inside = (_: number, corners: readonly number[]): number[] =>
    all.filter((i) => weights[i]!.every((weight, corner) => weight > 1e-9 === corners.includes(corner)));
  return cell.entities.flatMap((_, dim) => on(dim, inside)).filter(({ functions }) => functions.length > 0);
}

function vertexWeights(cell: ReferenceCell, degree: number): number[][] {
  const linear = nodalBasis(cell.shape, 1);
  const values = new Float64Array(linear.size);
  const gradients = new Float64Array(linear.size * cell.dim);
  return nodalBasis(cell.shape, degree).nodes.map((node) => {
    linear.evaluate(node, values, gradients);
    return [...values];
  });
}

/** The shape functions on an entity and on its own boundary: those that a Dirichlet condition there fixes. */
export function functionsOnClosure(attached: readonly Attachment[], corners: readonly number[]): number[] {
  return attached
    .filter((attachment) => attachment.corners.every((corner) => corners.includes(corner)))
    .flatMap(({ functions }) => functions);
}
