/*
 * Smoothed aggregation for a solid, in dense blocks on the packed matrix. It is the method of the files beside this folder,
 * with a block of Jacobi for the diagonal, and looks up one place for each block where those do for each entry.
 */
import type { Task } from '../../../base/progress.js';
import type { CsrMatrix } from '../../csr-matrix.js';
import { startsOfGroups } from '../../groups.js';
import { gather, nodesAmong } from '../../packed/locality.js';
import type { PackedMatrix } from '../../packed/packed-matrix.js';
import { buildByRows } from '../../sparse-row.js';
import { aggregate } from '../aggregation.js';
import type { PackedSmoother } from '../chebyshev.js';
import type { SmoothModes } from '../smooth-modes.js';
import type { Descent } from '../smoother.js';
import { hasStalled, tentativeProlongator } from '../tentative-prolongator.js';
import { BlockProlongator } from './block-prolongator.js';
import { addProduct, BLOCK, WIDTH } from './block-sum.js';

/** Whether the modes may be those of a solid. */
export const areSolid = ({ vectors }: SmoothModes): boolean => vectors.length >= 3 && vectors.length <= WIDTH;

/** The smoother's matrix must be in blocks of three. Nothing if it cannot be coarsened. */
export function* solidDescent(
  smoother: PackedSmoother,
  given: SmoothModes,
  magnitudes: Float64Array,
): Task<Descent | undefined> {
  const { matrix, largest } = smoother;
  const { rows } = matrix.arrangement;
  // A gap belongs to the node of its group.
  const nodeOf = nodesAmong(
    given.nodeOf,
    rows.map((_, place) => rows[place - (place % 3)]!),
  );
  const modes = { vectors: given.vectors.map((vector) => gather(vector, rows)), nodeOf, nodeCount: nodeOf.at(-1)! + 1 };
  const { T, coarse } = tentativeProlongator(modes, aggregate(yield* nodeMatrix(matrix, modes)));
  if (hasStalled(T.columns, matrix.rows)) return undefined;
  const P = yield* BlockProlongator.smoothed(matrix, 4 / 3 / largest, T, coarse);
  return {
    A: yield* P.galerkinProduct(matrix, coarse),
    modes: coarse,
    magnitudes: P.restrictSquares(gather(magnitudes, rows)),
    around: (below) => smoother.through(P, below),
  };
}

/** As in smooth-modes.ts. */
function nodeMatrix(A: PackedMatrix, { vectors, nodeOf, nodeCount }: SmoothModes): Task<CsrMatrix> {
  const firstRow = startsOfGroups(nodeOf, nodeCount);
  const blocks = new Float64Array(WIDTH * nodeOf.length);
  vectors.forEach((vector, mode) => {
    for (let i = 0; i < vector.length; i++) blocks[WIDTH * i + mode] = vector[i]!;
  });
  const product = new Float64Array(BLOCK);
  return buildByRows(nodeCount, nodeCount, (node, row) => {
    const { firstTile, indices, values } = A.arrays;
    row.count = 0;
    for (let group = firstRow[node]! / 3; group < firstRow[node + 1]! / 3; group++)
      for (let tile = firstTile[group]!; tile < firstTile[group + 1]!; tile++) {
        addProduct(product, 0, values, 9 * tile, 3, 1, 3, blocks, WIDTH * indices[tile]!);
        let sum = 0;
        for (let k = 0; k < BLOCK; k++) {
          sum += blocks[BLOCK * group + k]! * product[k]!;
          product[k] = 0;
        }
        row.add(nodeOf[indices[tile]!]!, sum);
      }
  });
}
