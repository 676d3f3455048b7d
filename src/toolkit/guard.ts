import type { IsLiteral, IsUnnatural } from './hybrid/literal.js';
import type { Invalid } from './invalid.js';

/**
 * Intersected with a parameter's type, this refuses the argument when the verdict is `'bad'`. It is a lookup and not
 * `Checked`, because the compiler settles a lookup from the bound of a type parameter, so generic code can call. For
 * that, the verdict must open with a test of the parameter itself, such as `N extends unknown`.
 */
export type Guard<Verdict extends 'good' | 'bad', Message extends string> = {
  good: unknown;
  bad: Invalid<Message>;
}[Verdict];

/** `'bad'` if some member of `N` is known to be negative or to have a fraction. */
export type IndexVerdict<N extends number> = true extends (N extends unknown ? IsUnnatural<N> : never) ? 'bad' : 'good';

/** `'bad'` if there is a `Problem`, which is a sentence or `never`. */
export type VerdictOn<Problem> = [Problem] extends [never] ? 'good' : 'bad';

/** Refuses a literal that is no integer from `Lowest` up, in the words of `checkInteger`. */
export type CountGuard<N extends number, Lowest extends 0 | 1, Name extends string> = Guard<
  N extends unknown ? ([IsLiteral<N>, N, Lowest] extends [true, 0, 1] ? 'bad' : IndexVerdict<N>) : never,
  `${Name} must be an integer from ${Lowest} up`
>;
