import type { CsrMatrix } from '../../linalg/csr-matrix.js';
import { largestByLabel, type Fields } from '../../linalg/fields.js';
import { addScaled, areEqual } from '../../linalg/vectors.js';
import type { Reductions } from '../reductions.js';

/** Residuals are assembled anew after this many changes of the state. */
const MOST_MOVES = 32;
/** Or once the changes of a field add up to this many times its size, so that one that decays keeps its digits. */
const LONGEST_TRAVEL = 16;

/** The latest state, and how far it has come since the residuals were last assembled. */
export class Trail {
  private readonly state: Float64Array;
  private readonly change: Float64Array;
  private readonly response: Float64Array;
  private readonly travel: Float64Array;
  private moves = 0;

  constructor(
    x: Float64Array,
    private readonly fields: Fields,
    private readonly reductions: Reductions,
  ) {
    [this.state, this.change, this.response] = [x.slice(), new Float64Array(x.length), new Float64Array(x.length)];
    this.travel = new Float64Array(fields.count);
  }

  /** Says whether `x` is another state. */
  moveTo(x: Float64Array): boolean {
    const { state, change, reductions } = this;
    if (!reductions.anywhere(!areEqual(x, state))) return false;
    for (let i = 0; i < x.length; i++) change[i] = x[i]! - state[i]!;
    state.set(x);
    addScaled(this.travel, 1, largestByLabel(this.fields, change, reductions));
    this.moves++;
    return true;
  }

  restartIfLong(): boolean {
    const { travel } = this;
    const sizes = largestByLabel(this.fields, this.state, this.reductions);
    if (this.moves < MOST_MOVES && sizes.every((size, field) => travel[field]! <= LONGEST_TRAVEL * size)) return false;
    travel.fill(0);
    this.moves = 0;
    return true;
  }

  /** Adds the matrix times the last change. */
  addResponse(matrix: CsrMatrix, residual: Float64Array): void {
    addScaled(residual, 1, this.reductions.accumulated(matrix.apply(this.change, this.response)));
  }
}
