import { reduce, type Reduction } from '../base/communicator.js';
import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { communicator } from './communicator.js';

/** The processes of a run. Each method waits until every process has called it, and gives all the same answer. */
export interface World {
  /** The number of this process, from 0. */
  readonly rank: number;
  /** How many processes there are. */
  readonly size: number;
  /** The sum of the processes' values. NaN is refused, here and in `min` and `max`. */
  readonly sum: (value: number) => number;
  /** The least of the processes' values. */
  readonly min: (value: number) => number;
  /** The greatest of the processes' values. */
  readonly max: (value: number) => number;
  /** Only waits. */
  readonly barrier: () => void;
}

/**
 * The processes that `mpirun` started, or this one alone.
 *
 * @example
 * const total = integrate(u);
 * if (world().rank === 0) console.log(total);
 */
export function world(): World {
  const processes = communicator();
  const combine = (reduction: Reduction) => (value: number) => {
    if (typeof value !== 'number' || Number.isNaN(value))
      throw new BarchanError('invalid-argument', `${reduction} takes a number, not ${describe(value)}`);
    return reduce(processes, value, reduction);
  };
  return {
    rank: processes.rank,
    size: processes.size,
    sum: combine('sum'),
    min: combine('min'),
    max: combine('max'),
    barrier() {
      reduce(processes, 0, 'sum');
    },
  };
}
