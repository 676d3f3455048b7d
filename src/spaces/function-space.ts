import { allocate } from '../base/allocate.js';
import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import { basisOf } from '../elements/basis-of.js';
import type { Basis } from '../elements/basis.js';
import { isFiniteElement, type SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import { checkGrid, type Grid } from '../grid/grid.js';
import { child, forEachLeafNode, join, TreeData } from '../toolkit/index.js';
import type { Checked, Child, PathProblem, PathStep } from '../toolkit/index.js';
import { childIndex, isTree } from '../toolkit/tree/node.js';
import { checkPath } from '../toolkit/tree/path.js';
import { byShape, cellOffsets, type DofTable } from './dof-table.js';
import { checkSpaceFits, checkTreeSize } from './forecast.js';
import { numberDofs, type Numbering } from './numbering.js';
import { formatOrderings, orderTree, type OrderedLeaf } from './ordering.js';
import { formatShape, formatTree, type SpaceShape } from './shape.js';

export interface SpaceLeaf extends OrderedLeaf {
  readonly path: readonly number[];
  /** By the id of the cell's shape. */
  readonly bases: readonly Basis[];
}

/** Where a subspace lies in the space that it was taken from. */
interface Embedding {
  readonly root: FunctionSpace;
  readonly path: readonly number[];
}

/** The functions that a tree of finite elements spans on a grid. */
export class FunctionSpace<
  out D extends Dim = Dim,
  out T extends SpaceTree = SpaceTree,
  out W extends Dim = D,
> implements SpaceShape<D, T, W> {
  /** The grid that its functions live on. */
  readonly grid: Grid<D, W>;
  /** Its finite elements. */
  readonly tree: T;
  /** The dimension of the cells. */
  readonly dim: D;
  /** The number of coordinates of a point. */
  readonly dimWorld: W;
  /** The number of DOFs, constrained ones included. */
  readonly size: number;
  /** @internal The tables of each leaf, by its path. */
  readonly byLeaf: TreeData<SpaceTree, SpaceLeaf, true>;
  /** @internal The same tables depth first, for loops. */
  readonly leaves: readonly SpaceLeaf[];
  /** @internal The highest of the leaves. */
  readonly degree: number;
  /** @internal */
  readonly embedding: Embedding | undefined;
  private readonly numberings: Map<string, Numbering>;
  private table: DofTable | undefined;

  /** @internal */
  constructor(grid: Grid<D, W>, tree: T, embedding?: Embedding) {
    this.grid = grid;
    this.tree = tree;
    this.dim = grid.dim;
    this.dimWorld = grid.dimWorld;
    this.embedding = embedding;
    this.numberings = embedding?.root.numberings ?? new Map<string, Numbering>();
    const { size, leaves } = orderTree(tree, (element) =>
      memo(this.numberings, `${element.family} ${element.degree}`, () => numberDofs(grid, element)),
    );
    this.size = size;
    let next = 0;
    this.byLeaf = new TreeData<SpaceTree, SpaceLeaf, true>(
      tree,
      ({ node, path }) => ({ ...leaves[next++]!, path, bases: byShape(grid, (cell) => basisOf(node.data, cell)) }),
      { leafOnly: true },
    );
    this.leaves = Array.from(this.byLeaf, ([, leaf]) => leaf);
    this.degree = highestDegree(leaves);
  }

  /** @internal */
  get describedAs(): string {
    return 'a function space';
  }

  /** @internal The DOFs of each cell, leaf after leaf. */
  get dofs(): DofTable {
    return (this.table ??= this.leaves.length === 1 ? this.leaves[0]!.numbering : joinTables(this));
  }
}

export const highestDegree = (leaves: readonly OrderedLeaf[]): number =>
  leaves.reduce((highest, { element }) => Math.max(highest, element.degree), -Infinity);

/** @internal The number of shape functions on a cell, by the id of its shape. */
export const localSizes = ({ grid, leaves }: FunctionSpace): number[] =>
  byShape(grid, ({ id }) => leaves.reduce((sum, { bases }) => sum + bases[id]!.size, 0));

function joinTables(space: FunctionSpace): DofTable {
  const { grid, leaves, size } = space;
  const offsets = cellOffsets(grid, localSizes(space));
  const ofCell = allocate(Int32Array, offsets[grid.cellCount]!, 'the table of DOFs');
  const signs = leaves.some(({ numbering }) => numbering.signs)
    ? allocate(Int8Array, ofCell.length, 'the table of DOFs')
    : undefined;
  const next = offsets.slice();
  for (const leaf of leaves) appendLeaf(leaf, next, ofCell, signs);
  return { count: size, offsets, ofCell, signs };
}

/** Enters a leaf's DOFs for each cell from `next[cell]`, which is moved on. */
function appendLeaf(leaf: SpaceLeaf, next: Int32Array, ofCell: Int32Array, signs: Int8Array | undefined): void {
  const { indices } = leaf;
  const { offsets, ofCell: own, signs: ownSigns } = leaf.numbering;
  for (let cell = 0, k = 0; cell < offsets.length - 1; cell++) {
    let at = next[cell]!;
    for (const end = offsets[cell + 1]!; k < end; k++, at++) {
      ofCell[at] = indices[own[k]!]!;
      if (signs !== undefined) signs[at] = ownSigns?.[k] ?? 1;
    }
    next[cell] = at;
  }
}

export function checkSpaceTree(tree: unknown): asserts tree is SpaceTree {
  const data: unknown[] = [];
  if (isTree(tree)) {
    checkTreeSize(tree);
    forEachLeafNode(tree, ({ node }) => void data.push(node.data));
  }
  if (data.length === 0 || !data.every(isFiniteElement))
    throw new BarchanError(
      'invalid-argument',
      `a space needs a tree whose leaves are finite elements, such as lagrange(1), not ${describe(tree)}`,
    );
}

export function checkSpace(owner: string, space: unknown): asserts space is FunctionSpace {
  if (!(space instanceof FunctionSpace))
    throw new BarchanError('invalid-argument', `${owner} takes a space from functionSpace, not ${describe(space)}`);
}

/**
 * The space that `tree` spans on `grid`.
 * @example functionSpace(grid, composite(named('velocity', power(lagrange(2), 2)), named('pressure', lagrange(1))))
 */
export function functionSpace<D extends Dim, T extends SpaceTree, W extends Dim = D>(
  grid: Grid<D, W>,
  tree: T,
): FunctionSpace<D, T, W> {
  checkGrid('functionSpace', grid);
  checkSpaceTree(tree);
  checkSpaceFits(grid, tree);
  return new FunctionSpace(grid, tree);
}

/**
 * The part of a space under one node of its tree, by a path of indices and names. It numbers its DOFs from 0, and a
 * constraint on it acts on the whole space.
 * @example subspace(flow, ['velocity', 0])
 */
export function subspace<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  const P extends readonly PathStep[] | PathStep,
>(
  space: FunctionSpace<D, T, W>,
  path: Checked<P, PathProblem<T, P>>,
): FunctionSpace<D, Extract<Child<T, P>, SpaceTree>, W>;
export function subspace(space: FunctionSpace, path: unknown): FunctionSpace {
  checkSpace('subspace', space);
  return subspaceAt(space, path as readonly PathStep[]);
}

export function subspaceAt(space: FunctionSpace, steps: readonly PathStep[]): FunctionSpace {
  checkPath(steps);
  const path = [...pathOf(space)];
  let node = space.tree;
  for (const step of steps) {
    path.push(childIndex(node, step));
    node = child(node, [step]);
  }
  return new FunctionSpace(space.grid, node, { root: rootOf(space), path });
}

export const rootOf = (space: FunctionSpace): FunctionSpace => space.embedding?.root ?? space;

export const pathOf = (space: FunctionSpace): readonly number[] => space.embedding?.path ?? [];

/** Whether the node at `path` is that at `start`, or lies under it. */
export const startsWith = (path: readonly number[], start: readonly number[]): boolean =>
  start.every((step, i) => step === path[i]);

/** The index in `whole` of each DOF of `part`, which is that space or a subspace of it. */
export function indicesWithin(part: FunctionSpace, whole: FunctionSpace): Int32Array {
  const path = pathOf(part).slice(pathOf(whole).length);
  const within = allocate(Int32Array, part.size, 'the table of DOFs');
  for (const leaf of part.leaves) {
    const { indices } = whole.byLeaf.get(join(path, leaf.path));
    for (let i = 0; i < indices.length; i++) within[leaf.indices[i]!] = indices[i]!;
  }
  return within;
}

/** Whether two spaces have the same DOFs in the same order. */
export function isSameSpace(a: FunctionSpace, b: FunctionSpace): boolean {
  if (a === b) return true;
  return (
    a.grid === b.grid &&
    formatTree(a.tree) === formatTree(b.tree) &&
    formatOrderings(a.tree) === formatOrderings(b.tree)
  );
}

/** Refuses `what`, which belongs to `given`, where one of `wanted` is needed. */
export function checkSameSpace(what: string, given: FunctionSpace, wanted: FunctionSpace): void {
  if (isSameSpace(given, wanted)) return;
  const [a, b] = [formatShape(given), formatShape(wanted)];
  const other =
    a !== b ? `${a}, not to ${b}` : `a space ${given.grid === wanted.grid ? 'in another ordering' : 'on another grid'}`;
  throw new BarchanError('space-mismatch', `${what} belongs to ${other}`);
}
