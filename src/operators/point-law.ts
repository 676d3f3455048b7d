import { checkFunction, checkOptions } from '../base/options.js';
import type { SpaceTree } from '../elements/element.js';
import { zeroMatrix, zeroVector } from '../geometry/vector.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import type { QuadraturePoint } from '../spaces/local/types.js';
import { childTrees } from '../spaces/shape.js';
import { treeShape, wrongValue, type ValueShape } from '../spaces/value-shape.js';
import { placeOf } from './physical.js';

export type Quantity = 'value' | 'gradient';
export type Nested = number | readonly Nested[];

/** Writes the numbers of `value` from `out[at]` on, and returns their end. */
function flatten(value: Nested, out: number[], at: number): number {
  if (typeof value === 'number') out[at++] = value;
  else for (let i = 0; i < value.length; i++) at = flatten(value[i]!, out, at);
  return at;
}

type Lists = (number | Lists)[];

/** Zeros in the shape of a tree, with `atLeaf()` for each leaf. */
export function nestedZeros(tree: SpaceTree, atLeaf: () => number | number[]): number | Lists {
  return tree.kind === 'leaf' ? atLeaf() : childTrees(tree).map((child) => nestedZeros(child, atLeaf));
}

/** Fills `lists` with the numbers from `flat[at]` on, and returns their end. */
function unflatten(flat: readonly number[], at: number, lists: Lists): number {
  for (let i = 0; i < lists.length; i++) {
    const entry = lists[i]!;
    if (typeof entry === 'number') lists[i] = flat[at++]!;
    else at = unflatten(flat, at, entry);
  }
  return at;
}

/** A value and a gradient as flat lists, and in the form that a user's function takes. */
class State {
  readonly value: number[];
  readonly gradient: number[];
  /** The gradient of each leaf. */
  private readonly rows: number[][] | undefined;
  /** Where the tree is deeper than a list of leaves. */
  private readonly deep: { readonly value: Lists; readonly gradient: Lists } | undefined;

  constructor({ tree, dimWorld, leaves }: FunctionSpace) {
    const components = leaves.length;
    this.value = zeroVector(components);
    this.gradient = zeroVector(components * dimWorld);
    this.rows = tree.kind === 'leaf' ? undefined : zeroMatrix(components, dimWorld);
    let next = 0;
    this.deep = childTrees(tree).some(({ kind }) => kind !== 'leaf')
      ? { value: nestedZeros(tree, () => 0) as Lists, gradient: nestedZeros(tree, () => this.rows![next++]!) as Lists }
      : undefined;
  }

  nestedValue(): Nested {
    if (!this.rows) return this.value[0]!;
    if (!this.deep) return this.value;
    unflatten(this.value, 0, this.deep.value);
    return this.deep.value;
  }

  nestedGradient(): Nested {
    if (!this.rows) return this.gradient;
    let at = 0;
    for (const row of this.rows) for (let w = 0; w < row.length; w++) row[w] = this.gradient[at++]!;
    return this.deep ? this.deep.gradient : this.rows;
  }
}

/** Balances truncation against rounding in a difference of second order. */
const RELATIVE_STEP = /* @__PURE__ */ Math.cbrt(Number.EPSILON);

interface DifferenceSettings {
  readonly isLinear: boolean;
  readonly scale: number;
}

type UserFunction = (...args: unknown[]) => unknown;

/** A user's function of (x, u, ∇u), with its results checked and its derivatives at hand. */
export class CheckedLaw {
  private readonly f: UserFunction;
  private readonly derivative: UserFunction | undefined;
  private readonly shape: ValueShape;
  private readonly state: State;
  private readonly direction: State;
  private readonly matrices: Record<Quantity, number[][]>;
  /** The results at the state, one step from it and two steps from it, and a column of derivatives. */
  private readonly results: Record<'here' | 'near' | 'far' | 'column', number[]>;

