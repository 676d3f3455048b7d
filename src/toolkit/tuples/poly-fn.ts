import { checkFunction } from '../../base/options.js';
import { checkArity } from '../arity.js';

/**
 * A function on types: extend it, and state `result` in terms of `this['arg']`. TypeScript allows no `this` inside a
 * nested object type, so give such a result an alias of its own.
 *
 * @example
 * interface Twice extends TypeFn { readonly result: [this['arg'], this['arg']] }
 */
export interface TypeFn<Domain = unknown> {
  /** The type of all arguments that it takes. */
  readonly domain: Domain;
  /** The argument at hand, for `result` to refer to. */
  readonly arg: Domain;
  readonly result: unknown;
}

/**
 * A {@link TypeFn} of two types, `this['left']` and `this['right']`.
 *
 * @example
 * interface Pair extends BinaryTypeFn { readonly result: [this['left'], this['right']] }
 */
export interface BinaryTypeFn<Left = unknown, Right = unknown> {
  /** The types of all arguments that it takes. */
  readonly domains: readonly [Left, Right];
  readonly left: Left;
  readonly right: Right;
  readonly result: unknown;
}

/**
 * The result of a {@link TypeFn} for `Arg`. A union is passed whole.
 *
 * @example
 * type T = Apply<Twice, 1>; // [1, 1]
 */
export type Apply<F extends TypeFn, Arg> = (F & { readonly arg: Arg })['result'];

export type ApplyBinary<F extends BinaryTypeFn, Left, Right> = (F & {
  readonly left: Left;
  readonly right: Right;
})['result'];

/** A generic function that carries its {@link TypeFn}; {@link polyFn} makes one. */
export interface PolyFn<F extends TypeFn> {
  <Arg extends F['domain']>(arg: Arg): Apply<F, Arg>;
  /** Exists only as a type. */
  readonly '~typeFn': F;
}

/** A generic function that carries its {@link BinaryTypeFn}; {@link polyFn} makes one. */
export interface BinaryPolyFn<F extends BinaryTypeFn> {
  <Left extends F['domains'][0], Right extends F['domains'][1]>(left: Left, right: Right): ApplyBinary<F, Left, Right>;
  /** Exists only as a type. */
  readonly '~binaryTypeFn': F;
}

/**
 * Ties a function to the type-level function that describes it, so that each element of a tuple gets its own result
 * type. The compiler checks the body against `F`; where `F` is a conditional type, the body needs a cast.
 *
 * @example
 * const twice = polyFn<Twice>((value) => [value, value]);
 * transformTuple([1, 'a'], twice); // readonly [[1, 1], ['a', 'a']]
 */
export function polyFn<F extends TypeFn>(f: <Arg extends F['domain']>(arg: Arg) => Apply<F, Arg>): PolyFn<F>;
export function polyFn<F extends BinaryTypeFn>(
  f: <Left extends F['domains'][0], Right extends F['domains'][1]>(
    left: Left,
    right: Right,
  ) => ApplyBinary<F, Left, Right>,
): BinaryPolyFn<F>;
export function polyFn(f: unknown): unknown {
  checkArity(polyFn, 1, arguments);
  checkFunction('the argument of polyFn', f);
  return f;
}
