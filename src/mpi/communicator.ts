import { writeSync } from 'node:fs';
import { inspect } from 'node:util';
import type { Communicator, Reduction } from '../base/communicator.js';
import { BarchanError } from '../base/errors.js';
import { loadMpi, type Mpi } from './mpi-library.js';
import type { NativeFunction } from './native.js';

/** Node has threads of its own, but only this one calls MPI. */
const THREAD_FUNNELED = 1;

/** MPI counts in 32 bits, so a longer message goes in pieces. */
const LONGEST_PIECE = 2 ** 30;

const NO_MESSAGE = -1;

/** All processes of the run. */
export class MpiCommunicator implements Communicator {
  readonly rank: number;
  readonly size: number;
  /** What must be done before MPI ends. */
  readonly finalizers: (() => void)[] = [];
  /** MPI uses the data until the wait returns, so this keeps them from the garbage collector. */
  private readonly pending: { readonly request: BigUint64Array; readonly data: Uint8Array }[] = [];

  constructor(readonly mpi: Mpi) {
    const out = new Int32Array(1);
    mpi.init(null, null, THREAD_FUNNELED, out);
    mpi.rank(mpi.handles.world, out);
    this.rank = out[0]!;
    mpi.size(mpi.handles.world, out);
    this.size = out[0]!;
  }

  allReduce(values: Float64Array, reduction: Reduction): void {
    const { allReduce, inPlace, handles } = this.mpi;
    if (values.length > 0) allReduce(inPlace, values, values.length, handles.double, handles[reduction], handles.world);
  }

  exchange(messages: ReadonlyMap<number, ArrayBufferView>): Map<number, ArrayBuffer> {
    const { allToAll, send, receive, handles } = this.mpi;
    const sentLengths = new Float64Array(this.size).fill(NO_MESSAGE);
    for (const [rank, message] of messages) sentLengths[rank] = message.byteLength;
    const lengths = new Float64Array(this.size);
    allToAll(sentLengths, 1, handles.double, lengths, 1, handles.double, handles.world);

    const received = new Map<number, ArrayBuffer>();
    lengths.forEach((length, rank) => {
      if (length !== NO_MESSAGE) received.set(rank, new ArrayBuffer(length));
    });
    for (const [rank, buffer] of received) this.start(receive, rank, new Uint8Array(buffer));
    for (const [rank, message] of messages) this.start(send, rank, message);
    this.waitForAll();
    return received;
  }

  swap(neighbours: Parameters<Communicator['swap']>[0]): void {
    for (const { rank, receive } of neighbours) this.start(this.mpi.receive, rank, receive);
    for (const { rank, send } of neighbours) this.start(this.mpi.send, rank, send);
    this.waitForAll();
  }

  private start(transfer: NativeFunction, rank: number, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
    const { byte, world } = this.mpi.handles;
    for (let done = 0; done < byteLength; done += LONGEST_PIECE) {
      const data = new Uint8Array(buffer, byteOffset + done, Math.min(LONGEST_PIECE, byteLength - done));
      const request = new BigUint64Array(1);
      transfer(data, data.length, byte, rank, 0, world, request);
      this.pending.push({ request, data });
    }
  }

  private waitForAll(): void {
    for (const { request } of this.pending) this.mpi.wait(request, this.mpi.statusesIgnore);
    this.pending.length = 0;
  }
}

let started: MpiCommunicator | undefined;

/** The communicator of all processes. The first call starts MPI, which ends with the process. */
export function communicator(): MpiCommunicator {
  if (started === undefined) {
    started = new MpiCommunicator(loadMpi());
    endTogether(started);
  }
  checkLauncher(started);
  return started;
}

/** A process that fails must take the others with it, for they would wait for it for ever. */
function endTogether({ mpi, rank, size, finalizers }: MpiCommunicator): void {
  let uncaught: { readonly error: unknown } | undefined;
  process.on('uncaughtExceptionMonitor', (error) => {
    if (process.listenerCount('uncaughtException') === 0) uncaught = { error };
  });
  process.on('exit', (status) => {
    if (size > 1 && (uncaught || status !== 0)) {
      try {
        // Node would print the error only after this listener.
        if (uncaught) writeSync(2, `Process ${rank} of ${size} failed: ${inspect(uncaught.error)}\n`);
      } finally {
        mpi.abort(mpi.handles.world, status || 1);
      }
    }
    for (const finalize of finalizers) finalize();
    mpi.finalize();
  });
}

/** Under another MPI's launcher, each process would take itself for the only one and solve the whole problem. */
function checkLauncher({ size }: Communicator): void {
  const launched = Number(process.env.OMPI_COMM_WORLD_SIZE ?? process.env.PMI_SIZE ?? 1);
  if (size === 1 && launched > 1)
    throw new BarchanError(
      'unsupported',
      `${launched} processes were started, but MPI sees only one: the launcher belongs to another MPI. ` +
        'Set BARCHAN_MPI_LIBRARY to the path of its shared library',
    );
}
