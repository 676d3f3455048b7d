import type { Communicator } from '../base/communicator.js';

/**
 * How the unknowns of one process lie among those of all. A vector is consistent when every copy of an unknown has its
 * owner's value, and solvers take and give such vectors. A matrix is additive: the whole is the sum of the processes'.
 */
export interface Distribution {
  readonly communicator: Communicator;
  readonly globalSize: number;
  /** This process owns the global numbers from `firstOwned` on, `ownedCount` of them, in the order of its own. */
  readonly firstOwned: number;
  readonly ownedCount: number;
  /** The global number of each local unknown. */
  readonly globalIndex: Float64Array;
  readonly isOwned: Uint8Array;
  /** Gives every copy its owner's value. */
  synchronise(x: Float64Array): void;
  /** Gives every copy the sum of all copies. */
  accumulate(x: Float64Array): void;
}