  /** `tested` is the quantity of the test function that the result multiplies, and so has the form of. */
  constructor(
    space: FunctionSpace,
    private readonly name: string,
    readonly tested: Quantity,
    law: unknown,
    private readonly settings: DifferenceSettings,
  ) {
    if (typeof law === 'object' && law !== null && !Array.isArray(law)) {
      checkOptions(name, law, ['value', 'derivative']);
      const { value, derivative } = law as Record<string, unknown>;
      checkFunction(`${name}.value`, value);
      checkFunction(`${name}.derivative`, derivative);
      [this.f, this.derivative] = [value, derivative];
    } else {
      checkFunction(name, law);
      this.f = law;
    }
    this.shape = treeShape(space.tree, space.dimWorld, tested);
    this.state = new State(space);
    this.direction = new State(space);
    const { length } = this.state[tested];
    const { value, gradient } = this.state;
    this.matrices = { value: zeroMatrix(length, value.length), gradient: zeroMatrix(length, gradient.length) };
    this.results = {
      here: zeroVector(length),
      near: zeroVector(length),
      far: zeroVector(length),
      column: zeroVector(length),
    };
  }

  at(q: QuadraturePoint, u: Nested, gradient: Nested): Nested {
    return this.checked(this.f(q.position, u, gradient, q), q, '');
  }

  /** Sets the state at which {@link derivativeBy} differentiates. */
  linearise(q: QuadraturePoint, u: Nested, gradient: Nested): void {
    flatten(u, this.state.value, 0);
    flatten(gradient, this.state.gradient, 0);
    if (!this.derivative) flatten(this.at(q, u, gradient), this.results.here, 0);
  }

  /** ∂ result / ∂ quantity, or `undefined` where that is zero. */
  derivativeBy(quantity: Quantity, q: QuadraturePoint): number[][] | undefined {
    const matrix = this.matrices[quantity];
    const { column } = this.results;
    let isZero = true;
    for (let j = 0; j < this.state[quantity].length; j++) {
      if (this.derivative) this.givenColumn(this.derivative, this.direction[quantity], j, q);
      else this.differenceColumn(this.state[quantity], j, q);
      for (let i = 0; i < column.length; i++) if ((matrix[i]![j] = column[i]!) !== 0) isZero = false;
    }
    return isZero ? undefined : matrix;
  }

  private givenColumn(derivative: UserFunction, entries: number[], j: number, q: QuadraturePoint): void {
    const { state, direction } = this;
    direction.value.fill(0);
    direction.gradient.fill(0);
    entries[j] = 1;
    const [du, gradDu] = [direction.nestedValue(), direction.nestedGradient()];
    const change = derivative(q.position, state.nestedValue(), state.nestedGradient(), du, gradDu, q);
    flatten(this.checked(change, q, '.derivative'), this.results.column, 0);
  }

  /**
   * f′ ≈ (4 (f(s + h) − f(s)) − (f(s + 2h) − f(s))) / 2h. It steps away from zero, so that a law like u^1.5 stays
   * defined. A linear law has no truncation error, and takes a step that its constant part cannot swamp.
   */
  private differenceColumn(entries: number[], j: number, q: QuadraturePoint): void {
    const { here, near, far, column } = this.results;
    const { state, settings } = this;
    const start = entries[j]!;
    const size = Math.max(Math.abs(start), settings.scale);
    const length = settings.isLinear ? here.reduce((a, b) => Math.max(a, Math.abs(b)), size) : RELATIVE_STEP * size;
    const step = start < 0 ? -length : length;
    entries[j] = start + step;
    flatten(this.at(q, state.nestedValue(), state.nestedGradient()), near, 0);
    entries[j] = start + 2 * step;
    flatten(this.at(q, state.nestedValue(), state.nestedGradient()), far, 0);
    entries[j] = start;
    for (let i = 0; i < column.length; i++) column[i] = (4 * (near[i]! - here[i]!) - (far[i]! - here[i]!)) / (2 * step);
  }

  private checked(result: unknown, q: QuadraturePoint, member: string): Nested {
    return (this.shape.fits(result) ? result : this.byName(result, q, member)) as Nested;
  }

  private byName(result: unknown, q: QuadraturePoint, member: string): unknown {
    const ordered = this.shape.inOrder(result);
    if (this.shape.fits(ordered)) return ordered;
    throw wrongValue(this.name + member, this.shape, ordered, `${placeOf(q)} in cell ${q.cell.index}`);
  }
}
