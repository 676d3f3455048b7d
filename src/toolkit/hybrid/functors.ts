import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkFunction } from '../../base/options.js';
import { checkArity } from '../arity.js';
import type { Apply, TypeFn } from '../tuples/poly-fn.js';
import type { Add, Max, Min, Subtract } from './arithmetic.js';
import type { EqualTo, IsStatic, Scalar } from './static.js';

/**
 * `a + b`. The type is exact for integers of up to 15 digits, and otherwise `number`.
 *
 * @example
 * Hybrid.plus(123456, 654321); // 777777, as a type too
 */
export function plus<A extends number, B extends number>(a: A, b: B): Add<A, B> {
  checkArity(plus, 2, arguments);
  checkNumbers('plus', [a, b]);
  return defined(a + b, a, '+', b) as Add<A, B>;
}

/**
 * `a - b`, which may be negative. The limits are those of {@link plus}.
 *
 * @example
 * Hybrid.minus(3, 1000); // -997
 */
export function minus<A extends number, B extends number>(a: A, b: B): Subtract<A, B> {
  checkArity(minus, 2, arguments);
  checkNumbers('minus', [a, b]);
  return defined(a - b, a, '-', b) as Subtract<A, B>;
}

/**
 * The greatest of one or more numbers. Where the compiler cannot order them, the type is that of the candidates.
 *
 * @example
 * Hybrid.max(2, 10, 7); // 10
 */
export function max<Values extends readonly [number, ...number[]]>(...values: Values): Max<Values> {
  checkNumbers('max', values);
  return Math.max(...values) as Max<Values>;
}

/**
 * The least of one or more numbers, typed like {@link max}.
 *
 * @example
 * Hybrid.min(-2, -10); // -10
 */
export function min<Values extends readonly [number, ...number[]]>(...values: Values): Min<Values> {
  checkNumbers('min', values);
  return Math.min(...values) as Min<Values>;
}

/**
 * `a === b`. The type is `true` or `false` when literals settle it, and otherwise `boolean`. Objects are compared by
 * identity; for paths there is `pathsEqual`.
 *
 * @example
 * Hybrid.equalTo(2, 3); // false
 */
export function equalTo<const A, const B>(a: A, b: B): EqualTo<A, B> {
  checkArity(equalTo, 2, arguments);
  return ((a as unknown) === b) as EqualTo<A, B>;
}

/** A function that keeps literals; {@link hybridFunctor} makes one. */
export type HybridFunctor<F extends TypeFn<readonly Scalar[]>> = <Args extends F['domain']>(
  ...args: Args
) => HybridResult<F, Args>;

/** What `F` computes if every argument is a single literal, and otherwise just its kind, such as `number`. */
export type HybridResult<F extends TypeFn<readonly Scalar[]>, Args extends readonly Scalar[]> = [Args[number]] extends [
  unknown,
]
  ? EachResult<F, Args>
  : never;

/**
 * Makes a function like {@link plus} from a real one and its twin on types, whose `arg` is the tuple of arguments.
 * The compiler checks the kind of the result; that the two compute the same value is your promise.
 *
 * @example
 * interface Double extends TypeFn<[number]> { readonly result: Add<this['arg'][0], this['arg'][0]> }
 * const double = Hybrid.hybridFunctor<Double>((x) => 2 * x);
 * double(21); // 42
 */
export function hybridFunctor<F extends TypeFn<readonly Scalar[]>>(
  f: (...args: F['domain']) => Widened<F['result']>,
): HybridFunctor<F> {
  checkArity(hybridFunctor, 1, arguments);
  checkFunction('the argument of hybridFunctor', f);
  return f;
}

type EachResult<F extends TypeFn<readonly Scalar[]>, Args extends readonly Scalar[]> = Args extends unknown
  ? IsStatic<Args['length']> | { [K in keyof Args]: IsStatic<Args[K]> }[number] extends true
    ? Apply<F, Args>
    : Widened<F['result']>
  : never;

export type Widened<T> = T extends number
  ? number
  : T extends string
    ? string
    : T extends boolean
      ? boolean
      : T extends bigint
        ? bigint
        : unknown;

function checkNumbers(owner: string, values: readonly unknown[]): void {
  if (values.length === 0) throw new BarchanError('invalid-argument', `${owner} needs at least one number`);
  for (const value of values)
    if (typeof value !== 'number' || Number.isNaN(value))
      throw new BarchanError('invalid-argument', `${owner} takes numbers, not ${describe(value)}`);
}

function defined(result: number, a: number, operator: string, b: number): number {
  if (Number.isNaN(result))
    throw new BarchanError('not-finite', `${a} ${operator} ${b} has no value; use finite numbers`);
  return result;
}
