import type { Task } from '../../base/progress.js';
import type { CsrMatrix } from '../csr-matrix.js';
import { LinearSystem } from '../linear-system.js';
import { matrixPreconditioner } from '../matrix-preconditioner.js';
import { prepareMultigrid } from '../multigrid/multigrid.js';
import { gather, scatter } from '../packed/locality.js';
import { PackedMatrix } from '../packed/packed-matrix.js';
import { asItIs } from '../packed/tiles.js';
import type { LinearMap, Preconditioner, PreparedPreconditioner, SolverHints } from '../solver.js';
import { addScaled, norm } from '../vectors.js';
import { findMultipliers, hintsAmong, split, type Blocks } from './blocks.js';
import { convectiveInverse } from './convective-block.js';
import { schurInverse, unsuited } from './schur.js';

/** For GMRES on a saddle point [F G; H C]: approximates the inverse of [F G; 0 −S], with the Schur complement S. */
export function blockPreconditioner(): Preconditioner {
  return matrixPreconditioner('a block preconditioner', prepare);
}

type Pair = readonly [primary: Float64Array, multipliers: Float64Array];

function* prepare(A: CsrMatrix, hints: SolverHints): Task<PreparedPreconditioner> {
  const isMultiplier = hints.fields && findMultipliers(A, hints.fields);
  if (!isMultiplier) throw unsuited('it is no saddle point');
  const blocks = yield* split(A, isMultiplier, hints);
  const { primary, multipliers, signs, F, C } = blocks;
  const isSymmetric = hints.symmetric === true || new LinearSystem(F, {}).looksSymmetric();
  const ofF = hintsAmong(primary, hints);
  const inverse = yield* isSymmetric ? prepareMultigrid(F, { ...ofF, symmetric: true }) : convectiveInverse(F, ofF);
  const levels = (hints.nullSpace ?? []).filter((vector) => norm(gather(vector, primary)) === 0);
  const kernel = levels.map((vector) => gather(vector, multipliers));
  const schur = yield* schurInverse(blocks, inverse, kernel, isSymmetric);
  const G = yield* PackedMatrix.of(blocks.G, asItIs(blocks.G));
  const H = yield* PackedMatrix.of(blocks.H, asItIs(blocks.H));
  const product = inverse.matrix ?? F;
  const [given, result, [force, source]] = [pairFor(blocks), pairFor(blocks), pairFor(blocks)];

  const byBlocks =
    (work: (given: Pair, result: Pair) => void): LinearMap['apply'] =>
    (x, out) => {
      gather(x, primary, given[0]);
      gather(x, multipliers, given[1]);
      work(given, result);
      scatter(result[0], primary, out);
      scatter(result[1], multipliers, out);
    };
  const multiply = byBlocks(([u, p], [top, bottom]) => {
    product.apply(u, top);
    G.apply(p, force);
    addScaled(top, 1, force);
    H.apply(u, bottom);
    C.apply(p, source);
    for (let j = 0; j < bottom.length; j++) bottom[j] = signs[j]! * (bottom[j]! + source[j]!);
  });
  return {
    matrix: { rows: A.rows, columns: A.columns, apply: multiply },
    apply: byBlocks(([top, bottom], [u, p]) => {
      for (let j = 0; j < bottom.length; j++) bottom[j]! *= -signs[j]!;
      schur.apply(bottom, p);
      G.apply(p, force);
      addScaled(top, -1, force);
      inverse.apply(top, u);
    }),
  };
}

function pairFor({ primary, multipliers }: Blocks): Pair {
  return [new Float64Array(primary.length), new Float64Array(multipliers.length)];
}
