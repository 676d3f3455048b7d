import { reduce, type Reduction } from '../base/communicator.js';
import { normOfParts, type Distribution } from './distribution.js';
import { dot, norm } from './vectors.js';

/** Every sum and verdict over the unknowns that a solver takes. Where processes share a vector, these span them all. */
export interface Reductions {
  readonly distribution?: Distribution;
  readonly dot: (x: Float64Array, y: Float64Array) => number;
  readonly norm: (x: Float64Array) => number;
  readonly min: (value: number) => number;
  /** Whether the condition holds on some process. */
  readonly anywhere: (condition: boolean) => boolean;
  /** Turns this process's terms of a vector into the sum of all processes' terms, and returns it. */
  readonly accumulated: (x: Float64Array) => Float64Array;
  /** Combines a short list entry by entry over all processes, and returns it. */
  readonly combined: (values: Float64Array, reduction: Reduction) => Float64Array;
}

const ONE_PROCESS: Reductions = {
  dot,
  norm,
  min: (value) => value,
  anywhere: (condition) => condition,
  accumulated: (x) => x,
  combined: (values) => values,
};

export function reductionsOver(distribution: Distribution | undefined): Reductions {
  if (!distribution) return ONE_PROCESS;
  const { communicator, isOwned, ownedCount } = distribution;
  const ownedPart = (x: Float64Array): Float64Array => {
    const part = new Float64Array(ownedCount);
    for (let i = 0, k = 0; i < x.length; i++) if (isOwned[i]) part[k++] = x[i]!;
    return part;
  };
  return {
    distribution,
    dot: (x, y) => reduce(communicator, dot(ownedPart(x), ownedPart(y)), 'sum'),
    norm: (x) => normOfParts(communicator, ownedPart(x)),
    min: (value) => reduce(communicator, value, 'min'),
    anywhere: (condition) => reduce(communicator, Number(condition), 'max') > 0,
    accumulated(x) {
      distribution.accumulate(x);
      return x;
    },
    combined(values, reduction) {
      communicator.allReduce(values, reduction);
      return values;
    },
  };
}
