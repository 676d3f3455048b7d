import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkArity } from '../arity.js';

/**
 * The base of a family of classes that can be copied through their common `Interface`. Extend or implement it.
 *
 * @example
 * abstract class Shape extends PolymorphicType<Shape> { abstract area(): number }
 */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- a subclass names its family here
export abstract class PolymorphicType<Interface> {
  /** A new object of the same class that shares no mutable state with this one. */
  abstract clone(): Interface;
}

/**
 * Holds an object of any class derived from `Base` as a value: whatever goes in is cloned, and so is what a cloned
 * holder holds. JavaScript places objects itself, so there is no buffer size to choose.
 *
 * @example
 * const first = new PolymorphicSmallObject<Shape>(new Square(2));
 * const second = first.clone(); // changes to second.get() leave first as it is
 */
export class PolymorphicSmallObject<in out Base extends PolymorphicType<Base>> {
  #held: Base | undefined;

  /** Holds a clone of `value`, or nothing. */
  constructor(value?: Base) {
    checkArity('PolymorphicSmallObject', 1, arguments);
    if (value !== undefined) this.set(value);
  }

  /** Whether it holds nothing. */
  get empty(): boolean {
    return this.#held === undefined;
  }

  /** The held object itself. An empty holder throws. */
  get(): Base {
    if (this.#held === undefined)
      throw new BarchanError('invalid-argument', 'the holder is empty; set a value, or test `empty` first');
    return this.#held;
  }

  /** Holds a clone of `value` from now on. If cloning fails, the old object stays. */
  set(value: Base): void {
    checkArity('set', 1, arguments);
    this.#held = cloneOf(value);
  }

  /** A new holder with a clone of the object. */
  clone(): PolymorphicSmallObject<Base> {
    return new PolymorphicSmallObject(this.#held);
  }

  /** Hands the object to a new holder without a copy, and leaves this one empty. */
  move(): PolymorphicSmallObject<Base> {
    const target = new PolymorphicSmallObject<Base>();
    target.#held = this.#held;
    this.#held = undefined;
    return target;
  }
}

function cloneOf<Base extends PolymorphicType<Base>>(value: Base): Base {
  if (typeof (value as Partial<Base> | null)?.clone !== 'function')
    throw new BarchanError('invalid-argument', `a held value needs a clone method, and ${describe(value)} has none`);
  const copy = value.clone();
  if (copy === value) throw new BarchanError('invalid-argument', 'clone returned the object itself; return a new one');
  // A subclass that inherits its parent's `clone` would lose its own behaviour without a word.
  if (Object(copy) !== copy || Object.getPrototypeOf(copy) !== Object.getPrototypeOf(value))
    throw new BarchanError('invalid-argument', 'clone returned no object of the same class; give each class its own');
  return copy;
}
