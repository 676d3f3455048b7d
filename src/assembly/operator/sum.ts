import { BarchanError } from '../../base/errors.js';
import type { SpaceShape } from '../../spaces/shape.js';
import type { Invalid } from '../../toolkit/index.js';
import type { Flags, LocalOperator, Summand, SharedSpaces } from './local-operator.js';
import { checkAlike, checkOperator, Operator, partsOf } from './operator.js';
import { flagNames, type FlagName, type JacobianName } from './places.js';

/**
 * The sum of one or more operators on the same spaces. Skips and two-sidedness hold for each summand alone, so the
 * sum's residual is the sum of the residuals. It is linear if all are, and has every other flag that one of them has.
 * @example const helmholtz = sum(diffusion(space), scaled(mass(space), -k * k));
 */
export function sum<
  Trial extends SpaceShape,
  F extends Flags,
  Lacks extends JacobianName,
  Test extends SpaceShape,
  Others extends readonly (
    Invalid<'the summands of sum must have the same tree and dimensions'> | Summand<Trial, Test>
  )[],
>(
  // Optional, so that a list can be spread. With an overload for that, no error would be a sentence.
  first?: LocalOperator<Trial, F, Lacks, Test>,
  ...others: Others
): LocalOperator<
  Trial & SharedSpaces<Others>['trial'],
  SumFlags<[{ flags: F }, ...FlagsOnly<Valid<Others>>]>,
  Lacks | Valid<Others>[number]['lacks'][number],
  Test & SharedSpaces<Others>['test']
>;
export function sum(...summands: readonly unknown[]): unknown {
  if (summands.length === 0) throw new BarchanError('invalid-argument', 'sum takes at least one operator');
  const inputs = summands.map((summand) => {
    checkOperator('sum', summand);
    return summand;
  });
  checkAlike(inputs);
  const valueOf = (name: FlagName): boolean =>
    name === 'isLinear' ? inputs.every(({ flags }) => flags[name]) : inputs.some(({ flags }) => flags[name]);
  const flags = Object.freeze(Object.fromEntries(flagNames().map((name) => [name, valueOf(name)])) as Flags);
  return new Operator({ flags, inputs: () => inputs, parts: () => inputs.flatMap(partsOf) });
}

type Flagged = { readonly flags: Flags };
type Known = Flagged & { readonly lacks: readonly JacobianName[] };

/** The summands without the error that stands among them as a constraint. */
type Valid<Others extends readonly unknown[]> = Others extends readonly Known[] ? Others : readonly Known[];

/** Keeps the summands' spaces and own members out of the type of their sum. */
type FlagsOnly<Summands extends readonly Flagged[]> = { [K in keyof Summands]: { flags: Summands[K]['flags'] } };

/** The flags of a sum of these operators. */
export type SumFlags<Summands extends readonly Flagged[]> = {
  readonly [Flag in FlagName]: Flag extends 'isLinear'
    ? Decided<Summands, Flag, false, true>
    : Decided<Summands, Flag, true, false>;
};

/** `Wins` if a summand is sure to have that value, `Otherwise` if none can have it, and else either. */
type Decided<
  Summands extends readonly Flagged[],
  Flag extends FlagName,
  Wins extends boolean,
  Otherwise extends boolean,
> =
  IsSure<Summands, Flag, Wins> extends true ? Wins : Wins extends Summands[number]['flags'][Flag] ? boolean : Otherwise;

type IsSure<Summands, Flag extends FlagName, Value> = Summands extends readonly [
  infer First extends Flagged,
  ...infer Rest,
]
  ? First['flags'][Flag] extends Value
    ? true
    : IsSure<Rest, Flag, Value>
  : false;
