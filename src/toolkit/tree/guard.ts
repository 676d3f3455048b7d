import type { IndexProblem } from '../hybrid/index-check.js';
import type { IsLiteral, IsUnnatural } from '../hybrid/literal.js';
import type { Invalid } from '../invalid.js';

/**
 * Intersected with a parameter's type, this refuses the argument when the verdict is `'bad'`. It is a lookup and not
 * `Checked`, because the compiler settles a lookup from the bound of a type parameter, so generic code can call.
 */
export type Guard<Verdict extends 'good' | 'bad', Message extends string> = {
  good: unknown;
  bad: Invalid<Message>;
}[Verdict];

/** `'bad'` if some member of `N` is known to be negative or to have a fraction. */
export type IndexVerdict<N extends number> = true extends (N extends unknown ? IsUnnatural<N> : never) ? 'bad' : 'good';

export type NotAnIndex = 'an entry of a path must be an integer from 0 up';

export type IndexGuard<N extends number> = Guard<N extends unknown ? IndexVerdict<N> : never, NotAnIndex>;

/** Lets a path pass that is a type parameter. */
export type WholePathGuard<Path extends readonly number[]> = Guard<
  Path extends unknown ? IndexVerdict<Path[number]> : never,
  NotAnIndex
>;

/** Lets a path pass whose entries are type parameters. */
export type EachEntryGuard<Path extends readonly number[]> = { readonly [Key in keyof Path]: IndexGuard<Path[Key]> };

export type NonEmptyGuard<Path> = Guard<
  Path extends unknown ? (true extends IsEmpty<Path> ? 'bad' : 'good') : never,
  'the path must not be empty'
>;

/** Tested in place, this would count a type parameter as empty whenever its bound allows that. */
type IsEmpty<Path> = Path extends readonly [] ? true : false;

export type PositionGuard<Path extends readonly number[], Position extends number> = Guard<
  Position extends unknown ? (IsLiteral<Position> extends true ? PositionVerdict<Path, Position> : 'good') : never,
  IndexProblem<Position, Path['length']>
>;

type PositionVerdict<Path extends readonly number[], Position extends number> = Path extends unknown
  ? [IndexProblem<Position, Path['length']>] extends [never]
    ? 'good'
    : 'bad'
  : never;
