import type { IsLiteral } from './literal.js';
import type { IsUnion } from './union.js';

/** The kinds of value that a type can spell out. */
export type Scalar = number | string | boolean | bigint;

/** Whether the compiler knows the one value that `T` has. */
export type IsStatic<T> = [IsUnion<T>, IsKnown<T>] extends [false, true] ? true : false;

/** `A === B`: `true` for one and the same literal, `false` for literals with none in common, else `boolean`. */
export type EqualTo<A, B> = [A, B] extends [unknown, unknown]
  ? false extends IsKnown<A> | IsKnown<B>
    ? boolean
    : [Spelling<A> & Spelling<B>] extends [never]
      ? false
      : true extends IsUnion<A> | IsUnion<B>
        ? boolean
        : true
  : never;

type IsKnown<T> = T extends Scalar ? IsLiteral<`${T}`> : false;

/** Tells values apart where their types mislead: members of two enums can be equal. */
type Spelling<T> = T extends string ? `"${T}` : T extends bigint ? `${T}n` : T extends Scalar ? `${T}` : never;
