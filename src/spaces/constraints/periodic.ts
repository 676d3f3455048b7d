import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkFunction, checkOptions } from '../../base/options.js';
import { attachments, type Attachment } from '../../elements/attachments.js';
import type { Family, SpaceTree } from '../../elements/element.js';
import type { Dim, Vec } from '../../geometry/vector.js';
import type { Grid } from '../../grid/grid.js';
import { selectFacets, type GridSelection } from '../../grid/selection.js';
import { refuseDistributed } from '../distribution.js';
import { checkSpace, type FunctionSpace, type SpaceLeaf } from '../function-space.js';
import { byShape } from '../dof-table.js';
import { formatElement } from '../shape.js';
import { Constraint, inRoot, type Tie } from './constraint.js';
import { pairFacets, type CellFacet, type FacetPair } from './facet-pairs.js';
import { linkedFacets } from './linked-facets.js';

type Matrix = readonly (readonly number[])[];

/** What {@link periodic} takes. */
export interface PeriodicOptions<W extends Dim = Dim> {
  /** The boundary facets whose DOFs stay free. */
  readonly from: GridSelection<W>;
  /** The boundary facets that follow them. */
  readonly to: GridSelection<W>;
  /** Takes a point of `from` to its partner. By default it is the translation that takes one side to the other. */
  readonly map?: ((x: Vec<W>) => Readonly<Vec<W>>) | undefined;
  /** 1 by default, and −1 for an antiperiodic function. A matrix, as a list of rows, turns a vector's components. */
  readonly factor?: number | Matrix | undefined;
}

/** The options where the sides come from the grid's file. */
type FactorAlone = Pick<PeriodicOptions, 'factor'> & Partial<Readonly<Record<'from' | 'to' | 'map', undefined>>>;

/**
 * u(map(x)) = factor · u(x) on two sides with matching meshes, for a space or subspace. Edge and flux elements turn
 * with the map of themselves. Without `from` and `to`, the sides are all that `$Periodic` links in the grid's Gmsh file.
 * @example periodic(space, { from: 'x0', to: 'x1' })
 * @example periodic(space)
 */
export function periodic<D extends Dim, T extends SpaceTree, W extends Dim>(
  space: FunctionSpace<D, T, W>,
  options: NoInfer<PeriodicOptions<W>> | FactorAlone = {},
): Constraint {
  checkSpace('periodic', space);
  refuseDistributed(space, 'periodic', "make the grid with 'barchan' or 'barchan/node', on one process");
  checkOptions('periodic', options, ['from', 'to', 'map', 'factor']);
  const { grid } = space;
  const { map, factor = 1 } = options;
  if (options.from === undefined && options.to === undefined && map === undefined)
    return tieFacets(space, linkedFacets(grid), factorMatrix(space, factor));
  const side = (name: 'from' | 'to'): Int32Array => {
    const on = options[name];
    if (on === undefined)
      throw new BarchanError('invalid-argument', `periodic needs the option ${name}, as in { from: 'x0', to: 'x1' }`);
    return selectFacets(grid, on, 'boundary');
  };
  const pairs = pairFacets(grid, side('from'), side('to'), map === undefined ? map : checkedMap(map, grid.dimWorld));
  return tieFacets(space, pairs, factorMatrix(space, factor));
}

const isNumbers = (value: unknown, length: number): value is readonly number[] =>
  Array.isArray(value) && value.length === length && Array.from(value).every(Number.isFinite);

function checkedMap(map: unknown, dimWorld: number): (point: readonly number[]) => number[] {
  checkFunction('the map of periodic', map);
  return (point) => {
    const image = map([...point]);
    if (isNumbers(image, dimWorld)) return [...image];
    throw new BarchanError(
      'invalid-argument',
      `the map of periodic must give ${dimWorld} finite coordinates, not ${describe(image)} at ${describe(point)}`,
    );
  };
}

