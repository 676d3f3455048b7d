import type { Fields } from '../../linalg/fields.js';
import { addScaled, areEqual } from '../../linalg/vectors.js';
import type { Reductions } from '../reductions.js';

/** Residuals are assembled anew after this many changes of the state. */
export const MOST_MOVES = 64;
/** Or once the changes of a field add up to this many times its size, so that one that decays keeps its digits. */
const LONGEST_TRAVEL = 16;

/** The latest state, and how far it has come since the residuals were last assembled. */
export class Trail {
  /** That of the last move. */
  readonly change: Float64Array;
  private readonly state: Float64Array;
  private readonly travel: Float64Array;
  private moves = 0;

  constructor(
    x: Float64Array,
    private readonly fields: Fields,
    private readonly reductions: Reductions,
  ) {
    [this.state, this.change] = [x.slice(), new Float64Array(x.length)];
    this.travel = new Float64Array(fields.count);
  }

  /** After `'too far'`, the count starts again. */
  moveTo(x: Float64Array): 'stayed' | 'moved' | 'too far' {
    const { travel, reductions } = this;
    if (!reductions.anywhere(!areEqual(x, this.state))) return 'stayed';
    const [distances, sizes] = [new Float64Array(travel.length), new Float64Array(travel.length)];
    move(this.state, x, this.change, this.fields.of, distances, sizes);
    addScaled(travel, 1, reductions.combined(distances, 'max'));
    const isNear = reductions.combined(sizes, 'max').every((size, field) => travel[field]! <= LONGEST_TRAVEL * size);
    if (++this.moves < MOST_MOVES && isNear) return 'moved';
    travel.fill(0);
    this.moves = 0;
    return 'too far';
  }
}

/** Makes `state` equal `x`, and notes the change, and the largest change and value of each field, in one pass. */
function move(
  state: Float64Array,
  x: Float64Array,
  change: Float64Array,
  fieldOf: Int32Array,
  distances: Float64Array,
  sizes: Float64Array,
): void {
  for (let i = 0; i < x.length; i++) {
    const field = fieldOf[i]!;
    const distance = Math.abs((change[i] = x[i]! - state[i]!));
    const size = Math.abs((state[i] = x[i]!));
    if (distance > distances[field]!) distances[field] = distance;
    if (size > sizes[field]!) sizes[field] = size;
  }
}
