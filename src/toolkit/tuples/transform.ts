import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkFunction } from '../../base/options.js';
import { callBack, checkArity } from '../arity.js';
import type { Guard, VerdictOn } from '../guard.js';
import type { ElementAt } from '../hybrid/container.js';
import { checkIndex, type IndexProblem } from '../hybrid/index-check.js';
import type { IndexOf } from '../hybrid/literal.js';
import type { Checked } from '../invalid.js';
import type { Apply, ApplyBinary, BinaryPolyFn, BinaryTypeFn, PolyFn, TypeFn } from './poly-fn.js';
import type { List } from './type-list.js';

/**
 * Maps one tuple, or two of one length, to a new one. A plain callback is checked once, for the union of the elements,
 * and gives every place the same type; a `polyFn` gives each place its own. The last argument is the index.
 *
 * @example
 * transformTuple([1, 'a'], String); // readonly [string, string]
 * transformTuple([1, 2], [3, 4], (a, b) => a * b); // readonly [number, number]
 */
export function transformTuple<const Tuple extends List, F extends TypeFn>(
  tuple: Tuple & readonly F['domain'][],
  f: PolyFn<F>,
): { readonly [K in keyof Tuple]: Apply<F, Tuple[K]> };
export function transformTuple<const Tuple extends List, Result>(
  tuple: Tuple,
  f: (value: Tuple[number], index: Indices<Tuple>) => Result,
): { readonly [K in keyof Tuple]: Result };
export function transformTuple<
  const Left extends List,
  const Right extends List,
  F extends (left: Left[number], right: Right[number], index: Indices<Left>) => unknown,
>(
  left: Left,
  right: Right & LengthGuard<Left, Right>,
  f: F,
): F extends BinaryPolyFn<infer G> ? Zipped<G, Left, Right> : { readonly [K in keyof Left]: ReturnType<F> };
export function transformTuple(left: unknown, ...rest: unknown[]): unknown {
  checkTuple(left);
  const f = rest.at(-1);
  checkFunction('the last argument of transformTuple', f);
  if (rest.length === 1) return Array.from(left, (value, index) => callBack(f, [value, index]));
  if (rest.length > 2)
    throw new BarchanError('invalid-argument', `transformTuple takes one or two tuples, not ${rest.length}`);
  const [right] = rest;
  checkSameLength(left, right);
  return Array.from(left, (value, index) => callBack(f, [value, right[index], index]));
}

/**
 * The type of {@link transformTuple} with a type-level function: of one tuple, or of two for a `BinaryTypeFn`.
 *
 * @example
 * type T = TransformTuple<Twice, [1, 'a']>; // readonly [[1, 1], ['a', 'a']]
 */
export type TransformTuple<
  F extends TypeFn | BinaryTypeFn,
  Tuple extends readonly Domains<F>[0][],
  Second extends readonly Domains<F>[1][] = never[],
> = F extends BinaryTypeFn
  ? Checked<Zipped<F, Tuple, Second>, LengthProblem<Tuple, Second>>
  : F extends TypeFn
    ? { readonly [K in keyof Tuple]: Apply<F, Tuple[K]> }
    : never;

/**
 * Maps a tuple with one function for each place, so that parameters and results are exact without any annotation.
 *
 * @example
 * transformEach(['a', 1.5], [(text) => text.length, (x) => x.toFixed()]); // readonly [number, string]
 */
export function transformEach<const Tuple extends List, const Fs extends PerElement<Tuple>>(
  tuple: Tuple,
  functions: Fs,
): { readonly [K in keyof Fs]: ResultOf<Fs[K], ElementBeside<Tuple, K>> };
export function transformEach(tuple: unknown, functions: unknown): unknown {
  checkArity(transformEach, 2, arguments);
  checkTuple(tuple);
  checkSameLength(tuple, functions);
  return Array.from(functions, (f, index) => {
    checkFunction(`entry ${index} of the functions`, f);
    return callBack(f, [tuple[index], index]);
  });
}

/**
 * Calls `f` with the entries of `args` at `indices`, which may reorder and repeat. A generic `f` loses its type
 * parameters, and of overloads the last counts.
 *
 * @example
 * applyPartial(Math.pow, ['unused', 3, 2], [2, 1]); // 8
 */
export function applyPartial<const Args extends List, const Is extends readonly number[], Result>(
  f: (...args: NoInfer<Picked<Args, Is>>) => Result,
  args: Args,
  indices: Is & IndicesGuard<Args, Is[number]>,
): Result;
export function applyPartial(f: unknown, args: unknown, indices: unknown): unknown {
  checkArity(applyPartial, 3, arguments);
  checkFunction('the first argument of applyPartial', f);
  checkTuple(args);
  checkTuple(indices);
  const picked = Array.from(indices, (index) => {
    checkIndex(index, args.length);
    return args[index];
  });
  return f(...picked);
}

type Domains<F> = F extends BinaryTypeFn ? F['domains'] : F extends TypeFn ? [F['domain'], never] : never;
type Indices<Tuple extends List> = { [K in keyof Tuple]-?: IndexOf<K> }[number];
type ElementBeside<Tuple extends List, K> = K extends keyof Tuple ? Tuple[K] : Tuple[number];
type PerElement<Tuple extends List> = { readonly [K in keyof Tuple]: (value: Tuple[K], index: IndexOf<K>) => unknown };
type ResultOf<F, Arg> = F extends PolyFn<infer G> ? Apply<G, Arg> : F extends (...args: never) => infer R ? R : never;

type Zipped<F extends BinaryTypeFn, Left extends List, Right extends List> = {
  readonly [K in keyof Left]: ApplyBinary<F, Left[K], ElementBeside<Right, K>>;
};

type LengthProblem<Left extends List, Right extends List> = [Left['length'] & Right['length']] extends [never]
  ? `the tuples have the lengths ${Left['length']} and ${Right['length']}; they must be equal`
  : never;

type LengthGuard<Left extends List, Right extends List> = Guard<
  Left extends unknown
    ? number extends Left['length']
      ? 'good'
      : Right extends unknown
        ? VerdictOn<LengthProblem<Left, Right>>
        : never
    : never,
  LengthProblem<Left, Right>
>;

type Picked<Args extends List, Is extends readonly number[]> = {
  -readonly [K in keyof Is]: ElementAt<Args, Is[K]>;
};

type IndicesGuard<Args extends List, Index extends number> = Guard<
  Args extends unknown ? VerdictOn<IndexProblem<Index, Args['length']>> : never,
  IndexProblem<Index, Args['length']>
>;

function checkTuple(value: unknown): asserts value is List {
  if (!Array.isArray(value))
    throw new BarchanError('invalid-argument', `expected a tuple or an array, not ${describe(value)}`);
}

function checkSameLength(left: List, right: unknown): asserts right is List {
  checkTuple(right);
  if (left.length !== right.length)
    throw new BarchanError(
      'invalid-argument',
      `the tuples have the lengths ${left.length} and ${right.length}; they must be equal`,
    );
}
