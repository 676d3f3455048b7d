/* The constants and rigid motions that neither constraints nor the operator resist. */
import type { DiscreteProblem } from '../assembly/grid/discrete-problem.js';
import { describe, rounded } from '../base/describe.js';
import type { Labels } from '../base/disjoint-sets.js';
import { memo } from '../base/memo.js';
import { isScalar } from '../elements/element.js';
import { blocksOf, isOneBlock } from '../grid/blocks.js';
import type { Grid } from '../grid/grid.js';
import type { LinearMap } from '../linalg/solver.js';
import { piecesOf } from '../spaces/constraints/connection.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { childWords, placeOfDof, positionWords } from './places.js';
import { PiecewiseKernel, type Combinations } from './piecewise-kernel.js';
import { reductionsOf } from './reductions.js';
import { constantOn, rigidBodyModes } from './space-hints.js';

type Leaves = FunctionSpace['leaves'];
type Problem = Pick<DiscreteProblem, 'trial' | 'constraints' | 'hints'>;

/** Each block at a hinge costs some products with the matrix, so no more than these are tried. */
const MOST_BLOCKS = 16;

/** What a problem leaves free. */
export interface FreeMotion {
  readonly cause: string;
  readonly cure: string;
  /** A free constant or translation, as a function. There is none if the body can only rotate. */
  readonly shift: Float64Array | undefined;
  /** Whether the grid has other pieces, to which this one may have been meant to be joined. */
  readonly isOnOnePiece: boolean;
}

/** The first level or rigid motion that the reduced matrix `A` leaves free, on any piece of the grid. */
export function findFreeMotion({ trial: space, constraints, hints }: Problem, A: LinearMap): FreeMotion | undefined {
  for (const leaves of vectorsAndScalars(space)) {
    const isVector = leaves.length > 1;
    const modes = isVector ? rigidBodyModes(space, leaves) : [constantOn(space, leaves)];
    const pieces = piecesOf(space, leaves, constraints.ties);
    const kernel = new PiecewiseKernel(A, constraints, reductionsOf(space), pieces);
    const all = kernel.within(modes);
    const piece = all.findIndex(({ length }) => length > 0);
    if (piece < 0) continue;

    const isOnOnePiece = pieces.count > 1;
    const where =
      childWords(leaves[0]!.path.slice(0, isVector ? -1 : undefined)) +
      (isOnOnePiece
        ? ` on one of the grid's ${pieces.count} separate pieces${placeOfDof(space, pieces.of.indexOf(piece))}`
        : '');
    const shifts = kernel.within(modes.slice(0, leaves.length))[piece]!;
    const shift = shifts[0] && translation(modes, shifts[0], pieces, piece);
    const words =
      !isVector && !hints.rigidBodyModes
        ? freeLevel(where)
        : freeBody(where, shifts, all[piece]!.length - shifts.length, hints.rigidBodyModes === true);
    return { ...words, shift, isOnOnePiece };
  }
  return undefined;
}

/**
 * Names a part of a body that touches the rest at a vertex or an edge only, and can rotate there. Where `A` is known
 * to be singular, the joint alone is proof enough: several such parts may form a mechanism.
 */
export function findHinge(
  { trial: space, constraints }: Problem,
  A: LinearMap,
  isSingular: boolean,
): string | undefined {
  const { grid } = space;
  const bodies = vectorsAndScalars(space).filter(
    ([first, second]) => second !== undefined && first!.element.family === 'lagrange',
  );
  if (bodies.length === 0 || grid.partition || isOneBlock(grid)) return undefined;
  const blocks = blocksOf(grid);
  const joints = jointsOf(grid, blocks);
  const hinge = (vertex: number): string =>
    `parts of the body are joined only at a vertex or an edge, at ${positionWords(grid.vertex(vertex))}. That is a ` +
    'hinge, about which they can rotate, so the displacement is not determined. Join them across whole facets, or ' +
    'support each';
  for (const leaves of joints.size > 0 ? bodies : []) {
    const modes = rigidBodyModes(space, leaves);
    for (const [block, vertex] of [...joints].slice(0, MOST_BLOCKS)) {
      const kernel = new PiecewiseKernel(A, constraints, reductionsOf(space), dofsIn(space, leaves, blocks, block));
      if (kernel.within(modes)[0]!.length > 0) return hinge(vertex);
    }
  }
  const [first] = joints.values();
  return isSingular && first !== undefined ? hinge(first) : undefined;
}

