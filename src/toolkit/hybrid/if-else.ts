import { checkBoolean, checkFunction } from '../../base/options.js';
import { checkArity } from '../arity.js';

/** The identity that a branch receives. In a branch that cannot run it returns `any`, so its result is not checked. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- nothing else lets a dead branch say what it likes
type Id<MayRun extends boolean> = true extends MayRun ? <T>(value: T) => T : (value: unknown) => any;

/**
 * Calls one branch and returns its result, or `undefined` for a missing one. A literal condition gives that branch's
 * type alone. Pass through `id` whatever is valid only when the branch runs.
 *
 * @example
 * Hybrid.ifElse(true, () => 1, () => 'one'); // number
 */
export function ifElse<Condition extends boolean, Then, Else = undefined>(
  condition: Condition,
  ifBranch: (id: Id<Condition>) => Then,
  elseBranch?: (id: Id<Condition extends true ? false : true>) => Else,
): Condition extends true ? Then : Else;
export function ifElse(condition: unknown, ifBranch: unknown, elseBranch: unknown = () => undefined): unknown {
  checkArity(ifElse, 3, arguments);
  checkBoolean('the condition of ifElse', condition);
  checkFunction('the if branch', ifBranch);
  checkFunction('the else branch', elseBranch);
  return (condition ? ifBranch : elseBranch)(identity);
}

const identity = (value: unknown): unknown => value;
