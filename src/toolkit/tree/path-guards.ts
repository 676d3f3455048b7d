import type { Guard, IndexVerdict, VerdictOn } from '../guard.js';
import type { IndexProblem } from '../hybrid/index-check.js';
import type { IsLiteral } from '../hybrid/literal.js';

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
  ? VerdictOn<IndexProblem<Position, Path['length']>>
  : never;
