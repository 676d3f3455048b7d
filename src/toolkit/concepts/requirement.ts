import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';

/** The kinds of value that the run time can tell apart, each with its type. */
interface Kinds {
  number: number;
  bigint: bigint;
  string: string;
  boolean: boolean;
  symbol: symbol;
  function: (...args: never) => unknown;
  array: readonly unknown[];
  object: object;
}

/**
 * What one value must be: a kind (`'number'`, `'bigint'`, `'string'`, `'boolean'`, `'symbol'`, `'function'`,
 * `'array'`, `'object'`) or a concept. As in TypeScript, arrays and functions are objects and `null` is none.
 *
 * @example
 * const parameters = ['number', Sized] satisfies Requirement[];
 */
export type Requirement = keyof Kinds | AnyConcept;

export interface AnyConcept {
  readonly arity: 1;
  readonly is: (value: unknown) => boolean;
}

/**
 * A requirement on one value. The compiler derives `Model` from the table that the run time checks, so they agree.
 *
 * @example
 * const Sized: Concept<{ readonly size: number }> = concept({ size: 'number' });
 */
// Invariant: a stricter concept that passed for a laxer one would have `models` promise `true` and return `false`.
export interface Concept<in out Model> {
  /** Tells it from a {@link ListConcept}. */
  readonly arity: 1;
  /** A type guard that needs no `this`, so it can be handed to `filter`. */
  readonly is: (value: unknown) => value is Model;
}

/**
 * The type of the values that meet a requirement.
 *
 * @example
 * type T = ModelOf<typeof Sized>; // { readonly size: number }
 */
export type ModelOf<R> = R extends keyof Kinds ? Kinds[R] : R extends Concept<infer Model> ? Model : unknown;

export type ModelsOf<Rs extends readonly unknown[]> = { -readonly [K in keyof Rs]: ModelOf<Rs[K]> };

export type Test = (value: unknown) => boolean;

const kinds: readonly string[] = ['number', 'bigint', 'string', 'boolean', 'symbol', 'function', 'array', 'object'];

/** The run-time test of a requirement. `name` says in an error whose requirement it is. */
export function testOf(name: string, requirement: unknown): Test {
  if (isConcept(requirement)) return requirement.is;
  if (requirement === 'array') return Array.isArray;
  if (requirement === 'object') return (value) => Object(value) === value;
  if (typeof requirement === 'string' && kinds.includes(requirement)) return (value) => typeof value === requirement;
  throw new BarchanError(
    'invalid-argument',
    `${name} must be a concept of one value or one of ${kinds.join(', ')}, not ${describe(requirement)}`,
  );
}

/** The test of a list that has exactly one value for each requirement. */
export function listTestOf(requirements: unknown): (values: readonly unknown[]) => boolean {
  if (!Array.isArray(requirements))
    throw new BarchanError('invalid-argument', `give a list of requirements, not ${describe(requirements)}`);
  const tests = Array.from(requirements, (requirement, index) => testOf(`requirement ${index}`, requirement));
  return (values) => values.length === tests.length && tests.every((test, index) => test(values[index]));
}

export function isConcept(value: unknown): value is AnyConcept {
  return hasArity(value, 1);
}

export function hasArity(value: unknown, arity: 1 | 'list'): boolean {
  const candidate = value as { arity?: unknown; is?: unknown } | null | undefined;
  return candidate?.arity === arity && typeof candidate.is === 'function';
}
