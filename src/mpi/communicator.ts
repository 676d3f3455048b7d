import { inspect } from 'node:util';
import type { Communicator, Reduction } from '../base/communicator.js';
import { BarchanError } from '../base/errors.js';
import { loadMpi, type Mpi } from './mpi-library.js';
import type { NativeFunction } from './native.js';
import { abort, Transfers } from './transfers.js';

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
  readonly transfers: Transfers;

  constructor(readonly mpi: Mpi) {
    const out = new Int32Array(1);
    mpi.init(null, null, THREAD_FUNNELED, out);
    mpi.rank(mpi.handles.world, out);
    this.rank = out[0]!;
    mpi.size(mpi.handles.world, out);
    this.size = out[0]!;
    this.transfers = new Transfers(mpi, this.rank, this.size);
  }

  allReduce(values: Float64Array, reduction: Reduction): void {
    const { allReduce, inPlace, handles } = this.mpi;
    if (values.length === 0 || this.size === 1) return;
    const request = this.transfers.request(values);
    allReduce(inPlace, values, values.length, handles.double, handles[reduction], handles.world, request);
    this.transfers.complete();
  }

  exchange(messages: ReadonlyMap<number, ArrayBufferView>): Map<number, ArrayBuffer> {
    const { allToAll, send, receive, handles } = this.mpi;
    const sentLengths = new Float64Array(this.size).fill(NO_MESSAGE);
    for (const [rank, message] of messages) sentLengths[rank] = message.byteLength;
    const lengths = new Float64Array(this.size);
    const request = this.transfers.request(sentLengths, lengths);
    allToAll(sentLengths, 1, handles.double, lengths, 1, handles.double, handles.world, request);
    this.transfers.complete();

    const received = new Map<number, ArrayBuffer>();
    lengths.forEach((length, rank) => {
      if (length !== NO_MESSAGE) received.set(rank, new ArrayBuffer(length));
    });
    for (const [rank, buffer] of received) this.start(receive, rank, new Uint8Array(buffer));
    for (const [rank, message] of messages) this.start(send, rank, message);
    this.transfers.complete();
    return received;
  }

  swap(neighbours: Parameters<Communicator['swap']>[0]): void {
    for (const { rank, receive } of neighbours) this.start(this.mpi.receive, rank, receive);
    for (const { rank, send } of neighbours) this.start(this.mpi.send, rank, send);
    this.transfers.complete();
  }

  private start(transfer: NativeFunction, rank: number, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
    const { byte, world } = this.mpi.handles;
    for (let done = 0; done < byteLength; done += LONGEST_PIECE) {
      const data = new Uint8Array(buffer, byteOffset + done, Math.min(LONGEST_PIECE, byteLength - done));
      transfer(data, data.length, byte, rank, 0, world, this.transfers.request(data));
    }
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
function endTogether({ mpi, rank, size, finalizers, transfers }: MpiCommunicator): void {
  let uncaught: { readonly error: unknown } | undefined;
  process.on('uncaughtExceptionMonitor', (error) => {
    if (process.listenerCount('uncaughtException') === 0) uncaught = { error };
  });
  process.on('exit', (status) => {
    // Node would print the error only after this listener.
    const message = uncaught && `Process ${rank} of ${size} failed: ${inspect(uncaught.error)}`;
    if (size > 1 && (uncaught || status !== 0)) abort(mpi, status || 1, message);
    transfers.sayFarewell();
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
