import type { Constraint } from '../../spaces/constraints/constraint.js';
import type { SpaceShape } from '../../spaces/shape.js';
import type { Checked } from '../../toolkit/index.js';
import type { OperatorHints, TimeHooks } from './local-operator.js';
import type { OperatorMethods } from './methods.js';
import type { Meant } from './near-misses.js';
import type { FlagName, FlagOf, JacobianName, MethodFlag, MethodName, MethodOf, Place } from './places.js';

/* The compile-time checks on what a user hands to `defineLocalOperator`. `Own` is the type of that object. */

/** What an operator may declare beside its flags and methods. */
interface Declarations extends TimeHooks {
  constraints: readonly Constraint[] | undefined;
  hints: OperatorHints | undefined;
  constantJacobian: boolean | undefined;
  quadratureOrder: number | undefined;
}

type Default<Flag> = Flag extends 'isLinear' ? true : false;

/** An object type does not list all that its values have, so `{}` and an index signature say nothing of a flag. */
type IsWidened<Own> = [keyof Own] extends [never] ? true : string extends keyof Own ? true : false;

/** The value of a flag, with its default where it is absent. */
type FlagValue<Own, Flag> = Flag extends keyof Own
  ? Extract<Own[Flag], boolean> | (undefined extends Own[Flag] ? Default<Flag> : never)
  : Default<Flag>;

/** The flags of an operator that is defined with the members `Own`: each one's literal type, or its default. */
export type FlagsOf<Own> = {
  readonly [Flag in FlagName]: IsWidened<Own> extends true ? boolean : FlagValue<Own, Flag>;
};

/** The flags alone, so that a hover does not list every method. With no flag, one default says that none is set. */
export type GivenFlags<Own> =
  IsWidened<Own> extends true
    ? Own
    : [keyof Own & FlagName] extends [never]
      ? { isLinear: true }
      : { -readonly [Key in keyof Own as Key & FlagName]: Own[Key] };

/** The keys that `Own` certainly has. */
type Present<Own> = { [Key in keyof Own]-?: Partial<Pick<Own, Key>> extends Pick<Own, Key> ? never : Key }[keyof Own];

type IsOn<Own, Flag> = true extends FlagValue<Own, Flag> ? true : false;

type Reserved = 'do' | 'alpha' | 'lambda' | 'jacobian' | 'pattern' | 'skip';

/** A reserved word and then a capital letter, as in `doAlphaVolum`; `alpha`, `alpha0` and `domain` are the user's. */
type LooksLikeOurs<Key> = Key extends `${Reserved}${infer Rest}`
  ? Rest extends Uncapitalize<Rest>
    ? false
    : true
  : false;

type FlagProblem<Own, Flag extends MethodFlag> =
  IsOn<Own, Flag> extends true
    ? MethodOf<Flag> extends Present<Own>
      ? never
      : `missing method ${MethodOf<Flag>}, which ${Flag} calls for`
    : never;

type MethodProblem<Own, Method extends MethodName> =
  IsOn<Own, FlagOf<Method>> extends true ? never : `${Method} is never called: set ${FlagOf<Method>} to true`;

type LinearityProblem<Own> =
  boolean extends FlagValue<Own, 'isLinear'>
    ? [Extract<keyof Own, `jacobianApply${Place}`>] extends [never]
      ? never
      : 'isLinear must be a literal true or false (readonly in a class), since it sets the arguments of jacobianApply'
    : never;

type NameProblem<Key, Ours> = [Ours] extends [never]
  ? LooksLikeOurs<Key> extends true
    ? `${Key & string} is not a flag or method of a local operator`
    : never
  : `${Key & string} is not a flag or method of a local operator; did you mean ${Ours & string}?`;

/** What is wrong with one member, as a sentence, or `never`. */
type MemberProblem<Own, Key> = Key extends MethodFlag
  ? FlagProblem<Own, Key>
  : Key extends MethodName
    ? MethodProblem<Own, Key>
    : Key extends 'isLinear'
      ? LinearityProblem<Own>
      : Key extends FlagName
        ? never
        : NameProblem<Key, Meant<Own, Key>>;

/** The faults of all members, on the whole argument: for an instance of a class, only those reach the first line. */
export type SpecProblem<Own> = Own extends abstract new (...args: never) => unknown
  ? 'an operator is an instance of a class, not the class: call it with new'
  : Own extends string | number | boolean | null | undefined
    ? 'an operator is an object with flags and methods, or an instance of a class'
    : MemberProblem<Own, keyof Own>;

type Member<Trial extends SpaceShape, Test extends SpaceShape, Own, Key extends keyof Own> = Key extends FlagName
  ? Own[Key] & (boolean | undefined)
  : Key extends MethodName
    ? OperatorMethods<Trial, FlagValue<Own, 'isLinear'>, Test>[Key]
    : Key extends keyof Declarations
      ? Declarations[Key]
      : Own[Key];

/** Mapped over the user's own keys, so that in an object literal each fault is reported on the member that has it. */
export type Spec<Trial extends SpaceShape, Test extends SpaceShape, Own> = {
  [Key in keyof Own]: Checked<unknown, MemberProblem<Own, Key>> & Member<Trial, Test, Own, Key>;
};

/** A union, so that generic code, for which the condition stays open, can still write a `Value`. */
type Variable<Value> = Value | (Value extends number ? number : Value extends boolean ? boolean : never);

/** `this` in an object literal. Flags are inferred as constants, and that must not freeze a member like `maxSpeed: 0`. */
export type Self<Own> = { -readonly [Key in keyof Own]: Key extends FlagName ? Own[Key] : Variable<Own[Key]> };

type OwnKey<Key> = Exclude<Key, FlagName | MethodName | keyof Declarations | 'flags' | 'lacks'>;

/** A class says itself what is `readonly` and how wide a type is. Unlike an object literal, it fits no index signature. */
type AsWritten<Own> = Own extends Record<string, unknown> ? Self<Own> : Own;

/** The user's own members, as the operator shows them. With none, it leaves no trace in an intersection. */
export type OwnMembers<Own> = [OwnKey<keyof Own>] extends [never]
  ? unknown
  : AsWritten<Own> extends infer Members
    ? { [Key in keyof Members as OwnKey<Key>]: Members[Key] }
    : never;

/** The Jacobian methods that the flags call for and that are not there. One that gives a Jacobian can apply it too. */
export type Lacking<Own> = {
  [At in Place]: IsOn<Own, `doAlpha${At}`> extends true
    ? `jacobian${At}` extends Present<Own>
      ? never
      : Exclude<`jacobian${'' | 'Apply'}${At}`, Present<Own>>
    : never;
}[Place] &
  JacobianName;
