import { checkFunction } from '../../base/options.js';
import { checkArity } from '../arity.js';
import type { Checked } from '../invalid.js';
import type { Known, ListConcept } from './concept.js';
import type { Models } from './models.js';
import { listTestOf, type ModelOf, type ModelsOf, type Requirement } from './requirement.js';

/**
 * Whether `f` is a function and `args` has one fitting value for each of its `parameters`. Parameter types are erased,
 * so they are stated as requirements, which the compiler checks against `f`. `f` is not called. A class is not callable.
 *
 * @example
 * isCallable(Math.sqrt, ['number'], 'four'); // false
 */
export function isCallable<F, const Ps extends readonly Requirement[], Args extends readonly unknown[]>(
  f: Checked<F, ParameterProblem<F, Ps>>,
  parameters: Known<Ps>,
  ...args: Args
): Models<ListConcept<[ModelOf<'function'>, ...ModelsOf<Ps>], []>, [F, ...Args]>;
export function isCallable(f: unknown, parameters: unknown, ...args: unknown[]): boolean {
  return listTestOf(parameters)(args) && typeof f === 'function' && !isClass(f);
}

/**
 * {@link isCallable} for a fixed function, as a predicate on its arguments.
 *
 * @example
 * const canScale = callableCheck((factor, list) => factor * list.length, ['number', 'array']);
 * canScale(2, [1]); // true
 */
export function callableCheck<const Ps extends readonly Requirement[]>(
  f: (...args: NoInfer<ModelsOf<Ps>>) => unknown,
  parameters: Known<Ps>,
): <Args extends readonly unknown[]>(...args: Args) => Models<ListConcept<ModelsOf<Ps>, []>, Args>;
export function callableCheck(f: unknown, parameters: unknown): (...args: unknown[]) => boolean {
  checkArity(callableCheck, 2, arguments);
  checkFunction('the first argument of callableCheck', f);
  const fits = listTestOf(parameters);
  const callable = !isClass(f);
  return (...args) => callable && fits(args);
}

/**
 * The opposite predicate: `true` and `false` swap as types, and any other result gives `boolean`. It is no type guard,
 * since a value that fails a guard can still have the guarded type.
 *
 * @example
 * negatePredicate(Number.isInteger)(0.5); // true
 */
export function negatePredicate<Args extends readonly unknown[], Result>(
  predicate: (...args: Args) => Result,
): (...args: Args) => Not<Result> {
  checkArity(negatePredicate, 1, arguments);
  checkFunction('a predicate', predicate);
  return (...args) => !predicate(...args) as Not<Result>;
}

type Not<Result> = Result extends true ? false : Result extends false ? true : boolean;

type ParameterProblem<F, Ps extends readonly unknown[]> = unknown extends F
  ? never
  : F extends (...args: ModelsOf<Ps>) => unknown
    ? never
    : F extends ModelOf<'function'>
      ? 'the function does not accept the parameters stated for it'
      : never;

function isClass(f: object): boolean {
  // A method named `class` prints alike, but has no prototype.
  return Object.hasOwn(f, 'prototype') && /^class\b/.test(Function.prototype.toString.call(f));
}
