import { checkFunction, checkOptions } from '../base/options.js';
import type { SpaceTree } from '../elements/element.js';
import { doubles } from '../geometry/vector.js';
import { countOf, packKernel, unpackKernel } from '../kernels/nested-numbers.js';
import type { Nested, Nesting, Pack, Unpack } from '../kernels/nested-numbers.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import type { QuadraturePoint } from '../spaces/local/types.js';
import { treeShape, wrongValue, type ValueShape } from '../spaces/value-shape.js';
import { transformTree } from '../toolkit/index.js';
import { placeOf } from './physical.js';

export type Quantity = 'value' | 'gradient';

function nestingOf({ tree, dimWorld }: FunctionSpace, quantity: Quantity): Nesting {
  return transformTree<SpaceTree, Nesting>(tree, {
    leaf: () => (quantity === 'value' ? 'number' : { entries: Array<Nesting>(dimWorld).fill('number') }),
    power: (child, { degree }) => ({ entries: Array<Nesting>(degree).fill(child) }),
    composite: (entries, { names }) => ({
      entries,
      names: names.every((name) => name !== undefined) ? names : undefined,
    }),
  });
}

function zerosOf(nesting: Nesting): Nested {
  if (nesting === 'number') return 0;
  const { entries } = nesting;
  return entries.every((entry) => entry === 'number') ? doubles(entries.length) : entries.map(zerosOf);
}

/** A quantity of all leaves, in lists that are nested as the tree is, and reused. */
export class NestedQuantity {
  readonly count: number;
  readonly pack: Pack;
  private readonly unpack: Unpack;
  private readonly lists: Nested;

  constructor(space: FunctionSpace, quantity: Quantity) {
    const nesting = nestingOf(space, quantity);
    this.count = countOf(nesting);
    this.pack = packKernel(nesting);
    this.unpack = unpackKernel(nesting);
    this.lists = zerosOf(nesting);
  }

  /** The numbers from `flat[at]` on. They are written anew each time, since a law may change its arguments. */
  from(flat: Float64Array, at: number): Nested {
    return this.unpack(flat, at, this.lists);
  }
}

type UserFunction = (...args: unknown[]) => unknown;

/** A user's function of (x, u, ∇u), with its results checked. A state is flat: the values, and then the gradients. */
export class CheckedLaw {
  readonly value: NestedQuantity;
  readonly gradient: NestedQuantity;
  readonly result: NestedQuantity;
  private readonly f: UserFunction;
  private readonly given:
    | { readonly derivative: UserFunction; readonly value: NestedQuantity; readonly gradient: NestedQuantity }
    | undefined;
  private readonly shape: ValueShape;

  /** `tested` is the quantity of the test function that the result multiplies, and so has the form of. */
  constructor(
    space: FunctionSpace,
    private readonly name: string,
    readonly tested: Quantity,
    law: unknown,
  ) {
    const nested = (quantity: Quantity): NestedQuantity => new NestedQuantity(space, quantity);
    if (typeof law === 'object' && law !== null && !Array.isArray(law)) {
      checkOptions(name, law, ['value', 'derivative']);
      const { value, derivative } = law as Record<string, unknown>;
      checkFunction(`${name}.value`, value);
      checkFunction(`${name}.derivative`, derivative);
      this.f = value;
      this.given = { derivative, value: nested('value'), gradient: nested('gradient') };
    } else {
      checkFunction(name, law);
      this.f = law;
    }
    this.shape = treeShape(space.tree, space.dimWorld, tested);
    this.value = nested('value');
    this.gradient = nested('gradient');
    this.result = nested(tested);
  }

  get hasDerivative(): boolean {
    return this.given !== undefined;
  }

  evaluate(q: QuadraturePoint, state: Float64Array, out: Float64Array): void {
    const result = this.call(q, state);
    if (!this.result.pack(result, out, 0)) throw this.refusal(result, q, '');
  }

  /** As `evaluate`, but false in place of an error, for a state that may lie outside the law's domain. */
  tryToEvaluate(q: QuadraturePoint, state: Float64Array, out: Float64Array): boolean {
    return this.result.pack(this.call(q, state), out, 0);
  }

  /** The change in a direction, by the user's derivative. */
  differentiate(q: QuadraturePoint, state: Float64Array, direction: Float64Array, out: Float64Array): void {
    const { derivative, value, gradient } = this.given!;
    const change = derivative(
      q.position,
      this.value.from(state, 0),
      this.gradient.from(state, value.count),
      value.from(direction, 0),
      gradient.from(direction, value.count),
      q,
    );
    if (!this.result.pack(change, out, 0)) throw this.refusal(change, q, '.derivative');
  }

  private call(q: QuadraturePoint, state: Float64Array): unknown {
    const { value, gradient } = this;
    return this.f(q.position, value.from(state, 0), gradient.from(state, value.count), q);
  }

  private refusal(result: unknown, q: QuadraturePoint, member: string): Error {
    const { name, shape } = this;
    return wrongValue(name + member, shape, shape.inOrder(result), `${placeOf(q)} in cell ${q.cell.index}`);
  }
}
