import type { Constraint } from '../../spaces/constraints/constraint.js';
import type { Invalid } from '../../toolkit/index.js';
import type { OperatorHints, TimeHooks } from './local-operator.js';
import type { AnyShape, OperatorMethods } from './methods.js';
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
export type FlagValue<Own, Flag> = Flag extends keyof Own
  ? Extract<Own[Flag], boolean> | (undefined extends Own[Flag] ? Default<Flag> : never)
  : Default<Flag>;

export type FlagsOf<Own> = {
  readonly [Flag in FlagName]: IsWidened<Own> extends true ? boolean : FlagValue<Own, Flag>;
};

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

type CheckedFlag<Own, Flag extends keyof Own & MethodFlag> =
  IsOn<Own, Flag> extends true
    ? MethodOf<Flag> extends Present<Own>
      ? Own[Flag] & (boolean | undefined)
      : Invalid<`missing method ${MethodOf<Flag>}, which ${Flag} calls for`>
    : Own[Flag] & (boolean | undefined);

type CheckedLinearity<Own extends { isLinear?: unknown }> = boolean extends Own['isLinear']
  ? [Extract<keyof Own, `jacobianApply${Place}`>] extends [never]
    ? boolean
    : Invalid<'isLinear must be a literal true or false, since it sets the arguments of jacobianApply'>
  : Own['isLinear'] & boolean;

/** Mapped over the user's own keys, so that each fault is reported on the member that has it. */
export type Spec<Trial extends AnyShape, Test extends AnyShape, Own> = {
  [Key in keyof Own]: Key extends MethodFlag
    ? CheckedFlag<Own, Key>
    : Key extends MethodName
      ? OperatorMethods<Trial, FlagValue<Own, 'isLinear'>, Test>[Key] &
          (IsOn<Own, FlagOf<Key>> extends true
            ? unknown
            : Invalid<`${Key} is never called: set ${FlagOf<Key>} to true`>)
      : Key extends 'isLinear'
        ? CheckedLinearity<Own & { isLinear?: unknown }>
        : Key extends 'doSkeletonTwoSided'
          ? Own[Key] & (boolean | undefined)
          : Key extends keyof Declarations
            ? Declarations[Key]
            : LooksLikeOurs<Key> extends true
              ? Invalid<`${Key & string} is not a flag or method of a local operator`>
              : Own[Key];
};

/** The same faults on the whole argument: for an instance of a class, only those reach the message's first line. */
export type SpecProblem<Own> = {
  [Key in keyof Own]-?: Key extends MethodFlag
    ? IsOn<Own, Key> extends true
      ? MethodOf<Key> extends Present<Own>
        ? never
        : `missing method ${MethodOf<Key>}, which ${Key} calls for`
      : never
    : never;
}[keyof Own];

/** The Jacobian methods that the flags call for and that are not there. One that gives a Jacobian can apply it too. */
export type Lacking<Own> = {
  [At in Place]: IsOn<Own, `doAlpha${At}`> extends true
    ? `jacobian${At}` extends Present<Own>
      ? never
      : Exclude<`jacobian${'' | 'Apply'}${At}`, Present<Own>>
    : never;
}[Place] &
  JacobianName;
