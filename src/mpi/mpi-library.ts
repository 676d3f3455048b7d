import { BarchanError } from '../base/errors.js';
import { addressOf, loadLibrary, type Library } from './native.js';

type Handle = bigint | number;

/** The constants of mpi.h, on which the two families of MPI differ. */
interface Abi {
  /** The C type of a handle. */
  readonly handleType: string;
  readonly statusIgnore: number;
  readonly inPlace: number;
  readonly handles: Readonly<Record<'world' | 'self' | 'byte' | 'double' | 'sum' | 'min' | 'max', Handle>>;
}

/** Shared by Intel MPI, MVAPICH and Cray MPICH. */
const MPICH: Abi = {
  handleType: 'int',
  statusIgnore: 1,
  inPlace: -1,
  handles: {
    world: 0x44000000,
    self: 0x44000001,
    byte: 0x4c00010d,
    double: 0x4c00080b,
    max: 0x58000001,
    min: 0x58000002,
    sum: 0x58000003,
  },
};

function abiOf(library: Library): Abi {
  const world = addressOf(library, 'ompi_mpi_comm_world');
  if (world === undefined) {
    if (addressOf(library, 'MPIR_Dup_fn') !== undefined) return MPICH;
    throw new BarchanError(
      'unsupported',
      'The MPI library is neither Open MPI nor of the MPICH family; set BARCHAN_MPI_LIBRARY to the path of one that is',
    );
  }
  const handle = (name: string): bigint => addressOf(library, `ompi_mpi_${name}`)!;
  return {
    handleType: 'uintptr_t',
    statusIgnore: 0,
    inPlace: 1,
    handles: {
      world,
      self: handle('comm_self'),
      byte: handle('byte'),
      double: handle('double'),
      max: handle('op_max'),
      min: handle('op_min'),
      sum: handle('op_sum'),
    },
  };
}

export type Mpi = ReturnType<typeof loadMpi>;

/** The functions return no errors: MPI's default handler ends the run. */
export function loadMpi() {
  const library = loadLibrary(
    {
      name: 'MPI',
      variable: 'BARCHAN_MPI_LIBRARY',
      files: ['libmpi.so.40', 'libmpi.so.12', 'libmpich.so.12', 'libmpi.so', 'libmpi.dylib'],
      debianPackages: 'openmpi-bin',
    },
    true,
  );
  const abi = abiOf(library);
  const bind = (prototype: string) => library.func(`int MPI_${prototype.replaceAll('Handle', abi.handleType)}`);
  return {
    ...abi,
    init: bind('Init_thread(void *argc, void *argv, int required, void *provided)'),
    finalize: bind('Finalize()'),
    abort: bind('Abort(Handle comm, int status)'),
    rank: bind('Comm_rank(Handle comm, void *rank)'),
    size: bind('Comm_size(Handle comm, void *size)'),
    allReduce: bind(
      'Iallreduce(intptr_t send, void *receive, int count, Handle type, Handle op, Handle comm, void *request)',
    ),
    allToAll: bind(
      'Ialltoall(void *send, int count, Handle type, void *receive, int n, Handle t, Handle comm, void *request)',
    ),
    send: bind('Isend(void *data, int count, Handle type, int rank, int tag, Handle comm, void *request)'),
    receive: bind('Irecv(void *data, int count, Handle type, int rank, int tag, Handle comm, void *request)'),
    wait: bind('Wait(void *request, intptr_t status)'),
    waitForAny: bind('Waitany(int count, void *requests, void *index, intptr_t status)'),
    /** Room for MPI_Requests. */
    requests: (count: number) => (abi === MPICH ? new Int32Array(count) : new BigUint64Array(count)),
  };
}
