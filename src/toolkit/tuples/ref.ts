import { checkArity } from '../arity.js';

/**
 * A shared cell: all who hold it see what one of them assigns, which a number passed by value cannot offer.
 *
 * @example
 * const time = new Ref(0);
 * time.value += 0.1;
 */
export class Ref<in out Value> {
  // Being private, it also keeps a plain `{ value }` from passing for a `Ref`.
  #value: Value;

  constructor(value: Value) {
    checkArity('Ref', 1, arguments);
    this.#value = value;
  }

  /** What the cell holds; it can be assigned to. */
  get value(): Value {
    return this.#value;
  }

  set value(value: Value) {
    this.#value = value;
  }
}

/**
 * The type in a {@link Ref}, one level deep; any other type as it is.
 *
 * @example
 * type T = ResolveRef<Ref<number> | string>; // number | string
 */
export type ResolveRef<T> = 0 extends 1 & T ? T : T extends Ref<infer Value> ? Value : T;

/**
 * The value in a {@link Ref}, one level deep; any other value as it is.
 *
 * @example
 * resolveRef(new Ref(2)) + resolveRef(3); // 5
 */
export function resolveRef<T>(value: T): ResolveRef<T> {
  checkArity(resolveRef, 1, arguments);
  return (value instanceof Ref ? value.value : value) as ResolveRef<T>;
}
