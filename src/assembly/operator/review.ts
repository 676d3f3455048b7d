import type { WarningCode } from '../../base/warnings.js';
import type { GridFunction } from '../../spaces/grid-function.js';

/** The key of a {@link Review} among an operator's members. A symbol, because the names are the user's. */
export const REVIEW = Symbol('review');

/** A solution, as one summand of its problem sees it. */
export interface Solved {
  /** The part of the solution that the summand acts on. */
  readonly u: GridFunction;
}

/** How an operator tells that a solution lies beyond the limits of its method. */
export interface Review {
  readonly code: WarningCode;
  /** The message, if it does. On a distributed grid all processes call it, and a message from one is enough. */
  find(solved: Solved): string | undefined;
}
