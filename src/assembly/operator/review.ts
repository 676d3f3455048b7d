import type { WarningCode } from '../../base/warnings.js';
import type { GridFunction } from '../../spaces/grid-function.js';

/** The key of a {@link Review} among an operator's members. A symbol, because the names are the user's. */
export const REVIEW = Symbol('review');

/** The key under which an operator says that its cell terms weigh no gradient of a test function, as a stabilisation does. */
export const HAS_NO_FLUX = Symbol('hasNoFlux');

/** A solution, as one summand of its problem sees it. */
export interface Solved {
  /** The part of the solution that the summand acts on. */
  readonly u: GridFunction;
  /** Bounds on the coefficients of `u`; in time steps, on earlier ones too. They differ by more than rounding. */
  readonly range: Range;
  readonly isSteady: boolean;
  /** Whether a summand of another kind may have a flux in the same unknowns, which may be a cure of the user's own. */
  readonly hasCompany: boolean;
  /** The summand's own. */
  readonly time: number;
  readonly quadratureOrder: number | undefined;
  readonly actsOn: (cell: number) => boolean;
}

export type Range = readonly [least: number, greatest: number];

/** How an operator tells that a solution lies beyond the limits of its method. */
export interface Review {
  readonly code: WarningCode;
  /** Set if the operator's terms are the user's, and so may be the cure for another summand with this code. */
  readonly mayStabilise?: boolean;
  /** The message, if it does. On a distributed grid all processes call it, and a message from one is enough. */
  find(solved: Solved): string | undefined;
}
