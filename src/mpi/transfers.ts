import { writeSync } from 'node:fs';
import type { Mpi } from './mpi-library.js';

type Requests = ReturnType<Mpi['requests']>;

const FAREWELL_TAG = 1;

/**
 * Waits for transfers, but not for a process that has ended, as one does that catches an error alone. Each process
 * counts the calls that all make together, and at its end tells the next rank how many it made.
 */
export class Transfers {
  private calls = 0;
  private readonly callsOfPrevious = new Float64Array(new ArrayBuffer(8)).fill(Infinity);
  private readonly previous: number;
  /** The transfer being waited for, and the previous rank's farewell. */
  private readonly awaited: Requests;
  /** MPI uses the data until the wait returns, so this keeps them from the garbage collector. */
  private readonly pending: { readonly request: Requests; readonly data: readonly ArrayBufferLike[] }[] = [];
  private readonly index = new Int32Array(1);

  constructor(
    private readonly mpi: Mpi,
    private readonly rank: number,
    private readonly size: number,
  ) {
    const { double, world } = mpi.handles;
    this.previous = (rank + size - 1) % size;
    this.awaited = mpi.requests(2);
    mpi.receive(this.callsOfPrevious, 1, double, this.previous, FAREWELL_TAG, world, this.awaited.subarray(1));
  }

  /** A request for a transfer that uses these arrays. V8 moves a short array about until its buffer is asked for. */
  request(...data: ArrayBufferView[]): Requests {
    const request = this.mpi.requests(1);
    this.pending.push({ request, data: data.map(({ buffer }) => buffer) });
    return request;
  }

  /** Counts one call, and waits for its transfers. */
  complete(): void {
    const { mpi, awaited, index } = this;
    this.calls++;
    for (const { request } of this.pending) {
      awaited[0] = request[0]!;
      do {
        this.checkPrevious();
        mpi.waitForAny(2, awaited, index, mpi.statusIgnore);
      } while (index[0] === 1);
    }
    this.pending.length = 0;
  }

  /** Tells the next rank that this process ends, and waits until the previous one does. */
  sayFarewell(): void {
    const { mpi, rank, size } = this;
    const calls = Float64Array.of(this.calls);
    const request = this.request(calls);
    mpi.send(calls, 1, mpi.handles.double, (rank + 1) % size, FAREWELL_TAG, mpi.handles.world, request);
    mpi.wait(this.awaited.subarray(1), mpi.statusIgnore);
    mpi.wait(request, mpi.statusIgnore);
    this.checkPrevious();
  }

  private checkPrevious(): void {
    if (this.callsOfPrevious[0]! >= this.calls) return;
    abort(
      this.mpi,
      1,
      `Process ${this.previous} of ${this.size} ended while the others went on. Every process must make each call ` +
        'that involves the others; an error that only one meets must not be caught',
    );
  }
}

/** Ends all processes at once. */
export function abort(mpi: Mpi, status: number, message?: string): void {
  try {
    if (message !== undefined) writeSync(2, `${message}\n`);
  } finally {
    mpi.abort(mpi.handles.world, status);
  }
}
