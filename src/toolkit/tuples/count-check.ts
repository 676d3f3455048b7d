import type { IsLiteral, IsUnnatural } from '../hybrid/literal.js';
import type { Invalid } from '../invalid.js';

/**
 * `Invalid` if `N` is a literal that is no integer from `Lowest` up. Where `N` is a type parameter, the compiler resolves
 * the look-up by the parameter's bound, while a conditional would wait for ever.
 */
export type CountCheck<N extends number, Lowest extends 0 | 1, Name extends string> = {
  fine: unknown;
  wrong: Invalid<`${Name} must be an integer from ${Lowest} up`>;
}[Verdict<N, Lowest>];

type Verdict<N extends number, Lowest extends 0 | 1> = N extends unknown
  ? IsLiteral<N> extends false
    ? 'fine'
    : IsUnnatural<N> extends true
      ? 'wrong'
      : [N, Lowest] extends [0, 1]
        ? 'wrong'
        : 'fine'
  : never;
