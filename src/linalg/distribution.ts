import type { Communicator } from '../base/communicator.js';
import { norm } from './vectors.js';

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

/** The matrices that users hold and that are one process's part of a sum. */
export const partialMatrices = new WeakSet<object>();

/**
 * The norm of a vector of which each process holds a part. The norm of their norms neither overflows nor loses a NaN,
 * as a sum of squares or a maximum may.
 */
export function normOfParts(communicator: Communicator, part: Float64Array): number {
  const norms = new Float64Array(communicator.size);
  norms[communicator.rank] = norm(part);
  communicator.allReduce(norms, 'sum');
  return norm(norms);
}
