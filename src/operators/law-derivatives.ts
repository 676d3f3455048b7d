import { checkFitsHeap } from '../base/allocate.js';
import { zeroMatrix } from '../geometry/vector.js';
import { areEqual, noise } from '../linalg/vectors.js';
import type { QuadraturePoint } from '../spaces/local/types.js';
import type { CheckedLaw } from './point-law.js';

/** Balances truncation against rounding in a difference of second order. */
const RELATIVE_STEP = /* @__PURE__ */ Math.cbrt(Number.EPSILON);

export interface DifferenceSettings {
  readonly isLinear: boolean;
  readonly scale: number;
}

/** The law at one point. */
class Sample {
  readonly state: Float64Array;
  readonly result: Float64Array;
  /** How the law answers a change of all entries of the state at once. */
  readonly answer: Float64Array;

  constructor(entries: number, results: number) {
    this.state = new Float64Array(entries);
    this.result = new Float64Array(results);
    this.answer = new Float64Array(results);
  }
}

/**
 * `sign` times the derivatives of a law, at one point after another. They cost up to two calls for each entry of u and
 * ∇u. But they are often the same all over a cell, as for a law of ∇u alone on linear simplices, and two calls show that.
 */
export class LawDerivatives {
  /** Empty until a Jacobian is asked for, so that a problem that is too large is refused before they are filled. */
  byValue: number[][] = [];
  byGradient: number[][] = [];
  /** False where the matrix is zero. */
  hasByValue = false;
  hasByGradient = false;
  /** The point of this cell at which the matrices were taken. */
  private point: QuadraturePoint | undefined = undefined;
  private readonly taken: Sample;
  private isAnswered = false;
  private readonly here: Sample;
  /** For each entry of the state, whether its column is not zero. */
  private readonly matters: Uint8Array;
  /** A direction along which no two derivatives agree by chance. */
  private readonly weights: Float64Array;
  private readonly moved: Float64Array;
  private readonly column: Float64Array;
  private readonly far: Float64Array;

  constructor(
    private readonly law: CheckedLaw,
    private readonly sign: number,
    private readonly settings: DifferenceSettings,
  ) {
    const [entries, results] = [law.value.count + law.gradient.count, law.result.count];
    this.taken = new Sample(entries, results);
    this.here = new Sample(entries, results);
    this.matters = new Uint8Array(entries);
    this.weights = Float64Array.from(this.matters, (_, j) => 1 + noise(j) / 2);
    this.moved = new Float64Array(entries);
    this.column = new Float64Array(results);
    this.far = new Float64Array(results);
  }

  /** To be filled before `takeAt`. */
  get state(): Float64Array {
    return this.here.state;
  }

  /** Call it on each new cell or face. */
  forget(): void {
    this.point = undefined;
    if (this.byGradient.length === 0) this.makeMatrices();
  }

  private makeMatrices(): void {
    const { result, value, gradient } = this.law;
    // Rows that grow entry by entry take up to twice their room.
    checkFitsHeap(16 * result.count * this.matters.length, 'the derivatives of a law', 'Use fewer components');
    this.byValue = zeroMatrix(result.count, value.count);
    this.byGradient = zeroMatrix(result.count, gradient.count);
  }

  takeAt(q: QuadraturePoint): void {
    const { law, here, taken, matters } = this;
    if (!law.hasDerivative) law.evaluate(q, here.state, here.result);
    if (this.point && this.isAsAt(this.point, q)) return;
    const values = law.value.count;
    this.hasByValue = this.hasByGradient = false;
    for (let j = 0; j < matters.length; j++) {
      if (law.hasDerivative) this.givenColumn(q, j);
      else this.differenceColumn(q, j);
      const isNonzero = j < values ? this.store(this.byValue, j) : this.store(this.byGradient, j - values);
      matters[j] = isNonzero ? 1 : 0;
      if (isNonzero && j < values) this.hasByValue = true;
      else if (isNonzero) this.hasByGradient = true;
    }
    copy(here.state, taken.state);
    copy(here.result, taken.result);
    this.point = q;
    this.isAnswered = false;
  }

  /** Whether the entries that matter, the result and the answer to a change are all the same, to the last bit. */
  private isAsAt(point: QuadraturePoint, q: QuadraturePoint): boolean {
    const { here, taken, matters } = this;
    for (let j = 0; j < matters.length; j++) if (matters[j] === 1 && here.state[j] !== taken.state[j]) return false;
    if (!areEqual(here.result, taken.result)) return false;
    this.isAnswered ||= this.ask(point, taken);
    return this.isAnswered && this.ask(q, here) && areEqual(here.answer, taken.answer);
  }

  private ask(q: QuadraturePoint, { state, result, answer }: Sample): boolean {
    const { law, weights, moved } = this;
    if (law.hasDerivative) {
      law.differentiate(q, state, weights, answer);
      return true;
    }
    for (let j = 0; j < moved.length; j++) moved[j] = state[j]! + weights[j]! * this.stepFrom(state[j]!, result);
    return law.tryToEvaluate(q, moved, answer);
  }

  private givenColumn(q: QuadraturePoint, j: number): void {
    const { moved: direction } = this;
    for (let k = 0; k < direction.length; k++) direction[k] = k === j ? 1 : 0;
    this.law.differentiate(q, this.here.state, direction, this.column);
  }

  /** f′ ≈ (4 (f(s + h) − f(s)) − (f(s + 2h) − f(s))) / 2h. Where the first step changes nothing, the second is spared. */
  private differenceColumn(q: QuadraturePoint, j: number): void {
    const { law, column, far } = this;
    const { state, result } = this.here;
    const start = state[j]!;
    const step = this.stepFrom(start, result);
    state[j] = start + step;
    law.evaluate(q, state, column);
    state[j] = start + 2 * step;
    if (areEqual(column, result)) copy(result, far);
    else law.evaluate(q, state, far);
    state[j] = start;

    const factor = 1 / (2 * step);
    for (let i = 0; i < column.length; i++)
      column[i] = factor * (4 * (column[i]! - result[i]!) - (far[i]! - result[i]!));
  }

  /**
   * It leads away from zero, so that a law like u^1.5 stays defined. A linear law has no truncation error, and takes a
   * step that its constant part cannot swamp.
   */
  private stepFrom(start: number, result: Float64Array): number {
    let length = Math.max(Math.abs(start), this.settings.scale);
    if (!this.settings.isLinear) length *= RELATIVE_STEP;
    else for (let i = 0; i < result.length; i++) length = Math.max(length, Math.abs(result[i]!));
    return start < 0 ? -length : length;
  }

  /** Makes the column that of `matrix`, and says whether it has an entry that is not zero. */
  private store(matrix: number[][], j: number): boolean {
    const { column, sign } = this;
    let isNonzero = false;
    for (let i = 0; i < column.length; i++) if ((matrix[i]![j] = sign * column[i]!) !== 0) isNonzero = true;
    return isNonzero;
  }
}

/** For so few numbers, a loop is faster than `set`. */
function copy(from: Float64Array, to: Float64Array): void {
  for (let i = 0; i < from.length; i++) to[i] = from[i]!;
}
