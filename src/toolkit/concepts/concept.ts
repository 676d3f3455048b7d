import type { Simplify } from 'type-fest';
import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkFunction } from '../../base/options.js';
import { checkArity } from '../arity.js';
import type { IsUnion } from '../hybrid/union.js';
import type { Checked } from '../invalid.js';
import { hasArity, isConcept, listTestOf, testOf } from './requirement.js';
import type { AnyConcept, Concept, ModelOf, ModelsOf, Requirement, Test } from './requirement.js';

/**
 * A requirement on a list of interacting values: one model for each, and relations between them.
 *
 * @example
 * const TwoNumbers: ListConcept<[number, number], []> = concept(['number', 'number']);
 */
export interface ListConcept<in out Models extends readonly unknown[], in out Relations extends readonly unknown[]> {
  /** Tells it from a {@link Concept} of one value. */
  readonly arity: 'list';
  /** Whether there is one fitting value for each requirement, and all relations hold. */
  readonly is: (...values: unknown[]) => boolean;
  /** Exists only as a type. */
  readonly '~parts': readonly [Models, Relations];
}

export interface AnyListConcept {
  readonly arity: 'list';
  readonly is: (...values: unknown[]) => boolean;
}

/**
 * Defines a concept from a table of members, or from a list of requirements and a relation between the values that
 * meet them. The compiler evaluates a relation only if it is a `polyFn` of two arguments.
 *
 * @example
 * const Sized = concept({ size: 'number' });
 * const SameSize = concept([Sized, Sized], (a, b) => a.size === b.size);
 */
export function concept<const Rs extends readonly Requirement[]>(
  requirements: Known<Rs>,
): ListConcept<ModelsOf<Rs>, []>;
export function concept<const Rs extends readonly Requirement[], R extends Relation<ModelsOf<Rs>>>(
  requirements: Known<Rs>,
  relation: R,
): ListConcept<ModelsOf<Rs>, [R]>;
export function concept<const M extends Members>(members: Known<M>): Concept<ModelOfMembers<M>>;
export function concept(definition: unknown, relation?: unknown): unknown {
  checkArity(concept, 2, arguments);
  if (Array.isArray(definition)) {
    const fits = listTestOf(definition);
    return relation === undefined ? ofList(fits) : related(fits, relation);
  }
  if (relation !== undefined)
    throw new BarchanError('invalid-argument', 'a relation needs a list of requirements, not a table of members');
  return ofOneValue([membersTestOf(definition)]);
}

/**
 * A concept that asks all that its bases ask, and more. A member named twice must meet both requirements. A concept
 * of a list is refined by a further relation.
 *
 * @example
 * const Lookup = refines(Sized, { get: 'function' });
 * const Both = refines([Sized, concept({ label: 'string' })]);
 */
export function refines<const Bases extends AnyConcept | readonly AnyConcept[], const M extends Members = NoMembers>(
  bases: Bases,
  members?: Known<M>,
): Refines<Bases, M>;
export function refines<Ms extends readonly unknown[], Relations extends readonly unknown[], R extends Relation<Ms>>(
  base: ListConcept<Ms, Relations>,
  relation: R,
): ListConcept<Ms, [...Relations, R]>;
export function refines(bases: unknown, addition: unknown = {}): unknown {
  checkArity(refines, 2, arguments);
  if (hasArity(bases, 'list')) return related((values) => (bases as AnyListConcept).is(...values), addition);
  const tests = [bases].flat().map((base: unknown) => {
    if (isConcept(base)) return base.is;
    throw new BarchanError('invalid-argument', `refines takes a concept or a list of them, not ${describe(base)}`);
  });
  return ofOneValue([...tests, membersTestOf(addition)]);
}

/**
 * The type of the concept that {@link refines} makes from a base, or a tuple of bases, and a table of members.
 *
 * @example
 * type Lookup = Refines<typeof Sized, { get: 'function' }>;
 */
export type Refines<Bases extends AnyConcept | readonly AnyConcept[], M extends Members = NoMembers> = Concept<
  Simplify<ModelOfAll<Bases> & ModelOfMembers<M>>
>;

type Members = Readonly<Record<string | symbol, Requirement>>;
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the table without a member
type NoMembers = {};
type Relation<Values extends readonly unknown[]> = (...values: Values) => boolean;
type ModelOfMembers<M> = Simplify<{ readonly [K in keyof M]: ModelOf<M[K]> }>;
type ModelOfAll<Bases> = Bases extends readonly [infer First, ...infer Rest]
  ? ModelOf<First> & ModelOfAll<Rest>
  : Bases extends readonly []
    ? unknown
    : Bases extends readonly unknown[]
      ? Record<string, unknown>
      : ModelOf<Bases>;

/** With `'number' | 'string'` the model would accept both, where the run time accepts one. */
export type Known<Table> = {
  readonly [K in keyof Table]: Checked<
    Table[K],
    true extends IsUnion<Table[K]> ? 'a requirement must be one kind or one concept, not a union' : never
  >;
};

function membersTestOf(members: unknown): Test {
  if (isConcept(members))
    throw new BarchanError('invalid-argument', 'a concept is no table of members; join concepts with refines([A, B])');
  if (typeof members !== 'object' || members === null || Array.isArray(members))
    throw new BarchanError(
      'invalid-argument',
      `a concept takes a table of members, such as { size: 'number' }, not ${describe(members)}`,
    );
  type Table = Record<PropertyKey, unknown>;
  const tests = Reflect.ownKeys(members).map((key) => ({
    key,
    test: testOf(`the member ${String(key)}`, (members as Table)[key]),
  }));
  return (value) =>
    value !== null && value !== undefined && tests.every(({ key, test }) => test((value as Table)[key]));
}

type ListTest = (values: readonly unknown[]) => boolean;

function ofOneValue(tests: readonly Test[]): AnyConcept {
  return Object.freeze({ arity: 1, is: (value: unknown) => tests.every((test) => test(value)) });
}

function ofList(fits: ListTest): AnyListConcept {
  return Object.freeze({ arity: 'list', is: (...values: unknown[]) => fits(values) });
}

function related(fits: ListTest, relation: unknown): AnyListConcept {
  checkFunction('a relation', relation);
  return ofList((values) => fits(values) && Boolean(relation(...values)));
}