/** The factor as a matrix over the leaves. */
function factorMatrix({ leaves }: FunctionSpace, factor: unknown): Matrix {
  const { length } = leaves;
  if (Number.isFinite(factor)) return leaves.map((row) => leaves.map((leaf) => (leaf === row ? Number(factor) : 0)));
  if (!Array.isArray(factor) || factor.length !== length || !Array.from(factor).every((row) => isNumbers(row, length)))
    throw new BarchanError(
      'invalid-argument',
      `the factor of periodic must be a finite number or a ${length}×${length} matrix, not ${describe(factor)}`,
    );
  const matrix: Matrix = factor;
  if (matrix.some((row, i) => row.some((entry, j) => entry !== 0 && leaves[i]!.numbering !== leaves[j]!.numbering)))
    throw new BarchanError('invalid-constraint', 'the factor of periodic can only mix leaves of one element');
  return matrix;
}

/** Ties the DOFs on the `to` side of each pair to those on its `from` side. Only the pairing of corners counts. */
function tieFacets(space: FunctionSpace, pairs: readonly FacetPair[], factor: Matrix): Constraint {
  const { indexOf } = inRoot(space);
  const { leaves } = space;
  const ties = leaves.flatMap((leaf, row) => {
    const sources = leaves
      .map(({ indices }, column) => ({ indices, weight: factor[row]![column]! }))
      .filter(({ weight }) => weight !== 0);
    return partnersOf(space.grid, leaf, pairs).map(({ from, to, sign }): Tie => ({
      dof: indexOf(leaf.indices[to]!),
      terms: sources.map(({ indices, weight }) => [indexOf(indices[from]!), sign * weight]),
      constant: 0,
    }));
  });
  return new Constraint(space, { ties });
}

/** Two DOFs by their numbers within a leaf, with to = sign · from. */
interface Partners {
  readonly from: number;
  readonly to: number;
  readonly sign: number;
}

function partnersOf(grid: Grid, { element, numbering }: SpaceLeaf, pairs: readonly FacetPair[]): Partners[] {
  if (element.family === 'discontinuous')
    throw new BarchanError(
      'invalid-constraint',
      `${formatElement(element)} has no DOFs on facets; make a subspace without it periodic`,
    );
  const { offsets, ofCell, signs } = numbering;
  const attached = byShape(grid, (cell) => attachments(element, cell));
  const within = (cell: number, corners: readonly number[]): Attachment[] =>
    attached[grid.cells.shapes[cell]!]!.filter((entity) => entity.corners.every((corner) => corners.includes(corner)));
  const weightsIn = ({ corners }: CellFacet, { weights }: Attachment, i: number): number[] =>
    corners.map((corner) => weights[i]?.[corner] ?? 0);

  const found = new Map<string, Partners>();
  for (const { from, to } of pairs)
    for (const source of within(from.cell, from.corners)) {
      const images = source.corners.map((corner) => to.corners[from.corners.indexOf(corner)]!);
      const target = within(to.cell, images).find(({ dim }) => dim === source.dim)!;
      const turn = orientation(element.family, images, target);
      for (const i of source.functions) {
        // Partner nodes have equal weights in partner corners.
        const wanted = weightsIn(from, source, i);
        const j = target.functions.find((candidate) =>
          weightsIn(to, target, candidate).every((weight, k) => Math.abs(weight - wanted[k]!) < 1e-9),
        )!;
        const [a, b] = [offsets[from.cell]! + i, offsets[to.cell]! + j];
        const sign = signs ? turn * signs[a]! * signs[b]! : 1;
        found.set(`${ofCell[a]!} ${ofCell[b]!}`, { from: ofCell[a]!, to: ofCell[b]!, sign });
      }
    }
  return [...found.values()];
}

/** What flows out through one side flows in through the other, and an edge may run against its partner's image. */
function orientation(family: Family, images: readonly number[], target: Attachment): number {
  return family === 'raviartThomas' || (family === 'nedelec' && images[0] !== target.corners[0]) ? -1 : 1;
}
