export type Reduction = 'sum' | 'min' | 'max';

/** The processes of a parallel run, as the floors below `mpi/` see them. Every process must make each call. */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** Combines `values` entry by entry over all processes, in place. */
  allReduce(values: Float64Array, reduction: Reduction): void;
  /** Sends a message to each rank of the map, and returns those that came, by sender. Each starts a buffer of its own. */
  exchange(messages: ReadonlyMap<number, ArrayBufferView>): Map<number, ArrayBuffer>;
  /** Between neighbours that know what to expect: sends `send` and fills `receive`, either of which may be empty. */
  swap(
    neighbours: readonly { readonly rank: number; readonly send: Float64Array; readonly receive: Float64Array }[],
  ): void;
}

export function reduce(communicator: Communicator, value: number, reduction: Reduction): number {
  const values = Float64Array.of(value);
  communicator.allReduce(values, reduction);
  return values[0]!;
}
