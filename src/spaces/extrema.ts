import { reduce } from '../base/communicator.js';
import { BarchanError } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import { isScalar, type ScalarLeaf } from '../elements/element.js';
import type { ReferenceCell } from '../geometry/reference-cell.js';
import { dot, type Dim, type Vec } from '../geometry/vector.js';
import type { Invalid } from '../toolkit/index.js';
import { checkGridFunction, coefficientsOf, type GridFunction } from './grid-function.js';
import type { Point } from './local/point-set.js';
import { checkNoOn, forEachPart, type IntegralOptions } from './region.js';
import { formatTree } from './shape.js';

/** Where {@link extrema} looks: a region as the integrals take it, by default all cells. */
export type ExtremaOptions<W extends Dim = Dim> = Pick<IntegralOptions<W>, 'cells' | 'boundary' | 'facets'>;

/** What {@link extrema} finds. */
export interface Extrema<W extends Dim = Dim> {
  /** The least value, and a point that has it. */
  readonly min: { readonly value: number; readonly position: Vec<W> };
  /** The greatest value, and a point that has it. */
  readonly max: { readonly value: number; readonly position: Vec<W> };
}

const ROUNDING = 1e-12;

/**
 * The least and the greatest value that a scalar function has at the nodes of its elements. Up to degree 1 these are
 * its true extrema; one of a higher degree may go beyond them between the nodes.
 * @example const { value, position } = extrema(u, { cells: 'chip' }).max;
 */
export function extrema<W extends Dim>(
  u: Invalid<'extrema needs a scalar function, such as u.child(0)'> | GridFunction<Dim, ScalarLeaf, W>,
  options?: ExtremaOptions<NoInfer<W>>,
): Extrema<W>;
export function extrema(u: unknown, options: ExtremaOptions = {}): unknown {
  checkGridFunction('extrema', u);
  checkNoOn('extrema', options);
  checkOptions('extrema', options, ['cells', 'boundary', 'facets']);
  const { tree } = u.space;
  if (tree.kind !== 'leaf' || !isScalar(tree.data))
    throw new BarchanError(
      'space-mismatch',
      `extrema needs a scalar function, not one of ${formatTree(tree)}; take a component with u.child, or project one`,
    );
  return { min: extremum(u, options, -1), max: extremum(u, options, 1) };
}

/** Where sign · u is greatest. */
function extremum(u: GridFunction, options: ExtremaOptions, sign: 1 | -1): { value: number; position: number[] } {
  const { grid, degree, dimWorld, leaves } = u.space;
  const { bases, numbering, indices } = leaves[0]!;
  const coefficients = coefficientsOf('the function given to extrema', u, u.space);
  const position = new Float64Array(dimWorld);
  let best = -Infinity;
  forEachPart('extrema', grid, 0, { ...options, quadratureOrder: 0 }, (points) => {
    const { cell, set } = points[0]!;
    bases[cell.shapeId]!.functionals.forEach((functional, i) => {
      const value = sign * coefficients[indices[numbering.ofCell[numbering.offsets[cell.index]! + i]!]!]!;
      const { local } = functional[0]!;
      if (value <= best || (degree > 0 && set.facet !== undefined && !isOnFacet(cell.reference, set.facet, local)))
        return;
      best = value;
      position.set(degree > 0 ? placeOf(points[0]!, local) : points[0]!.position);
    });
  });
  const communicator = grid.partition?.communicator;
  if (communicator) {
    const own = best;
    best = reduce(communicator, own, 'max');
    if (reduce(communicator, own === best ? communicator.rank : Infinity, 'min') !== communicator.rank)
      position.fill(0);
    communicator.allReduce(position, 'sum');
  }
  return { value: sign * best, position: [...position] };
}

function isOnFacet(
  { vertices, facets, facetNormals }: ReferenceCell,
  facet: number,
  local: readonly number[],
): boolean {
  const normal = facetNormals[facet]!;
  return Math.abs(dot(normal, local) - dot(normal, vertices[facets[facet]![0]!]!)) < ROUNDING;
}

function placeOf({ cell }: Point, local: readonly number[]): number[] {
  const { grid } = cell.scope;
  const map = grid.cellMap(cell.index);
  map.evaluate(local);
  return Array.from(map.position).slice(0, grid.dimWorld);
}
