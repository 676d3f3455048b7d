import type { Checked } from '../invalid.js';
import type { Apply, TypeFn } from './poly-fn.js';

export type List = readonly unknown[];

/**
 * Hands all the types of a tuple to a type-level function at once, as `this['arg']`.
 *
 * @example
 * interface Handler extends TypeFn { readonly result: (...args: Extract<this['arg'], unknown[]>) => void }
 * type T = ExpandTuple<Handler, readonly [string, 1]>; // (a: string, b: 1) => void
 */
export type ExpandTuple<F extends TypeFn, Tuple extends List & Readonly<F['domain']>> = Tuple extends List
  ? Apply<F, [...Tuple]>
  : never;

/**
 * The type of a tuple's last element, or the union of all that can be last. The empty tuple gives `never`, and an
 * optional element adds `undefined`.
 *
 * @example
 * type T = LastType<[string, ...number[]]>; // string | number
 */
export type LastType<Tuple extends List> = Tuple extends readonly [...unknown[], infer Last]
  ? Last
  : Tuple extends readonly [unknown, ...infer Rest]
    ? Rest extends readonly [unknown, ...unknown[]]
      ? LastType<Rest>
      : Tuple[0] | Rest[number]
    : Tuple[number];

/**
 * A tuple with its last type moved to the front. Where the last place is not known, it widens to an array.
 *
 * @example
 * type T = RotateTuple<[1, 2, 3]>; // [3, 1, 2]
 */
export type RotateTuple<Tuple extends List> = Tuple extends readonly []
  ? Tuple
  : Tuple extends readonly [...infer Rest, infer Last]
    ? AsMutableAs<Tuple, [Last, ...Rest]>
    : AsMutableAs<Tuple, Tuple[number][]>;

type AsMutableAs<Original, Tuple> = Original extends unknown[] ? Tuple : Readonly<Tuple>;

/**
 * `Args` if `new Class(...args)` compiles, and otherwise `Invalid`. Of overloaded constructors it sees the last.
 *
 * @example
 * class Point { constructor(readonly x: number) {} }
 * declare function make<Args extends unknown[]>(...args: Args & EnableIfConstructible<typeof Point, Args>): Point;
 */
export type EnableIfConstructible<Class, Args extends List> = Checked<
  Args,
  [Class] extends [new (...args: infer Parameters) => unknown]
    ? [Args] extends [Readonly<Parameters>]
      ? never
      : 'the constructor does not take these arguments'
    : 'this type has no public constructor'
>;
