/* The first coarse level of elements of higher degree, or of discontinuous ones: the continuous linear functions. */
import type { Task } from '../../base/progress.js';
import type { CsrMatrix } from '../csr-matrix.js';
import { gather, identity, nodesAmong, submatrix } from '../packed/locality.js';
import type { LinearMap } from '../solver.js';
import type { Level } from './level.js';
import type { Coarsening, SmoothModes } from './smooth-modes.js';
import { jacobiPair, spectrumOf } from './spectrum.js';

const LANCZOS_STEPS = 8;
/** Below this, the block of the other unknowns is too hard for the smoother, as in cells that are stretched tenfold. */
const LEAST_EIGENVALUE = 0.04;

/** Nothing if the smoother cannot do the rest. The coarse unknowns follow `order`. */
export function* lowerDegree(
  level: Level,
  matrix: LinearMap,
  modes: SmoothModes,
  linearPart: CsrMatrix,
  order: Int32Array,
): Task<Coarsening | undefined> {
  const isKept = linearPart.diagonal();
  const kept = order.filter((i) => isKept[i] !== 0 && level.inverseDiagonal[i]! > 0);
  if (kept.length === 0) return undefined;
  // Aggregation copes with stretched cells, but not with the penalties of a discontinuous element.
  if (!isDiscontinuous(linearPart, kept.length)) {
    const inverseDiagonal = level.inverseDiagonal.map((entry, i) => (isKept[i] === 0 ? entry : 0));
    const { least } = yield* spectrumOf(jacobiPair({ A: matrix, inverseDiagonal }), LANCZOS_STEPS);
    if (least < LEAST_EIGENVALUE) return undefined;
  }
  const nodeOf = nodesAmong(modes.nodeOf, kept);
  return {
    kept,
    P: submatrix(linearPart, identity(linearPart.rows), kept),
    coarseModes: {
      vectors: modes.vectors.map((vector) => gather(vector, kept)),
      nodeOf,
      nodeCount: nodeOf.at(-1)! + 1,
    },
  };
}

/** Whether the vertices have several unknowns each, which copy the one that is kept. */
function isDiscontinuous({ values }: CsrMatrix, kept: number): boolean {
  let copies = 0;
  for (let k = 0; k < values.length; k++) if (values[k]! > 1 - 1e-9) copies++;
  return copies > 1.5 * kept;
}
