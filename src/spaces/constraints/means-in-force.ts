import { BarchanError } from '../../base/errors.js';
import { reductionsOver } from '../../linalg/reductions.js';
import { distributionOf } from '../distribution.js';
import type { FunctionSpace } from '../function-space.js';
import { piecesOf } from './connection.js';
import type { Tie, ZeroMean } from './constraint.js';

/** Each mean keeps vectors of the space's size, and the solvers project on all of them. */
const MOST_MEANS = 256;
const NEGLIGIBLE = 1e-9;

interface OtherConstraints {
  readonly ties: readonly Tie[];
  extend(z: Float64Array): void;
  restrict(r: Float64Array): void;
}

/**
 * A mean for each connected piece of the grid, since each has a level of its own. That of a pressure yields to an open
 * boundary, to a fixed pressure, and to another mean of that pressure.
 */
export function meansInForce(space: FunctionSpace, given: readonly ZeroMean[], others: OtherConstraints): ZeroMean[] {
  if (given.length === 0) return [];
  const { dot, norm, anywhere } = reductionsOver(distributionOf(space));
  const kept: ZeroMean[] = [];
  const yields = ({ outflow, constant }: ZeroMean): boolean => {
    if (!outflow) return false;
    const [free, level] = [outflow.slice(), constant.slice()];
    others.restrict(free);
    others.extend(level);
    return (
      norm(free) > NEGLIGIBLE * norm(outflow) ||
      anywhere(level.some((value, dof) => Math.abs(value - constant[dof]!) > NEGLIGIBLE)) ||
      kept.some((other) => dot(other.constant, constant) > 0)
    );
  };
  for (const whole of [...given.filter(({ outflow }) => !outflow), ...given.filter(({ outflow }) => outflow)]) {
    const before = kept.length;
    for (const mean of byPiece(space, whole, others.ties))
      if (!yields(mean) && kept.push(mean) - before > MOST_MEANS) throw tooMany(mean);
  }
  return kept;
}

function* byPiece(space: FunctionSpace, mean: ZeroMean, ties: readonly Tie[]): Generator<ZeroMean, void, void> {
  const { leaf, weights, constant, outflow } = mean;
  const pieces = piecesOf(space, [leaf], ties);
  if (pieces.count === 1) {
    yield mean;
    return;
  }
  const { offsets, ofCell } = space.dofs;
  for (let piece = 0; piece < pieces.count; piece++) {
    // The marks take in the other leaves too, for the velocity of a pressure.
    const marks = new Uint8Array(space.size);
    for (let cell = 0; cell < space.grid.cellCount; cell++)
      if (pieces.of[leaf.indices[leaf.numbering.ofCell[leaf.numbering.offsets[cell]!]!]!] === piece)
        for (let k = offsets[cell]!; k < offsets[cell + 1]!; k++) marks[ofCell[k]!] = 1;
    const onPiece = (x: Float64Array): Float64Array => x.map((value, dof) => value * marks[dof]!);
    yield { ...mean, weights: onPiece(weights), constant: onPiece(constant), outflow: outflow && onPiece(outflow) };
  }
}

function tooMany({ outflow }: ZeroMean): BarchanError {
  return new BarchanError(
    'limit-exceeded',
    `the grid falls into more than ${MOST_MEANS} pieces, too many to give each a zero mean. Merge their vertices if ` +
      `they are meant to touch. Else ${outflow ? 'set zeroMeanPressure: false' : 'leave zeroMean out'}, and fix one ` +
      'value in each piece with dirichlet or affine',
  );
}