/** The scalar leaves: together where siblings could be a displacement, and else one by one. */
function vectorsAndScalars({ leaves, dimWorld }: FunctionSpace): Leaves[] {
  const siblings = new Map<string, Leaves[number][]>();
  for (const leaf of leaves)
    if (isScalar(leaf.element)) memo(siblings, leaf.path.slice(0, -1).join(), () => []).push(leaf);
  return [...siblings.values()].flatMap((field) =>
    field.length === dimWorld && field.every(({ numbering }) => numbering === field[0]!.numbering)
      ? [field]
      : field.map((leaf) => [leaf]),
  );
}

function translation(modes: Float64Array[], weights: readonly number[], { of }: Labels, piece: number): Float64Array {
  return modes[0]!.map((_, dof) =>
    of[dof] === piece ? weights.reduce((sum, weight, axis) => sum + weight * modes[axis]![dof]!, 0) : 0,
  );
}

/** For each block that shares a vertex with another, one such vertex. */
function jointsOf({ cellCount, vertexCount, cells: { offsets, vertices } }: Grid, blocks: Labels): Map<number, number> {
  const joints = new Map<number, number>();
  const firstBlock = new Int32Array(vertexCount).fill(-1);
  for (let cell = 0; cell < cellCount; cell++)
    for (const vertex of vertices.subarray(offsets[cell], offsets[cell + 1])) {
      if (firstBlock[vertex]! < 0) firstBlock[vertex] = blocks.of[cell]!;
      else if (firstBlock[vertex] !== blocks.of[cell])
        joints.set(blocks.of[cell]!, vertex).set(firstBlock[vertex]!, vertex);
    }
  return joints;
}

function dofsIn({ size, grid }: FunctionSpace, leaves: Leaves, blocks: Labels, block: number): Labels {
  const of = new Int32Array(size).fill(-1);
  for (const { indices, numbering } of leaves)
    for (let cell = 0; cell < grid.cellCount; cell++)
      if (blocks.of[cell] === block)
        for (let k = numbering.offsets[cell]!; k < numbering.offsets[cell + 1]!; k++)
          of[indices[numbering.ofCell[k]!]!] = 0;
  return { of, count: 1 };
}

const LEVEL_CURE =
  'A term that is some 10¹² times weaker than the others in its cells is lost in rounding, and holds nothing. ' +
  'Give a Dirichlet value, a Robin term or a reaction, or constrain it with zeroMean';

type Words = Pick<FreeMotion, 'cause' | 'cure'>;

function freeLevel(where: string): Words {
  return {
    cause: `nothing fixes the level of the solution${where}, so any constant could be added to it`,
    cure: LEVEL_CURE,
  };
}

/** `shifts` is an orthonormal basis of the free translations. Without the hint, the field may be no displacement. */
function freeBody(where: string, shifts: Combinations, rotations: number, isBody: boolean): Words {
  const axes = ['x', 'y', 'z'].filter((_, axis) => Math.hypot(...shifts.map((shift) => shift[axis] ?? 0)) > 1 - 1e-9);
  const directions = shifts.map((shift) => describe(shift.map((part) => rounded(Number(part.toFixed(9)), 3))));
  const along = axes.length === shifts.length ? `in ${axes.join(' and ')}` : `along ${directions.join(' and ')}`;
  const motions = [...(shifts.length > 0 ? [`move ${along}`] : []), ...(rotations > 0 ? ['rotate'] : [])].join(
    ', and to ',
  );
  if (!isBody)
    return {
      cause: `the solution${where} is not determined: taken as a vector, it is free to ${motions}`,
      cure: LEVEL_CURE,
    };
  return {
    cause: `the supports leave the body free to ${motions}${where}, so its displacement is not determined`,
    cure: 'Add a support against that, such as a Dirichlet value; under a balanced load, one at a point bears no force',
  };
}
