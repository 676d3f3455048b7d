import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import type { SpaceTree } from '../elements/element.js';
import { referenceCell, referenceCells, type CellShape } from '../geometry/reference-cell.js';
import type { Dim } from '../geometry/vector.js';
import type { Grid } from '../grid/grid.js';
import { pathsEqual, reverse } from '../toolkit/index.js';
import { checkDofIndex, DOFIndex, type MaxDepth } from './dof-index.js';
import { checkSpace, type FunctionSpace, type SpaceLeaf } from './function-space.js';

/**
 * The index of each DOF of a space, in the order of its coefficients. Given a cell's number, those of that cell, leaf
 * after leaf and within a leaf by entity.
 * @example dofIndices(space, 0).map(String) // ['point 0: 0', 'point 1: 0', 'point 3: 0']
 */
export function dofIndices<T extends SpaceTree>(
  space: FunctionSpace<Dim, T, Dim>,
  cell?: number,
): DOFIndex<Extract<MaxDepth<T>, number>>[];
export function dofIndices(space: FunctionSpace, cell?: number): DOFIndex[] {
  checkSpace('dofIndices', space);
  const { grid, leaves } = space;
  const depth = depthOf(space);
  if (cell === undefined) {
    const all = new Array<DOFIndex>(space.size);
    for (const leaf of leaves) leaf.indices.forEach((index, dof) => (all[index] = nameOf(grid, depth, leaf, dof)));
    return all;
  }
  if (!Number.isInteger(cell) || cell < 0 || cell >= grid.cellCount)
    throw new BarchanError('index-out-of-range', `there is no cell ${describe(cell)} in a grid of ${grid.cellCount}`);
  return leaves.flatMap((leaf) => {
    const { ofCell, offsets } = leaf.numbering;
    const dofs = ofCell.slice(offsets[cell], offsets[cell + 1]).sort();
    return Array.from(dofs, (dof) => nameOf(grid, depth, leaf, dof));
  });
}

/**
 * Where the orderings of a space put a DOF among the coefficients.
 * @example u.coefficients[coefficientIndex(space, new DOFIndex(1, ['point', 4], [0]))] // the value at vertex 4
 */
export function coefficientIndex<T extends SpaceTree>(
  space: FunctionSpace<Dim, T, Dim>,
  dof: NoInfer<DOFIndex<Extract<MaxDepth<T>, number>>>,
): number;
export function coefficientIndex(space: FunctionSpace, dof: unknown): number {
  checkSpace('coefficientIndex', space);
  checkDofIndex('coefficientIndex', dof, depthOf(space));
  const absent = (reason: string): BarchanError =>
    new BarchanError('index-out-of-range', `the space has no DOF "${dof.toString()}": ${reason}`);
  const [shape, entity] = dof.entityIndex;
  const [onEntity, ...upwards] = dof.treeIndex;
  const path = reverse(upwards);
  const leaf = space.leaves.find((candidate) => pathsEqual(candidate.path, path));
  if (!leaf || onEntity === undefined) throw absent('its tree index leads to no leaf');
  const { dim } = referenceCell(shape);
  const first = leaf.numbering.firstOnEntity[dim];
  if (!first) throw absent(`that leaf has none on a ${shape}`);
  if (entity >= first.length - 1 || shapeOf(space.grid, dim, entity) !== shape)
    throw absent(`the grid has no such ${shape}`);
  const count = first[entity + 1]! - first[entity]!;
  if (onEntity >= count) throw absent(`that leaf has ${count} there`);
  return leaf.indices[first[entity]! + onEntity]!;
}

const depthOf = ({ leaves }: FunctionSpace): number =>
  1 + leaves.reduce((depth, { path }) => Math.max(depth, path.length), 0);

/** The index of a DOF that is given by its number within its leaf. */
function nameOf(grid: Grid, depth: number, { numbering, path }: SpaceLeaf, dof: number): DOFIndex {
  const dim = numbering.firstOnEntity.findIndex((first) => first !== undefined && dof < first.at(-1)!);
  const first = numbering.firstOnEntity[dim]!;
  const entity = lastUpTo(first, dof);
  return new DOFIndex(depth, [shapeOf(grid, dim, entity), entity], [dof - first[entity]!, ...reverse(path)]);
}

/** The last place in an ascending list whose entry is at most `value`, which lies below the list's last entry. */
function lastUpTo(ascending: Int32Array, value: number): number {
  let [low, high] = [0, ascending.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (ascending[middle]! <= value) low = middle;
    else high = middle;
  }
  return low;
}

function shapeOf(grid: Grid, dim: number, entity: number): CellShape {
  if (dim < 2) return dim === 0 ? 'point' : 'line';
  if (dim === grid.dim) return referenceCells[grid.cells.shapes[entity]!]!.shape;
  const { cells, offsets, ofCell } = grid.facets;
  const cell = cells[2 * entity]!;
  const local = ofCell.indexOf(entity, offsets[cell]) - offsets[cell]!;
  return referenceCells[grid.cells.shapes[cell]!]!.facetShapes[local]!;
}
