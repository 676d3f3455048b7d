import type { Primitive } from 'type-fest';
import { BarchanError } from '../../base/errors.js';
import type { IsUnion } from '../hybrid/union.js';
import type { ApplyBinary, BinaryPolyFn } from '../tuples/poly-fn.js';
import type { AnyListConcept, ListConcept } from './concept.js';
import { hasArity, testOf, type ModelOf, type Requirement } from './requirement.js';

/**
 * Whether a value, or a list of interacting values, models a concept. The type is `true` or `false` where the compiler
 * can tell, so it can select a branch of `Hybrid.ifElse`; see {@link Models}. Where it cannot tell, the call narrows a
 * single value, unless that value's type is a type parameter: then use the concept's `is`.
 *
 * @example
 * models(Sized, new Set()); // true
 * const SameSize = concept([Sized, Sized], (a, b) => a.size === b.size);
 * models(SameSize, new Set(), new Map()); // boolean
 */
export function models<C extends AnyListConcept, const Values extends readonly unknown[]>(
  concept: C,
  ...values: Values
): Models<C, Values>;
export function models<C extends Requirement, Value>(
  concept: C & Undecided<C, Value>,
  value: Value,
): value is Value & ModelOf<C>;
export function models<C extends Requirement, Value>(concept: C, value: Value): Models<C, Value>;
export function models(concept: unknown, ...values: unknown[]): boolean {
  if (hasArity(concept, 'list')) return (concept as AnyListConcept).is(...values);
  const test = testOf('the first argument of models', concept);
  if (values.length !== 1)
    throw new BarchanError('invalid-argument', `this concept is about one value, and ${values.length} were given`);
  return test(values[0]);
}

/**
 * Whether `Value` models the concept `C`; for a concept of a list, `Value` is a tuple. It is `false` only where no
 * subtype could pass: an object type that lacks a member gives `boolean`, since the value may have more than it says.
 *
 * @example
 * type T = Models<typeof Sized, { size: string }>; // false
 */
export type Models<C extends Requirement | AnyListConcept, Value> = [C, Subjects<C, Value>] extends [unknown, unknown]
  ? ModelVerdict<C, Value>
  : never;

// The test above waits for each value, so that a user's declaration file names `Models` and not its parts.
type Subjects<C, Value> = C extends AnyListConcept ? Value[number & keyof Value] : Value;

type ModelVerdict<C extends Requirement | AnyListConcept, Value> =
  C extends ListConcept<infer Ms, infer Relations>
    ? Value extends readonly unknown[]
      ? All<[ListFits<Value, Ms>] | RelationVerdicts<Relations, Value>>
      : false
    : unknown extends ModelOf<C>
      ? boolean
      : Fits<Value, ModelOf<C>>;

/**
 * A type guard returns `boolean`, so it must not hide a verdict. Nor may it serve a requirement whose type leaves a
 * choice: a value that fails `'number' | 'string'` can still be either.
 */
type Undecided<C extends Requirement, Value> = [boolean, unknown extends ModelOf<C> ? true : IsUnion<C>] extends [
  Models<C, Value>,
  false,
]
  ? unknown
  : never;

/** The conjunction of a union of verdicts, each in a tuple so that `boolean` stays apart from `true` and `false`. */
type All<Boxed extends [boolean]> = [Extract<Boxed, [false]>] extends [never]
  ? [Boxed] extends [[true]]
    ? true
    : boolean
  : false;

type ListFits<Values extends readonly unknown[], Ms extends readonly unknown[]> = number extends
  Values['length'] | Ms['length']
  ? boolean
  : Ms['length'] extends Values['length']
    ? All<
        | { [K in keyof Ms]: [K extends keyof Values ? Fits<Values[K], Ms[K]> : boolean] }[number]
        | [Values['length'] extends Ms['length'] ? true : boolean]
      >
    : false;

type RelationVerdicts<Relations extends readonly unknown[], Values> = {
  [K in keyof Relations]: [RelationVerdict<Relations[K], Values>];
}[number];

type RelationVerdict<Relation, Values> = [Relation, Values] extends [
  BinaryPolyFn<infer F>,
  readonly [infer Left, infer Right],
]
  ? [ApplyBinary<F, Left, Right>] extends [infer Result extends boolean]
    ? Result
    : boolean
  : boolean;

type Fits<Value, Model> = unknown extends Value
  ? boolean
  : Value extends null | undefined
    ? false
    : [Model] extends [never]
      ? false
      : IsKind<Model> extends true
        ? KindFits<Value, Model>
        : All<MemberVerdicts<Value, Model> | [Value extends Model ? true : boolean]>;

type IsKind<Model> = [Model] extends [Primitive | readonly unknown[]]
  ? true
  : [keyof Model] extends [never]
    ? true
    : false;

type KindFits<Value, Model> = Value extends Model ? true : Value extends Primitive ? false : boolean;

type MemberVerdicts<Value, Model> = {
  [K in keyof Model]: [K extends keyof Value ? Fits<Value[K], Model[K]> : boolean];
}[keyof Model];
