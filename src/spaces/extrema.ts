import { reduce } from '../base/communicator.js';
import { BarchanError } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import { isScalar, type ScalarLeaf } from '../elements/element.js';
import type { ReferenceCell } from '../geometry/reference-cell.js';
import { dot, type Dim, type Vec } from '../geometry/vector.js';
import { selectCells } from '../grid/selection.js';
import type { Invalid, Power } from '../toolkit/index.js';
import { checkGridFunction, coefficientsOf, type GridFunction } from './grid-function.js';
import type { CellCursor } from './local/cell-cursor.js';
import type { Point } from './local/point-set.js';
import { checkNoOn, forEachPart, warnOfUndefined, type IntegralOptions } from './region.js';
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
 * its true extrema; one of a higher degree may go beyond them between the nodes. For a vector, which is a power of a
 * scalar element, they are those of its Euclidean length; that may be less between the nodes at degree 1 too.
 * @example const { value, position } = extrema(u, { cells: 'chip' }).max;
 */
export function extrema<W extends Dim>(
  u:
    | Invalid<'extrema needs a scalar function or a power of scalars, such as u.child(0)'>
    | GridFunction<Dim, ScalarLeaf | Power<ScalarLeaf, number>, W>,
  options?: ExtremaOptions<NoInfer<W>>,
): Extrema<W>;
export function extrema(u: unknown, options: ExtremaOptions = {}): unknown {
  checkGridFunction('extrema', u);
  checkNoOn('extrema', options);
  checkOptions('extrema', options, ['cells', 'boundary', 'facets']);
  const { tree } = u.space;
  const component = tree.kind === 'power' ? tree.child : tree;
  if (component.kind !== 'leaf' || !isScalar(component.data))
    throw new BarchanError(
      'space-mismatch',
      `extrema needs a scalar function or a power of scalars, not one of ${formatTree(tree)}; ` +
        'take a part with u.child, or project it onto such a space',
    );
  warnOfUndefined('extrema', u.space.grid, options);
  const values = nodalValues(u);
  return { min: extremum(u, values, options, -1), max: extremum(u, values, options, 1) };
}

/** The value of a scalar, or the length of a vector, at each node. */
function nodalValues(u: GridFunction): Float64Array {
  const { tree, leaves } = u.space;
  const coefficients = coefficientsOf('the function given to extrema', u, u.space);
  return Float64Array.from(leaves[0]!.indices, (dof, node) =>
    tree.kind === 'leaf'
      ? coefficients[dof]!
      : Math.hypot(...leaves.map(({ indices }) => coefficients[indices[node]!]!)),
  );
}

/** Where sign · values is greatest. */
function extremum(
  u: GridFunction,
  values: Float64Array,
  options: ExtremaOptions,
  sign: 1 | -1,
): { value: number; position: number[] } {
  const { grid, degree, dimWorld, leaves } = u.space;
  const { bases, numbering } = leaves[0]!;
  const position = new Float64Array(dimWorld);
  let best = -Infinity;
  const search = (point: Point, cell: CellCursor, facet: number | undefined): void => {
    bases[cell.shapeId]!.functionals.forEach((functional, i) => {
      const value = sign * values[numbering.ofCell[numbering.offsets[cell.index]! + i]!]!;
      const { local } = functional[0]!;
      if (value <= best || (degree > 0 && facet !== undefined && !isOnFacet(cell.reference, facet, local))) return;
      best = value;
      position.set(degree > 0 ? placeOf(cell, local) : point.position);
    });
  };
  const kept = options.cells === undefined ? undefined : new Set(selectCells(grid, options.cells));
  forEachPart('extrema', grid, 0, { ...options, quadratureOrder: 0 }, ([point]) => {
    const { inside, outside, facet } = point!.set;
    search(point!, inside.cell, facet);
    // A discontinuous function has other values on the far side of a facet.
    if (!outside || kept?.has(outside.cell.index) === false) return;
    const { reference } = outside.cell;
    const farFacet = reference.facets.findIndex((_, k) => isOnFacet(reference, k, outside.at.points[0]!));
    search(point!, outside.cell, farFacet);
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

function placeOf(cell: CellCursor, local: readonly number[]): number[] {
  const { grid } = cell.scope;
  const map = grid.cellMap(cell.index);
  map.evaluate(local);
  return Array.from(map.position).slice(0, grid.dimWorld);
}
